import { MS_PER_DAY } from '../../types/calendar.js';
import { DOUBLE, isTemporal, TIMESTAMP } from '../../types/data-type.js';
import { zoneOf } from '../../types/entries/timestamp.js';
import { joinNanos, millisOf, nanosOf } from '../../types/nanos.js';
import type { IntervalExpr } from '../ast/syntax.js';
import { call, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';
import { castTo, wrongType } from './coercion.js';
import type { Clock, FunctionTable } from './define.js';
import { perRow, typed } from './define.js';
import { addOnCalendar } from './times/date-math.js';
import { asTimestamp } from './times/define-time.js';
import { TIME_FIELDS } from './times/fields.js';
import { TIME_MAKERS } from './times/making.js';
import { PATTERN_FUNCTIONS } from './times/pattern-functions.js';
import { TIME_SHIFTS } from './times/shifts.js';
import { ZONE_SHIFTS } from './times/zone-shifts.js';

/** `value` plus an interval, or minus it if `sign` is -1. */
export function addInterval(value: Bound, { months, ms, wholeDays }: IntervalExpr, sign: number, clock: Clock): Bound {
  if (!isTemporal(value.type) && value.type.kind !== 'string')
    throw wrongType('INTERVAL', 'a date or a timestamp', value);
  const time = asTimestamp(value, 'INTERVAL', clock);
  const amounts = [months, ms].map((amount) => literal(sign * amount, DOUBLE));
  const shifted = call('+interval', [time, ...amounts], time.type);
  return value.type.kind === 'date' && !wholeDays ? shifted : castTo(shifted, value.type);
}

const addAmounts = perRow((site) => (cell: bigint, months: number, ms: number) => {
  const days = Math.trunc(ms / MS_PER_DAY);
  const moved = addOnCalendar(millisOf(cell), months, days, zoneOf(site.type));
  return joinNanos(moved, nanosOf(cell) + Math.round((ms - days * MS_PER_DAY) * 1e6));
});

export const DATES: FunctionTable = {
  ...TIME_FIELDS,
  ...TIME_SHIFTS,
  ...TIME_MAKERS,
  ...ZONE_SHIFTS,
  ...PATTERN_FUNCTIONS,
  '+interval': typed([TIMESTAMP, DOUBLE, DOUBLE], TIMESTAMP, addAmounts),
};
