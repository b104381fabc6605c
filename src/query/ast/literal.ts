import { cellFromValue } from '../../types/cells.js';
import { INT } from '../../types/data-type.js';
import { fitsInt } from '../../types/longs.js';
import { typeOfValues } from '../../types/value-survey.js';
import type { Expr } from './syntax.js';

export function literalOf(value: unknown): Expr {
  const found = typeOfValues([value], 'A literal');
  const type = typeof value === 'number' && found.kind === 'long' && fitsInt(value) ? INT : found;
  return { kind: 'literal', value: cellFromValue(value, type, 'A literal'), type };
}
