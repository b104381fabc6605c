// The JS side of src/kernels/shuffle, where each function is described. A kernel cannot see JS arrays, so a batch is
// copied in; that takes a nanosecond or two a row, and the loops are then several times quicker than in JS.
import { type KernelExports, KernelPool, type WasmKernel } from '../base/kernels.js';
import { copyBytes, type Slices, viewOf } from '../base/slices.js';

type Lists = [starts: number, ends: number];

export interface Exports extends KernelExports {
  measureSlices(...args: [...Lists, count: number, result: number]): void;
  moveSlices(...args: [...Lists, count: number, distance: number]): void;
  hashKeys(base: number, ...rest: [...Lists, count: number, seed: number, hashes: number]): void;
  encodeRows(columns: number, end: number, count: number, offsets: number, output: number): void;
  encodeOrder(columns: number, end: number, count: number, offsets: number, output: number): void;
  lookUp(
    table: number,
    ...rest: [...Lists, hashes: number, ids: number, from: number, count: number, adding: boolean]
  ): number;
  rebuildSlots(table: number, entries: number): void;
  listKeys(first: number, count: number, ...rest: [...Lists, hashes: number]): number;
  packRecords(
    pages: number,
    targets: number,
    hashes: number,
    ...rest: [...Lists, ...Lists, from: number, count: number]
  ): number;
  appendRecords(state: number, limit: number, cutoff: number, ...rest: [...Lists, ...Lists, count: number]): number;
  sortRecords(records: number, count: number, entries: number, spare: number, pending: number): void;
  gatherRecords(from: number, to: number, output: number): number;
  enterPage(run: number, start: number, end: number, lowest: number, isStub: boolean): number;
  playTournament(tree: number, runs: number, count: number): void;
  replayWinner(tree: number, runs: number, count: number): void;
  mergeRecords(tree: number, runs: number, count: number, output: number): number;
}

export type ShuffleKernel = WasmKernel<Exports>;

/** What the kernels call back. A merge sets it before each call into its kernel. */
export const callbacks = { compareLongKeys: (_a: number, _b: number): number => 0 };
const IMPORTS = { merge: { compareLongKeys: (a: number, b: number): number => callbacks.compareLongKeys(a, b) } };

/** A kernel's memory never shrinks, so each use has its own pool, in which a large one finds a large successor. */
export const kernelPool = (): KernelPool<Exports> => new KernelPool<Exports>('shuffle', undefined, IMPORTS);

/** What a kernel may write past the end of an output. */
export const SLACK = 16;

const scratchKernels = kernelPool();

/** For work that leaves nothing in the kernel. */
export function withScratch<T>(work: (kernel: ShuffleKernel) => T): T {
  const kernel = scratchKernels.acquire();
  const result = work(kernel);
  scratchKernels.release(kernel);
  return result;
}

/** Slices in a kernel: the addresses of their lists, and their total length. */
export interface Staged {
  readonly starts: number;
  readonly ends: number;
  readonly length: number;
}

/** Copying this much in bulk costs about what picking out one slice does. */
const BULK_BYTES_PER_SLICE = 192;

/** The part of a buffer that some slices lie in, and how much of it may be copied for their sake. */
interface Span {
  readonly bytes: Buffer;
  low: number;
  high: number;
  worth: number;
  address: number;
}

/** Copies the first `count` slices of each source in. Neighbouring sources that share a buffer have it copied once. */
export function stage(kernel: ShuffleKernel, sources: readonly Slices[], count: number): Staged[] {
  const result = kernel.allocate(12);
  const staged: Staged[] = [];
  const spans: Span[] = [];
  for (let i = 0; i < sources.length; i++) {
    const { bytes } = sources[i];
    const starts = kernel.storeInts(sources[i].starts, count);
    const ends = kernel.storeInts(sources[i].ends, count);
    kernel.call.measureSlices(starts, ends, count, result);
    const { words } = kernel;
    const length = words[result / 4 + 2];
    const span =
      i > 0 && spans[i - 1].bytes === bytes
        ? spans[i - 1]
        : { bytes, low: bytes.length, high: 0, worth: 0, address: 0 };
    span.low = Math.min(span.low, words[result / 4] >>> 0);
    span.high = Math.max(span.high, words[result / 4 + 1]);
    span.worth += length + BULK_BYTES_PER_SLICE * count;
    spans.push(span);
    staged.push({ starts, ends, length });
  }
  for (let i = 0; i < sources.length; i++) {
    const span = spans[i];
    if (span.high - span.low > span.worth) {
      stageEach(kernel, sources[i], count, staged[i]);
      continue;
    }
    span.address ||= kernel.store(span.bytes.subarray(span.low, span.high));
    kernel.call.moveSlices(staged[i].starts, staged[i].ends, count, span.address - span.low);
  }
  return staged;
}

function stageEach(kernel: ShuffleKernel, { bytes, starts, ends }: Slices, count: number, staged: Staged): void {
  let at = kernel.allocate(staged.length);
  const [source, target] = [viewOf(bytes), viewOf(kernel.bytes)];
  const [newStarts, newEnds] = [kernel.ints(staged.starts, count), kernel.ints(staged.ends, count)];
  for (let i = 0; i < count; i++) {
    newStarts[i] = at;
    at = copyBytes(source, starts[i], ends[i], target, at);
    newEnds[i] = at;
  }
}
