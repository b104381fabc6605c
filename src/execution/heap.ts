import { createRequire } from 'node:module';

/** V8's limit includes the young generation, where nothing stays. This is its usual size. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;
/** Sizes of JS values are estimates, and a spill makes copies; near its limit V8 does little but collect. */
const USABLE_FRACTION = 0.4;
const MIN_ALLOWANCE = 4 * 2 ** 20;

let allowance: number | undefined;

/** How much of this thread's V8 heap the operators may fill with JS values, whatever the budget. */
export function heapAllowance(): number {
  if (allowance === undefined) {
    // Loaded late, as most jobs never ask and it takes a few milliseconds.
    const v8 = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
    const { heap_size_limit: limit, used_heap_size: used } = v8.getHeapStatistics();
    const oldGeneration = Math.max(limit - YOUNG_GENERATION_BYTES, limit / 4);
    allowance = Math.max(MIN_ALLOWANCE, (oldGeneration - Math.min(used, oldGeneration / 2)) * USABLE_FRACTION);
  }
  return allowance;
}
