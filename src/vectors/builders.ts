// Buffers that one step of an expression reuses from batch to batch.
import { atLeast } from '../base/scratch.js';
import { copyBytes, viewOf } from '../base/slices.js';
import type { NullMask, NumberVector, TextVector, Vector } from './vector.js';
import { numberVector, objectVector, textVector } from './vector.js';

export class MaskOutput {
  private mask: Uint8Array = new Uint8Array(0);

  /** A mask to write to, which starts as a copy of `from`. */
  copyOf(from: NullMask, length: number): Uint8Array {
    this.mask = atLeast(this.mask, length);
    if (from) this.mask.set(from.subarray(0, length));
    else this.mask.fill(0, 0, length);
    return this.mask;
  }

  /** The rows that are marked in `first` or null in any of `vectors`. */
  union(first: NullMask, vectors: readonly Vector[], length: number): NullMask {
    let result = first;
    for (const { nulls } of vectors) {
      if (!nulls || nulls === result) continue;
      if (result) {
        const target = result === this.mask ? this.mask : this.copyOf(result, length);
        for (let i = 0; i < length; i++) target[i] |= nulls[i];
        result = target;
      } else result = nulls;
    }
    return result;
  }
}

export class NumberOutput {
  private values: Float64Array = new Float64Array(0);
  private rest: Float64Array = new Float64Array(0);
  private readonly mask = new MaskOutput();
  private hasRest = false;
  private nulls: NullMask = null;
  private ownsNulls = false;
  private length = 0;

  start(length: number, nulls: NullMask): Float64Array {
    this.length = length;
    this.nulls = nulls;
    this.hasRest = this.ownsNulls = false;
    this.values = atLeast(this.values, length);
    return this.values;
  }

  /** For the rows that a quick loop could not do. */
  set(row: number, value: number | bigint | null): void {
    if (value === null) {
      if (!this.ownsNulls || !this.nulls) this.nulls = this.mask.copyOf(this.nulls, this.length);
      this.ownsNulls = true;
      this.nulls[row] = 1;
      return;
    }
    this.values[row] = Number(value);
    if (typeof value === 'bigint') this.setRest(row, Number(value - BigInt(this.values[row])));
  }

  setRest(row: number, rest: number): void {
    if (rest === 0) return;
    if (!this.hasRest) this.rest = atLeast(this.rest, this.length).fill(0, 0, this.length);
    this.hasRest = true;
    this.rest[row] = rest;
  }

  finish(): NumberVector {
    return numberVector(this.values, this.nulls, this.hasRest ? this.rest : null);
  }
}

/** Builds a vector whose every row is that row of one of several others. */
export class Chooser {
  private readonly numbers = new NumberOutput();
  private readonly mask = new MaskOutput();
  private bytes: Buffer = Buffer.alloc(0);
  private offsets: Int32Array = new Int32Array(0);

  /** A choice of -1 is null. */
  choose(kind: Vector['kind'], sources: readonly Vector[], choices: Int32Array, length: number): Vector {
    const mask = this.mask.copyOf(null, length);
    let anyNull = 0;
    for (let i = 0; i < length; i++) anyNull |= mask[i] = choices[i] < 0 ? 1 : (sources[choices[i]].nulls?.[i] ?? 0);
    const nulls = anyNull ? mask : null;
    if (kind === 'number') return this.chooseNumbers(sources as NumberVector[], choices, length, nulls);
    if (kind === 'text') return this.chooseText(sources as TextVector[], choices, length, nulls);
    const at = (i: number): unknown =>
      mask[i] ? null : (sources[choices[i]] as { values: ArrayLike<unknown> }).values[i];
    return objectVector(
      Array.from({ length }, (_, i) => at(i)),
      nulls,
    );
  }

  private chooseNumbers(sources: NumberVector[], choices: Int32Array, length: number, nulls: NullMask): Vector {
    const values = this.numbers.start(length, nulls);
    for (let i = 0; i < length; i++) {
      if (choices[i] < 0) continue;
      const source = sources[choices[i]];
      values[i] = source.values[i];
      if (source.rest) this.numbers.setRest(i, source.rest[i]);
    }
    return this.numbers.finish();
  }

  private chooseText(sources: TextVector[], choices: Int32Array, length: number, nulls: NullMask): Vector {
    this.offsets = atLeast(this.offsets, length + 1);
    const { offsets } = this;
    for (let i = 0; i < length; i++) {
      offsets[i + 1] = offsets[i] + (nulls?.[i] ? 0 : sources[choices[i]].ends[i] - sources[choices[i]].starts[i]);
    }
    this.bytes = atLeast(this.bytes, offsets[length]);
    const target = viewOf(this.bytes);
    const views = sources.map(({ bytes }) => viewOf(bytes));
    for (let i = 0; i < length; i++) {
      if (nulls?.[i]) continue;
      const { starts, ends } = sources[choices[i]];
      copyBytes(views[choices[i]], starts[i], ends[i], target, offsets[i]);
    }
    return textVector(this.bytes, offsets, offsets.subarray(1), nulls);
  }
}
