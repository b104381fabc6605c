// The writing half of the exchanges that combine nothing, and the splitting of what they read.

import type { Batches } from '../base/batches.js';
import { clamp } from '../base/clamp.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Reservation } from '../execution/budget.js';
import { type Chain, PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';
import { reserve } from '../execution/task.js';
import { blocksOf, type ShuffleBlock, type ShuffleTarget } from './exchange.js';
import { KeyTable } from './key-table.js';
import { fanOut, Partitioner } from './partitioner.js';
import { type Records, readRecords } from './record-batch.js';

/** The chains of each side of an exchange, for some of its keys. */
export type SideChains = readonly (readonly Chain[])[];

export async function scatter(
  input: Batches<Records>,
  { store, partitions }: Omit<ShuffleTarget, 'side'>,
  reservation: Reservation,
): Promise<Chain[]> {
  const partitioner = new Partitioner(store, partitions, reservation.limit);
  reservation.resize(partitioner.bytes);
  for await (const records of input) partitioner.write(records, partitioner.route(records, 0));
  return partitioner.finish();
}

export async function scatterToBlocks(
  input: Batches<Records>,
  target: ShuffleTarget,
  task: Task,
): Promise<ShuffleBlock[]> {
  const reservation = reserve(task, 'shuffle writer');
  try {
    return blocksOf(await scatter(input, target, reservation));
  } finally {
    reservation.release();
  }
}

/** Partitions all sides alike, on disk, and visits each partition. */
export async function* inPartitions<O>(
  inputs: readonly Batches<Records>[],
  task: Task,
  reservation: Reservation,
  visit: (sides: SideChains) => Batches<O>,
): Batches<O> {
  const target = { store: PageStore.forOverflow(task, reservation), partitions: fanOut(reservation.limit) };
  try {
    const sides: Chain[][] = [];
    for (const input of inputs) sides.push(await scatter(input, target, reservation));
    for (let partition = 0; partition < target.partitions; partition++)
      yield* visit(sides.map((chains) => [chains[partition]]));
  } finally {
    target.store.close();
  }
}

/** Some keys with all their records. Unless it `fits`, there is just one key. */
export interface Piece {
  readonly sides: SideChains;
  readonly fits: boolean;
}

/** Splits sides until the memory that each piece would need, its `cost`, is within the reservation. */
export async function* splitToFit(
  sides: SideChains,
  cost: (sides: SideChains) => number,
  task: Task,
  reservation: Reservation,
  level: number = 1,
): AsyncGenerator<Piece, void> {
  const needed = cost(sides);
  if (reservation.tryResize(needed)) {
    yield { sides, fits: true };
    return;
  }
  const store = PageStore.forOverflow(task, reservation);
  try {
    const ways = clamp((4 * needed) / reservation.limit, 4, fanOut(reservation.limit));
    // A key too large for memory would follow any hash down for ever, so the likeliest gets a partition to itself.
    const hotKey = commonestKey(sides);
    const split: Chain[][] = [];
    for (const chains of sides) {
      split.push(await splitSide(chains, new Partitioner(store, ways + 1, reservation.limit), hotKey, level, task));
    }
    const piece = (partition: number): SideChains => split.map((chains) => [chains[partition]]);
    for (let partition = 0; partition < ways; partition++)
      yield* splitToFit(piece(partition), cost, task, reservation, level + 1);
    yield { sides: piece(ways), fits: reservation.tryResize(cost(piece(ways))) };
  } finally {
    store.close();
  }
}

async function splitSide(
  chains: readonly Chain[],
  output: Partitioner,
  hotKey: KeyTable,
  level: number,
  task: Task,
): Promise<Chain[]> {
  const ways = output.partitions - 1;
  for (const records of readRecords(chains)) {
    const targets = output.route(records, level, ways);
    const ids = new Int32Array(records.count);
    hotKey.find(records.keys, records.hashes, records.count, ids);
    for (let i = 0; i < records.count; i++) if (ids[i] === 0) targets[i] = ways;
    output.write(records, targets);
    await yieldToEventLoop(task);
  }
  return output.finish();
}

/** A table of one key: the commonest in the first page of the largest chain. */
function commonestKey(sides: SideChains): KeyTable {
  const largest = sides.flat().reduce((a, b) => (b.bytes > a.bytes ? b : a));
  const [{ count, keys, hashes }] = readRecords([largest]);
  const seen = new KeyTable();
  const ids = new Int32Array(count);
  seen.intern(keys, hashes, count, ids);
  const tallies = new Int32Array(seen.size);
  let best = 0;
  for (const id of ids) if (++tallies[id] > tallies[best]) best = id;
  const hotKey = new KeyTable();
  const key = seen.keys(best, best + 1);
  hotKey.intern(key, key.hashes, 1, ids);
  seen.dispose();
  return hotKey;
}
