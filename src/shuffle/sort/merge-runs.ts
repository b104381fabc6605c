import { PageBuffer } from '../../execution/page-reader.js';
import type { Chain } from '../../execution/page-store.js';
import { callbacks } from '../kernel.js';
import { RunReader } from './run-reader.js';
import { MAX_PAGE_BYTES, PageOutput, RECORD_HEADER, type SortedPage, sortKernels, storeKey } from './sorted-pages.js';

/** The keys from `from` up to but not including `to`. An end that is missing is open. */
export interface KeyRange {
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

const RUN_BYTES = 32;
const OUTPUT_FULL = -1;

/** The first `limit` records of sorted runs within a range, in pages of about `pageBytes`. */
export function* mergeRuns(
  runs: readonly (readonly Chain[])[],
  { from, to }: KeyRange,
  limit: number,
  pageBytes: number,
): Generator<SortedPage, void> {
  const kernel = sortKernels.acquire();
  const { call } = kernel;
  const [buffer, ...keyBuffers] = [new PageBuffer(), new PageBuffer(), new PageBuffer()] as const;
  // The end of the range plays as a run of one record, which comes first among its equals.
  const count = runs.length + 1;
  const [tree, players] = [kernel.allocate(4 * count), kernel.allocate(RUN_BYTES * count)];
  const readers = runs.map((chains, i) => new RunReader(kernel, players + RUN_BYTES * (i + 1), chains, buffer));

  function compareLongKeys(...addresses: number[]): number {
    const [a, b] = addresses.map((address) => readers[(address - players) / RUN_BYTES - 1]);
    // A bound is shorter than a stub, so the kernel has seen all of it.
    return a && b ? RunReader.compareKeys(a, b, keyBuffers) : 0;
  }

  /** Fills the output. Returns the run of a large record that comes next, or else whether there is more. */
  function fill(output: PageOutput, afterLarge: RunReader | boolean): RunReader | boolean {
    callbacks.compareLongKeys = compareLongKeys;
    for (let spent = afterLarge instanceof RunReader ? afterLarge : undefined; ; ) {
      if (spent) {
        spent.advance(0);
        call.replayWinner(tree, players, count);
      }
      const status = call.mergeRecords(tree, players, count, output.address);
      if (status <= 0) return status === OUTPUT_FULL;
      spent = readers[status - 1];
      if (!spent.isAtStub) continue;
      output.dropLast();
      return spent;
    }
  }

  try {
    const [lowest, end] = [storeKey(kernel, from), storeKey(kernel, to)];
    call.enterPage(players, end, to ? end + RECORD_HEADER + to.length : 0, 0, false);
    for (const reader of readers) reader.advance(lowest);
    callbacks.compareLongKeys = compareLongKeys;
    call.playTournament(tree, players, count);
    const output = new PageOutput(kernel, pageBytes, limit);
    for (let next: RunReader | boolean = true; next !== false && output.wanted > 0; ) {
      output.open(MAX_PAGE_BYTES);
      next = fill(output, next);
      if (output.count > 0) yield output.take();
      if (typeof next === 'boolean') continue;
      output.wanted -= 1;
      yield next.largeRecord();
    }
  } finally {
    for (const each of [buffer, ...keyBuffers]) each.free();
    callbacks.compareLongKeys = () => 0;
    sortKernels.release(kernel);
  }
}
