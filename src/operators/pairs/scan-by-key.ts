import { ObjectStates } from '../../aggregates/object-states.js';
import { Batcher } from '../../base/batcher.js';
import { BATCH_BYTES, BATCH_ROWS } from '../../base/batches.js';
import { clamp } from '../../base/clamp.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reservation } from '../../execution/budget.js';
import type { Operator, Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import { type Codec, PairCodec } from '../../shuffle/codecs/pair-codec.js';
import { ChunkSize } from '../../shuffle/combine/chunk-size.js';
import { hashKeys } from '../../shuffle/hash.js';
import { KeyTable } from '../../shuffle/key-table.js';
import type { Encoded } from '../../shuffle/record-batch.js';
import { objectVector } from '../../vectors/vector.js';
import { assertSynchronous, settled } from '../arguments.js';
import { copyOf, stateCopier } from '../copies.js';
import type { Pairs } from './pair-encoding.js';
import { assertPair, type Pair } from './pair-fold.js';
import { StatePages } from './state-pages.js';

export type ScanFunction<K, V, C> = (state: C, value: V, key: K) => C;

const OPERATOR = 'scanByKey';
/** The index of the pages on disk may take a quarter of the reservation, or this much if that is more. */
const MIN_INDEX_BYTES = 512 * 1024;

/** For each pair, its key with that key's state after it. */
export function scanByKey<K, V, C>(
  zero: C,
  fn: ScanFunction<K, V, C>,
  codec?: Codec<C>,
): Operator<Pairs<K, V>, Pair<K, C>[]> {
  const fresh = stateCopier(zero, OPERATOR, codec);
  assertSynchronous([fn], OPERATOR);
  return (input, task) =>
    withReservation(task, 'scanByKey', async function* (reservation) {
      const output = new Batcher<Pair<K, C>>();
      const step = (state: C, [key, value]: Readonly<Pair<K, V>>): C => {
        const next = settled(fn(state, value, key), OPERATOR);
        // A copy, since the next value may change the state in place.
        output.add([key, copyOf(next, OPERATOR, codec)]);
        return next;
      };
      const states = new RunningStates<K, V, C>(fresh, step, codec, task, reservation);
      try {
        for await (const pairs of input) {
          for (let from = 0; from < pairs.length; ) {
            from = states.advance(pairs, from, output.room);
            if (!output.isFull && from < pairs.length) continue;
            yield output.take();
            await yieldToEventLoop(task);
          }
        }
      } finally {
        states.close();
      }
    });
}

/** The states of recent keys in memory, in front of all the others on disk. */
class RunningStates<K, V, C> {
  private readonly table = new KeyTable();
  private readonly states: ObjectStates<number, C>;
  private readonly codec: PairCodec<K, C>;
  private readonly chunkSize = new ChunkSize();
  private pages: StatePages | undefined;
  /** The rows that are being folded. What `states` is given are their numbers. */
  private rows!: { pairs: Pairs<K, V>; keys: Encoded; hashes: Int32Array };

  constructor(
    private readonly fresh: () => C,
    step: (state: C, pair: Readonly<Pair<K, V>>) => C,
    codec: Codec<C> | undefined,
    private readonly task: Task,
    private readonly reservation: Reservation,
  ) {
    reservation.moveToHeap();
    this.codec = new PairCodec(OPERATOR, codec);
    this.states = new ObjectStates({
      create: (row) => step(this.stored(row), this.rows.pairs[row]),
      add: (state, row) => step(state, this.rows.pairs[row]),
      merge: (_, later) => later,
    });
  }

  /** Folds up to `most` pairs, starting at `from`, and returns where it stopped. */
  advance(batch: Pairs<K, V>, from: number, most: number): number {
    const { table, states, reservation } = this;
    const pairs = batch.slice(from, from + Math.min(most, this.chunkSize.rows));
    const count = pairs.length;
    for (const pair of pairs) assertPair(pair, OPERATOR);
    this.makeRoom(this.chunkSize.expectedGrowth(count));
    const keys = this.codec.encodeKeys(count, (row) => pairs[row][0]);
    const [hashes, ids] = [hashKeys(keys, count, 0, new Int32Array(count)), new Int32Array(count)];
    this.rows = { pairs, keys, hashes };
    const before = this.heldBytes();
    table.intern(keys, hashes, count, ids);
    states.resize(table.size);
    states.add([objectVector(pairs.map((_, row) => row))], ids, count);
    this.chunkSize.note(count, this.heldBytes() - before, reservation.limit);
    this.makeRoom(0);
    return from + count;
  }

  close(): void {
    this.table.dispose();
    this.states.dispose();
    this.pages?.close();
  }

  /** Reserves `growth` bytes more, or else pages the states out. A lone one would only be read back at once. */
  private makeRoom(growth: number): void {
    if (!this.reservation.tryResize(this.heldBytes() + growth) && this.table.size > 1) this.pageOut();
  }

  private heldBytes(): number {
    return this.table.bytes + this.states.bytes() + Math.min(this.pages?.bytes ?? 0, this.reservation.limit / 4);
  }

  private stored(row: number): C {
    const bytes = this.pages?.get(this.rows.keys, row, this.rows.hashes[row]);
    return bytes ? this.codec.decodeValue(bytes, 0, bytes.length) : this.fresh();
  }

  private pageOut(): void {
    const { table, task } = this;
    const { values } = this.states.finish(0, table.size);
    task.counters.spills += 1;
    this.pages ??= new StatePages(task, Math.max(MIN_INDEX_BYTES, this.reservation.limit / 4));
    const keys = table.keys(0, table.size);
    const round = clamp((BATCH_BYTES * table.size) / this.states.bytes(), 1, BATCH_ROWS);
    this.pages.setAll(keys, keys.hashes, round, (ids) =>
      this.codec.encodeValues(
        ids.length,
        (i) => values[ids[i]] as C,
        () => undefined,
      ),
    );
    table.clear();
    this.states.clear();
  }
}
