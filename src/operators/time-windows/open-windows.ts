import type { Batches } from '../../base/batches.js';
import { SpillwayError } from '../../base/errors.js';
import type { Reservation } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import { ChunkSize } from '../../shuffle/combine/chunk-size.js';
import { Combiner } from '../../shuffle/combine/combiner.js';
import { type Fold, StateTable } from '../../shuffle/combine/state-table.js';
import { WindowFiles } from './window-files.js';

/** What a table takes before it holds a key, and what a window takes when all its states are on disk. */
const TABLE_BYTES = 4096;
const WINDOW_BYTES = 256;
/** However small the budget. */
const ALWAYS_ALLOWED_WINDOWS = 100_000;
/** The rest of the reservation is for the pages that a spill fills. */
const TABLE_FRACTION = 5 / 6;
const MAX_SPARE_BYTES = 64 * 1024;

/** A table of states for each open window. They share one reservation, and spill together when they outgrow it. */
export class OpenWindows<I, O> {
  /** Ascending. */
  private readonly numbers: number[] = [];
  private readonly tables = new Map<number, StateTable<I, O>>();
  private tableBytes = 0;
  /** Short windows come and go too quickly to build a table for each. */
  private spare: StateTable<I, O> | undefined;
  private readonly files: WindowFiles;
  private readonly chunkSize = new ChunkSize();

  constructor(
    private readonly createFold: () => Fold<I, O>,
    private readonly task: Task,
    private readonly reservation: Reservation,
  ) {
    this.files = new WindowFiles(task);
  }

  /** Infinity when no window is open. */
  get earliest(): number {
    return this.numbers[0] ?? Infinity;
  }

  add(window: number, batch: I, length: number): void {
    for (let from = 0; from < length; ) {
      const to = Math.min(length, from + this.chunkSize.rows);
      this.makeRoom(this.chunkSize.expectedGrowth(to - from));
      const table = this.tables.get(window) ?? this.open(window);
      const before = table.bytes;
      table.add(to - from === length ? batch : table.fold.slice(batch, from, to));
      this.tableBytes += table.bytes - before;
      this.chunkSize.note(to - from, table.bytes - before, this.reservation.limit);
      this.makeRoom(0);
      from = to;
    }
  }

  /** The results of the earliest window, which is then freed. */
  async *closeEarliest(): Batches<O> {
    const window = this.earliest;
    const table = this.tables.get(window);
    if (table && this.files.chainsOf(window).length === 0) {
      const { bytes } = table;
      yield* table.finish();
      this.retire(window, table, bytes);
    } else {
      // The merge may take the whole reservation, so only a little may stay beside it.
      this.spill(this.tableBytes > this.reservation.limit / 4 ? undefined : window);
      const combiner = new Combiner(this.createFold, this.task, this.reservation);
      try {
        yield* combiner.merge(this.files.chainsOf(window));
      } finally {
        combiner.close();
      }
      this.files.free(window);
    }
    this.numbers.shift();
    this.reservation.resize(this.heldBytes());
  }

  dispose(): void {
    for (const table of [...this.tables.values(), this.spare]) table?.dispose();
    this.files.close();
  }

  /** Reserves `growth` bytes more, or else spills every table. */
  private makeRoom(growth: number): void {
    if (!this.reservation.tryResize((this.heldBytes() + growth) / TABLE_FRACTION)) this.spill();
  }

  private heldBytes(): number {
    return this.tableBytes + Math.min(WINDOW_BYTES * this.numbers.length, this.reservation.limit / 2);
  }

  private open(window: number): StateTable<I, O> {
    this.register(window);
    const table = this.spare ?? new StateTable(this.createFold());
    this.spare = undefined;
    if (table.fold.isOnHeap) this.reservation.moveToHeap();
    this.tables.set(window, table);
    this.tableBytes += TABLE_BYTES + table.bytes;
    return table;
  }

  private register(window: number): void {
    const { numbers } = this;
    let low = 0;
    for (let high = numbers.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (numbers[middle] < window) low = middle + 1;
      else high = middle;
    }
    if (numbers[low] === window) return;
    if (numbers.length >= Math.max(ALWAYS_ALLOWED_WINDOWS, this.reservation.limit / 2 / WINDOW_BYTES)) {
      const fix = 'allow less lateness, use a longer slide, or raise memory';
      throw new SpillwayError('LIMIT_EXCEEDED', `more than ${numbers.length} windows are open at once; ${fix}`);
    }
    numbers.splice(low, 0, window);
  }

  /** Moves the table of one window to disk, or else every table. */
  private spill(only?: number): void {
    const windows = only === undefined ? [...this.tables.keys()] : [only].filter((window) => this.tables.has(window));
    if (windows.length > 0) this.files.begin();
    for (const window of windows) {
      const table = this.tables.get(window) as StateTable<I, O>;
      const { bytes } = table;
      this.files.write(window, table.drain(), Math.min(this.reservation.limit, 6 * bytes));
      this.retire(window, table, bytes);
    }
  }

  /** `table` held `bytes`, and is empty now. */
  private retire(window: number, table: StateTable<I, O>, bytes: number): void {
    this.tables.delete(window);
    this.tableBytes -= TABLE_BYTES + bytes;
    if (this.spare || bytes > MAX_SPARE_BYTES) table.dispose();
    else this.spare = table;
  }
}
