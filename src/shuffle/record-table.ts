import { discard, grown } from '../base/growth.js';
import { atLeast } from '../base/scratch.js';
import { copyBytes, viewOf } from '../base/slices.js';
import { byteCount, type Chain, recordCount } from '../execution/page-store.js';
import { BYTES_PER_KEY, KeyTable } from './key-table.js';
import { readRecords } from './record-batch.js';
import type { SideChains } from './scatter.js';

/** The memory that a table of these chains may need. */
export function tableCost(chains: readonly Chain[]): number {
  return byteCount(chains) + recordCount(chains) * (BYTES_PER_KEY + 16);
}

/** Payloads in memory, listed by key and side in input order. Rows are numbered as they were loaded. */
export class RecordTable {
  readonly keys = new KeyTable();
  rows = 0;
  /** Row r is `arena[offsets[r], offsets[r + 1])`. */
  arena: Buffer = Buffer.alloc(0);
  offsets: Int32Array = new Int32Array(1);
  /** The next row of the same key and side, or -1. */
  next: Int32Array = new Int32Array(0);
  /** The first row of key k on side s is `heads[k * sides + s]`, or -1. */
  heads: Int32Array = new Int32Array(0);
  private ids: Int32Array = new Int32Array(0);

  /** Replaces the contents. */
  load(sides: SideChains): this {
    const chains = sides.flat();
    this.keys.clear();
    this.keys.expect(recordCount(chains), byteCount(chains) / 2);
    this.rows = 0;
    this.arena = grown(this.arena, byteCount(chains));
    this.offsets = grown(this.offsets, recordCount(chains) + 1);
    this.next = grown(this.next, recordCount(chains));
    for (const [side, sideChains] of sides.entries()) this.append(sideChains, side, sides.length);
    this.link(this.keys.size * sides.length);
    return this;
  }

  dispose(): void {
    this.keys.dispose();
    for (const array of [this.arena, this.offsets, this.next, this.heads]) discard(array);
  }

  /** Leaves in `next` which list each row belongs to. */
  private append(chains: readonly Chain[], side: number, sides: number): void {
    const { offsets, next } = this;
    const view = viewOf(this.arena);
    for (const { count, hashes, keys, payloads } of readRecords(chains)) {
      this.ids = atLeast(this.ids, count);
      const { ids, rows } = this;
      const { starts, ends } = payloads;
      const source = viewOf(payloads.bytes);
      this.keys.intern(keys, hashes, count, ids);
      for (let i = 0; i < count; i++) {
        next[rows + i] = ids[i] * sides + side;
        offsets[rows + i + 1] = copyBytes(source, starts[i], ends[i], view, offsets[rows + i]);
      }
      this.rows += count;
    }
  }

  /** From the last row back, so that each list comes out in input order. */
  private link(lists: number): void {
    this.heads = grown(this.heads, lists).fill(-1, 0, lists);
    const { heads, next } = this;
    for (let row = this.rows - 1; row >= 0; row--) {
      const list = next[row];
      next[row] = heads[list];
      heads[list] = row;
    }
  }
}
