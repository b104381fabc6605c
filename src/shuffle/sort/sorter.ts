import { clamp } from '../../base/clamp.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { compareBytes, type Slices, viewOf } from '../../base/slices.js';
import type { Reservation } from '../../execution/budget.js';
import { byteCount, type PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { chainsOf, type ShuffleBlock } from '../exchange.js';
import type { Encoded } from '../record-batch.js';
import { type KeyRange, mergeRuns } from './merge-runs.js';
import { SortBuffer } from './sort-buffer.js';
import { keyAt, type SortedPage } from './sorted-pages.js';

/** Records in order, in blocks that know their key ranges, so that a reader can take just a part. */
export type Run = readonly ShuffleBlock[];

const MAX_BLOCKS_PER_RUN = 128;
const MAX_FAN_IN = 256;
/** The rest of the reservation is for merging. */
const BUFFER_FRACTION = 0.7;

/** A stable external merge sort. With a `limit`, it keeps only that many of the first records. */
export class Sorter {
  private readonly buffer = new SortBuffer();
  /** Runs in input order, each with the number of merges behind it. */
  private readonly runs: { run: Run; merges: number }[] = [];

  constructor(
    private readonly task: Task,
    private readonly reservation: Reservation,
    private readonly store: PageStore,
    private readonly limit: number,
  ) {}

  /** `payloads` is not called when every key is past the cutoff. */
  async add(keys: Encoded, payloads: () => Slices): Promise<void> {
    if (!this.admitsAny(keys)) return;
    const values = payloads();
    for (let from = 0; from < keys.count; ) {
      const room = this.reservation.limit * BUFFER_FRACTION - this.buffer.bytes;
      from = this.buffer.append(
        keys,
        values,
        from,
        keys.count,
        Math.ceil(Math.max(room / 2, this.reservation.limit / 64)),
      );
      if (this.buffer.count >= 2 * this.limit) this.buffer.keepFirst(this.limit, this.pageBytes());
      if (this.reservation.tryResize(this.buffer.bytes / BUFFER_FRACTION)) continue;
      this.store.spill();
      await this.writeBuffer();
    }
  }

  /** Everything added, as runs in input order. */
  async flush(): Promise<Run[]> {
    if (this.buffer.count > 0) await this.writeBuffer();
    this.dispose();
    return this.runs.map(({ run }) => run);
  }

  /** Everything added, in order. */
  async *results(): AsyncGenerator<SortedPage, void> {
    if (this.runs.length === 0) yield* this.sortBuffer();
    else yield* this.merge(await this.flush(), {});
  }

  async *merge(runs: readonly Run[], range: KeyRange): AsyncGenerator<SortedPage, void> {
    this.dispose();
    let remaining = runs;
    for (let fanIn = this.fanIn(runs); remaining.length > fanIn; fanIn = this.fanIn(remaining)) {
      const merged: Run[] = [];
      for (let i = 0; i < remaining.length; i += fanIn)
        merged.push(await this.mergeToRun(remaining.slice(i, i + fanIn), range));
      remaining = merged;
    }
    yield* this.merged(remaining, range);
  }

  dispose(): void {
    this.buffer.dispose();
  }

  private pageBytes(): number {
    return clamp(this.reservation.limit / 64, 1024, 64 * 1024);
  }

  /** How many runs can each have a page in memory. */
  private fanIn(runs: readonly Run[]): number {
    const pageBytes = runs.flat().reduce((most, { chain }) => Math.max(most, chain.bytes / chain.pages), 1);
    return clamp((this.reservation.limit * (1 - BUFFER_FRACTION)) / pageBytes, 2, MAX_FAN_IN);
  }

  private admitsAny({ bytes, starts, ends, count }: Encoded): boolean {
    const { cutoff } = this.buffer;
    if (!cutoff) return this.limit > 0;
    const [view, cutoffView] = [viewOf(bytes), viewOf(cutoff)];
    for (let i = 0; i < count; i++)
      if (compareBytes(view, starts[i], ends[i], cutoffView, 0, cutoff.length) < 0) return true;
    return false;
  }

  private sortBuffer(): Iterable<SortedPage> {
    return this.buffer.sorted(this.limit, this.pageBytes());
  }

  private merged(runs: readonly Run[], range: KeyRange): Iterable<SortedPage> {
    return mergeRuns(runs.map(chainsOf), range, this.limit, this.pageBytes());
  }

  /** Runs are merged as they pile up, so that their number, and the memory to list them, stays small. */
  private async writeBuffer(): Promise<void> {
    const { runs } = this;
    runs.push({ run: await this.writeRun(this.sortBuffer(), this.buffer.recordBytes), merges: 0 });
    this.buffer.clear();
    for (;;) {
      const { run, merges } = runs[runs.length - 1];
      const first = runs.length - this.fanIn([run]);
      if (first < 0 || runs[first].merges !== merges) return;
      const peers = runs.splice(first).map((peer) => peer.run);
      runs.push({ run: await this.mergeToRun(peers, {}), merges: merges + 1 });
    }
  }

  private mergeToRun(runs: readonly Run[], range: KeyRange): Promise<Run> {
    return this.writeRun(this.merged(runs, range), byteCount(chainsOf(runs.flat())));
  }

  private async writeRun(pages: Iterable<SortedPage>, expectedBytes: number): Promise<Run> {
    const blockBytes = Math.max(this.pageBytes(), expectedBytes / MAX_BLOCKS_PER_RUN);
    const run: { -readonly [K in keyof ShuffleBlock]: ShuffleBlock[K] }[] = [];
    for (const { page, records } of pages) {
      if ((run.at(-1)?.chain.bytes ?? Infinity) >= blockBytes) {
        const first = keyAt(records, 0);
        // One key serves as a bound for both, which halves what a large sort has to keep of them.
        if (run.length > 0) run[run.length - 1].last = first;
        run.push({ chain: this.store.newChain(), bucket: 0, first });
      }
      const block = run[run.length - 1];
      block.last = keyAt(records, records.count - 1);
      this.store.append(block.chain, page, records.count);
      await yieldToEventLoop(this.task);
    }
    return run;
  }
}
