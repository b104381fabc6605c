import { atLeast } from '../base/scratch.js';
import { NumberOutput } from '../vectors/builders.js';
import { type NumberVector, numberVector, type Vector } from '../vectors/vector.js';
import type { Aggregator, States } from './aggregator.js';
import type { NumberBank } from './number-bank.js';

/** The results of `count` groups, the first of whose numbers start at `state[0]`. Valid until the next call. */
export type Results = (state: Float64Array, count: number, stride: number) => Vector;

/** An aggregate whose state is a few numbers, all zero at first. Those of group g start at `state[g * stride]`. */
export type NumberAggregate = {
  readonly width: number;
  add(state: Float64Array, inputs: readonly NumberVector[], groups: Int32Array, count: number, stride: number): void;
  merge(state: Float64Array, saved: readonly Float64Array[], groups: Int32Array, count: number, stride: number): void;
} & (NumberResult | { results(): Results });

interface NumberResult {
  /** For the group whose numbers start at `at`. */
  result(state: Float64Array, at: number): number | null;
  /** For a result that a double does not hold exactly: what is left over. */
  rest?(state: Float64Array, at: number): number;
}

function numberResults({ result, rest }: NumberResult): Results {
  const output = new NumberOutput();
  return (state, count, stride) => {
    const out = output.start(count, null);
    for (let i = 0; i < count; i++) {
      const value = result(state, i * stride);
      out[i] = value ?? 0;
      if (value === null) output.set(i, null);
      else if (rest) output.setRest(i, rest(state, i * stride));
    }
    return output.finish();
  };
}

export function numberAggregator(aggregate: NumberAggregate): Aggregator {
  return { saved: new Array(aggregate.width).fill('number'), create: (_, bank) => new NumberStates(aggregate, bank) };
}

class NumberStates implements States {
  private size = 0;
  private readonly offset: number;
  private readonly saved: Float64Array[];
  private readonly results: Results;

  constructor(
    private readonly aggregate: NumberAggregate,
    private readonly bank: NumberBank,
  ) {
    this.results = 'results' in aggregate ? aggregate.results() : numberResults(aggregate);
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
    const { numbers, stride } = this.bank;
    return this.results(numbers.subarray(from * stride + this.offset), to - from, stride);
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
}
