import type { Aggregator } from './aggregator.js';
import { numberAggregator } from './number-states.js';

// A state is the value, then whether there is one, and its rest if the type has one.
const IS_SET = 1;
const REST = 2;

/** The least (`sign` -1) or greatest (1) number. NaN is greater than any other. */
export function numberExtreme(sign: -1 | 1, hasRest: boolean): Aggregator {
  function offer(state: Float64Array, at: number, value: number, rest: number): void {
    const held = state[at];
    if (state[at + IS_SET] !== 0) {
      if (sign * value < sign * held) return;
      const byRest = value === held && hasRest ? rest - state[at + REST] : 0;
      const byNaN = Number(Number.isNaN(value)) - Number(Number.isNaN(held));
      if (!(sign * value > sign * held || sign * (byRest + byNaN) > 0)) return;
    }
    state[at] = value;
    state[at + IS_SET] = 1;
    if (hasRest) state[at + REST] = rest;
  }

  return numberAggregator({
    width: hasRest ? 3 : 2,
    add(state, inputs, groups, count, stride) {
      const { values, rest, nulls } = inputs[0];
      for (let i = 0; i < count; i++) {
        if (nulls === null || nulls[i] === 0) offer(state, groups[i] * stride, values[i], rest === null ? 0 : rest[i]);
      }
    },
    merge(state, [values, isSet, rest], groups, count, stride) {
      for (let i = 0; i < count; i++)
        if (isSet[i] !== 0) offer(state, groups[i] * stride, values[i], hasRest ? rest[i] : 0);
    },
    result: (state, at) => (state[at + IS_SET] === 0 ? null : state[at]),
    rest: hasRest ? (state, at) => state[at + REST] : undefined,
  });
}
