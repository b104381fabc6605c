import { abortable, type Batches } from '../base/batches.js';
import { Job } from '../execution/job.js';
import type { Settings } from '../execution/settings.js';
import type { Recipe } from './messages.js';
import { openPartitions, sourceThreadBytes, summarizeSources } from './partitions.js';
import type { Plan } from './plan.js';
import { inOrder } from './threads/in-order.js';
import { LocalStager } from './threads/local-stager.js';
import { WorkerPool } from './threads/worker-pool.js';

/** Below this, starting a thread takes longer than it saves. */
const MIN_PARALLEL_BYTES = 8 * 2 ** 20;
const MAX_OUTPUT_SPLIT_BYTES = 16 * 2 ** 20;

/**
 * Runs a plan as one job and yields its batches. The last stage runs on the calling thread; given a `recipe` from
 * which workers can build the same plan, the stages before it may use them.
 */
export function run<B>(plan: Plan<B>, settings: Settings, recipe?: Recipe): AsyncGenerator<B, void> {
  return asJob(plan, settings, recipe, async function* (job, pool) {
    yield* openPartitions(plan, await new LocalStager(plan, pool).partitionsOf(plan, Infinity), job.task);
  });
}

/** As `run`, but bytes are cheap to move between threads, so the last stage is shared out too. */
export function runBytes(
  plan: Plan<Uint8Array>,
  settings: Settings,
  recipe?: Recipe,
): AsyncGenerator<Uint8Array, void> {
  return asJob(plan, settings, recipe, async function* (job, pool) {
    const splitBytes =
      pool.size === 1 ? Infinity : Math.min(MAX_OUTPUT_SPLIT_BYTES, Math.max(2 ** 20, pool.aheadBytes / pool.size));
    const parts = await new LocalStager(plan, pool).partitionsOf(plan, splitBytes);
    const executors = pool.acquire(parts.length);
    yield* executors.length > 1
      ? inOrder(parts, executors, pool.aheadBytes, job.task)
      : openPartitions(plan, parts, job.task);
  });
}

async function* asJob<B>(
  plan: Plan,
  settings: Settings,
  recipe: Recipe | undefined,
  body: (job: Job, pool: WorkerPool) => Batches<B>,
): AsyncGenerator<B, void> {
  const job = new Job(settings);
  let pool: WorkerPool | undefined;
  try {
    job.task.signal.throwIfAborted();
    const { bytes, portable } = await summarizeSources(plan);
    job.totalBytes = bytes;
    const isParallel = portable && (bytes ?? 0) >= MIN_PARALLEL_BYTES;
    pool = new WorkerPool(
      plan,
      job,
      settings,
      isParallel ? recipe : undefined,
      isParallel && recipe ? await sourceThreadBytes(plan, job.task) : 0,
    );
    // Also while the consumer is not asking for anything, and so cannot be told.
    job.task.signal.addEventListener('abort', () => void pool?.terminate());
    yield* abortable(body(job, pool), job.task.signal);
  } finally {
    try {
      job.close();
    } finally {
      await pool?.terminate();
    }
  }
}
