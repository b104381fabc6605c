// One leaf's part of a row group, as pages: with a dictionary where that is smaller, compressed, and checksummed.
import { crc32 } from 'node:zlib';
import { copyBytes, viewOf } from '../../base/slices.js';
import type { ParquetKernel } from '../../sources/parquet/kernel.js';
import { bitWidthOf, type COLUMN_CHUNK, PAGE_HEADER_STRUCT, type PageHeader } from '../../sources/parquet/metadata.js';
import type { ThriftValue } from '../../sources/parquet/thrift.js';
import type { OutputBuffer } from './output-buffer.js';
import type { PendingGroup, SegmentReader } from './row-group.js';
import type { LeafNode } from './schema.js';
import { SEGMENT } from './segments.js';
import { chunkBounds } from './statistics.js';

export type ChunkMetadata = ThriftValue<typeof COLUMN_CHUNK>;

/** Small pages cost little, and let a reader of many columns hold one of each. */
const PAGE_ENTRIES = 20_000;
const PAGE_BYTES = 256 * 1024;
const MAX_DICTIONARY_BYTES = 2 ** 20;
/** A dictionary is given up once it holds this part of the values. */
const MAX_DISTINCT = 0.6;
/** The kernel's loads and stores may run this far over. */
const SLACK = 64;

/** A chunk in the kernel's memory. `repetitions` is 0 if it has none. */
interface Loaded {
  readonly entries: number;
  readonly present: number;
  readonly repetitions: number;
  readonly definitions: number;
  readonly values: number;
  readonly valuesEnd: number;
}

interface BuiltDictionary {
  readonly count: number;
  readonly start: number;
  readonly end: number;
  readonly indexes: number;
}

export class ChunkEncoder {
  private readonly result: number;
  private readonly base: number;
  private uncompressedBytes = 0;
  private view: DataView;

  /** `reserve` is told the size of the kernel's memory before it grows. */
  constructor(
    private readonly kernel: ParquetKernel,
    private readonly out: OutputBuffer,
    private readonly reserve: (bytes: number) => void,
  ) {
    this.result = kernel.allocate(16);
    this.base = kernel.top;
    this.view = viewOf(kernel.bytes);
  }

  /** Writes the next leaf of `segments`. Pauses whenever there is output to hand on. */
  *encode(leaf: LeafNode, group: PendingGroup, segments: SegmentReader): Generator<void, ChunkMetadata> {
    const { kernel, out } = this;
    kernel.top = this.base;
    this.uncompressedBytes = 0;
    const chunk = this.load(leaf, group, segments);
    const dictionary = this.buildDictionary(leaf, chunk);
    const [distinct, distinctEnd] = dictionary ? [dictionary.start, dictionary.end] : [chunk.values, chunk.valuesEnd];
    const bounds = chunkBounds(kernel, leaf, distinct, distinctEnd, this.result);
    const start = out.position;
    if (dictionary) {
      const header: PageHeader = {
        type: 'DICTIONARY_PAGE',
        dictionary: { entries: dictionary.count, encoding: 'PLAIN' },
      };
      this.writePage(header, dictionary.start, dictionary.end);
    }
    const dataOffset = out.position;
    yield* this.writeDataPages(leaf, chunk, dictionary);
    return {
      fileOffset: 0,
      meta: {
        physical: leaf.writer.element.physical,
        encodings: dictionary ? ['PLAIN', 'RLE', 'RLE_DICTIONARY'] : ['PLAIN', 'RLE'],
        path: [...leaf.path],
        codec: 'SNAPPY',
        entries: chunk.entries,
        uncompressedBytes: this.uncompressedBytes,
        compressedBytes: out.position - start,
        dataOffset,
        dictionaryOffset: dictionary && start,
        statistics: { nullCount: chunk.entries - chunk.present, ...bounds },
      },
    };
  }

  private allocate(size: number): number {
    const { kernel } = this;
    this.reserve(kernel.top + size + SLACK);
    const before = kernel.bytes;
    const address = kernel.allocate(size + SLACK);
    if (kernel.bytes !== before) this.view = viewOf(kernel.bytes);
    return address;
  }

  private load(leaf: LeafNode, { leafEntries, leafBytes }: PendingGroup, segments: SegmentReader): Loaded {
    const entries = leafEntries[leaf.index];
    const repetitions = leaf.repetition > 0 ? this.allocate(2 * entries) : 0;
    const definitions = this.allocate(2 * entries);
    const values = this.allocate(leafBytes[leaf.index]);
    const { view } = this;
    new Uint16Array(view.buffer, definitions, entries).fill(leaf.definition);
    const { widening, writer, path } = leaf;
    const toWider = writer === widening?.wider;
    let [entry, present, valuesEnd] = [0, 0, values];
    segments.nextLeaf((page, start) => {
      const count = page.getUint32(start + SEGMENT.entries, true);
      const own = page.getUint32(start + SEGMENT.present, true);
      const levelBytes = 2 * count;
      let at = start + SEGMENT.levels;
      if (repetitions) {
        copyBytes(page, at, at + levelBytes, view, repetitions + 2 * entry);
        at += levelBytes;
      }
      if (own < count) {
        copyBytes(page, at, at + levelBytes, view, definitions + 2 * entry);
        at += levelBytes;
      }
      const first = valuesEnd;
      valuesEnd = copyBytes(page, at, start + page.getUint32(start + SEGMENT.size, true), view, first);
      const isWider = page.getUint32(start + SEGMENT.isWider, true) === 1;
      if (isWider !== toWider) widening?.convert(view, first, valuesEnd, toWider, path[0]);
      entry += count;
      present += own;
    });
    return { entries, present, repetitions, definitions, values, valuesEnd };
  }

  private buildDictionary(
    { width, writer }: LeafNode,
    { present, values, valuesEnd }: Loaded,
  ): BuiltDictionary | undefined {
    const maxBytes = Math.min(MAX_DICTIONARY_BYTES, Math.floor(MAX_DISTINCT * (valuesEnd - values)));
    const maxEntries = Math.floor(Math.min(MAX_DISTINCT * present, maxBytes / (width || 8)));
    if (maxEntries === 0 || writer.element.physical === 'BOOLEAN') return undefined;
    const { kernel } = this;
    const slots = 2 ** bitWidthOf(Math.ceil(1.5 * maxEntries));
    const [start, indexes, table] = [this.allocate(maxBytes), this.allocate(4 * present), this.allocate(8 * slots)];
    const count = kernel.call.buildDictionary(
      values,
      present,
      width,
      table,
      slots,
      start,
      maxEntries,
      maxBytes,
      indexes,
    );
    kernel.top = count > 0 ? table : start;
    return count > 0 ? { count, start, end: kernel.call.dictionaryEnd(), indexes } : undefined;
  }

  private *writeDataPages(leaf: LeafNode, chunk: Loaded, dictionary: BuiltDictionary | undefined): Generator<void> {
    const { kernel, result } = this;
    const { call, top } = kernel;
    const width = dictionary ? 4 : leaf.width;
    const encoding = dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
    let values = dictionary?.indexes ?? chunk.values;
    for (let entry = 0; entry < chunk.entries; ) {
      const repetitions = chunk.repetitions && chunk.repetitions + 2 * entry;
      const definitions = chunk.definitions + 2 * entry;
      const left = chunk.entries - entry;
      call.cutPage(repetitions, definitions, left, leaf.definition, values, width, PAGE_ENTRIES, PAGE_BYTES, result);
      const [entries, present, bytes] = kernel.ints(result, 3);
      kernel.top = top;
      const page = this.allocate(8 * entries + 2 * present + bytes + SLACK);
      let at = this.writeLevels(repetitions, entries, leaf.repetition, page);
      at = this.writeLevels(definitions, entries, leaf.definition, at);
      if (dictionary) {
        kernel.bytes[at] = Math.max(1, bitWidthOf(dictionary.count - 1));
        at = call.encodeIndexes(values, present, kernel.bytes[at], at + 1);
      } else if (leaf.writer.element.physical === 'BOOLEAN') at = call.packBooleans(values, present, at);
      else at += kernel.bytes.copy(kernel.bytes, at, values, values + bytes);
      const data = { entries, encoding, definitionEncoding: 'RLE', repetitionEncoding: 'RLE' } as const;
      this.writePage({ type: 'DATA_PAGE', data }, page, at);
      entry += entries;
      values += bytes;
      if (this.out.hasFull) yield;
    }
  }

  private writeLevels(levels: number, count: number, max: number, at: number): number {
    if (max === 0) return at;
    const end = this.kernel.call.encodeLevels(levels, count, bitWidthOf(max), at + 4);
    this.view.setUint32(at, end - at - 4, true);
    return end;
  }

  private writePage(header: PageHeader, start: number, end: number): void {
    const { kernel, out } = this;
    const size = end - start;
    const target = this.allocate(Math.ceil((7 * size) / 6) + SLACK);
    const stored = kernel.bytes.subarray(target, kernel.call.compressSnappy(start, size, target));
    const head: number[] = [];
    PAGE_HEADER_STRUCT.write(head, {
      ...header,
      uncompressedBytes: size,
      compressedBytes: stored.length,
      crc: crc32(stored) | 0,
    });
    out.write(Uint8Array.from(head));
    out.write(stored);
    this.uncompressedBytes += head.length + size;
    kernel.top = target;
  }
}
