// V8 lets garbage grow to several times what is live, and dead buffers to tens of megabytes, which would take a
// process past its budget. So the command line, which has its process to itself, collects when it comes near.
import { createRequire } from 'node:module';
import { onTimeSlice } from '../base/event-loop.js';

const MIB = 2 ** 20;
/** How far above the budget the process may be before garbage is looked at. It may peak 128 MiB above. */
const SLACK_BYTES = 80 * MIB;
/** The garbage that is worth a collection: more while there is room, and a fraction of what must be marked. */
const AMPLE_GARBAGE_BYTES = 20 * MIB;
const MIN_GARBAGE_BYTES = 6 * MIB;
const MIN_GARBAGE_FRACTION = 0.25;
/** Below this, the budget's unreserved quarter cannot cover the 32 MiB that V8's young generation grows to. */
const SMALL_BUDGET_BYTES = 128 * MIB;
/** No job takes memory faster than this, so a process that is far below the mark is looked at seldom. */
const BYTES_PER_MS = 2 * MIB;

type V8 = typeof import('node:v8');
const require = createRequire(import.meta.url);

let isEnabled = false;
let highWater = 0;
let nextCheck = 0;
let collect: (() => void) | undefined;
/** The least that there has been since the last collection. */
const baseline = { rss: Infinity, tenured: 0, heap: 0 };

/** For entry points only: in a user's own program, the heap is not ours to collect. */
export function enableGarbageWatch(): void {
  isEnabled = true;
}

/** The budget that the process is being held to, if it is. */
export const watchedBudget = (): number | undefined => (highWater > 0 ? highWater - SLACK_BYTES : undefined);

/** Holds the process to `budget`, unless an earlier job had a larger one. */
export function watchGarbage(budget: number): void {
  if (!isEnabled) return;
  if (highWater === 0 && budget < SMALL_BUDGET_BYTES) freezeYoungGeneration();
  highWater = Math.max(highWater, budget + SLACK_BYTES);
  onTimeSlice(check);
}

function freezeYoungGeneration(): void {
  (require('node:v8') as V8).setFlagsFromString('--semi-space-growth-factor=1');
}

function check(now: number): void {
  if (now < nextCheck) return;
  const rss = process.memoryUsage.rss();
  nextCheck = now + (highWater - rss) / BYTES_PER_MS;
  baseline.rss = Math.min(baseline.rss, rss);
  if (rss < highWater) return;
  const v8 = require('node:v8') as V8;
  const { tenured } = measure(v8);
  baseline.tenured = Math.min(baseline.tenured, tenured);
  // Idle kernels show only in the size of the process.
  const growth = Math.max(tenured - baseline.tenured, rss - baseline.rss);
  const allowed = Math.max(MIN_GARBAGE_BYTES, AMPLE_GARBAGE_BYTES - (rss - highWater) / 2);
  if (growth < Math.max(allowed, baseline.heap * MIN_GARBAGE_FRACTION)) return;
  collect ??= collector(v8);
  collect();
  Object.assign(baseline, measure(v8), { rss });
}

/** `tenured` leaves out small new objects, whose space is of a fixed size, and takes in buffers. */
function measure(v8: V8): { heap: number; tenured: number } {
  const spaces = v8.getHeapSpaceStatistics().filter(({ space_name: name }) => name !== 'new_space');
  const heap = spaces.reduce((sum, space) => sum + space.space_used_size, 0);
  return { heap, tenured: heap + v8.getHeapStatistics().external_memory };
}

/** The flag is left on, as it is shared with the other threads, which may be about to ask too. */
function collector(v8: V8): () => void {
  v8.setFlagsFromString('--expose-gc');
  return (require('node:vm') as typeof import('node:vm')).runInNewContext('gc');
}
