// Parquet output, a row group at a time.

import { deserialize, serialize } from 'node:v8';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Batches } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { uniqueNames } from '../../base/names.js';
import type { SpillFile } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import type { Field } from '../../types/data-type.js';
import { ValueSurvey } from '../../types/value-survey.js';
import { type ColumnBatch, objectVector } from '../../vectors/vector.js';
import type { Encoder } from '../encoder.js';
import { RecordShape } from '../record-shape.js';
import { columnValues, type Group, GroupBuilder, groupBytes } from './row-groups.js';
import { mayWiden, parquetSchema, storedValue, widenFor } from './schema.js';

/** The same groups, once the last has come. A file has one schema, and that may depend on its last row. */
async function* afterLast(groups: AsyncIterable<Group>, task: Task): AsyncGenerator<Group> {
  let spool: SpillFile | undefined;
  const ends = [0];
  let last: Group | undefined;
  try {
    for await (const group of groups) {
      if (last) {
        spool ??= task.spill.open();
        spool.append(serialize(last));
        ends.push(spool.size);
      }
      last = group;
    }
    for (let i = 1; spool && i < ends.length; i++) yield deserialize(spool.read(ends[i - 1], ends[i]));
    if (last) yield last;
  } finally {
    spool?.close();
  }
}

const LONGEST_BOUND = 1024;

/** The writer keeps each group's least and greatest values, whole, until the end of the file. */
function dropLongBounds({ row_groups: groups }: ParquetWriter): void {
  const isLong = (bound: unknown): boolean => typeof bound === 'string' && bound.length > LONGEST_BOUND;
  for (const { meta_data: chunk } of groups[groups.length - 1].columns) {
    if (chunk?.statistics && Object.values(chunk.statistics).some(isLong))
      chunk.statistics = { null_count: chunk.statistics.null_count };
  }
}

/** `fieldsOf` is asked when the first group comes. */
async function* encodeGroups(
  groups: AsyncIterable<Group>,
  fieldsOf: () => readonly Field[],
  task: Task,
): AsyncGenerator<Uint8Array> {
  const bytes = new ByteWriter();
  let fields: Field[] = [];
  let writer: ParquetWriter | undefined;
  const start = (): ParquetWriter => {
    const given = fieldsOf();
    if (given.length === 0) throw new SpillwayError('EMPTY_INPUT', 'Cannot write a Parquet file with no columns');
    fields = uniqueNames(given.map(({ name }) => name)).map((name, i) => ({ ...given[i], name }));
    return new ParquetWriter({ writer: bytes, schema: parquetSchema(fields) });
  };
  const written = (): Uint8Array => {
    const chunk = new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
    return chunk;
  };
  for await (const group of groups) {
    await yieldToEventLoop(task);
    writer ??= start();
    const columnData = fields.map(({ name, type }, i) => ({
      name,
      // Made when the writer comes to it, so that only one column's JS values are alive at a time.
      get data(): unknown[] {
        return columnValues(group, i).map((value) => storedValue(value, type, name));
      },
      offsetIndex: false,
    }));
    writer.write({ columnData, rowGroupSize: group.rows });
    dropLongBounds(writer);
    yield written();
  }
  (writer ?? start()).finish();
  yield written();
}

export function parquetColumnEncoder(fields: readonly Field[]): Encoder<ColumnBatch> {
  const encode = (batches: Batches<ColumnBatch>, task: Task): Batches<Uint8Array> => {
    let settled = fields;
    const settle = (group: Group): Group => {
      settled = settled.map((field, i) => ({
        ...field,
        type: mayWiden(field.type) ? widenFor(field.type, columnValues(group, i)) : field.type,
      }));
      return group;
    };
    const groups = async function* (): AsyncGenerator<Group> {
      const builder = new GroupBuilder(
        fields.map(({ type }) => type),
        groupBytes(task),
      );
      for await (const batch of batches) {
        builder.add(batch);
        if (builder.isFull) yield* builder.take().map(settle);
      }
      yield* builder.take().map(settle);
    };
    const isOpen = fields.some(({ type }) => mayWiden(type));
    return encodeGroups(isOpen ? afterLast(groups(), task) : groups(), () => settled, task);
  };
  return { header: new Uint8Array(0), splittable: false, encode };
}

export function parquetRecordEncoder(columns: readonly string[] | undefined): Encoder<unknown[]> {
  const encode = (batches: Batches<unknown[]>, task: Task): Batches<Uint8Array> => {
    const shape = new RecordShape(columns);
    let surveys = columns?.map(() => new ValueSurvey());
    const groups = async function* (): AsyncGenerator<Group> {
      // Half the size, as records are JS values while they wait too.
      const builder = new GroupBuilder([], groupBytes(task) / 2);
      for await (const batch of batches) {
        const rows = batch.map((record) => shape.cells(record));
        if (rows.length === 0) continue;
        const known = surveys ?? Array.from(rows[0], () => new ValueSurvey());
        surveys = known;
        const misfit = rows.find((cells) => cells.length !== known.length);
        if (misfit)
          throw new SpillwayError(
            'BAD_ROW',
            `The record ${preview(misfit)} does not have the ${known.length} fields of the first`,
          );
        for (const cells of rows) for (const [i, survey] of known.entries()) survey.add(cells[i]);
        builder.add({ length: rows.length, columns: known.map((_, i) => objectVector(rows.map((cells) => cells[i]))) });
        if (builder.isFull) yield* builder.take();
      }
      yield* builder.take();
    };
    const fields = (): Field[] =>
      (surveys ?? []).map((survey, i) => ({
        name: shape.names?.[i] ?? `_${i + 1}`,
        type: survey.type(true),
        nullable: true,
      }));
    return encodeGroups(afterLast(groups(), task), fields, task);
  };
  return { header: new Uint8Array(0), splittable: false, encode };
}
