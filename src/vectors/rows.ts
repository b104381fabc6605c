// From columns to the rows that users see.

import { BATCH_ROWS, type Batches } from '../base/batches.js';
import { uniqueNames } from '../base/names.js';
import { MAX_MS } from '../types/calendar.js';
import type { DataType, Field } from '../types/data-type.js';
import { identity, type JsForms } from '../types/entry.js';
import { traitsOf } from '../types/table.js';
import { splitPoints } from './batch-size.js';
import { type CellReader, cellReader } from './cells.js';
import type { ColumnBatch, NumberVector } from './vector.js';

/** A plain object with a property for each column. A repeated name gets a suffix: `id`, `id_1`. */
export type Row = Record<string, unknown>;

/** Makes the rows `from` to `to` of a batch. */
export type BatchRows<T> = (batch: ColumnBatch, from: number, to: number) => T[];

/** Makes the rows `from` to `to` of columns of JS values. */
export type Transposer = <T>(
  columns: readonly (readonly T[])[],
  from: number,
  to: number,
) => T[][] | Record<string, T>[];

/** Wider rows are made by a loop: V8 does not optimise a function so long. */
const MAX_GENERATED_WIDTH = 256;

/** Makes arrays, or objects when there are names. */
export function transposer(width: number, names?: readonly string[]): Transposer {
  // Spreading this defines every name as an own property, `__proto__` too, and the stores then only fill them in.
  const template = names && Object.fromEntries(names.map((name) => [name, null]));
  const hasProto = names?.includes('__proto__');
  const generated = width <= MAX_GENERATED_WIDTH ? generateTransposer(width, names, template) : undefined;
  const looping = (columns: readonly (readonly unknown[])[], from: number, to: number): unknown[] =>
    Array.from({ length: to - from }, (_, i) => {
      if (!names) return Array.from({ length: width }, (_, column) => columns[column][from + i]);
      // An object this wide is a hash table, which takes as long to copy as to fill.
      const made: Row = width > MAX_GENERATED_WIDTH && !hasProto ? {} : { ...template };
      for (let column = 0; column < width; column++) made[names[column]] = columns[column][from + i];
      return made;
    });
  return generated ?? (looping as Transposer);
}

/** A store of its own for each column is several times quicker than a loop. Names reach the code only as data. */
function generateTransposer(width: number, names?: readonly string[], template?: Row): Transposer | undefined {
  const each = (code: (i: number) => string): string => Array.from({ length: width }, (_, i) => code(i)).join('');
  const make = names
    ? `const made = { ...template }; ${each((i) => `made[names[${i}]] = columns[${i}][row];`)}`
    : `const made = [${each((i) => `columns[${i}][row],`)}];`;
  const body = `return (columns, from, to) => {
    const rows = new Array(to - from);
    for (let row = from; row < to; row++) { ${make} rows[row - from] = made; }
    return rows;
  }`;
  try {
    return new Function('names', 'template', body)(names, template) as Transposer;
  } catch (error) {
    // Node was started with --disallow-code-generation-from-strings.
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

/** Reads the vectors of one type as the values that users see. */
export function valueReader(type: DataType, forms: JsForms = {}): CellReader {
  const [read, { toJs }] = [cellReader(type), traitsOf(type)];
  if (toJs === identity) return read;
  const readValue: CellReader = (vector, row) => {
    const cell = read(vector, row);
    return cell === null ? null : toJs(cell, forms);
  };
  return type.kind === 'timestamp' ? dateReader(readValue) : readValue;
}

/** A timestamp's cell is a bigint, which is slow to make. Only the first that loses digits needs it, to report that. */
function dateReader(readValue: CellReader): CellReader {
  let hasReported = false;
  return (vector, row) => {
    const { values, rest, nulls } = vector as NumberVector;
    if (nulls?.[row]) return null;
    if (hasReported || (!rest?.[row] && Math.abs(values[row]) <= MAX_MS)) return new Date(values[row]);
    hasReported = true;
    return readValue(vector, row);
  };
}

/** Rows of what each column's reader gives: arrays, or objects when there are names. */
export function rowsReadBy<T>(readers: readonly CellReader[], names?: readonly string[]): BatchRows<T> {
  const transpose = transposer(readers.length, names);
  return ({ columns }, from, to) => {
    const values = readers.map((read, i) => {
      const column = new Array<unknown>(to - from);
      for (let row = from; row < to; row++) column[row - from] = read(columns[i], row);
      return column;
    });
    return transpose(values, 0, to - from) as T[];
  };
}

export function arrayMaker(fields: readonly Field[], forms?: JsForms): BatchRows<unknown[]> {
  return rowsReadBy(fields.map(({ type }) => valueReader(type, forms)));
}

export function objectMaker(fields: readonly Field[], forms?: JsForms): BatchRows<Row> {
  return rowsReadBy(
    fields.map(({ type }) => valueReader(type, forms)),
    uniqueNames(fields.map(({ name }) => name)),
  );
}

/** The rows, in arrays that are bounded in bytes as well as in rows. */
export async function* rowBatches<T>(batches: Batches<ColumnBatch>, make: BatchRows<T>): Batches<T[]> {
  for await (const batch of batches) {
    let from = 0;
    for (const end of splitPoints(batch)) {
      while (from < end) {
        const to = Math.min(end, from + BATCH_ROWS);
        yield make(batch, from, to);
        from = to;
      }
    }
  }
}
