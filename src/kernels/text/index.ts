// Finds rows, fields and values in UTF-8 text. Every position is an address in this module's memory, whose layout
// the caller decides; up to 64 bytes past any text may be read, and are ignored.
export { parseDecimals } from './decimals';
export { hasMark, markNulls, sliceFields } from './fields';
export { countLines, findLines } from './lines';
export { parseNumbers, powersOfFive } from './numbers';
export { badQuoteAt, oddRows, sawQuote, scanRows, setDialect, setRowShape, stoppedAt } from './rows';
export { parseBooleans, parseTimes } from './times';

/** The first address that the caller may use. */
export function freeMemory(): usize {
  return __heap_base;
}
