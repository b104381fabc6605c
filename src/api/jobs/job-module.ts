// The job that a user's module builds, here or on another thread or machine.

import { SpillwayError } from '../../base/errors.js';
import type { SpillwayOptions } from '../../execution/settings.js';
import type { Output } from '../../query/planner/recipe.js';
import type { Plan } from '../../runtime/plan.js';
import { DataFrame } from '../dataframe/dataframe.js';
import { prepareOutput } from '../dataframe/jobs.js';
import type { FrameReadOptions } from '../dataframe/reader.js';
import { Dataset } from '../dataset/dataset.js';
import type { Spillway } from '../spillway.js';
import { importJob } from './import-job.js';
import { PresetSpillway } from './preset-spillway.js';
import type { FirstKeys } from './record-output.js';
import { recordOutput } from './record-output.js';

export interface ModuleRecipe {
  readonly kind: 'module';
  readonly url: string;
  readonly args: readonly string[];
  readonly read: FrameReadOptions;
  readonly output: Output;
  readonly seed: number;
  /** For any job that the module runs while it builds its result. */
  readonly job: Pick<SpillwayOptions, 'memory' | 'tmpDir' | 'maxSpill' | 'timeZone'>;
  /**
   * Where these are known, partitions are encoded apart under one header, which is the caller's to write. Otherwise one
   * task encodes them all.
   */
  readonly firstKeys?: FirstKeys;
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

/** The bytes of the module's result, but for the header. A cluster task passes the module, which it has bundled. */
export async function planFromModule(recipe: ModuleRecipe, module?: JobModule): Promise<Plan<Uint8Array>> {
  // Whatever there is to warn of, the first caller has been told.
  const sw = new PresetSpillway({ ...recipe.job, threads: 1, onWarning() {} }, recipe.read);
  // A plan with a cache does not leave its thread, so if this one has come here, its caller had none.
  sw.allowsCaching = false;
  sw.seed = recipe.seed;
  const result = await callModule(sw, recipe, module);
  if (result instanceof Dataset)
    return (await recordOutput(await result.lineage.plan(), recipe.output, recipe.firstKeys)).plan;
  if (result instanceof DataFrame) return (await prepareOutput(result, recipe.output)).plan;
  const fix = 'it must build the same job each time that it is called (or use --threads 1)';
  throw new SpillwayError('WORKER_FAILED', `the job module returned no job when it was loaded again; ${fix}`);
}
