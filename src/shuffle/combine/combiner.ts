import { clamp } from '../../base/clamp.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reservation } from '../../execution/budget.js';
import { byteCount, type Chain, PageStore, recordCount } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { BYTES_PER_KEY } from '../key-table.js';
import { fanOut, Partitioner } from '../partitioner.js';
import { type Records, readRecords } from '../record-batch.js';
import { tableCost } from '../record-table.js';
import { ChunkSize } from './chunk-size.js';
import { type Fold, StateTable } from './state-table.js';

/** With more groups per row than this, combining before the shuffle costs more than it saves. */
const POOR_REDUCTION = 0.8;
/** After a poor table, this many times the rows so far go uncombined; then combining gets another try. */
const BYPASS_FACTOR = 16;
/** Later trials are longer, since keys that come round in turn look all different at first. */
const TRIAL_ROWS = 65_536;
/** The rest of the reservation is for the pages that a spill fills. */
const TABLE_FRACTION = 5 / 6;

/** Folds rows into one state per key: in memory while they fit, then by way of hash partitions on disk. */
export class Combiner<I, O> {
  private table: StateTable<I, O>;
  private partitioner: Partitioner | undefined;
  /** Set when all that is added goes to a shuffle in any case, so that nothing is gained by holding on to it. */
  isFeeding = false;
  private rowsSeen = 0;
  private rowsInTable = 0;
  private rowsToBypass = 0;
  private readonly chunkSize = new ChunkSize();

  constructor(
    private readonly createFold: () => Fold<I, O>,
    private readonly task: Task,
    private readonly reservation: Reservation,
    private readonly store: PageStore = PageStore.forOverflow(task, reservation),
    private readonly partitions: number = fanOut(reservation.limit),
  ) {
    this.table = new StateTable(createFold());
    if (this.table.fold.isOnHeap) reservation.moveToHeap();
  }

  add(batch: I): void {
    const { fold } = this.table;
    const length = fold.length(batch);
    for (let from = 0; from < length; ) {
      const to = Math.min(length, from + this.chunkSize.rows);
      const slice = to - from === length ? batch : fold.slice(batch, from, to);
      if (this.table.size > 0 && !this.reserveFor(this.chunkSize.expectedGrowth(to - from))) this.evict(true);
      const growth = this.rowsToBypass > 0 ? this.bypass(slice, to - from) : this.combine(slice, to - from);
      this.chunkSize.note(to - from, growth, this.reservation.limit);
      from = to;
    }
  }

  /** Everything added, as one chain of partial states per partition. */
  flush(): Chain[] {
    return this.drainInto(this.output()).finish();
  }

  /** The result for each key that was added. */
  async *results(): AsyncGenerator<O, void> {
    if (!this.partitioner) {
      yield* this.finish();
      return;
    }
    const chains = this.flush();
    this.renewTable();
    for (const chain of chains) yield* this.merge([chain]);
  }

  /** The result for each key in chains of partial states. Where they do not fit, they are split again. */
  async *merge(chains: readonly Chain[], level: number = 1): AsyncGenerator<O, void> {
    const store = PageStore.forOverflow(this.task, this.reservation);
    try {
      const rest = await this.mergeOrSplit(chains, store, level);
      yield* this.finish();
      for (const chain of rest) if (chain.records > 0) yield* this.merge([chain], level + 1);
    } finally {
      store.close();
    }
  }

  /** Frees the table. The last batch of results is not valid afterwards. */
  dispose(): void {
    this.table.dispose();
  }

  /** Frees the table and the store. */
  close(): void {
    this.dispose();
    this.store.close();
  }

  private combine(batch: I, rows: number): number {
    const { table } = this;
    const before = table.bytes;
    table.add(batch);
    const growth = table.bytes - before;
    this.rowsSeen += rows;
    this.rowsInTable += rows;
    // The rows may have added more than was expected.
    const isFull = !this.reserveFor(0);
    if (isFull || (this.isFeeding && this.isHopeless())) this.evict(isFull);
    return growth;
  }

  /** Empties the table into the partitions, and stops combining for a while if it gained little. */
  private evict(isFull: boolean): void {
    if (this.table.size > POOR_REDUCTION * this.rowsInTable) this.rowsToBypass = BYPASS_FACTOR * this.rowsSeen;
    this.rowsInTable = 0;
    if (isFull) this.store.spill();
    this.drainInto(this.output());
  }

  /** Whether so few keys have come twice that all of them could never fit. Among d keys, n rows repeat n²/2d times. */
  private isHopeless(): boolean {
    const { table, rowsInTable } = this;
    if (rowsInTable < Math.max(TRIAL_ROWS, this.rowsSeen / 5)) return false;
    const keys = rowsInTable ** 2 / (2 * (rowsInTable - table.size + 1));
    return table.size > POOR_REDUCTION * rowsInTable && (keys * table.bytes) / table.size > 4 * this.reservation.limit;
  }

  private bypass(batch: I, rows: number): number {
    const records = this.table.bypass(batch);
    const output = this.output();
    output.write(records, output.route(records, 0));
    this.rowsSeen += rows;
    this.rowsToBypass -= rows;
    return records.payloads.ends[rows - 1] - records.payloads.starts[0];
  }

  private async mergeOrSplit(chains: readonly Chain[], store: PageStore, level: number): Promise<Chain[]> {
    const { table, reservation } = this;
    let split: Partitioner | undefined;
    if (tableCost(chains) < reservation.limit / 4) table.expect(recordCount(chains), byteCount(chains) / 2);
    for (const records of readRecords(chains)) {
      if (!split && table.size > 0 && !this.reserveFor(pageCost(records))) {
        split = new Partitioner(
          store,
          clamp((16 * byteCount(chains)) / reservation.limit, 4, fanOut(reservation.limit)),
          reservation.limit,
        );
        // No split can make one group smaller, so it stays, and only other keys go on.
        if (table.size > 1) this.drainInto(split, level);
      }
      if (split) this.divert(records, split, level);
      else table.merge(records);
      await yieldToEventLoop(this.task);
    }
    return split?.finish() ?? [];
  }

  private divert(records: Records, split: Partitioner, level: number): void {
    const targets = split.route(records, level);
    if (this.table.size > 0) {
      if (!this.reserveFor(0)) this.table.fold.offload();
      this.table.mergeKnown(records, targets);
    }
    split.write(records, targets);
  }

  private async *finish(): AsyncGenerator<O, void> {
    for (const batch of this.table.finish()) {
      yield batch;
      await yieldToEventLoop(this.task);
    }
  }

  private drainInto(partitioner: Partitioner, level: number = 0): Partitioner {
    for (const records of this.table.drain()) partitioner.write(records, partitioner.route(records, level));
    return partitioner;
  }

  /** Partitions are small, so the large table's memory is of more use to the operators downstream. */
  private renewTable(): void {
    this.table.dispose();
    this.table = new StateTable(this.createFold());
  }

  private output(): Partitioner {
    this.partitioner ??= new Partitioner(this.store, this.partitions, this.reservation.limit);
    return this.partitioner;
  }

  /** Asks for room for the table to grow by `growth` bytes. */
  private reserveFor(growth: number): boolean {
    return this.reservation.tryResize((this.table.bytes + growth) / TABLE_FRACTION);
  }
}

/** What a page of records adds to a table if all its keys are new. */
function pageCost({ count, keys, payloads }: Records): number {
  return payloads.ends[count - 1] - keys.starts[0] + count * BYTES_PER_KEY;
}
