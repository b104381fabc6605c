// The aggregates that pick the value of one row.

import { type DataType, INT } from '../types/data-type.js';
import { hasRest, numberVector, type Vector, vectorKind } from '../vectors/vector.js';
import type { Aggregator, States } from './aggregator.js';
import { numberExtreme } from './number-extreme.js';
import { Slots } from './slots.js';

type Choose = (slots: readonly Slots[], inputs: readonly Vector[], groups: Int32Array, count: number) => void;

/** The result is the first of the slots. What they hold can be offered again as a row, so merging is adding. */
function choice(
  types: readonly DataType[],
  choose: Choose,
  widen = (inputs: readonly Vector[], _count: number): readonly Vector[] => inputs,
): Aggregator {
  const saved = types.map(vectorKind);
  function create(): States {
    const slots = saved.map(Slots.of);
    const merge: States['merge'] = (inputs, groups, count) => {
      for (const [i, slot] of slots.entries()) slot.use(inputs[i]);
      choose(slots, inputs, groups, count);
    };
    const each = (action: (slot: Slots) => void): void => slots.forEach(action);
    return {
      resize: (size) => each((slot) => slot.resize(size)),
      add: (inputs, groups, count) => merge(widen(inputs, count), groups, count),
      merge,
      save: (from, to) => slots.map((slot) => slot.vector(from, to)),
      finish: (from, to) => slots[0].vector(from, to),
      bytes: () => slots.reduce((sum, slot) => sum + slot.bytes(), 0),
      clear: () => each((slot) => slot.clear()),
      dispose: () => each((slot) => slot.dispose()),
    };
  }
  return { saved, create };
}

function setOrNull(slots: Slots, { nulls }: Vector, group: number, row: number): void {
  if (nulls !== null && nulls[row] !== 0) slots.nulls[group] = 1;
  else slots.set(group, row);
}

/** The least (`sign` -1) or greatest (1) value that is not null. NaN is greater than any number. */
export function extreme(type: DataType, sign: -1 | 1): Aggregator {
  if (vectorKind(type) === 'number') return numberExtreme(sign, hasRest(type));
  return choice([type], ([best], [{ nulls }], groups, count) => {
    const empty = best.nulls;
    for (let i = 0; i < count; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      const group = groups[i];
      if (empty[group] !== 0 || sign * best.compare(group, i) > 0) best.set(group, i);
    }
  });
}

/** The first input where the second is least or greatest. Among ties the last row wins, as in Spark. */
export function extremeBy(type: DataType, by: DataType, sign: -1 | 1): Aggregator {
  return choice([type, by], ([chosen, best], [values, { nulls }], groups, count) => {
    for (let i = 0; i < count; i++) {
      const group = groups[i];
      if (nulls?.[i] || (best.nulls[group] === 0 && sign * best.compare(group, i) < 0)) continue;
      best.set(group, i);
      setOrNull(chosen, values, group, i);
    }
  });
}

/** The value of the first or last row in input order. */
export function positional(type: DataType, which: 'first' | 'last', ignoreNulls: boolean): Aggregator {
  // A second column, null for a row that does not count, tells a chosen null from no choice yet.
  let marks = new Float64Array(0);
  const withMarks = ([values]: readonly Vector[], count: number): Vector[] => {
    if (marks.length < count) marks = new Float64Array(count);
    return [values, numberVector(marks, ignoreNulls ? values.nulls : null)];
  };
  const choose: Choose = ([chosen, seen], [values, { nulls }], groups, count) => {
    for (let i = 0; i < count; i++) {
      const group = groups[i];
      if (nulls?.[i] || (which === 'first' && seen.nulls[group] === 0)) continue;
      seen.set(group, i);
      setOrNull(chosen, values, group, i);
    }
  };
  return choice([type, INT], choose, withMarks);
}
