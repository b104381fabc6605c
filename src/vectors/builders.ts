// Buffers that one step of an expression reuses from batch to batch.

import { atLeast, NO_BYTES, NO_DOUBLES } from '../base/scratch.js';
import type { Operand } from './encoded.js';
import type { NullMask, NumberVector } from './vector.js';
import { numberVector } from './vector.js';

export class MaskOutput {
  private mask: Uint8Array = NO_BYTES;

  /** A mask to write to, which starts as a copy of `from`. */
  copyOf(from: NullMask, length: number): Uint8Array {
    this.mask = atLeast(this.mask, length);
    if (from) this.mask.set(from.subarray(0, length));
    else this.mask.fill(0, 0, length);
    return this.mask;
  }

  /** The rows that are marked in `first` or null in any of `vectors`. Constants are taken not to be null. */
  union(first: NullMask, vectors: readonly Operand[], length: number): NullMask {
    let result = first;
    for (const vector of vectors) {
      const nulls = vector.kind === 'constant' ? null : vector.nulls;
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
  private values: Float64Array = NO_DOUBLES;
  private rest: Float64Array = NO_DOUBLES;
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
