import { Batcher } from '../../base/batcher.js';
import { BATCH_BYTES } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { Sizer } from '../../base/size-of.js';
import { formatSize } from '../../base/sizes.js';
import { freeHeap } from '../../execution/heap.js';
import { withFixedReservation } from '../../execution/task.js';
import { PairCodec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { type Decode, grouping, type KeyGroup } from '../../shuffle/group/grouping.js';
import { keyOfGroup, type Pairs, pairEncoder, type SideCodecs } from './pair-encoding.js';
import type { Pair } from './pair-fold.js';

/** Decoded, values take about this many times their stored bytes, and never more than the maximum. */
const USUAL_EXPANSION = 4;
const MAX_EXPANSION = 64;
const SAMPLED_VALUES = 32;
const BYTES_PER_SLOT = 8;

/** Each key with `shape(arrays)`, where there is an array of values for each side. They may take `limit` bytes. */
export function groupArrays<K, G>(
  operator: string,
  codecs: SideCodecs,
  limit: number,
  shape: (sides: unknown[][]) => G,
): Exchange<Pairs<K, unknown>, Pair<K, G>[]> {
  return grouping({
    encoder: (side) => pairEncoder(operator, codecs[side]),
    emit: (groups, task) =>
      withFixedReservation(task, `${operator} arrays`, async function* (reservation) {
        const sides = codecs.map((codec) => new PairCodec<K, unknown>(operator, codec));
        const output = new Batcher<Pair<K, G>>();
        for (const group of groups) {
          const key = keyOfGroup(sides[0], group, sides.length);
          let heap = 0;
          for (let side = 0; side < sides.length; side++) heap += heapOf(group, side, sides[side].decodeValue, limit);
          if (heap > BATCH_BYTES || heap > limit) assertFits(operator, key, heap, limit);
          reservation.resize(output.bytes + heap);
          const arrays = sides.map(({ decodeValue }, side) => [...group.values(side, decodeValue)]);
          if (!output.add([key, shape(arrays)], heap)) continue;
          yield output.take();
          await yieldToEventLoop(task);
        }
        if (!output.isEmpty) yield output.take();
      }),
  });
}

/** The memory that a side's values would take as an array. Only a group that might not fit is sampled. */
function heapOf(group: KeyGroup, side: number, decode: Decode<unknown>, limit: number): number {
  const { count, bytes } = group.measure(side);
  if (bytes * MAX_EXPANSION <= Math.min(limit, 8 * BATCH_BYTES)) return bytes * USUAL_EXPANSION;
  const sizer = new Sizer();
  let sampled = 0;
  let samples = 0;
  for (const value of group.values(side, decode)) {
    sampled += sizer.sizeOf(value);
    if (++samples === SAMPLED_VALUES) break;
  }
  // Half, since the estimate allows for spare capacity and wide strings, which decoded values seldom have.
  return Math.max(bytes / 2, count * (BYTES_PER_SLOT + sampled / samples / 2));
}

function assertFits(operator: string, key: unknown, bytes: number, budget: number): void {
  const heap = freeHeap();
  if (bytes <= Math.min(budget, heap)) return;
  const [what, option] =
    budget <= heap
      ? [`the budget is ${formatSize(budget)}`, 'memory']
      : [`V8's heap has ${formatSize(heap)}`, '--max-old-space-size'];
  const problem = `the values of key ${preview(key)} need about ${formatSize(bytes)}, but ${what}`;
  const fix = `use mapGroups, which reads a large group from disk, or raise ${option}`;
  throw new SpillwayError('GROUP_TOO_LARGE', `${operator}: ${problem}; ${fix}`);
}
