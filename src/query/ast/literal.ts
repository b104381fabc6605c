import { cellFromValue } from '../../types/cells.js';
import { decimalType, INT, MAX_PRECISION } from '../../types/data-type.js';
import { readDecimal, shifted } from '../../types/decimals.js';
import { fitsInt } from '../../types/longs.js';
import { typeOfValues } from '../../types/value-survey.js';
import type { Expr } from './syntax.js';

export function literalOf(value: unknown): Expr {
  const found = typeOfValues([value], 'A literal');
  const type = typeof value === 'number' && found.kind === 'long' && fitsInt(value) ? INT : found;
  return { kind: 'literal', value: cellFromValue(value, type, 'A literal'), type };
}

/** With just the digits that are written. Undefined if they are too many. */
export function decimalLiteral(digits: string): Expr | undefined {
  const written = readDecimal(digits);
  if (!written) return undefined;
  const scale = Math.max(0, written.scale);
  const value = shifted(written.unscaled, scale - written.scale);
  const precision = Math.max(scale, String(value).replace('-', '').length);
  return precision <= MAX_PRECISION ? { kind: 'literal', value, type: decimalType(precision, scale) } : undefined;
}
