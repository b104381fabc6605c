import { crc32 } from 'node:zlib';
import { atLeast } from '../../base/scratch.js';
import { copyBytes, equalBytes, type Slices, viewOf } from '../../base/slices.js';
import { readSpilled, type SpillFile, spillDamaged } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import { ByteWriter } from '../../shuffle/codecs/byte-writer.js';
import { BloomFilter } from './bloom-filter.js';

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

const bitOf = (hash: number, depth: number): number => (hash >>> (HASH_BITS - 1 - depth)) & 1;
const keyEnd = (view: DataView, at: number): number => at + HEADER + view.getInt32(at + 4, true);
const entryEnd = (view: DataView, at: number): number => keyEnd(view, at) + view.getInt32(at + 8, true);

/** A map from keys to states, both as bytes, in a spill file. A look-up reads one page, or none for most new keys. */
export class StatePages {
  private readonly root = new Page(0);
  private nodes = 1;
  private readonly file: SpillFile;
  private readonly known: BloomFilter;
  /** By capacity, the places that pages have moved out of. */
  private readonly vacant = new Map<number, number[]>();
  private buffer: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.buffer);
  private readonly writer = new ByteWriter();

  /** Once the filter and the trie take `maxBytes` of memory, pages grow instead of splitting. */
  constructor(
    private readonly task: Task,
    private readonly maxBytes: number,
  ) {
    this.file = task.spill.open();
    this.known = new BloomFilter(maxBytes / 2);
  }

  get bytes(): number {
    return this.known.bytes + this.nodes * NODE_BYTES;
  }

  /** The state of key `row`, valid until the next call. */
  get(keys: Slices, row: number, hash: number): Buffer | undefined {
    if (!this.known.mayHave(hash)) return undefined;
    const page = this.pageOf(hash);
    const view = this.read(page);
    let latest = -1;
    for (let at = 0; at < page.length; at = entryEnd(view, at)) {
      if (view.getInt32(at, true) === hash && hasKey(view, at, keys, row)) latest = at;
    }
    return latest < 0 ? undefined : this.buffer.subarray(keyEnd(view, latest), entryEnd(view, latest));
  }

  /** Sets the state of every key. `encode` gives the states of up to `round` rows at a time. */
  setAll(keys: Slices, hashes: Int32Array, round: number, encode: (rows: Uint32Array) => Slices): void {
    const order = byHash(hashes);
    const keyView = viewOf(keys.bytes);
    for (let from = 0; from < order.length; from += round) {
      const rows = order.subarray(from, from + round);
      const states = encode(rows);
      const stateView = viewOf(states.bytes);
      let page = this.pageOf(hashes[rows[0]]);
      for (let i = 0; i < rows.length; i++) {
        const [row, hash] = [rows[i], hashes[rows[i]]];
        if (this.pageOf(hash) !== page) {
          this.append(page);
          page = this.pageOf(hash);
        }
        this.startEntry(hash, keys.ends[row] - keys.starts[row], states.ends[i] - states.starts[i]);
        const { writer } = this;
        const stateAt = copyBytes(keyView, keys.starts[row], keys.ends[row], writer.view, writer.length);
        writer.length = copyBytes(stateView, states.starts[i], states.ends[i], writer.view, stateAt);
      }
      this.append(page);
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

  private startEntry(hash: number, keyBytes: number, stateBytes: number): void {
    const { writer } = this;
    this.known.add(hash);
    writer.reserve(HEADER + keyBytes + stateBytes);
    writer.view.setInt32(writer.length, hash, true);
    writer.view.setInt32(writer.length + 4, keyBytes, true);
    writer.view.setInt32(writer.length + 8, stateBytes, true);
    writer.length += HEADER;
  }

  /** Adds the writer's entries to a page. Those that they replace stay, unread, until the page is full. */
  private append(page: Page): void {
    const { writer } = this;
    const added = writer.bytes.subarray(0, writer.length);
    writer.length = 0;
    if (page.length + added.length <= page.capacity) {
      this.write(page, added);
      return;
    }
    this.read(page);
    const entries = Buffer.concat([this.buffer.subarray(0, page.length), added]);
    this.store(page, latestEntries(entries));
  }

  private write(page: Page, entries: Buffer): void {
    this.file.writeAt(page.offset + page.length, entries);
    page.checksum = crc32(entries, page.length === 0 ? 0 : page.checksum);
    page.length += entries.length;
    this.task.counters.bytesSpilled += entries.length;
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
    page.length = 0;
    this.write(page, entries);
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

/** The positions of the hashes, in their unsigned order. A typed array sorts far sooner with no comparator. */
function byHash(hashes: Int32Array): Uint32Array {
  const pairs = new Uint32Array(2 * hashes.length);
  for (let row = 0; row < hashes.length; row++) {
    pairs[2 * row] = row;
    pairs[2 * row + 1] = hashes[row];
  }
  new BigUint64Array(pairs.buffer).sort();
  const order = new Uint32Array(hashes.length);
  for (let i = 0; i < order.length; i++) order[i] = pairs[2 * i];
  return order;
}

function hasKey(view: DataView, at: number, { bytes, starts, ends }: Slices, row: number): boolean {
  const length = ends[row] - starts[row];
  return view.getInt32(at + 4, true) === length && equalBytes(view, at + HEADER, viewOf(bytes), starts[row], length);
}

/** Drops, in place, each entry that has a later one for its key. */
function latestEntries(entries: Buffer): Buffer {
  const view = viewOf(entries);
  const byKeyHash = new Map<number, number[]>();
  const replaced = new Set<number>();
  for (let at = 0; at < entries.length; at = entryEnd(view, at)) {
    const sameHash = byKeyHash.get(view.getInt32(at, true));
    if (!sameHash) {
      byKeyHash.set(view.getInt32(at, true), [at]);
      continue;
    }
    const length = keyEnd(view, at) - at - HEADER;
    const earlier = sameHash.findIndex(
      (other) =>
        view.getInt32(other + 4, true) === length && equalBytes(view, other + HEADER, view, at + HEADER, length),
    );
    if (earlier >= 0) replaced.add(sameHash.splice(earlier, 1)[0]);
    sameHash.push(at);
  }
  if (replaced.size === 0) return entries;
  let length = 0;
  for (let at = 0, end = 0; at < entries.length; at = end) {
    end = entryEnd(view, at);
    if (!replaced.has(at)) length += entries.copy(entries, length, at, end);
  }
  return entries.subarray(0, length);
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
