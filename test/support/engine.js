// Runs column operators on rows of JS values, below the front ends.

import { Job } from '#src/execution/job.js';
import { resolveSettings } from '#src/execution/settings.js';
import { LocalExecutor } from '#src/runtime/executor.js';
import { openPartitions } from '#src/runtime/partitions.js';
import { scan } from '#src/runtime/plan.js';
import { LocalStager } from '#src/runtime/threads/local-stager.js';
import { valueAt, vectorOf } from './vectors.js';

/** A plan of `rows` in batches of `chunk`, cut into several splits. */
export function rowsPlan(rows, types, chunk = 500) {
  const step = Math.max(1, Math.ceil(rows.length / 5));
  return scan({
    portable: true,
    size: async () => undefined,
    splits: async () => Array.from({ length: 5 }, (_, i) => rows.slice(i * step, (i + 1) * step)),
    async *read(split) {
      for (let from = 0; from < split.length; from += chunk) {
        const batch = split.slice(from, from + chunk);
        yield {
          length: batch.length,
          columns: types.map((type, j) =>
            vectorOf(
              batch.map((row) => row[j]),
              type,
            ),
          ),
        };
      }
    },
  });
}

/** The plan's rows and the job's counters. With several `executors` it runs in stages, as threads would. */
export async function runPlan(plan, types, { executors = 1, ...options } = {}) {
  const settings = resolveSettings(options);
  const job = new Job(settings);
  const locals = Array.from({ length: executors }, () => new LocalExecutor(plan, job.task));
  const pool = {
    size: executors,
    memory: settings.memory / executors,
    acquire: (count) => locals.slice(0, count),
    release: (shuffle) => locals.map((local) => local.release(shuffle)),
  };
  const rows = [];
  try {
    for await (const { length, columns } of openPartitions(
      plan,
      await new LocalStager(plan, pool).partitionsOf(plan, Infinity),
      job.task,
    )) {
      for (let i = 0; i < length; i++) rows.push(types.map((type, j) => valueAt(columns[j], type, i)));
    }
  } finally {
    job.close();
  }
  return { ...job.counters, rows };
}

/** The ways of running that must not change an answer. */
export const MODES = [
  { memory: '256MB' },
  { memory: '64KB' },
  { memory: '256MB', executors: 3 },
  { memory: '64KB', executors: 2 },
];
