// A leaf for whose dictionary and decoders there is no room, as when columns are thousands. Its pages are decoded in
// turn with the other such leaves' and written out in small blocks, so that between two blocks it holds next to nothing.
import { atLeast, NO_INTS } from '../../base/scratch.js';
import { copyBytes, viewOf } from '../../base/slices.js';
import { ChunkReader, type ChunkSlots, type EntryReader } from './chunk-reader.js';
import { EMPTY_BUFFER, type RandomAccess } from './cursor.js';
import { PhysicalValues } from './encodings/values.js';
import type { ChunkLocation } from './footer.js';
import type { PageLoader, PageSlot } from './page-loader.js';
import type { LeafShape } from './shapes.js';

/**
 * A block is its size, its entries and its values as words, then its levels as words, then its values. Byte arrays each
 * have their length before them. Definitions are left out if every entry has a value.
 */
const HEADER_BYTES = 12;
const BUFFER_BYTES = 64 * 1024;
const PAUSE_BYTES = 2 ** 20;

/** What the staged leaves of a scan share. */
export class StagingArea {
  readonly slots: ChunkSlots;
  readonly values: PhysicalValues = new PhysicalValues();
  bytes: Buffer = EMPTY_BUFFER;
  view: DataView = viewOf(EMPTY_BUFFER);
  private readonly slot: PageSlot = { buffer: EMPTY_BUFFER };
  private filled = 0;

  /** Blocks have the same number of entries in every leaf, so that their ends do not cut batches short. */
  constructor(
    readonly loader: PageLoader,
    readonly blockEntries: number,
    readonly blockBytes: number,
  ) {
    this.slots = { page: { buffer: EMPTY_BUFFER, isShared: true }, dictionary: { buffer: EMPTY_BUFFER } };
  }

  /** Makes `bytes` hold at least `size`. */
  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.bytes = this.loader.resize(this.slot, Math.max(size, BUFFER_BYTES));
    this.view = viewOf(this.bytes);
  }

  /** Adds the run that `reader` has just read, and returns the block's size. */
  addBlock({ leaf, values, definitions, repetitions, levelsAt }: ChunkReader, entries: number): number {
    const { count, starts, ends } = values;
    const levels = [leaf.repetition > 0 && repetitions, count < entries && definitions].filter(
      (list) => list !== false,
    );
    const size =
      HEADER_BYTES + 4 * entries * levels.length + (leaf.width > 0 ? count * leaf.width : 4 * count + values.size);
    if (this.filled + size > this.bytes.length) this.flush();
    this.reserve(size);
    const { view } = this;
    let at = this.filled;
    view.setUint32(at, size, true);
    view.setUint32(at + 4, entries, true);
    view.setUint32(at + 8, count, true);
    at += HEADER_BYTES;
    for (const list of levels) for (let i = 0; i < entries; i++, at += 4) view.setInt32(at, list[levelsAt + i], true);
    if (leaf.width > 0) copyBytes(values.view, values.at, values.at + count * leaf.width, view, at);
    for (let i = 0; leaf.width === 0 && i < count; i++) {
      view.setUint32(at, ends[i] - starts[i], true);
      at = copyBytes(values.view, starts[i], ends[i], view, at + 4);
    }
    this.filled += size;
    return size;
  }

  flush(): void {
    this.loader.spill(this.bytes.subarray(0, this.filled));
    this.filled = 0;
  }

  close(): void {
    for (const slot of [this.slot, this.slots.page, this.slots.dictionary]) this.loader.vacate(slot);
  }
}

export class StagedReader implements EntryReader {
  readonly values: PhysicalValues = new PhysicalValues();
  definitions: Int32Array = NO_INTS;
  repetitions: Int32Array = NO_INTS;
  readonly levelsAt = 0;
  leftInPage = 0;
  leftInChunk = 0;
  private chunk: ChunkLocation | undefined;
  /** Where the chunk's next page is in the file, and the next block in the spill file. */
  private pageAt = 0;
  private blockAt = 0;
  private blockSize = 0;
  private spilled: RandomAccess | undefined;

  constructor(
    readonly leaf: LeafShape,
    private readonly stage: StagingArea,
  ) {}

  start(chunk: ChunkLocation): void {
    this.chunk = chunk;
    this.pageAt = chunk.start;
    this.leftInChunk = chunk.entries;
    this.leftInPage = 0;
  }

  /** Decodes pages until they outweigh the dictionary, which has to be loaded again each time. */
  async nextPage(): Promise<void> {
    const { stage, leaf } = this;
    const { loader, blockEntries, blockBytes } = stage;
    const chunk = this.chunk as ChunkLocation;
    const reader = new ChunkReader(leaf, loader, stage.slots, stage.values);
    await reader.resume(chunk, this.pageAt, this.leftInChunk);
    let bytes = 0;
    do {
      await reader.nextPage();
      const { file, start } = loader.spillEnd();
      if (bytes === 0) [this.spilled, this.blockAt] = [file, start];
      // The blocks must be in one piece, so a page that was itself spilled has to wait for the next turn.
      else if (start !== this.blockAt + bytes) break;
      while (reader.leftInPage > 0) {
        const entries = reader.read(blockEntries - ((chunk.entries - reader.leftInChunk) % blockEntries), blockBytes);
        const size = stage.addBlock(reader, entries);
        if (bytes === 0) this.blockSize = size;
        bytes += size;
        this.leftInPage += entries;
        if (bytes % PAUSE_BYTES < size) await loader.pause();
      }
      stage.flush();
      this.pageAt = reader.position;
    } while (reader.leftInChunk > 0 && bytes < reader.dictionarySize);
    reader.closePage();
  }

  /** Reads a block, whatever number of entries was asked for. */
  read(): number {
    const { stage, leaf, values, blockSize } = this;
    // The next block's size comes with this one.
    stage.reserve(blockSize + 4);
    const { view, bytes } = stage;
    const extra = Math.min(4, stage.loader.spillEnd().start - this.blockAt - blockSize);
    this.spilled?.readAt(this.blockAt, bytes.subarray(0, blockSize + extra));
    const [entries, count] = [view.getUint32(4, true), view.getUint32(8, true)];
    this.blockAt += blockSize;
    this.blockSize = view.getUint32(blockSize, true);
    this.leftInPage -= entries;
    this.leftInChunk -= entries;
    let at = HEADER_BYTES;
    if (leaf.repetition > 0) {
      this.repetitions = readLevels(view, at, entries, this.repetitions);
      at += 4 * entries;
    }
    if (count < entries) {
      this.definitions = readLevels(view, at, entries, this.definitions);
      at += 4 * entries;
    }
    if (leaf.width > 0) values.setFixed(stage, at, count);
    else {
      values.startSlices(count);
      for (let i = 0; i < count; i++) {
        const end = at + 4 + view.getUint32(at, true);
        values.addCopy(view, at + 4, end);
        at = end;
      }
    }
    return entries;
  }

  close(): void {}
}

function readLevels(view: DataView, at: number, count: number, earlier: Int32Array): Int32Array {
  const levels = atLeast(earlier, count);
  for (let i = 0; i < count; i++) levels[i] = view.getInt32(at + 4 * i, true);
  return levels;
}
