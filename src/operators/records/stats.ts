import { preview, SpillwayError } from '../../base/errors.js';

/** A summary of numbers. What is undefined for too few of them is NaN. */
export interface Stats {
  readonly count: number;
  readonly sum: number;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
  /** Of the population, as in Spark. */
  readonly variance: number;
  readonly stdev: number;
  readonly sampleVariance: number;
  readonly sampleStdev: number;
}

/** One pass: a compensated sum, and Welford's update about the first value, so that a large offset costs no digits. */
export class StatCounter {
  private count = 0;
  private sum = 0;
  private lost = 0;
  private origin = 0;
  private centre = 0;
  private squares = 0;
  private min = Infinity;
  private max = -Infinity;

  constructor(private readonly operator: string) {}

  add(value: unknown): void {
    if (typeof value !== 'number') {
      const fix = typeof value === 'bigint' ? 'add bigints with reduce' : 'convert it first, as with map(Number)';
      throw new SpillwayError('BAD_VALUE', `${this.operator}: expected a number but got ${preview(value)}; ${fix}`);
    }
    if (this.count++ === 0) this.origin = value;
    const sum = this.sum + value;
    this.lost += Math.abs(this.sum) >= Math.abs(value) ? this.sum - sum + value : value - sum + this.sum;
    this.sum = sum;
    const distance = value - this.origin - this.centre;
    this.centre += distance / this.count;
    this.squares += distance * (value - this.origin - this.centre);
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }

  result(): Stats {
    const { count, squares } = this;
    const sum = Number.isFinite(this.sum) ? this.sum + this.lost : this.sum;
    const variance = squares / count;
    const sampleVariance = count > 1 ? squares / (count - 1) : Number.NaN;
    return {
      count,
      sum,
      mean: sum / count,
      min: count > 0 ? this.min : Number.NaN,
      max: count > 0 ? this.max : Number.NaN,
      variance,
      stdev: Math.sqrt(variance),
      sampleVariance,
      sampleStdev: Math.sqrt(sampleVariance),
    };
  }
}
