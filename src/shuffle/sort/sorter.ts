import { BATCH_BYTES } from '../../base/batches.js';
import { clamp } from '../../base/clamp.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { compareBytes, type Slices, viewOf } from '../../base/slices.js';
import type { Reservation } from '../../execution/budget.js';
import { PageBuffer } from '../../execution/page-reader.js';
import type { Chain } from '../../execution/page-store.js';
import { byteCount, PAGE_HEADER, type PageStore, recordCount } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { chainsOf, type ShuffleBlock } from '../exchange.js';
import type { Encoded } from '../record-batch.js';
import { type KeyRange, mergeRuns } from './merge-runs.js';
import { STUB_KEY_BYTES } from './run-reader.js';
import { SortBuffer } from './sort-buffer.js';
import {
  keyAt,
  MAX_BOUND_BYTES,
  MAX_PAGE_BYTES,
  RECORD_HEADER,
  type SortedPage,
  singleRecordPage,
} from './sorted-pages.js';

/** Records in order, in blocks that know their key ranges, so that a reader can take just a part. */
export type Run = readonly ShuffleBlock[];

const MAX_BLOCKS_PER_RUN = 128;
const MIN_OUTPUT_ROWS = 64;
const MAX_FAN_IN = 1024;
/** The rest of the reservation is for merging. */
const BUFFER_FRACTION = 0.7;

/** A stable external merge sort. With a `limit`, it keeps only that many of the first records. */
export class Sorter {
  private readonly buffer = new SortBuffer();
  private readonly largePage = new PageBuffer();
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
    const { buffer, reservation } = this;
    for (let from = 0; from < keys.count; ) {
      const capacity = reservation.limit * BUFFER_FRACTION;
      const next = RECORD_HEADER + keys.ends[from] - keys.starts[from] + values.ends[from] - values.starts[from];
      // Half of what is left, as the kernel also needs a copy of the input.
      const room = Math.max((capacity - buffer.bytes) / 2, reservation.limit / 64, next);
      if (next > Math.max(capacity / 3, MAX_PAGE_BYTES) && this.limit === Infinity) {
        await this.writeAlone(keys, values, from++);
      } else if (buffer.count > 0 && !reservation.tryResize((buffer.bytes + room) / BUFFER_FRACTION)) {
        this.store.spill();
        await this.writeBuffer();
      } else {
        reservation.resize((buffer.bytes + room) / BUFFER_FRACTION);
        from = buffer.append(keys, values, from, keys.count, Math.ceil(room));
        if (buffer.count >= 2 * this.limit) buffer.keepFirst(this.limit, this.pageBytes());
        reservation.resize(buffer.bytes / BUFFER_FRACTION);
      }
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
    const { buffer } = this;
    if (this.runs.length === 0) yield* buffer.sorted(this.limit, this.outputBytes(buffer.recordBytes, buffer.count));
    else yield* this.merge(await this.flush(), {});
  }

  async *merge(runs: readonly Run[], range: KeyRange): AsyncGenerator<SortedPage, void> {
    this.dispose();
    let remaining = runs;
    for (
      let fanIn = this.fanIn(runs, BUFFER_FRACTION);
      remaining.length > fanIn;
      fanIn = this.fanIn(remaining, BUFFER_FRACTION)
    ) {
      const merged: Run[] = [];
      for (let i = 0; i < remaining.length; i += fanIn)
        merged.push(await this.mergeToRun(remaining.slice(i, i + fanIn), range));
      remaining = merged;
    }
    const chains = chainsOf(remaining.flat());
    yield* this.merged(remaining, range, this.outputBytes(byteCount(chains), recordCount(chains)));
  }

  dispose(): void {
    this.buffer.dispose();
    this.largePage.free();
  }

  private pageBytes(): number {
    return 2 ** clamp(Math.log2(this.reservation.limit / 128), 10, Math.log2(MAX_PAGE_BYTES));
  }

  /** The results are not stored, so their pages may be larger, which wide rows need to make batches worth handling. */
  private outputBytes(bytes: number, records: number): number {
    return clamp((MIN_OUTPUT_ROWS * bytes) / Math.max(1, records), this.pageBytes(), BATCH_BYTES);
  }

  /** How many runs can each have a page in `fraction` of the reservation. */
  private fanIn(runs: readonly Run[], fraction: number): number {
    const pageBytes = runs.flat().reduce((most, { chain }) => Math.max(most, loadedBytes(chain)), 1);
    return clamp((this.reservation.limit * fraction) / pageBytes, 2, MAX_FAN_IN);
  }

  private admitsAny({ bytes, starts, ends, count }: Encoded): boolean {
    const { cutoff } = this.buffer;
    if (!cutoff) return this.limit > 0;
    const [view, cutoffView] = [viewOf(bytes), viewOf(cutoff)];
    for (let i = 0; i < count; i++)
      if (compareBytes(view, starts[i], ends[i], cutoffView, 0, cutoff.length) < 0) return true;
    return false;
  }

  private merged(runs: readonly Run[], range: KeyRange, outputBytes: number): Iterable<SortedPage> {
    this.reservation.ensure(runs.length * this.pageBytes());
    return mergeRuns(runs.map(chainsOf), range, this.limit, outputBytes);
  }

  private async writeBuffer(): Promise<void> {
    const run = await this.writeRun(this.buffer.sorted(this.limit, this.pageBytes()), this.buffer.recordBytes);
    this.buffer.clear();
    await this.addRun(run);
  }

  /** A record that would all but fill the buffer is a run by itself, which saves two copies of it. */
  private async writeAlone(keys: Slices, payloads: Slices, row: number): Promise<void> {
    this.store.spill();
    if (this.buffer.count > 0) await this.writeBuffer();
    const [key, payload] = [keys, payloads].map(({ bytes, starts, ends }) => bytes.subarray(starts[row], ends[row]));
    const page = this.largePage.take(PAGE_HEADER + RECORD_HEADER + key.length + payload.length);
    page.set(key, page.writeUInt32LE(payload.length, page.writeUInt32LE(key.length, PAGE_HEADER)));
    page.set(payload, page.length - payload.length);
    await this.addRun(await this.writeRun([singleRecordPage(page)], page.length));
  }

  /** Runs are merged as they pile up, so that their number, and the memory to list them, stays small. */
  private async addRun(added: Run): Promise<void> {
    const { runs } = this;
    runs.push({ run: added, merges: 0 });
    for (;;) {
      const { run, merges } = runs[runs.length - 1];
      const first = runs.length - this.fanIn([run], 1 - BUFFER_FRACTION);
      if (first < 0 || runs[first].merges !== merges) return;
      const peers = runs.splice(first).map((peer) => peer.run);
      runs.push({ run: await this.mergeToRun(peers, {}), merges: merges + 1 });
    }
  }

  private mergeToRun(runs: readonly Run[], range: KeyRange): Promise<Run> {
    return this.writeRun(this.merged(runs, range, this.pageBytes()), byteCount(chainsOf(runs.flat())));
  }

  private async writeRun(pages: Iterable<SortedPage>, expectedBytes: number): Promise<Run> {
    const blockBytes = Math.max(this.pageBytes(), expectedBytes / MAX_BLOCKS_PER_RUN);
    const run: { -readonly [K in keyof ShuffleBlock]: ShuffleBlock[K] }[] = [];
    for (const { page, records } of pages) {
      if ((run.at(-1)?.chain.bytes ?? Infinity) >= blockBytes) {
        const first = keyAt(records, 0, MAX_BOUND_BYTES);
        // One key serves as a bound for both, which halves what a large sort has to keep of them.
        if (run.length > 0) run[run.length - 1].last = first;
        run.push({ chain: this.store.newChain(), bucket: 0, first });
      }
      const block = run[run.length - 1];
      block.last = keyAt(records, records.count - 1, MAX_BOUND_BYTES);
      this.store.append(block.chain, page, records.count);
      await yieldToEventLoop(this.task);
    }
    return run;
  }
}

/** About how much of each of a chain's pages a merge has in memory. */
function loadedBytes({ bytes, pages, records }: Chain): number {
  if (bytes / pages <= MAX_PAGE_BYTES) return bytes / pages;
  return records === pages ? 2 * STUB_KEY_BYTES : MAX_PAGE_BYTES;
}
