// Parquet output, of columns and of records.
import { deserialize, serialize } from 'node:v8';
import type { Batches } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { Sizer } from '../../base/size-of.js';
import { readPages } from '../../execution/page-reader.js';
import { PAGE_HEADER } from '../../execution/page-store.js';
import { type PageFormat, ReplayStore } from '../../execution/replay-store.js';
import { type Task, withFixedReservation } from '../../execution/task.js';
import { cellFromValue } from '../../types/cells.js';
import type { DataType, Field } from '../../types/data-type.js';
import { plainText } from '../../types/json-text.js';
import { ValueSurvey } from '../../types/value-survey.js';
import { vectorOfCells } from '../../vectors/cells.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { Encoder } from '../encoder.js';
import { RecordShape } from '../record-shape.js';
import { groupBytesFor, writeParquetFile } from './file-writer.js';
import { mixedNumbersError } from './widening.js';

type Rows = (readonly unknown[])[];

const sizer = new Sizer();

const ROW_PAGES: PageFormat<Rows> = {
  writer(store) {
    const chain = store.newChain();
    const write = (rows: Rows): void =>
      store.append(chain, Buffer.concat([Buffer.alloc(PAGE_HEADER), serialize(rows)]), rows.length);
    return { chain, write, finish() {} };
  },
  *read(chain) {
    for (const page of readPages([chain])) yield deserialize(page.subarray(PAGE_HEADER));
  },
  sizeOf: (rows) => sizer.sizeOf(rows),
};

/** A value of a record, as a cell of the type that was found to hold all its column's values. */
function surveyedCell(value: unknown, type: DataType, column: string): unknown {
  if (value === null || value === undefined) return null;
  switch (type.kind) {
    case 'string':
      return plainText(value);
    case 'double':
      if (typeof value === 'bigint' && BigInt(Number(value)) !== value) throw mixedNumbersError(column, value);
      return Number(value);
    case 'array':
      return Array.from(value as Iterable<unknown>, (item) => surveyedCell(item, type.element, column));
    case 'map':
      // Pairs and not a Map, in which keys that have become the same text would replace one another.
      return Array.from(value as Map<unknown, unknown>, ([key, item]) => [
        surveyedCell(key, type.key, column),
        surveyedCell(item, type.value, column),
      ]);
    case 'struct': {
      const member = (name: string): unknown =>
        Object.hasOwn(value, name) ? Reflect.get(value as object, name) : null;
      return Object.fromEntries(
        type.fields.map((field) => [field.name, surveyedCell(member(field.name), field.type, column)]),
      );
    }
    default:
      if (value instanceof Date && Number.isNaN(value.getTime()))
        throw new SpillwayError('BAD_VALUE', `Column \`${column}\` has an invalid Date`);
      return cellFromValue(value, type, column);
  }
}

/** Stores the records as rows, and returns columns whose types hold them all. */
async function surveyRecords(
  batches: Batches<unknown[]>,
  names: readonly string[] | undefined,
  keep: (rows: Rows) => void,
): Promise<Field[]> {
  const shape = new RecordShape(names);
  let surveys = names?.map(() => new ValueSurvey());
  for await (const batch of batches) {
    const rows = batch.map((record) => shape.cells(record));
    for (const cells of rows) {
      surveys ??= Array.from(cells, () => new ValueSurvey());
      if (cells.length !== surveys.length) {
        const problem = `The record ${preview(cells)} does not have the ${surveys.length} fields of the first`;
        throw new SpillwayError('BAD_ROW', problem);
      }
      for (let i = 0; i < surveys.length; i++) surveys[i].add(cells[i]);
    }
    if (rows.length > 0) keep(rows);
  }
  return (surveys ?? []).map((survey, i) => ({
    name: shape.names?.[i] ?? `_${i + 1}`,
    type: survey.type(true),
    nullable: true,
  }));
}

async function* columnsOf(batches: Batches<Rows>, fields: readonly Field[]): AsyncGenerator<ColumnBatch> {
  for await (const rows of batches) {
    const columns = fields.map(({ name, type }, i) =>
      vectorOfCells(
        rows.map((row) => surveyedCell(row[i], type, name)),
        type,
      ),
    );
    yield { length: rows.length, columns };
  }
}

const NO_HEADER = new Uint8Array(0);

export function parquetColumnEncoder(fields: readonly Field[]): Encoder<ColumnBatch> {
  return { header: NO_HEADER, splittable: false, encode: (batches, task) => writeParquetFile(fields, batches, task) };
}

/** Records wait until the last has come, since any of them may change a column's type. */
export function parquetRecordEncoder(names: readonly string[] | undefined): Encoder<unknown[]> {
  const encode = (batches: Batches<unknown[]>, task: Task): Batches<Uint8Array> =>
    withFixedReservation(task, 'Parquet records', async function* (reservation) {
      const allowance = groupBytesFor(reservation) / 4;
      reservation.resize(allowance);
      const store = new ReplayStore(task, ROW_PAGES, { allowance });
      try {
        const fields = await surveyRecords(batches, names, (rows) => store.append(rows));
        store.cut();
        yield* writeParquetFile(fields, columnsOf(store.drain(), fields), task, true);
      } finally {
        store.free();
      }
    });
  return { header: NO_HEADER, splittable: false, encode };
}
