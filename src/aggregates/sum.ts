// A sum is kept as a double and the rounding errors made so far. That is exact for longs, and for doubles it makes
// the result all but independent of how the rows were split up.
import { SpillwayError } from '../base/errors.js';
import { type DataType, isIntegral } from '../types/data-type.js';
import type { NumberVector } from '../vectors/vector.js';
import type { Aggregator } from './aggregator.js';
import { numberAggregator } from './number-states.js';

const LONG_LIMIT = 2 ** 63;
// A state is the sum, then these.
const ERROR = 1;
const COUNT = 2;
export const SUM_WIDTH = 3;

/** What `sum`, the double nearest to a + b, is short of it (Knuth's two-sum). */
export function roundingError(a: number, b: number, sum: number): number {
  const bRounded = sum - a;
  return a - (sum - bRounded) + (b - bRounded);
}

export function addToSum(
  state: Float64Array,
  inputs: readonly NumberVector[],
  groups: Int32Array,
  count: number,
  stride: number,
): void {
  const { values, rest, nulls } = inputs[0];
  for (let i = 0; i < count; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const at = groups[i] * stride;
    const before = state[at];
    const value = values[i];
    state[at] = before + value;
    state[at + ERROR] += roundingError(before, value, before + value);
    state[at + COUNT] += 1;
  }
  if (rest !== null) for (let i = 0; i < count; i++) if (!nulls?.[i]) state[groups[i] * stride + ERROR] += rest[i];
}

function merge(
  state: Float64Array,
  saved: readonly Float64Array[],
  groups: Int32Array,
  count: number,
  stride: number,
): void {
  const [sums, errors, counts] = saved;
  for (let i = 0; i < count; i++) {
    const at = groups[i] * stride;
    const before = state[at];
    const value = sums[i];
    state[at] = before + value;
    state[at + ERROR] += roundingError(before, value, before + value) + errors[i];
    state[at + COUNT] += counts[i];
  }
}

export function sumOf(state: Float64Array, at: number): number | null {
  if (state[at + COUNT] === 0) return null;
  return Number.isFinite(state[at]) ? state[at] + state[at + ERROR] : state[at];
}

/** Sums numbers of `type`: ints and longs to a long, doubles to a double. `name` is shown if that overflows. */
export function sum(type: DataType, name: string): Aggregator {
  function rest(state: Float64Array, at: number): number {
    const value = state[at] + state[at + ERROR];
    if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER)) return 0;
    const left = Math.round(roundingError(state[at], state[at + ERROR], value));
    if (Math.abs(value) < LONG_LIMIT || (value === LONG_LIMIT && left < 0) || (value === -LONG_LIMIT && left >= 0))
      return left;
    throw new SpillwayError('OVERFLOW', `${name} overflows a 64-bit long; cast its argument to double`);
  }
  return numberAggregator({
    width: SUM_WIDTH,
    add: addToSum,
    merge,
    result: sumOf,
    rest: isIntegral(type) ? rest : undefined,
  });
}

export function avg(): Aggregator {
  return numberAggregator({
    width: SUM_WIDTH,
    add: addToSum,
    merge,
    result(state, at) {
      const value = sumOf(state, at);
      return value === null ? null : value / state[at + COUNT];
    },
  });
}
