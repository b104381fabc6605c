import { crc32 } from 'node:zlib';
import { atLeast } from '../../base/scratch.js';
import { copyBytes, equalBytes, type Slices, viewOf } from '../../base/slices.js';
import { readSpilled, type SpillFile, spillDamaged } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import { ByteWriter } from '../../shuffle/codecs/byte-writer.js';

/** A node of a binary trie over hash bits. A leaf stands for a page of entries in the file. */
class Page {
  children: [Page, Page] | undefined;
  offset = 0;
  capacity = 0;
  length = 0;
  checksum = 0;

  constructor(readonly depth: number) {}
}

const PAGE_BYTES = 4096;
const NODE_BYTES = 128;
const HASH_BITS = 32;
/** An entry is its hash and two lengths, as 32-bit numbers, then the key and the state. */
const HEADER = 12;
const MAX_ROUND = 256;

const bitOf = (hash: number, depth: number): number => (hash >>> (HASH_BITS - 1 - depth)) & 1;
const keyEnd = (view: DataView, at: number): number => at + HEADER + view.getInt32(at + 4, true);
const entryEnd = (view: DataView, at: number): number => keyEnd(view, at) + view.getInt32(at + 8, true);

/** A map from keys to states, both as bytes, in a spill file. A look-up reads one page. */
export class StatePages {
  private readonly root = new Page(0);
  private nodes = 1;
  private readonly file: SpillFile;
  /** By capacity, the places that pages have moved out of. */
  private readonly vacant = new Map<number, number[]>();
  private buffer: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.buffer);
  private readonly writer = new ByteWriter();

  /** Once the trie takes `maxBytes` of memory, pages grow instead of splitting. */
  constructor(
    private readonly task: Task,
    private readonly maxBytes: number,
  ) {
    this.file = task.spill.open();
  }

  get bytes(): number {
    return this.nodes * NODE_BYTES;
  }

  /** The state of key `row`, valid until the next call. */
  get(keys: Slices, row: number, hash: number): Buffer | undefined {
    const page = this.pageOf(hash);
    const view = this.read(page);
    for (let at = 0; at < page.length; at = entryEnd(view, at)) {
      if (view.getInt32(at, true) === hash && hasKey(view, at, keys, row))
        return this.buffer.subarray(keyEnd(view, at), entryEnd(view, at));
    }
    return undefined;
  }

  /** Sets the state of every key. `encode` gives the states of some rows. */
  setAll(keys: Slices, hashes: Int32Array, encode: (rows: readonly number[]) => Slices): void {
    const order = Int32Array.from(hashes.keys()).sort((a, b) => (hashes[a] >>> 0) - (hashes[b] >>> 0));
    for (let next = 0; next < order.length; ) {
      const page = this.pageOf(hashes[order[next]]);
      const rows: number[] = [];
      while (next < order.length && rows.length < MAX_ROUND && this.pageOf(hashes[order[next]]) === page)
        rows.push(order[next++]);
      this.keepOthers(page, keys, hashes, rows);
      const states = encode(rows);
      for (const [i, row] of rows.entries()) this.addEntry(hashes[row], keys, row, states, i);
      this.store(page, this.writer.bytes.subarray(0, this.writer.length));
    }
  }

  close(): void {
    this.file.close();
  }

  private pageOf(hash: number): Page {
    let page = this.root;
    while (page.children) page = page.children[bitOf(hash, page.depth)];
    return page;
  }

  /** Starts the writer off with the page's entries for keys other than those of `rows`. */
  private keepOthers(page: Page, keys: Slices, hashes: Int32Array, rows: readonly number[]): void {
    const { writer } = this;
    const view = this.read(page);
    const suspects = new Set(rows.map((row) => hashes[row]));
    writer.length = 0;
    writer.reserve(page.length);
    for (let at = 0; at < page.length; at = entryEnd(view, at)) {
      const hash = view.getInt32(at, true);
      if (suspects.has(hash) && rows.some((row) => hashes[row] === hash && hasKey(view, at, keys, row))) continue;
      writer.length = copyBytes(view, at, entryEnd(view, at), writer.view, writer.length);
    }
  }

  private addEntry(hash: number, keys: Slices, row: number, states: Slices, i: number): void {
    const { writer } = this;
    writer.reserve(HEADER);
    writer.view.setInt32(writer.length, hash, true);
    writer.view.setInt32(writer.length + 4, keys.ends[row] - keys.starts[row], true);
    writer.view.setInt32(writer.length + 8, states.ends[i] - states.starts[i], true);
    writer.length += HEADER;
    writer.raw(keys.bytes.subarray(keys.starts[row], keys.ends[row]));
    writer.raw(states.bytes.subarray(states.starts[i], states.ends[i]));
  }

  private store(page: Page, entries: Buffer): void {
    const canSplit = page.depth < HASH_BITS && this.bytes < this.maxBytes;
    if (entries.length > PAGE_BYTES && canSplit && entryEnd(viewOf(entries), 0) < entries.length) {
      this.vacate(page);
      page.children = [new Page(page.depth + 1), new Page(page.depth + 1)];
      this.nodes += 2;
      for (const [bit, child] of page.children.entries()) this.store(child, withBit(entries, page.depth, bit));
      return;
    }
    if (entries.length > page.capacity) {
      this.vacate(page);
      page.capacity = Math.max(PAGE_BYTES, 2 ** Math.ceil(Math.log2(entries.length)));
      page.offset = this.vacant.get(page.capacity)?.pop() ?? this.file.append(Buffer.alloc(page.capacity));
    }
    this.file.writeAt(page.offset, entries);
    page.length = entries.length;
    page.checksum = crc32(entries);
    this.task.counters.bytesSpilled += entries.length;
  }

  private vacate({ capacity, offset }: Page): void {
    if (capacity === 0) return;
    const offsets = this.vacant.get(capacity) ?? [];
    this.vacant.set(capacity, offsets);
    offsets.push(offset);
  }

  private read(page: Page): DataView {
    if (page.length === 0) return this.view;
    if (page.length > this.buffer.length) {
      this.buffer = atLeast(this.buffer, page.length);
      this.view = viewOf(this.buffer);
    }
    const entries = this.buffer.subarray(0, page.length);
    if (!readSpilled(this.file.fd, page.offset, entries) || crc32(entries) !== page.checksum) throw spillDamaged();
    return this.view;
  }
}

function hasKey(view: DataView, at: number, { bytes, starts, ends }: Slices, row: number): boolean {
  const length = ends[row] - starts[row];
  return view.getInt32(at + 4, true) === length && equalBytes(view, at + HEADER, viewOf(bytes), starts[row], length);
}

/** The entries whose hash has `bit` at `depth`. */
function withBit(entries: Buffer, depth: number, bit: number): Buffer {
  const kept = Buffer.allocUnsafe(entries.length);
  const [view, keptView] = [viewOf(entries), viewOf(kept)];
  let length = 0;
  for (let at = 0; at < entries.length; at = entryEnd(view, at)) {
    if (bitOf(view.getInt32(at, true), depth) === bit)
      length = copyBytes(view, at, entryEnd(view, at), keptView, length);
  }
  return kept.subarray(0, length);
}
