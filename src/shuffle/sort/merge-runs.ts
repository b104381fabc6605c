import { type Chain, PAGE_HEADER, readPages } from '../../execution/page-store.js';
import type { ShuffleKernel } from '../kernel.js';
import { PageOutput, RECORD_HEADER, type SortedPage, sortKernels, storeKey } from './sorted-pages.js';

/** The keys from `from` up to but not including `to`. An end that is missing is open. */
export interface KeyRange {
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

const RUN_BYTES = 32;
const OUTPUT_FULL = -1;

/** Feeds one run's pages to the kernel. */
class RunReader {
  /** The size of its largest page so far. */
  capacity = 0;
  private address = 0;
  private readonly pages: Iterator<Buffer>;

  constructor(
    private readonly kernel: ShuffleKernel,
    private readonly run: number,
    chains: readonly Chain[],
    private readonly pageBytes: number,
    scratch: { buffer: Buffer },
  ) {
    this.pages = readPages(chains, scratch);
  }

  /** Loads the next page that has a key at or past that of the record `lowest`. */
  advance(lowest: number): void {
    const { kernel } = this;
    for (let step = this.pages.next(); !step.done; step = this.pages.next()) {
      const page = step.value;
      if (page.length > this.capacity) {
        this.capacity = Math.max(page.length, this.pageBytes, 2 * this.capacity);
        this.address = kernel.allocate(this.capacity);
      }
      kernel.bytes.set(page, this.address);
      if (kernel.call.enterPage(this.run, this.address + PAGE_HEADER, this.address + page.length, lowest)) return;
    }
    kernel.call.enterPage(this.run, 0, 0, 0);
  }
}

/** The first `limit` records of sorted runs within a range, in pages of about `pageBytes`. */
export function* mergeRuns(
  runs: readonly (readonly Chain[])[],
  { from, to }: KeyRange,
  limit: number,
  pageBytes: number,
): Generator<SortedPage, void> {
  const kernel = sortKernels.acquire();
  const { call } = kernel;
  try {
    // The end of the range plays as a run of one record, which comes first among its equals.
    const count = runs.length + 1;
    const [tree, players] = [kernel.allocate(4 * count), kernel.allocate(RUN_BYTES * count)];
    const [lowest, end] = [storeKey(kernel, from), storeKey(kernel, to)];
    call.enterPage(players, end, to ? end + RECORD_HEADER + to.length : 0, 0);
    const scratch = { buffer: Buffer.alloc(0) };
    const readers = runs.map(
      (chains, i) => new RunReader(kernel, players + RUN_BYTES * (i + 1), chains, pageBytes, scratch),
    );
    for (const reader of readers) reader.advance(lowest);
    call.playTournament(tree, players, count);
    const output = new PageOutput(kernel, pageBytes, limit);
    for (let status = OUTPUT_FULL; status !== 0 && output.wanted > 0; ) {
      output.open(Math.max(0, ...readers.map(({ capacity }) => capacity)));
      for (status = call.mergeRecords(tree, players, count, output.address); status > 0; ) {
        readers[status - 1].advance(0);
        call.replayWinner(tree, players, count);
        status = call.mergeRecords(tree, players, count, output.address);
      }
      if (output.count > 0) yield output.take();
    }
  } finally {
    sortKernels.release(kernel);
  }
}
