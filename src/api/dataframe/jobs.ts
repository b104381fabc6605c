// A DataFrame's query, made ready to run.

import type { Batches } from '../../base/batches.js';
import type { Settings } from '../../execution/settings.js';
import type { ResultForm } from '../../query/optimizer/column-uses.js';
import type { Outline, PlanResources } from '../../query/planner/physical.js';
import type { FrameRecipe, Output } from '../../query/planner/recipe.js';
import { encoderOf, isPortable, planFromRecipe, planQuery } from '../../query/planner/recipe.js';
import type { Plan } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { Execution } from './execution.js';
import type { FrameQuery } from './host.js';

export interface FrameJob<B> {
  readonly plan: Plan<B>;
  /** Absent if the plan holds a closure, or input that only this thread can read. */
  readonly recipe?: FrameRecipe;
  readonly fields: readonly Field[];
  readonly settings: Settings;
  /** Frees what was stored to read an input twice. */
  close(): void;
}

export interface OutputJob extends FrameJob<Uint8Array> {
  /** To be written before the plan's bytes. */
  readonly header: Uint8Array;
}

/** Opens the files and runs any subqueries. `finish` makes the job's own parts from the recipe. */
async function prepare<Parts>(
  { session, relation }: FrameQuery,
  output: Output | undefined,
  finish: (recipe: FrameRecipe, resources: PlanResources) => Parts | Promise<Parts>,
  form?: ResultForm,
): Promise<Omit<FrameJob<unknown>, 'plan'> & Parts> {
  const execution = new Execution(session);
  const close = (): void => execution.close();
  try {
    const recipe = await execution.recipe(relation, output, form);
    const parts = await finish(recipe, { externals: execution.externals });
    const { fields } = recipe.plan;
    return { ...parts, recipe: isPortable(recipe) ? recipe : undefined, fields, settings: session.settings, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** A job that yields column batches. `onSnapshotEnd` is awaited after each set of running totals. */
export function prepareJob(frame: FrameQuery, onSnapshotEnd?: () => unknown): Promise<FrameJob<ColumnBatch> & Outline> {
  return prepare(frame, undefined, (recipe, resources) => planQuery(recipe.plan, { ...resources, onSnapshotEnd }));
}

/** The plan that fills a cache. Its rows outlive the action, so every column's type is decided. */
export async function prepareCached(frame: FrameQuery): Promise<Plan<ColumnBatch>> {
  return (await prepare(frame, undefined, (recipe, resources) => planQuery(recipe.plan, resources), 'schema')).plan;
}

/** A job that yields the bytes of an output. */
export function prepareOutput(frame: FrameQuery, output: Output): Promise<OutputJob> {
  return prepare(frame, output, async (recipe, resources) => ({
    header: (await encoderOf(recipe.plan, output)).header,
    plan: (await planFromRecipe(recipe, resources)) as Plan<Uint8Array>,
  }));
}

/** Runs a job, and then closes it. */
export async function* runJob({ plan, settings, recipe, close }: FrameJob<ColumnBatch>): Batches<ColumnBatch> {
  try {
    yield* run(plan, settings, recipe);
  } finally {
    close();
  }
}

/** The header waits for the first rows, so that a job that fails early prints nothing. */
export async function* afterHeader(header: Uint8Array, chunks: Batches<Uint8Array>): Batches<Uint8Array> {
  let isDue = header.length > 0;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    if (isDue) yield header;
    isDue = false;
    yield chunk;
  }
  if (isDue) yield header;
}
