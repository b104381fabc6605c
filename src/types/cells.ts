// The type table's forms for one cell that may be null. A loop should take `traitsOf(type)` once instead.

import type { DataType } from './data-type.js';
import { type Cell, checkedCell, compareNullsFirst, type JsForms } from './entry.js';
import { traitsOf } from './table.js';

export type { Cell };

/** The value that users see. */
export function cellToValue(cell: Cell, type: DataType, forms: JsForms = {}): unknown {
  return cell === null ? null : traitsOf(type).toJs(cell, forms);
}

/** The cell for a user's value, or an error that starts with `origin` if the value is not of the type. */
export function cellFromValue(value: unknown, type: DataType, origin: string): Cell {
  return checkedCell(traitsOf(type), value, origin);
}

/** A cell as a cast to string gives it. */
export function cellText(cell: Cell, type: DataType, nullText: string = 'null'): string {
  return cell === null ? nullText : traitsOf(type).text(cell, nullText);
}

/** Spark's order: null first, NaN last, text by code point. */
export function compareCells(a: Cell, b: Cell, type: DataType): number {
  return compareNullsFirst(traitsOf(type), a, b);
}
