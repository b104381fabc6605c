// From column batches to the rows that users see.
import { BATCH_ROWS, type Batches } from '../base/batches.js';
import { uniqueNames } from '../base/names.js';
import { copyValue } from '../shuffle/codecs/value-copy.js';
import type { Field } from '../types/data-type.js';
import { isNested } from '../types/data-type.js';
import { valueAt } from './values.js';
import type { ColumnBatch } from './vector.js';

/** A plain object with a property for each column. A repeated name gets a suffix: `id`, `id_1`. */
export type Row = Record<string, unknown>;

type RowMaker<T> = (batch: ColumnBatch, row: number) => T;

function readers(fields: readonly Field[]): RowMaker<unknown>[] {
  return fields.map(({ type }, i): RowMaker<unknown> => {
    // A nested value may be a constant that every row shares.
    if (isNested(type)) return ({ columns }, row) => copyValue(valueAt(columns[i], type, row), 'DataFrame');
    return ({ columns }, row) => valueAt(columns[i], type, row);
  });
}

export function arrayMaker(fields: readonly Field[]): RowMaker<unknown[]> {
  const reads = readers(fields);
  return (batch, row) => reads.map((read) => read(batch, row));
}

export function objectMaker(fields: readonly Field[]): RowMaker<Row> {
  const [names, reads] = [uniqueNames(fields.map(({ name }) => name)), readers(fields)];
  // With every name already its own property, assigning to `__proto__` is an ordinary assignment.
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  return (batch, row) => {
    const record = { ...blank };
    for (let i = 0; i < names.length; i++) record[names[i]] = reads[i](batch, row);
    return record;
  };
}

export async function* rowBatches<T>(batches: Batches<ColumnBatch>, make: RowMaker<T>): Batches<T[]> {
  for await (const batch of batches) {
    for (let from = 0; from < batch.length; from += BATCH_ROWS) {
      const rows: T[] = [];
      for (let row = from; row < Math.min(batch.length, from + BATCH_ROWS); row++) rows.push(make(batch, row));
      yield rows;
    }
  }
}
