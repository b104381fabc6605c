// The job that a user's module builds, here or on another thread or machine.

import type { Batches } from '../../base/batches.js';
import { SpillwayError } from '../../base/errors.js';
import type { SpillwayOptions } from '../../execution/settings.js';
import type { Output } from '../../query/planner/recipe.js';
import { gather, type Plan, pipe } from '../../runtime/plan.js';
import type { Encoder } from '../../sinks/encoder.js';
import { recordEncoder } from '../../sinks/encoders.js';
import { DataFrame } from '../dataframe/dataframe.js';
import type { FrameReadOptions } from '../dataframe/reader.js';
import { Dataset } from '../dataset/dataset.js';
import type { Spillway } from '../spillway.js';
import { importJob } from './import-job.js';
import { PresetSpillway } from './preset-spillway.js';

export interface ModuleRecipe {
  readonly kind: 'module';
  readonly url: string;
  readonly args: readonly string[];
  readonly read: FrameReadOptions;
  readonly output: Output;
  /** For any job that the module runs while it builds its result. */
  readonly job: Pick<SpillwayOptions, 'memory' | 'tmpDir' | 'maxSpill'>;
  /**
   * The keys of a Dataset's first record, or null if that is no object. Where this is known, partitions are encoded
   * apart under one header, which is the caller's to write. Otherwise one task encodes them all.
   */
  readonly firstKeys?: readonly string[] | null;
}

export interface JobModule {
  readonly default: unknown;
}

/** Calls the module's default export. A Dataset is no promise, so it passes through `await` as it is. */
export async function callModule(sw: Spillway, { url, args }: ModuleRecipe, module?: JobModule): Promise<unknown> {
  const { default: job } = module ?? (await importJob(url));
  if (typeof job === 'function') return job(sw, [...args]);
  throw new SpillwayError(
    'INVALID_ARGUMENT',
    'A job module must have a function as its default export: (sw, args) => …',
  );
}

/** Encodes each partition as if it followed a first record with `keys`, so that all must agree with that one. */
function following(keys: readonly string[] | null, encoder: Encoder<unknown[]>): Encoder<unknown[]>['encode'] {
  async function* afterFirst(batches: Batches<unknown[]>): Batches<unknown[]> {
    yield [keys ? Object.fromEntries(keys.map((key) => [key, null])) : []];
    yield* batches;
  }
  return async function* (batches, task) {
    let isFirst = true;
    for await (const chunk of encoder.encode(afterFirst(batches), task)) {
      if (!isFirst) yield chunk;
      isFirst = false;
    }
  };
}

/** The bytes of some records, and the header that goes before them. */
export async function encodeRecords(
  records: Plan<unknown[]>,
  { output: { format, options }, firstKeys }: Pick<ModuleRecipe, 'output' | 'firstKeys'>,
): Promise<{ plan: Plan<Uint8Array>; header: Uint8Array }> {
  const encoder = await recordEncoder(format, options);
  if (firstKeys === undefined) {
    return { plan: pipe(encoder.splittable ? records : gather(records), encoder.encode), header: encoder.header };
  }
  const { header } = await recordEncoder(format, { ...options, columns: firstKeys ?? undefined });
  return { plan: pipe(records, following(firstKeys, encoder)), header };
}

/** The bytes of the module's result, but for the header. A cluster task passes the module, which it has bundled. */
export async function planFromModule(recipe: ModuleRecipe, module?: JobModule): Promise<Plan<Uint8Array>> {
  // Whatever there is to warn of, the first caller has been told.
  const sw = new PresetSpillway({ ...recipe.job, threads: 1, onWarning() {} }, recipe.read);
  // A plan with a cache does not leave its thread, so if this one has come here, its caller had none.
  sw.cacheRoom = undefined;
  const result = await callModule(sw, recipe, module);
  if (result instanceof Dataset) return (await encodeRecords(await result.plan(), recipe)).plan;
  if (result instanceof DataFrame) return (await result.physical(recipe.output)).plan as Plan<Uint8Array>;
  const fix = 'it must build the same job each time that it is called (or use --threads 1)';
  throw new SpillwayError('WORKER_FAILED', `the job module returned no job when it was loaded again; ${fix}`);
}
