import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview, SpillwayError } from '../../base/errors.js';
import { parseSize } from '../../base/sizes.js';
import { addCounters } from '../../execution/counters.js';
import { Job } from '../../execution/job.js';
import type { Settings } from '../../execution/settings.js';
import { PartFolder } from '../../storage/part-folder.js';
import { type Recipe, shapeOf } from '../messages.js';
import { nodesOf, summarizeSources } from '../partitions.js';
import type { Plan } from '../plan.js';
import { bundleJob, unbundleStack } from './bundle.js';
import { type ClusterSizing, type ClusterStage, clusterStages } from './stages.js';
import { submit } from './submit.js';
import type { Report, TaskSetup } from './task.js';

export interface ClusterJob {
  readonly master: string;
  readonly conf: Readonly<Record<string, string>>;
  readonly plan: Plan<Uint8Array>;
  readonly recipe: Recipe;
  /** The job module, if the recipe needs one. */
  readonly modulePath?: string;
  readonly header: Uint8Array;
  /** The folder for part files. Without one, the output comes back. */
  readonly files?: TaskSetup['files'];
  /** Where tasks spill. By default, in a folder of their own among Spark's. */
  readonly tmpDir?: string;
}

/** Runs a job on Spark, and yields its output, but for the header, unless that goes to part files. */
export async function* runOnSpark(cluster: ClusterJob, settings: Settings): AsyncGenerator<Uint8Array, void> {
  const { plan, recipe, header, tmpDir } = cluster;
  const { bytes, knownBytes, portable } = await summarizeSources(plan);
  if (!portable) {
    const fix = 'put the input on a path that all executors see';
    throw new SpillwayError('UNSUPPORTED', `--master cannot read standard input or another stream; ${fix}`);
  }
  settings.signal?.throwIfAborted();
  const stages = await clusterStages(plan, sizingOf(cluster.conf, settings.memory));
  const parts = cluster.files && new PartFolder(cluster.files.folder);
  const folder = await mkdtemp(join(tmpdir(), 'spillway-'));
  const job = new Job(settings);
  job.totalBytes = bytes;
  // At once, since the process may be about to exit. Closing the job fires the signal too.
  job.task.signal.addEventListener('abort', () => {
    parts?.close();
    rmSync(folder, { recursive: true, force: true });
  });
  try {
    const { memory, maxSpill } = settings;
    const files = cluster.files && parts && { ...cluster.files, folder: parts.staging };
    const setup = {
      recipe,
      header,
      tmpDir,
      memory,
      maxSpill,
      files,
      shape: shapeOf(nodesOf(plan)),
      cwd: process.cwd(),
      sides: sidesOf(stages),
    };
    const shipped = await bundleJob(folder, setup, cluster.modulePath);
    const { master, conf } = cluster;
    tally(yield* submit(folder, { master, conf, stages, files: shipped, inputBytes: knownBytes }, job.task), job);
    parts?.commit();
  } catch (error) {
    if (error instanceof Error && !job.task.signal.aborted) unbundleStack(error, folder);
    throw withHint(error);
  } finally {
    job.close();
  }
}

/** By Spark's own names for these settings. */
function sizingOf(conf: ClusterJob['conf'], memory: number): ClusterSizing {
  const splitOption = 'spark.sql.files.maxPartitionBytes';
  const parallelism = conf['spark.default.parallelism'];
  if (parallelism !== undefined && !/^[1-9]\d*$/.test(parallelism)) {
    throw new SpillwayError(
      'INVALID_ARGUMENT',
      `spark.default.parallelism must be a whole number, not ${preview(parallelism)}`,
    );
  }
  const splitBytes = Math.max(1, parseSize(conf[splitOption] ?? '128MB', splitOption));
  return { memory, splitBytes, partitions: parallelism === undefined ? undefined : Number(parallelism) };
}

function sidesOf(stages: readonly ClusterStage[]): number[] {
  const sides: number[] = [];
  for (const { writes } of stages) if (writes) sides[writes.shuffle] = writes.side + 1;
  return sides;
}

function tally(reports: readonly Report[], { counters, task }: Job): void {
  for (const report of reports) addCounters(counters, report.counters);
  for (const warning of new Set(reports.flatMap(({ warnings }) => warnings))) task.warn(warning);
}

/** The submitter has already opened the input, so a task that cannot is on a machine that does not see it. */
function withHint(error: unknown): unknown {
  if (!(error instanceof SpillwayError) || error.code !== 'FILE_NOT_FOUND') return error;
  return new SpillwayError(
    error.code,
    `on an executor: ${error.message}. With --master, every executor must see the input at the same path`,
  );
}
