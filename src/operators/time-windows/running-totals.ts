import type { Batches } from '../../base/batches.js';
import type { Slices } from '../../base/slices.js';
import type { Reservation } from '../../execution/budget.js';
import { type Chain, PageStore } from '../../execution/page-store.js';
import type { Operator, Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import { Combiner } from '../../shuffle/combine/combiner.js';
import { hashKeys } from '../../shuffle/hash.js';
import { Partitioner } from '../../shuffle/partitioner.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { type Aggregation, ColumnFold } from '../columns/column-fold.js';
import { ALARM, withAlarms } from './alarms.js';

export interface ColumnRunning {
  readonly aggregation: Aggregation;
  readonly everyMs: number;
  /** Called, and awaited, once the consumer has taken a snapshot's last batch and asks for more. */
  readonly onSnapshotEnd?: () => unknown;
}

/** Each of the two stores may keep this much of the reservation in memory. */
const STORE_FRACTION = 1 / 12;

/**
 * GROUP BY over a gathered input that may never end. Outputs a snapshot of all the totals so far, `everyMs` after
 * the one before if rows have come since. The last snapshot is the final result, and there is always one.
 */
export function runningColumns({
  aggregation,
  everyMs,
  onSnapshotEnd,
}: ColumnRunning): Operator<ColumnBatch, ColumnBatch> {
  async function* snapshots(input: Batches<ColumnBatch>, totals: Totals): Batches<ColumnBatch> {
    let due = Date.now() + everyMs;
    let isShown = false;
    for await (const batch of withAlarms(input, () => (totals.hasChanged ? due : Infinity))) {
      if (batch !== ALARM) {
        totals.add(batch);
        continue;
      }
      yield* totals.snapshot();
      await onSnapshotEnd?.();
      due = Date.now() + everyMs;
      isShown = true;
    }
    if (isShown && !totals.hasChanged) return;
    yield* totals.snapshot();
    await onSnapshotEnd?.();
  }

  return (input, task) =>
    withReservation(task, 'running totals', async function* (reservation) {
      const totals = new Totals(aggregation, task, reservation);
      try {
        yield* snapshots(input, totals);
      } finally {
        totals.close();
      }
    });
}

/** The states as of the last snapshot, saved, and those of the rows since. */
class Totals {
  private store: PageStore;
  private saved: Chain[] = [];
  private recent: Combiner<ColumnBatch, ColumnBatch> | undefined;

  constructor(
    private readonly aggregation: Aggregation,
    private readonly task: Task,
    private readonly reservation: Reservation,
  ) {
    this.store = this.newStore();
  }

  get hasChanged(): boolean {
    return this.recent !== undefined;
  }

  add(batch: ColumnBatch): void {
    if (batch.length === 0) return;
    const { aggregation, task } = this;
    this.recent ??= new Combiner(() => new ColumnFold(aggregation, task), task, this.reservation, this.store, 1);
    this.recent.add(batch);
  }

  /** Merges the two, and saves the merged states on the way, for the next snapshot to start from. */
  async *snapshot(): Batches<ColumnBatch> {
    const { aggregation, task, reservation } = this;
    this.saved.push(...(this.recent?.flush() ?? []));
    this.recent?.dispose();
    this.recent = undefined;
    if (this.saved.length === 0 && aggregation.keys.length === 0) yield new ColumnFold(aggregation, task).finishEmpty();
    let unwanted = this.newStore();
    const output = new Partitioner(unwanted, 1, reservation.limit);
    const fold = new SavingFold(aggregation, task, output);
    const combiner = new Combiner(() => fold, task, reservation);
    try {
      yield* combiner.merge(this.saved);
      if (!fold.isSavingAll) return;
      this.saved = output.finish();
      [this.store, unwanted] = [unwanted, this.store];
    } finally {
      combiner.close();
      unwanted.close();
    }
  }

  close(): void {
    this.recent?.dispose();
    this.store.close();
  }

  private newStore(): PageStore {
    return new PageStore(this.task, this.reservation.limit * STORE_FRACTION, 'saved totals');
  }
}

/** Writes each state out as it is finished. */
class SavingFold extends ColumnFold {
  /** Not so once a state has moved part of itself to disk. */
  isSavingAll = true;

  constructor(
    aggregation: Aggregation,
    task: Task,
    private readonly output: Partitioner,
  ) {
    super(aggregation, task);
  }

  override finish(keys: Slices, from: number, to: number): ColumnBatch {
    const count = to - from;
    const hashes = hashKeys(keys, count, 0, new Int32Array(count));
    if (this.isSavingAll) this.output.write({ count, hashes, keys, payloads: this.save(from, to) });
    return super.finish(keys, from, to);
  }

  override offload(): void {
    this.isSavingAll = false;
    super.offload();
  }
}
