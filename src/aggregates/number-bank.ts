import { discard, grown } from '../base/growth.js';

/** More numbers than this do not stay in a core's cache. */
const CACHED_NUMBERS = 32_768;
const MAX_SPARE_NUMBERS = 2 ** 20;

/** The partitions of a shuffle come by the hundred, and each takes over the zeroed array of the one before. */
let spare: WeakRef<Float64Array> | undefined;

/** The numeric states of all of a table's aggregates. A group's lie side by side, so a row costs one cache miss. */
export class NumberBank {
  numbers: Float64Array = new Float64Array(0);
  /** How many numbers each group has. */
  stride = 0;
  private used = 0;
  /** Kept only so that the loads that fill the cache are not optimised away. */
  readonly touched = new Float64Array(1);

  /** Gives each group `width` more numbers, and returns where among its own they start. Call it before any other. */
  reserve(width: number): number {
    this.stride += width;
    return this.stride - width;
  }

  resize(groups: number): void {
    this.used = groups * this.stride;
    if (this.used <= this.numbers.length) return;
    const larger = this.used > CACHED_NUMBERS / 8 ? spare?.deref() : undefined;
    if (larger && larger.length >= this.used) {
      spare = undefined;
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers = grown(this.numbers, this.used);
  }

  get fitsCache(): boolean {
    return this.used <= CACHED_NUMBERS;
  }

  /** Brings these groups into the cache. In a loop that does nothing else, the processor overlaps the misses. */
  warmUp(groups: Int32Array, count: number): void {
    const { numbers, stride } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += numbers[groups[i] * stride] + numbers[groups[i] * stride + stride - 1];
    this.touched[0] = sum;
  }

  clear(): void {
    this.numbers.fill(0, 0, this.used);
    this.used = 0;
  }

  dispose(): void {
    if (this.numbers.length > CACHED_NUMBERS && this.numbers.length <= MAX_SPARE_NUMBERS) {
      this.clear();
      spare = new WeakRef(this.numbers);
    } else discard(this.numbers);
    this.numbers = new Float64Array(0);
  }
}
