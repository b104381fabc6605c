// Shares a scan's memory among its leaves, afresh for each row group.
import { ChunkReader, type EntryReader } from './chunk-reader.js';
import { dictionaryBytes, dictionaryLength } from './dictionary-page.js';
import type { ChunkLocation } from './footer.js';
import type { PageLoader } from './page-loader.js';
import type { LeafShape } from './shapes.js';
import { StagedReader, StagingArea } from './staged-reader.js';

/** What a leaf's decoders take, apart from their buffers. */
const DECODER_BYTES = 2048;
/** For all the staged leaves' blocks together. */
const BLOCKS_BYTES = 4 * 2 ** 20;
const MAX_BLOCK_ENTRIES = 8192;
/** Staging would copy longer values once for each row, where reading them one by one costs little. */
const MAX_STAGED_WIDTH = 1024;

/**
 * A leaf is decoded as it is read while there is room for it and its dictionary. If there is not, it is staged; and a
 * dictionary that is too large even for that is read from disk, value by value.
 */
export class LeafReaders {
  private readonly readers: (EntryReader | undefined)[] = [];
  private readonly stage: StagingArea;
  private used = 0;

  constructor(
    private readonly loader: PageLoader,
    leafCount: number,
    maxBytes: number,
  ) {
    const entries = Math.max(16, Math.min(MAX_BLOCK_ENTRIES, Math.floor(BLOCKS_BYTES / 8 / leafCount)));
    this.stage = new StagingArea(loader, entries, maxBytes);
  }

  get(leaf: number): EntryReader {
    return this.readers[leaf] as EntryReader;
  }

  startGroup(): void {
    this.used = 0;
  }

  start(leaf: LeafShape, chunk: ChunkLocation): void {
    const { loader, readers } = this;
    const { dictionaries, stagedDictionary } = loader.limits;
    const first = loader.locate(chunk.start, chunk.end);
    const isDictionary = first.header.type === 'DICTIONARY_PAGE';
    const bytes = isDictionary ? dictionaryBytes(leaf, first) : 0;
    const fits = this.used + DECODER_BYTES + bytes <= dictionaries;
    const isStored =
      !fits &&
      isDictionary &&
      (bytes > stagedDictionary || first.size > MAX_STAGED_WIDTH * dictionaryLength(leaf, first));
    if (fits) this.used += DECODER_BYTES + bytes;
    let reader = readers[leaf.firstLeaf];
    if (!reader || reader instanceof ChunkReader !== (fits || isStored)) {
      reader?.close();
      reader = fits || isStored ? new ChunkReader(leaf, loader) : new StagedReader(leaf, this.stage);
      readers[leaf.firstLeaf] = reader;
    }
    reader.start(chunk, isStored);
  }

  close(): void {
    for (const reader of this.readers) reader?.close();
    this.stage.close();
  }
}
