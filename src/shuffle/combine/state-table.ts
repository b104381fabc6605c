import { BATCH_BYTES } from '../../base/batches.js';
import { clamp } from '../../base/clamp.js';
import { atLeast } from '../../base/scratch.js';
import type { Slices } from '../../base/slices.js';
import { hashKeys } from '../hash.js';
import { KeyTable } from '../key-table.js';
import type { Encoded, Records } from '../record-batch.js';

/** The states of the groups numbered 0, 1, 2…, and how to feed them batches of `I` and get batches of `O`. */
export interface Fold<I, O> {
  /** Whether any of the states are JS values. */
  readonly isOnHeap: boolean;
  length(batch: I): number;
  slice(batch: I, from: number, to: number): I;
  /** A key for each row; or, if rows `mayShare` one, perhaps fewer. */
  keys(batch: I, mayShare: boolean): Encoded;
  /** Adds the batch whose keys were just taken: the rows of key i go to `groups[i]`. There are now `size` groups. */
  add(batch: I, groups: Int32Array, size: number): void;
  /** The same for states that `save` gave, which come later in the input than what the groups hold. */
  merge(saved: Slices, count: number, groups: Int32Array, size: number): void;
  save(from: number, to: number): Slices;
  finish(keys: Slices, from: number, to: number): O;
  /** The memory that the states take. */
  bytes(): number;
  clear(): void;
  /** Moves what it can to disk. Called when the one group that is left does not fit. */
  offload(): void;
  dispose(): void;
}

const MAX_BATCH_GROUPS = 8192;

/** Keys and their states, in memory. */
export class StateTable<I, O> {
  private readonly table = new KeyTable();
  private hashes: Int32Array = new Int32Array(0);
  private groups: Int32Array = new Int32Array(0);

  constructor(readonly fold: Fold<I, O>) {}

  get size(): number {
    return this.table.size;
  }

  get bytes(): number {
    return this.table.bytes + this.fold.bytes();
  }

  expect(groups: number, keyBytes: number): void {
    this.table.expect(groups, keyBytes);
  }

  add(batch: I): void {
    const keys = this.keysOf(batch, true);
    this.table.intern(keys, this.hashes, keys.count, this.groups);
    this.fold.add(batch, this.groups, this.size);
  }

  /** A record for each row, with no attempt to combine them. The table must be empty. */
  bypass(batch: I): Records {
    const keys = this.keysOf(batch, false);
    const { count } = keys;
    const { groups, fold } = this;
    for (let i = 0; i < count; i++) groups[i] = i;
    fold.add(batch, groups, count);
    const payloads = fold.save(0, count);
    fold.clear();
    return { count, hashes: this.hashes, keys, payloads };
  }

  merge({ count, hashes, keys, payloads }: Records): void {
    this.groups = atLeast(this.groups, count);
    this.table.intern(keys, hashes, count, this.groups);
    this.fold.merge(payloads, count, this.groups, this.size);
  }

  /** Merges the records whose keys are here already, and sets their `targets` to -1. */
  mergeKnown({ count, hashes, keys, payloads }: Records, targets: Int32Array): void {
    this.groups = atLeast(this.groups, count);
    const { groups } = this;
    this.table.find(keys, hashes, count, groups);
    const starts = new Int32Array(count);
    const ends = new Int32Array(count);
    let known = 0;
    for (let i = 0; i < count; i++) {
      if (groups[i] < 0) continue;
      targets[i] = -1;
      starts[known] = payloads.starts[i];
      ends[known] = payloads.ends[i];
      groups[known++] = groups[i];
    }
    this.fold.merge({ bytes: payloads.bytes, starts, ends }, known, groups, this.size);
  }

  /** Empties the table into records. */
  drain(): Iterable<Records> {
    const { table, fold } = this;
    return this.empty((from, to) => {
      const keys = table.keys(from, to);
      return { count: keys.count, hashes: keys.hashes, keys, payloads: fold.save(from, to) };
    });
  }

  /** Empties the table into results. */
  finish(): Iterable<O> {
    return this.empty((from, to) => this.fold.finish(this.table.keys(from, to), from, to));
  }

  dispose(): void {
    this.table.dispose();
    this.fold.dispose();
  }

  private *empty<T>(take: (from: number, to: number) => T): Generator<T, void> {
    const { size } = this;
    if (size === 0) return;
    const step = clamp((0.75 * BATCH_BYTES * size) / this.bytes, 1, MAX_BATCH_GROUPS);
    for (let from = 0; from < size; from += step) yield take(from, Math.min(size, from + step));
    this.table.clear();
    this.fold.clear();
  }

  private keysOf(batch: I, mayShare: boolean): Encoded {
    const keys = this.fold.keys(batch, mayShare);
    this.hashes = hashKeys(keys, keys.count, 0, atLeast(this.hashes, keys.count));
    this.groups = atLeast(this.groups, keys.count);
    return keys;
  }
}
