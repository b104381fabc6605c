import { createRequire } from 'node:module';

/** V8's limit includes the young generation, where nothing stays. It is this large from Node 24, and smaller before. */
const YOUNG_GENERATION_BYTES = 192 * 2 ** 20;
/** Sizes of JS values are estimates, and a spill makes copies; near its limit V8 does little but collect. */
const USABLE_FRACTION = 0.4;
const MIN_ALLOWANCE = 4 * 2 ** 20;

let free: number | undefined;

/** What was left of this thread's V8 heap when that was first asked. */
export function freeHeap(): number {
  if (free === undefined) {
    // Loaded late, as most jobs never ask and it takes a few milliseconds.
    const v8 = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
    const { heap_size_limit: limit, used_heap_size: used } = v8.getHeapStatistics();
    const oldGeneration = Math.min(limit, chosenOldGeneration() ?? Math.max(limit - YOUNG_GENERATION_BYTES, limit / 4));
    free = oldGeneration - Math.min(used, oldGeneration / 2);
  }
  return free;
}

/** How much of the heap the operators may fill with JS values that they could spill, whatever the budget. */
export function heapAllowance(): number {
  return Math.max(MIN_ALLOWANCE, freeHeap() * USABLE_FRACTION);
}

/** What `--max-old-space-size` says, which V8 has no call to ask. The last mention wins. */
function chosenOldGeneration(): number | undefined {
  const flags = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const mebibytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1)?.[1];
  return Number(mebibytes) * 2 ** 20 || undefined;
}
