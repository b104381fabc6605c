// The exact sum of decimals. It is kept as limbs of 32 bits, each in a double, whose spare bits take a million carries.

import { viewOf } from '../base/slices.js';
import { type DataType, type DecimalType, DOUBLE, decimalType, MAX_PRECISION } from '../types/data-type.js';
import { fitsDigits, formatDecimal, nearestQuotient } from '../types/decimals.js';
import { decimalWidth } from '../types/entries/decimal.js';
import { narrowLong, overflow, type Whole } from '../types/longs.js';
import { typeName } from '../types/type-names.js';
import { asUnscaledNumbers, UnscaledOutput } from '../vectors/decimal-vectors.js';
import type { NumberVector, TextVector, Vector } from '../vectors/vector.js';
import type { Aggregator } from './aggregator.js';
import { numberAggregator } from './number-states.js';

const LIMB = 2 ** 32;
const CARRY_MASK = 2 ** 20 - 1;

// A state is the count of values, and then the limbs, from the least.

function carry(state: Float64Array, at: number, limbs: number): void {
  for (let limb = at + 1; limb < at + limbs; limb++) {
    const excess = Math.trunc(state[limb] / LIMB);
    state[limb] -= excess * LIMB;
    state[limb + 1] += excess;
  }
}

function addNarrow(
  state: Float64Array,
  input: NumberVector,
  groups: Int32Array,
  count: number,
  stride: number,
  limbs: number,
): void {
  const { values, rest, nulls } = input;
  for (let i = 0; i < count; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const at = groups[i] * stride;
    const high = Math.trunc(values[i] / LIMB);
    state[at + 1] += values[i] - high * LIMB + (rest === null ? 0 : rest[i]);
    state[at + 2] += high;
    if ((++state[at] & CARRY_MASK) === 0) carry(state, at, limbs);
  }
}

function addWide(
  state: Float64Array,
  input: TextVector,
  groups: Int32Array,
  count: number,
  stride: number,
  words: number,
): void {
  const [view, { starts, nulls }] = [viewOf(input.bytes), input];
  for (let i = 0; i < count; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const at = groups[i] * stride;
    for (let word = 1; word < words; word++) state[at + words - word] += view.getUint32(starts[i] + 4 * word);
    state[at + words] += view.getUint32(starts[i]) - LIMB / 2;
    if ((++state[at] & CARRY_MASK) === 0) carry(state, at, words + 1);
  }
}

function totalAt(state: Float64Array, at: number, limbs: number): Whole {
  let total = 0;
  for (let limb = at + limbs; limb > at; limb--) {
    total = total * LIMB + state[limb];
    if (Math.abs(total) > Number.MAX_SAFE_INTEGER)
      return narrowLong(
        state.subarray(at + 1, at + limbs + 1).reduceRight((sum, each) => (sum << 32n) + BigInt(each), 0n),
      );
  }
  return total;
}

function summing(input: DecimalType, result: DataType, finish: (total: Whole, count: number) => Whole): Aggregator {
  const words = decimalWidth(input) / 4 || 2;
  const limbs = words + 1;
  return numberAggregator({
    width: 1 + limbs,
    add(state, [vector]: readonly Vector[], groups, count, stride) {
      const numbers = asUnscaledNumbers(vector);
      if (numbers) addNarrow(state, numbers, groups, count, stride, limbs);
      else addWide(state, vector as TextVector, groups, count, stride, words);
    },
    merge(state, saved, groups, count, stride) {
      for (let i = 0; i < count; i++) {
        const at = groups[i] * stride;
        carry(state, at, limbs);
        for (let j = 0; j <= limbs; j++) state[at + j] += saved[j][i];
        carry(state, at, limbs);
      }
    },
    results() {
      const output = new UnscaledOutput(result);
      return (state, count, stride) => {
        output.start(count, null);
        for (let i = 0, at = 0; i < count; i++, at += stride)
          output.set(i, state[at] === 0 ? null : finish(totalAt(state, at, limbs), state[at]));
        return output.finish();
      };
    },
  });
}

/** `name` is shown if the sum does not fit its type. */
export function decimalSum(input: DecimalType, name: string): Aggregator {
  const result = totalType(input);
  return summing(input, result, (total) => {
    if (fitsDigits(total, result.precision)) return total;
    throw overflow(
      `${name}, at ${formatDecimal(total, input.scale)},`,
      typeName(result),
      'Cast its argument to DOUBLE.',
    );
  });
}

/** The double nearest to the exact mean. */
export function decimalAvg(input: DecimalType): Aggregator {
  return summing(input, DOUBLE, (total, count) => nearestQuotient(total, count, -input.scale));
}

/** The type of a sum: as in Spark, ten digits more. */
export function totalType({ precision, scale }: DecimalType): DecimalType {
  return decimalType(Math.min(precision + 10, Math.max(MAX_PRECISION, precision)), scale);
}
