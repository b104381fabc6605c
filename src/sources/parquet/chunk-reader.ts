// One leaf column, a page at a time, as runs of levels and physical values.
import { atLeast, NO_INTS } from '../../base/scratch.js';
import { ByteCursor, EMPTY_BUFFER } from './cursor.js';
import { loadDictionary } from './dictionary-page.js';
import { pageDecoder, unreadableEncoding } from './encodings/decoders.js';
import type { Dictionary } from './encodings/dictionary.js';
import { RleDecoder } from './encodings/rle.js';
import { PhysicalValues, type ValueDecoder } from './encodings/values.js';
import type { ChunkLocation } from './footer.js';
import { bitWidthOf, checkedSize, type ValueEncoding } from './metadata.js';
import type { PageLoader, PageSlot, StoredPage } from './page-loader.js';
import type { LeafShape } from './shapes.js';

const NO_CHUNK: ChunkLocation = { codec: 'UNCOMPRESSED', entries: 0, start: 0, end: 0 };

/** Reads a leaf's entries in runs. An entry is a value, or a null or an empty list somewhere above one. */
export interface EntryReader {
  readonly leaf: LeafShape;
  /** The latest run's values. Its levels start at `levelsAt`, but `definitions` is set only if a value is missing. */
  readonly values: PhysicalValues;
  readonly definitions: Int32Array;
  readonly repetitions: Int32Array;
  readonly levelsAt: number;
  /** Entries that are not yet read. */
  readonly leftInPage: number;
  readonly leftInChunk: number;
  /** `isStored` says to leave the chunk's dictionary on disk. */
  start(chunk: ChunkLocation, isStored: boolean): void;
  /** To be awaited whenever `leftInPage` is 0. */
  nextPage(): Promise<void>;
  /** Reads a run of about `most` entries, or fewer if their values pass `maxBytes`, and returns how many. */
  read(most: number, maxBytes: number): number;
  close(): void;
}

export interface ChunkSlots {
  readonly page: PageSlot;
  readonly dictionary: PageSlot;
}

export class ChunkReader implements EntryReader {
  definitions: Int32Array = NO_INTS;
  repetitions: Int32Array = NO_INTS;
  levelsAt = 0;
  leftInPage = 0;
  leftInChunk = 0;
  /** Where the next page is. */
  position = 0;
  dictionarySize = 0;
  private chunk = NO_CHUNK;
  private isStored = false;
  private dictionary: Dictionary | undefined;
  private page: ByteCursor | undefined;
  private definitionRuns: RleDecoder | undefined;
  private repetitionRuns: RleDecoder | undefined;
  private decoder: ValueDecoder | undefined;
  private encoding: ValueEncoding = 'PLAIN';
  /** Levels from `nextLevel` up to `levelsEnd` are decoded, but their values did not fit in a run. */
  private nextLevel = 0;
  private levelsEnd = 0;
  private isDense = true;

  constructor(
    readonly leaf: LeafShape,
    private readonly loader: PageLoader,
    private readonly slots: ChunkSlots = { page: { buffer: EMPTY_BUFFER }, dictionary: { buffer: EMPTY_BUFFER } },
    readonly values: PhysicalValues = new PhysicalValues(),
  ) {}

  start(chunk: ChunkLocation, isStored: boolean): void {
    this.isStored = isStored;
    this.chunk = chunk;
    this.position = chunk.start;
    this.leftInChunk = chunk.entries;
    this.leftInPage = this.nextLevel = this.levelsEnd = 0;
    this.dictionary = undefined;
  }

  /** Starts at a later page, with `entries` left. */
  async resume(chunk: ChunkLocation, position: number, entries: number): Promise<void> {
    this.start(chunk, false);
    const first = position > chunk.start ? this.loader.locate(chunk.start, chunk.end) : undefined;
    if (first?.header.type === 'DICTIONARY_PAGE') await this.openDictionary(first);
    this.position = position;
    this.leftInChunk = entries;
  }

  async nextPage(): Promise<void> {
    const { loader, chunk, leaf } = this;
    this.closePage();
    while (this.leftInPage === 0) {
      if (this.leftInChunk === 0 || this.position >= chunk.end)
        throw new Error(`column \`${leaf.element.name}\` has too few values`);
      const page = loader.locate(this.position, chunk.end);
      const { type, data, dataV2 } = page.header;
      const isFirst = this.position === chunk.start;
      this.position = page.end;
      if (type === 'DICTIONARY_PAGE' && isFirst) await this.openDictionary(page);
      else if (type === 'DATA_PAGE' || type === 'DATA_PAGE_V2') {
        const { entries, encoding = 'unknown' } = (type === 'DATA_PAGE' ? data : dataV2) ?? {};
        this.leftInPage = checkedSize(entries, "a page's length", this.leftInChunk);
        if (this.leftInPage > 0) await this.openPage(page, encoding);
      } else if (type !== 'INDEX_PAGE') throw new Error('a page is out of place, or of no known kind');
    }
  }

  read(most: number, maxBytes: number): number {
    const { values, leaf } = this;
    if (this.nextLevel === this.levelsEnd) {
      const fitting = leaf.width > 16 ? Math.ceil(maxBytes / leaf.width) : most;
      this.decodeLevels(Math.min(most, fitting, this.leftInPage));
    }
    const from = this.nextLevel;
    let count = Math.min(most, this.levelsEnd - from);
    const present = this.isDense ? count : this.countPresent(from, from + count);
    values.startSlices(0);
    if (present > 0) {
      // A page of nulls may have no bytes at all for its values.
      this.decoder ??= pageDecoder(
        this.encoding,
        this.page as ByteCursor,
        leaf.element,
        this.leftInPage,
        this.dictionary,
      );
      this.decoder.read(values, present, maxBytes);
    }
    if (values.count < present) count = this.isDense ? values.count : this.entriesFor(from, values.count);
    this.levelsAt = from;
    this.nextLevel += count;
    this.leftInPage -= count;
    this.leftInChunk -= count;
    return count;
  }

  close(): void {
    this.closePage();
    this.loader.vacatePage(this.slots.page);
    this.loader.vacate(this.slots.dictionary);
  }

  closePage(): void {
    this.page?.close();
    this.page = this.decoder = undefined;
  }

  private async openDictionary(page: StoredPage): Promise<void> {
    const { leaf, chunk, loader, slots, isStored } = this;
    this.dictionary = await loadDictionary(leaf, page, chunk.codec, loader, slots.dictionary, isStored);
    this.dictionarySize = page.size;
  }

  private async openPage(stored: StoredPage, encoding: ValueEncoding): Promise<void> {
    const { loader, leaf } = this;
    const slot = this.slots.page;
    const { codec } = this.chunk;
    if (loader.fitPage(slot, stored.size)) {
      await loader.loadInto(stored, codec, slot.buffer);
      this.page = ByteCursor.inMemory(slot.buffer, 0, stored.size);
    } else {
      const { file, start } = await loader.loadOnDisk(stored, codec);
      this.page = ByteCursor.inFile(file, start, start + stored.size, loader);
    }
    const { page } = this;
    const { data, dataV2 } = stored.header;
    const levels = (max: number, bytes: number | undefined, kind: ValueEncoding = 'RLE'): ByteCursor | undefined => {
      if (max > 0 && kind !== 'RLE') throw unreadableEncoding(leaf.element.name, kind);
      if (max > 0) return page.take(bytes ?? page.uint32());
      page.skip(bytes ?? 0);
      return undefined;
    };
    const repetitions = levels(leaf.repetition, dataV2?.repetitionBytes, data?.repetitionEncoding);
    const definitions = levels(leaf.definition, dataV2?.definitionBytes, data?.definitionEncoding);
    this.encoding = encoding;
    this.repetitionRuns = repetitions && new RleDecoder(repetitions, bitWidthOf(leaf.repetition));
    this.definitionRuns = definitions && new RleDecoder(definitions, bitWidthOf(leaf.definition));
  }

  private decodeLevels(count: number): void {
    const { definitionRuns, repetitionRuns } = this;
    this.nextLevel = 0;
    this.levelsEnd = count;
    this.isDense = definitionRuns?.skipRun(this.leaf.definition, count) ?? true;
    if (!this.isDense) {
      this.definitions = atLeast(this.definitions, count);
      definitionRuns?.read(this.definitions, 0, count);
    }
    if (repetitionRuns) {
      this.repetitions = atLeast(this.repetitions, count);
      repetitionRuns.read(this.repetitions, 0, count);
    }
  }

  private countPresent(from: number, to: number): number {
    const { definitions } = this;
    const { definition, element } = this.leaf;
    let present = 0;
    for (let i = from; i < to; i++) {
      if (definitions[i] === definition) present++;
      else if (definitions[i] > definition) throw new Error(`column \`${element.name}\` has an impossible level`);
    }
    return present;
  }

  /** How many entries it takes to hold `present` values. */
  private entriesFor(from: number, present: number): number {
    let at = from;
    for (let left = present; left > 0; at++) if (this.definitions[at] === this.leaf.definition) left--;
    return at - from;
  }
}
