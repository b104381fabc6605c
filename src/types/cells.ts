// The type table's forms for one cell that may be null. A loop should take `traitsOf(type)` once instead.

import { MS_PER_DAY } from './calendar.js';
import type { DataType } from './data-type.js';
import { type Cell, checkedCell, compareNullsFirst, type JsForms } from './entry.js';
import type { Struct } from './js-values.js';
import { joinNanos } from './nanos.js';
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

/** The cell for a value that is known to be of the type. A date may be given as milliseconds, and a timestamp as its cell. */
export function valueToCell(value: unknown, type: DataType): Cell {
  if (value === null || value === undefined) return null;
  if (type.kind === 'date') return Math.floor(Number(value) / MS_PER_DAY);
  if (type.kind === 'timestamp') return typeof value === 'bigint' ? value : joinNanos(Number(value), 0);
  if (type.kind === 'array') return (value as unknown[]).map((item) => valueToCell(item, type.element));
  if (type.kind === 'map') {
    const entries = [...(value as Map<unknown, unknown>)];
    return new Map(entries.map(([k, v]) => [valueToCell(k, type.key), valueToCell(v, type.value)]));
  }
  if (type.kind !== 'struct') return value;
  return Object.fromEntries(type.fields.map(({ name, type }) => [name, valueToCell((value as Struct)[name], type)]));
}

/** A cell as a cast to string gives it. */
export function cellText(cell: Cell, type: DataType, nullText: string = 'null'): string {
  return cell === null ? nullText : traitsOf(type).text(cell, nullText);
}

/** Spark's order: null first, NaN last, text by code point. */
export function compareCells(a: Cell, b: Cell, type: DataType): number {
  return compareNullsFirst(traitsOf(type), a, b);
}
