import { atLeast } from '../base/scratch.js';
import { type NumberVector, numberVector, type Vector } from '../vectors/vector.js';
import type { Aggregator, States } from './aggregator.js';
import type { NumberBank } from './number-bank.js';

/** An aggregate whose state is a few numbers, all zero at first. Those of group g start at `state[g * stride]`. */
export interface NumberAggregate {
  readonly width: number;
  add(state: Float64Array, inputs: readonly NumberVector[], groups: Int32Array, count: number, stride: number): void;
  merge(state: Float64Array, saved: readonly Float64Array[], groups: Int32Array, count: number, stride: number): void;
  /** For the group whose numbers start at `at`. */
  result(state: Float64Array, at: number): number | null;
  /** For a long result that a double does not hold exactly: what is left over. */
  rest?(state: Float64Array, at: number): number;
}

export function numberAggregator(aggregate: NumberAggregate): Aggregator {
  return { saved: new Array(aggregate.width).fill('number'), create: (_, bank) => new NumberStates(aggregate, bank) };
}

class NumberStates implements States {
  private size = 0;
  private readonly offset: number;
  private readonly saved: Float64Array[];
  private values: Float64Array = new Float64Array(0);
  private rest: Float64Array = new Float64Array(0);
  private nulls: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly aggregate: NumberAggregate,
    private readonly bank: NumberBank,
  ) {
    this.offset = bank.reserve(aggregate.width);
    this.saved = Array.from({ length: aggregate.width }, () => new Float64Array(0));
  }

  resize(size: number): void {
    this.bank.resize(size);
    this.size = size;
  }

  add(inputs: readonly Vector[], groups: Int32Array, count: number): void {
    const { numbers, stride } = this.bank;
    this.aggregate.add(numbers.subarray(this.offset), inputs as readonly NumberVector[], groups, count, stride);
  }

  merge(saved: readonly Vector[], groups: Int32Array, count: number): void {
    const columns = (saved as readonly NumberVector[]).map(({ values }) => values);
    this.aggregate.merge(this.bank.numbers.subarray(this.offset), columns, groups, count, this.bank.stride);
  }

  save(from: number, to: number): Vector[] {
    const { saved, offset } = this;
    const { numbers, stride } = this.bank;
    return saved.map((old, j) => {
      saved[j] = atLeast(old, to - from);
      const column = saved[j];
      for (let i = 0, at = from * stride + offset + j; i < to - from; i++, at += stride) column[i] = numbers[at];
      return numberVector(column);
    });
  }

  finish(from: number, to: number): Vector {
    this.values = atLeast(this.values, to - from);
    this.nulls = atLeast(this.nulls, to - from);
    const { aggregate, values, nulls, offset } = this;
    const { numbers, stride } = this.bank;
    let anyNull = false;
    let anyHuge = false;
    for (let i = 0; i < to - from; i++) {
      const result = aggregate.result(numbers, (from + i) * stride + offset);
      values[i] = result ?? 0;
      nulls[i] = result === null ? 1 : 0;
      anyNull ||= result === null;
      anyHuge ||= Math.abs(values[i]) > Number.MAX_SAFE_INTEGER;
    }
    return numberVector(values, anyNull ? nulls : null, anyHuge ? this.restOf(from, to) : null);
  }

  bytes(): number {
    return 8 * this.aggregate.width * this.size;
  }

  clear(): void {
    this.bank.clear();
    this.size = 0;
  }

  dispose(): void {
    this.bank.dispose();
  }

  private restOf(from: number, to: number): Float64Array | null {
    if (!this.aggregate.rest) return null;
    this.rest = atLeast(this.rest, to - from);
    for (let i = 0; i < to - from; i++) {
      this.rest[i] =
        Math.abs(this.values[i]) > Number.MAX_SAFE_INTEGER
          ? this.aggregate.rest(this.bank.numbers, (from + i) * this.bank.stride + this.offset)
          : 0;
    }
    return this.rest;
  }
}
