import { addToVariance, VARIANCE_WIDTH, varianceOf } from '../../aggregates/moments.js';
import { addToSum, SUM_WIDTH, sumOf } from '../../aggregates/sum.js';
import { BATCH_ROWS } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { numberVector } from '../../vectors/vector.js';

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

/** Sums numbers up in one pass, with the states of SQL's `sum` and `variance`. */
export class StatCounter {
  private count = 0;
  private min = Infinity;
  private max = -Infinity;
  private readonly sum = new Float64Array(SUM_WIDTH);
  private readonly moments = new Float64Array(VARIANCE_WIDTH);
  /** The values that those two have not been given yet. */
  private readonly pending = new Float64Array(BATCH_ROWS);

  constructor(private readonly operator: string) {}

  add(value: unknown): void {
    if (typeof value !== 'number') {
      const fix = typeof value === 'bigint' ? 'add bigints with reduce' : 'convert it first, as with map(Number)';
      throw new SpillwayError('BAD_VALUE', `${this.operator}: expected a number but got ${preview(value)}; ${fix}`);
    }
    this.pending[this.count++ % BATCH_ROWS] = value;
    if (this.count % BATCH_ROWS === 0) this.flush(BATCH_ROWS);
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }

  /** Nothing may be added afterwards. */
  result(): Stats {
    const { count } = this;
    this.flush(count % BATCH_ROWS);
    const sum = sumOf(this.sum, 0) ?? 0;
    const variance = varianceOf(this.moments, 0, 'population') ?? Number.NaN;
    const sampleVariance = varianceOf(this.moments, 0, 'sample') ?? Number.NaN;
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

  private flush(count: number): void {
    const [inputs, groups] = [[numberVector(this.pending)], new Int32Array(count)];
    addToSum(this.sum, inputs, groups, count, 0);
    addToVariance(this.moments, inputs, groups, count, 0);
  }
}
