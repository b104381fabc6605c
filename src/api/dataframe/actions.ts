// What the methods of a DataFrame that read something do.

import type { Batches } from '../../base/batches.js';
import { standaloneTask } from '../../execution/task.js';
import { literalOf } from '../../query/ast/literal.js';
import type { Relation } from '../../query/ast/syntax.js';
import { callOf } from '../../query/ast/syntax.js';
import { outlineText } from '../../query/planner/physical.js';
import type { Plan } from '../../runtime/plan.js';
import { pipe } from '../../runtime/plan.js';
import { runBytes } from '../../runtime/run.js';
import type { WriteOptions } from '../../sinks/options.js';
import { formatOf } from '../../sinks/options.js';
import type { Destination } from '../../storage/destination.js';
import { checkDestination } from '../../storage/destination.js';
import { writeBytes } from '../../storage/output.js';
import { cellText } from '../../types/cells.js';
import type { Field } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import { withoutStored, withoutZones } from '../../types/widening.js';
import { cellAt } from '../../vectors/cells.js';
import type { BatchRows, Row } from '../../vectors/rows.js';
import { arrayMaker, objectMaker, rowBatches, rowsReadBy } from '../../vectors/rows.js';
import type { Dataset } from '../dataset/dataset.js';
import { cacheOf, FrameCache } from './cached.js';
import { Execution } from './execution.js';
import { beginAction } from './external.js';
import type { FrameQuery } from './host.js';
import { afterHeader, prepareCached, prepareJob, prepareOutput, runJob } from './jobs.js';
import type { ShowOptions } from './show.js';
import { showText } from './show.js';
import { limitRelation } from './steps.js';

type MakeRows<T> = (fields: readonly Field[], forms?: JsForms) => BatchRows<T>;

export async function schemaOf({ session, relation }: FrameQuery): Promise<Field[]> {
  const fields = await new Execution(session).fields(relation);
  return fields.map((field) => ({ ...field, type: withoutZones(withoutStored(field.type)) }));
}

export async function columnNamesOf({ session, relation }: FrameQuery): Promise<string[]> {
  return (await new Execution(session).analyze(relation)).columns.map(({ name }) => name);
}

export async function explainText(frame: FrameQuery): Promise<string> {
  const job = await prepareJob(frame);
  job.close();
  return `== Physical Plan ==\n${outlineText(job)}`;
}

export async function* frameRows<T>(frame: FrameQuery, makeRows: MakeRows<T>): Batches<T[]> {
  const end = beginAction(frame);
  let hasFailed = false;
  try {
    const job = await prepareJob(frame);
    yield* rowBatches(runJob(job), makeRows(job.fields, frame.session.settings.forms));
  } catch (error) {
    hasFailed = true;
    throw error;
  } finally {
    await end(hasFailed);
  }
}

export async function collectRows<T>(frame: FrameQuery, makeRows: MakeRows<T>): Promise<T[]> {
  const rows: T[] = [];
  for await (const batch of frameRows(frame, makeRows)) rows.push(...batch);
  return rows;
}

export async function countFrame({ session, relation }: FrameQuery): Promise<number> {
  const counted: Relation = { kind: 'select', input: relation, columns: [callOf('count', literalOf(1))] };
  return Number((await collectRows({ session, relation: counted }, arrayMaker))[0][0]);
}

/** The first rows, as `show` prints them. */
export async function shownRows({ session, relation }: FrameQuery, options: Required<ShowOptions>): Promise<string> {
  let names: string[] = [];
  const rows = await collectRows({ session, relation: limitRelation(relation, options.numRows + 1) }, (fields) => {
    names = fields.map(({ name }) => name);
    return rowsReadBy<string[]>(
      fields.map(
        ({ type }) =>
          (vector, row) =>
            cellText(cellAt(vector, type, row), type, 'NULL'),
      ),
    );
  });
  return showText(names, rows, options);
}

export function datasetOf(frame: FrameQuery): Dataset<Row> {
  const build = async (): Promise<Plan<Row[]>> => {
    const { plan, fields } = await prepareJob(frame);
    return pipe(plan, (batches) => rowBatches(batches, objectMaker(fields, frame.session.settings.forms)));
  };
  // The Dataset closes this as it would an iterator that its job has left unread.
  const streams = { return: () => beginAction(frame)(false) };
  return frame.session.dataset(build, [streams]);
}

export async function saveFrame(frame: FrameQuery, destination: Destination, options: WriteOptions): Promise<void> {
  const end = beginAction(frame);
  let hasFailed = true;
  try {
    checkDestination(destination);
    const job = await prepareOutput(frame, { format: formatOf(destination, options), options });
    const chunks = afterHeader(job.header, runBytes(job.plan, job.settings, job.recipe));
    await writeBytes(destination, chunks, options, standaloneTask(job.settings)).finally(job.close);
    hasFailed = false;
  } finally {
    await end(hasFailed);
  }
}

export function cachedRelation({ session, relation }: FrameQuery): Relation {
  const known = cacheOf(relation);
  if (known) {
    known.isOn = true;
    return relation;
  }
  const cache = new FrameCache(session, () => prepareCached({ session, relation }));
  return { kind: 'cached', input: relation, cache };
}
