// The exact sum and mean of intervals.
import { dayOf, MS_PER_DAY } from '../types/calendar.js';
import type { IntervalType } from '../types/data-type.js';
import { roundedQuotient } from '../types/decimals.js';
import { countsMonths, intervalCell } from '../types/intervals.js';
import { overflow } from '../types/longs.js';
import { NANOS_PER_DAY } from '../types/nanos.js';
import { typeName } from '../types/type-names.js';
import { vectorOfCells } from '../vectors/cells.js';
import type { Aggregator } from './aggregator.js';
import { numberAggregator } from './number-states.js';

// A state is the count; the whole days or months; the nanoseconds left over; and whether any value had nanoseconds.
const WHOLE = 1;
const NANOS = 2;
const IS_FINE = 3;
const DAY = Number(NANOS_PER_DAY);

function addTo(state: Float64Array, at: number, count: number, whole: number, nanos: number, isFine: boolean): void {
  const carries = state[at + NANOS] + nanos >= DAY;
  state[at] += count;
  state[at + WHOLE] += whole + Number(carries);
  state[at + NANOS] += carries ? nanos - DAY : nanos;
  if (isFine) state[at + IS_FINE] = 1;
}

/** `name` is shown if the sum does not fit its type. A mean is rounded to microseconds, unless a value had less. */
export function intervalTotal(type: IntervalType, wanted: 'sum' | 'mean', name: string): Aggregator {
  const isMonths = countsMonths(type);
  const resultAt = (state: Float64Array, at: number): number | bigint | null => {
    if (state[at] === 0) return null;
    const total = BigInt(state[at + WHOLE]) * (isMonths ? 1n : NANOS_PER_DAY) + BigInt(state[at + NANOS]);
    const grain = isMonths || state[at + IS_FINE] ? 1n : 1000n;
    const cell = intervalCell(
      wanted === 'sum' ? total : grain * roundedQuotient(total, grain * BigInt(state[at])),
      type,
    );
    if (cell === undefined) throw overflow(name, typeName(type), 'Cast its argument to a number.');
    return cell;
  };
  return numberAggregator({
    width: 4,
    add(state, [{ values, rest, nulls }], groups, count, stride) {
      for (let i = 0; i < count; i++) {
        if (nulls?.[i]) continue;
        const whole = isMonths ? values[i] : dayOf(values[i]);
        const nanos = isMonths ? 0 : (values[i] - whole * MS_PER_DAY) * 1e6 + (rest ? rest[i] : 0);
        addTo(state, groups[i] * stride, 1, whole, nanos, rest !== null && rest[i] % 1000 !== 0);
      }
    },
    merge(state, [counts, wholes, nanos, isFine], groups, count, stride) {
      for (let i = 0; i < count; i++) addTo(state, groups[i] * stride, counts[i], wholes[i], nanos[i], isFine[i] !== 0);
    },
    results: () => (state, count, stride) =>
      vectorOfCells(
        Array.from({ length: count }, (_, i) => resultAt(state, i * stride)),
        type,
      ),
  });
}
