import { preview, SpillwayError } from '../base/errors.js';
import { viewOf } from '../base/slices.js';
import { OWN_CLASSES } from '../shuffle/codecs/tags.js';
import { estimateDistinct } from './hyperloglog-estimate.js';
import { hashValue } from './hyperloglog-hash.js';

const MIN_P = 4;
const MAX_P = 24;
/** A sparse entry is `index << 6 | rank`, which must stay a small integer. */
const MAX_SPARSE_P = 25;
const RANK_BITS = 6;
const RANK_MASK = 63;

const VERSION = 1;
const HEADER_BYTES = 4;
const [SPARSE, DENSE] = [0, 1];

const hash = new Int32Array(2);

/**
 * Estimates how many distinct values it has seen, in at most 2^p bytes, with a standard error of 1.04 / √(2^p).
 * Values are told apart as keys are. The sketch depends only on the set of values, not on their order or on merges.
 */
export class HyperLogLog {
  /** While there are few: the registers that are set, at the sparse precision, in order. */
  private entries: number[] = [];
  private registers: Uint8Array | undefined;
  private readonly sparseP: number;

  /**
   * @param p From 4 to 24: the sketch has 2^p registers.
   * @param sp From p to 32: the finer precision that is used while the sketch is sparse. With 0, there is none
   * finer and numbers fill the registers just as in Spark's RDD API, which is less accurate on short ones.
   */
  constructor(
    readonly p: number = 14,
    readonly sp: number = MAX_SPARSE_P,
  ) {
    if (!Number.isInteger(p) || p < MIN_P || p > MAX_P) {
      throw new SpillwayError(
        'INVALID_ARGUMENT',
        `HyperLogLog: p must be a whole number from ${MIN_P} to ${MAX_P}, not ${preview(p)}`,
      );
    }
    if (sp !== 0 && (!Number.isInteger(sp) || sp < p || sp > 32)) {
      throw new SpillwayError(
        'INVALID_ARGUMENT',
        `HyperLogLog: sp must be 0 or a whole number from p (${p}) to 32, not ${preview(sp)}`,
      );
    }
    this.sparseP = Math.min(Math.max(sp, p), MAX_SPARSE_P);
  }

  /**
   * The smallest sketch whose standard error is at most `relativeSD`, by Spark's rule.
   * @example
   * ```js
   * HyperLogLog.withError(0.01).p; // 14
   * ```
   */
  static withError(relativeSD: number): HyperLogLog {
    const p = Math.max(MIN_P, Math.ceil(2 * Math.log2(1.054 / relativeSD)));
    if (!(relativeSD < 1 && p <= MAX_P)) {
      throw new SpillwayError(
        'INVALID_ARGUMENT',
        `HyperLogLog: the relative error must be from 0.0003 to below 1, not ${preview(relativeSD)}`,
      );
    }
    return new HyperLogLog(p);
  }

  /**
   * The sketch that `serialize` wrote, in this or any earlier release.
   * @example
   * ```js
   * const bytes = new HyperLogLog().add('ann').serialize();
   * HyperLogLog.deserialize(bytes).estimate(); // 1
   * ```
   */
  static deserialize(bytes: Uint8Array): HyperLogLog {
    const [version, p, sp, layout] = bytes;
    if (version > VERSION) throw badSketch(`its format version is ${version}; upgrade Spillway to read it`);
    const isHeader = version === VERSION && p >= MIN_P && p <= MAX_P && (sp === 0 || (sp >= p && sp <= 32));
    const sketch = isHeader ? new HyperLogLog(p, sp) : undefined;
    if (sketch?.load(layout, bytes.subarray(HEADER_BYTES))) return sketch;
    throw badSketch('the bytes are damaged, or did not come from serialize()');
  }

  /**
   * Counts a value, which may be anything that can be a key.
   * @example
   * ```js
   * new HyperLogLog().add('ann').add('bob').add('ann').estimate(); // 2
   * ```
   */
  add(value: unknown): this {
    hashValue(value, hash);
    return this.addHash(hash[0], hash[1]);
  }

  /** @internal */
  addHash(high: number, low: number): this {
    if (this.sp === 0) return this.addBits(high, low);
    // MurmurHash64A spreads inputs of under eight bytes poorly: on consecutive numbers, it doubles the error.
    const middle = high ^ scrambled(low);
    const newLow = low ^ scrambled(middle);
    return this.addBits(middle ^ scrambled(newLow), newLow);
  }

  private addBits(high: number, low: number): this {
    const { registers } = this;
    const p = registers ? this.p : this.sparseP;
    const index = high >>> (32 - p);
    const rank = 1 + (high << p !== 0 ? Math.clz32(high << p) : 32 - p + Math.clz32(low));
    if (!registers) this.addEntry((index << RANK_BITS) | rank);
    else if (rank > registers[index]) registers[index] = rank;
    return this;
  }

  /**
   * Adds everything that `other` has seen to this sketch.
   * @example
   * ```js
   * new HyperLogLog().add('ann').merge(new HyperLogLog().add('bob')).estimate(); // 2
   * ```
   */
  merge(other: HyperLogLog): this {
    if (other.p !== this.p || other.sparseP !== this.sparseP || (other.sp === 0) !== (this.sp === 0)) {
      const precisions = `(${other.p}, ${other.sp}) into one of (${this.p}, ${this.sp})`;
      throw new SpillwayError(
        'BAD_SKETCH',
        `HyperLogLog: cannot merge a sketch of precision ${precisions}; create both alike`,
      );
    }
    if (this.registers) for (const entry of other.entries) this.fold(entry, this.registers);
    else this.setEntries(mergedEntries(this.entries, other.entries));
    if (other.registers) {
      const registers = this.registers ?? this.makeDense();
      for (let i = 0; i < registers.length; i++) registers[i] = Math.max(registers[i], other.registers[i]);
    }
    return this;
  }

  /**
   * The estimate, rounded to a whole number.
   * @example
   * ```js
   * new HyperLogLog().add(1).add('1').estimate(); // 2
   * ```
   */
  estimate(): number {
    const rankCounts = new Float64Array(RANK_MASK + 1);
    const size = this.registers?.length ?? 2 ** this.sparseP;
    for (const register of this.registers ?? this.entries) rankCounts[register & RANK_MASK] += 1;
    if (!this.registers) rankCounts[0] = size - this.entries.length;
    return Math.round(estimateDistinct(rankCounts, size));
  }

  /**
   * Bytes that `deserialize` reads, in this and every later release.
   * @example
   * ```js
   * const bytes = new HyperLogLog().add('ann').serialize();
   * HyperLogLog.deserialize(bytes).add('bob').estimate(); // 2
   * ```
   */
  serialize(): Uint8Array {
    const { registers, entries } = this;
    const bytes = new Uint8Array(HEADER_BYTES + (registers?.length ?? 4 * entries.length));
    bytes.set([VERSION, this.p, this.sp, registers ? DENSE : SPARSE]);
    if (registers) bytes.set(registers, HEADER_BYTES);
    for (let i = 0; i < entries.length; i++) {
      for (let byte = 0; byte < 4; byte++) bytes[HEADER_BYTES + 4 * i + byte] = entries[i] >>> (8 * byte);
    }
    return bytes;
  }

  private load(layout: number, body: Uint8Array): boolean {
    if (layout === DENSE) {
      this.registers = new Uint8Array(body);
      return body.length === 2 ** this.p && body.every((rank) => rank <= 65 - this.p);
    }
    if (layout !== SPARSE || body.length % 4 !== 0) return false;
    const view = viewOf(body);
    const entries: number[] = [];
    for (let at = 0, previous = -1; at < body.length; at += 4) {
      const entry = view.getUint32(at, true);
      const [index, rank] = [entry >>> RANK_BITS, entry & RANK_MASK];
      if (index <= previous || index >>> this.sparseP !== 0 || rank === 0 || rank > 65 - this.sparseP) return false;
      entries.push(entry);
      previous = index;
    }
    this.setEntries(entries);
    return true;
  }

  private addEntry(entry: number): void {
    const { entries, registers } = this;
    if (registers) {
      this.fold(entry, registers);
      return;
    }
    let low = 0;
    for (let high = entries.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (entries[middle] < (entry & ~RANK_MASK)) low = middle + 1;
      else high = middle;
    }
    if (low < entries.length && entries[low] >>> RANK_BITS === entry >>> RANK_BITS)
      entries[low] = Math.max(entries[low], entry);
    else entries.splice(low, 0, entry);
    this.setEntries(entries);
  }

  private setEntries(entries: number[]): void {
    this.entries = entries;
    // Up to where the list is as large as the registers, or slow to insert into.
    if (entries.length > Math.min(Math.max(16, (1 << this.p) >>> 3), 8192)) this.makeDense();
  }

  private makeDense(): Uint8Array {
    const registers = new Uint8Array(2 ** this.p);
    for (const entry of this.entries) this.fold(entry, registers);
    this.entries = [];
    this.registers = registers;
    return registers;
  }

  /** The index bits that the registers lack become the first bits of the rank. */
  private fold(entry: number, registers: Uint8Array): void {
    const extraBits = this.sparseP - this.p;
    const extra = (entry >>> RANK_BITS) & ((1 << extraBits) - 1);
    const index = entry >>> (RANK_BITS + extraBits);
    const rank = extra === 0 ? extraBits + (entry & RANK_MASK) : Math.clz32(extra) - (32 - extraBits) + 1;
    registers[index] = Math.max(registers[index], rank);
  }
}

OWN_CLASSES.push(HyperLogLog);

/** Both lists in order, with the higher rank where they have the same register. */
function mergedEntries(a: readonly number[], b: readonly number[]): number[] {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const entry = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
    const last = merged.length - 1;
    if (last >= 0 && merged[last] >>> RANK_BITS === entry >>> RANK_BITS) merged[last] = entry;
    else merged.push(entry);
  }
  return merged;
}

/** MurmurHash3's 32-bit finaliser. */
function scrambled(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function badSketch(reason: string): SpillwayError {
  return new SpillwayError('BAD_SKETCH', `HyperLogLog: cannot read the sketch: ${reason}`);
}
