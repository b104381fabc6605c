// Single values, as vectors hold them and as users see them.

import { MS_PER_DAY } from './calendar.js';
import type { DataType } from './data-type.js';
import { isTemporal } from './data-type.js';
import { formatDate, formatDouble, formatTimestamp } from './text-forms.js';

/** One value as a vector holds it: like the JS value that users see, but a date or a timestamp is a number. */
export type Cell = unknown;

export type Struct = Readonly<Record<string, unknown>>;

export function cellToValue(cell: Cell, type: DataType): unknown {
  if (cell === null || !isTemporal(type)) return cell;
  return new Date(type.kind === 'date' ? Number(cell) * MS_PER_DAY : Math.floor(Number(cell)));
}

export function valueToCell(value: unknown, type: DataType): Cell {
  if (value === null || value === undefined) return null;
  if (!isTemporal(type)) return value;
  return type.kind === 'date' ? Math.floor(Number(value) / MS_PER_DAY) : Number(value);
}

/** As Java writes a double, and so Spark: with an exponent from 1e7 up and below 1e-3. */
function sparkDouble(x: number): string {
  const size = Math.abs(x);
  if (size === 0 || !Number.isFinite(x) || (size >= 1e-3 && size < 1e7)) return formatDouble(x);
  const [digits, exponent] = x.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/** A cell as a cast to string gives it. */
export function cellText(cell: Cell, type: DataType, nullText: string = 'null'): string {
  if (cell === null) return nullText;
  const inner = (value: unknown, of: DataType): string => cellText(valueToCell(value, of), of, nullText);
  switch (type.kind) {
    case 'double':
      return sparkDouble(cell as number);
    case 'date':
      return formatDate(cell as number);
    case 'timestamp':
      return formatTimestamp(cell as number);
    case 'array':
      return `[${(cell as unknown[]).map((item) => inner(item, type.element)).join(', ')}]`;
    case 'map':
      return `{${[...(cell as Map<unknown, unknown>)].map(([k, v]) => `${inner(k, type.key)} -> ${inner(v, type.value)}`).join(', ')}}`;
    case 'struct':
      return `{${type.fields.map((field) => inner((cell as Struct)[field.name], field.type)).join(', ')}}`;
    default:
      return String(cell);
  }
}

/** Spark's order, for cells or JS values: null first, NaN last, text by code point. */
export function compareCells(a: unknown, b: unknown, type: DataType): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  if (type.kind === 'string') return a === b ? 0 : Buffer.compare(Buffer.from(a as string), Buffer.from(b as string));
  if (type.kind === 'array') {
    const [x, y] = [a as unknown[], b as unknown[]];
    return (
      firstDifference(Math.min(x.length, y.length), (i) => compareCells(x[i], y[i], type.element)) ||
      x.length - y.length
    );
  }
  if (type.kind === 'struct') {
    const { fields } = type;
    const [x, y] = [a as Struct, b as Struct];
    return firstDifference(fields.length, (i) => compareCells(x[fields[i].name], y[fields[i].name], fields[i].type));
  }
  const [x, y] = [a as number, b as number];
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}

function firstDifference(count: number, compare: (index: number) => number): number {
  let order = 0;
  for (let i = 0; i < count && order === 0; i++) order = compare(i);
  return order;
}
