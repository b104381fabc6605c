// From records in the program, or a Dataset of them, to a table.

import type { Batches } from '../../base/batches.js';
import { BATCH_BYTES } from '../../base/batches.js';
import { badArgument, preview, SpillwayError } from '../../base/errors.js';
import type { Relation, RowsRelation } from '../../query/ast/syntax.js';
import { batchOfCells, CELL_BYTES } from '../../query/planner/sources.js';
import { summarizeSources } from '../../runtime/partitions.js';
import { type Plan, pipe, scan } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { Cell } from '../../types/cells.js';
import { cellFromValue } from '../../types/cells.js';
import type { DataType, Field } from '../../types/data-type.js';
import { parseSchema, type Schema } from '../../types/ddl.js';
import { isRecord, namesIn, own } from '../../types/js-values.js';
import { typeOfValues } from '../../types/value-survey.js';
import { childTypes } from '../../types/widening.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { Dataset } from '../dataset/dataset.js';
import { beginJob } from '../dataset/one-shots.js';
import { localSource } from '../dataset/sources.js';
import type { ExternalTable } from './external.js';
import { externalRelation } from './external.js';

/** Names for the columns, or their names and types. */
export type Columns = readonly string[] | Schema;

interface Shape {
  readonly fields: readonly Field[];
  /** The property that each column has in a record that is an object. */
  readonly keys: readonly string[];
}

const SAMPLE_ROWS = 1000;
/** How far to look for a value in a column that has had only nulls. */
const PATIENT_SAMPLE_ROWS = 50_000;

const isNames = (columns: Columns): columns is readonly string[] =>
  Array.isArray(columns) && columns.every((name) => typeof name === 'string');

function declaredShape(schema: Schema): Shape {
  const fields = parseSchema(schema);
  return { fields, keys: fields.map(({ name }) => name) };
}

function inferredShape(records: readonly unknown[], names: readonly string[], isSample: boolean): Shape {
  const [first] = records;
  let keys: readonly string[] = names;
  if (isRecord(first)) keys = namesIn(records.filter(isRecord));
  else if (records.length > 0) keys = Array.isArray(first) ? first.map((_, i) => `_${i + 1}`) : ['value'];
  // Names that are the objects' own put the columns in order, and others rename them.
  if (keys.every((key) => names.includes(key))) keys = names.length > 0 ? names : keys;
  if (names.length > 0 && names.length !== keys.length) {
    throw badArgument(`${names.length} column names are given, but the first record is ${preview(first)}.`);
  }
  const rows = records.map((record) => valuesOf(record, keys));
  const fields = keys.map((key, i): Field => {
    const name = names[i] ?? key;
    return {
      name,
      type: typeOfValues(
        rows.map((row) => row[i]),
        `The column \`${name}\``,
        isSample,
      ),
      nullable: true,
    };
  });
  return { fields, keys };
}

function valuesOf(record: unknown, keys: readonly string[]): readonly unknown[] {
  const values = isRecord(record) ? keys.map((key) => own(record, key)) : Array.isArray(record) ? record : [record];
  const fits = isRecord(record)
    ? values.filter((value) => value !== undefined).length ===
      Object.values(record).filter((value) => value !== undefined).length
    : values.length === keys.length;
  if (fits) return values;
  const fix = 'Give every record the same shape, or pass createDataFrame a schema.';
  throw new SpillwayError('BAD_ROW', `The record ${preview(record)} does not fit the columns ${preview(keys)}. ${fix}`);
}

function cellsOf(records: readonly unknown[], { fields, keys }: Shape): Cell[][] {
  const origins = fields.map(({ name }) => `A value in the column \`${name}\``);
  return records.map((record) => {
    const values = valuesOf(record, keys);
    return fields.map(({ type, nullable }, i) => {
      const cell = cellFromValue(values[i], type, origins[i]);
      if (cell === null && !nullable)
        throw new SpillwayError('BAD_VALUE', `${origins[i]} is null, but it is declared NOT NULL.`);
      return cell;
    });
  });
}

function rowsRelation(records: readonly unknown[], shape: Shape): RowsRelation {
  return { kind: 'rows', fields: shape.fields, rows: cellsOf(records, shape) };
}

/** The records are converted at once, so later changes to them make no difference. */
export function recordsRelation(records: readonly unknown[], columns: Columns): Relation {
  const shape = isNames(columns) ? inferredShape(records, columns, false) : declaredShape(columns);
  return rowsRelation(records, shape);
}

const isUnknown = (type: DataType): boolean => type.kind === 'null' || childTypes(type).some(isUnknown);

interface Sample {
  readonly shape: Shape;
  readonly records: unknown[];
  /** The job that they came from, unless it has ended. */
  readonly rest?: AsyncGenerator<unknown[], void>;
}

async function takeSample(job: AsyncGenerator<unknown[], void>, names: readonly string[]): Promise<Sample> {
  const records: unknown[] = [];
  try {
    for (let due = SAMPLE_ROWS, step = await job.next(); !step.done; step = await job.next()) {
      for (const record of step.value) records.push(record);
      if (records.length < due) continue;
      const shape = inferredShape(records, names, true);
      if (due > PATIENT_SAMPLE_ROWS || !shape.fields.some(({ type }) => isUnknown(type)))
        return { shape, records, rest: job };
      due *= 4;
    }
  } catch (error) {
    await job.return();
    throw error;
  }
  return { shape: inferredShape(records, names, false), records };
}

/**
 * Types come from the first records. A Dataset that can be run again is then run from its start. One that may be
 * a stream is left waiting, and the first action goes on from the sample.
 */
export function datasetRelation(dataset: Dataset<unknown>, columns: Columns): Relation {
  let shape = isNames(columns) ? undefined : declaredShape(columns);
  let sampling: Promise<Sample> | undefined;
  let isResumed = false;
  let actions = 0;

  /** Ends the job that was left waiting after the sample, if there is one. */
  async function dropSample(): Promise<void> {
    const waiting = await sampling?.catch(() => undefined);
    if (!waiting?.rest || isResumed) return;
    isResumed = true;
    await waiting.rest.return();
  }

  async function* resume({ records, rest }: Sample): Batches<unknown[]> {
    const isFirst = !isResumed;
    isResumed = true;
    if (!isFirst) return yield* dataset.lineage.batches();
    try {
      yield records.splice(0);
      if (rest) yield* rest;
    } finally {
      await rest?.return();
    }
  }

  return externalRelation({
    begin() {
      const end = beginJob(dataset.lineage);
      actions++;
      return async (hasFailed) => {
        if (--actions === 0 && !isResumed) await dropSample();
        await end(hasFailed);
      };
    },

    async open() {
      const plan = await dataset.lineage.plan();
      const oneShot = !(await summarizeSources(plan)).portable;
      if (shape) return externalTable(shape, plan, oneShot);
      const sample = (): Promise<Sample> =>
        takeSample(run(plan, dataset.lineage.settings), columns as readonly string[]);
      if (oneShot) {
        sampling ??= sample();
        const waiting = await sampling;
        return externalTable(waiting.shape, isResumed ? plan : scan(localSource(() => resume(waiting))), true);
      }
      const taken = await sample();
      if (!taken.rest) return rowsRelation(taken.records, taken.shape);
      await taken.rest.return();
      shape = taken.shape;
      return externalTable(shape, plan, false);
    },
  });
}

function externalTable(shape: Shape, records: Plan<unknown[]>, oneShot: boolean): ExternalTable {
  const { fields } = shape;
  const columns = fields.map(({ type }, index) => ({ index, type }));
  // The cells of a whole batch of wide records would take many times what its vectors do.
  const step = Math.ceil(BATCH_BYTES / (CELL_BYTES * Math.max(1, fields.length)));
  const plan = pipe(records, async function* (batches): Batches<ColumnBatch> {
    for await (const batch of batches) {
      for (let start = 0; start < batch.length; start += step) {
        const rows = cellsOf(batch.slice(start, start + step), shape);
        for (let from = 0; from < rows.length; ) {
          const part = batchOfCells(rows, columns, from, rows.length);
          from += part.length;
          yield part;
        }
      }
    }
  });
  return { kind: 'external', label: 'Dataset', fields, plan, oneShot };
}
