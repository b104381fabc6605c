// Deals the blocks that a shuffle's writers left to its readers.
import { byteCount } from '../../execution/page-store.js';
import { chainsOf, type ShuffleBlock, type ShufflePartition } from '../../shuffle/exchange.js';

/** For each side, for each writing task in input order, its blocks. */
export type Written = readonly (readonly (readonly ShuffleBlock[])[])[];

export const partitionBytes = ({ sides }: ShufflePartition): number => byteCount(chainsOf(sides.flat()));

export function partitionsByHash(written: Written, count: number): ShufflePartition[] {
  const partitions = Array.from({ length: count }, () => ({ sides: written.map((): ShuffleBlock[] => []) }));
  for (const [side, tasks] of written.entries()) {
    for (const block of tasks.flat()) partitions[block.bucket].sides[side].push(block);
  }
  return partitions;
}

/** Joins neighbouring partitions up to `targetBytes`, since each has a fixed cost. */
export function coalescePartitions(partitions: readonly ShufflePartition[], targetBytes: number): ShufflePartition[] {
  const groups: ShufflePartition[][] = [];
  let room = -1;
  for (const partition of partitions) {
    if (partitionBytes(partition) > room) {
      groups.push([]);
      room = targetBytes;
    }
    groups[groups.length - 1].push(partition);
    room -= partitionBytes(partition);
  }
  return groups.map((group) => ({ sides: group[0].sides.map((_, side) => group.flatMap(({ sides }) => sides[side])) }));
}

type RangedBlock = Required<ShuffleBlock>;

/** Key ranges of about `targetBytes`, found from the sorted runs themselves, so no input has to be sampled first. */
export function partitionsByRange([tasks]: Written, targetBytes: number): ShufflePartition[] {
  const blocks = numberedRuns(tasks) as RangedBlock[];
  const bounds: Uint8Array[] = [];
  let bytes = 0;
  for (const { first, chain } of blocks.toSorted((a, b) => Buffer.compare(a.first, b.first))) {
    if (bytes >= targetBytes && (bounds.length === 0 || Buffer.compare(bounds[bounds.length - 1], first) < 0)) {
      bounds.push(first);
      bytes = 0;
    }
    bytes += chain.bytes;
  }
  const partitions = [...bounds, undefined].map((to, i) => ({
    sides: [[] as ShuffleBlock[]],
    from: bounds[i - 1],
    to,
  }));
  for (const block of blocks) {
    const last = rangeOf(block.last, bounds);
    for (let i = rangeOf(block.first, bounds); i <= last; i++) partitions[i].sides[0].push(block);
  }
  return partitions;
}

/** Each task numbers its runs from zero; this tells them apart across tasks. */
export const runNumber = (task: number, bucket: number): number => task * 2 ** 20 + bucket;

function numberedRuns(tasks: readonly (readonly ShuffleBlock[])[]): ShuffleBlock[] {
  return tasks.flatMap((blocks, task) => blocks.map((block) => ({ ...block, bucket: runNumber(task, block.bucket) })));
}

function rangeOf(key: Uint8Array, bounds: readonly Uint8Array[]): number {
  let low = 0;
  for (let high = bounds.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (Buffer.compare(bounds[middle], key) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
