import { valueToCell } from '../../types/cells.js';
import { INT } from '../../types/data-type.js';
import { conform, TypeFinder } from '../../types/js-values.js';
import { fitsInt } from '../../types/longs.js';
import type { Expr } from './syntax.js';

export function literalOf(value: unknown): Expr {
  const found = new TypeFinder('A literal').typeOf([value]);
  const type = typeof value === 'number' && found.kind === 'long' && fitsInt(value) ? INT : found;
  return { kind: 'literal', value: valueToCell(conform(value, type, 'A literal'), type), type };
}
