// Moving and truncating dates and times, and the distance between two.

import { aliases } from '../../../base/aliases.js';
import { badArgument, preview } from '../../../base/errors.js';
import { civilFromDays, dayOf, MS_PER_DAY, modulo, weekdayOf } from '../../../types/calendar.js';
import { BOOLEAN, DATE, DOUBLE, INT, LONG, STRING, TIMESTAMP } from '../../../types/data-type.js';
import { zoneOf } from '../../../types/entries/timestamp.js';
import { fitsLong, overflow } from '../../../types/longs.js';
import { joinNanos, millisOf, nanosOf } from '../../../types/nanos.js';
import type { TimeZone } from '../../../types/time-zones.js';
import { longAt } from '../../../vectors/cells.js';
import { describeBound } from '../../logical/bound.js';
import { type FunctionTable, type ScalarFunction, typed } from '../define.js';
import { overDoubles, roundDouble } from '../math.js';
import {
  addMonths,
  addOnCalendar,
  firstOfMonths,
  inRange,
  lastDay,
  monthsApart,
  nextWeekday,
  secondsInto,
  weekdayNamed,
} from './date-math.js';
import { numberRows, restAt, textArgument, timeFunction } from './define-time.js';

/** So many of one of these. Months and days go by the calendar, and the others by the time that passes. */
interface Unit {
  readonly of: 'months' | 'days' | 'ms' | 'nanos';
  readonly size: number;
}

const UNITS = new Map<string, Unit>(
  Object.entries<Unit>({
    ...aliases<Unit>('year yyyy yy', { of: 'months', size: 12 }),
    quarter: { of: 'months', size: 3 },
    ...aliases<Unit>('month mon mm', { of: 'months', size: 1 }),
    week: { of: 'days', size: 7 },
    ...aliases<Unit>('day dd', { of: 'days', size: 1 }),
    hour: { of: 'ms', size: 3_600_000 },
    minute: { of: 'ms', size: 60_000 },
    second: { of: 'ms', size: 1000 },
    millisecond: { of: 'ms', size: 1 },
    microsecond: { of: 'nanos', size: 1000 },
    nanosecond: { of: 'nanos', size: 1 },
  }),
);

const findUnit = (name: string): Unit | undefined => UNITS.get(name.toLowerCase());

function unitNamed(name: string): Unit {
  const unit = findUnit(name.replace(/^dayofyear$/i, 'day'));
  if (unit) return unit;
  const units = 'YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND or NANOSECOND';
  throw badArgument(`${preview(name)} is not a unit of time. Use ${units}.`);
}

/** Weeks start on Monday. */
const firstDay = (days: number, { of, size }: Unit): number =>
  of === 'months' ? firstOfMonths(days, size) : days - weekdayOf(days);

const isOverADay = ({ of, size }: Unit): boolean => of === 'months' || (of === 'days' && size > 1);

function truncate(ms: number, unit: Unit, zone: TimeZone): number {
  const offset = zone.offsetAt(ms);
  if (isOverADay(unit)) return zone.toInstant(firstDay(dayOf(ms + offset), unit) * MS_PER_DAY);
  return zone.toInstant(ms + offset - modulo(ms + offset, unit.of === 'days' ? MS_PER_DAY : unit.size), offset);
}

const truncateTime = numberRows((site, output) => {
  const [unitAt, zone] = [textArgument(site, 0, findUnit), zoneOf(site.type)];
  return (args, row) => {
    const unit = unitAt(args, row);
    if (!unit) return null;
    if (unit.of !== 'nanos') return truncate(args[1].values[row], unit, zone);
    output.setRest(row, restAt(args[1], row) - (restAt(args[1], row) % unit.size));
    return args[1].values[row];
  };
});

const truncateDate = numberRows((site) => {
  const unitAt = textArgument(site, 1, findUnit);
  return (args, row) => {
    const unit = unitAt(args, row);
    return unit && isOverADay(unit) ? firstDay(args[0].values[row], unit) : null;
  };
});

const addUnits = numberRows((site, output) => {
  const [unitAt, zone] = [textArgument(site, 0, unitNamed), zoneOf(site.type)];
  return (args, row) => {
    const { of, size } = unitAt(args, row);
    const ms = args[2].values[row];
    if (of === 'nanos') {
      const cell = joinNanos(ms, restAt(args[2], row)) + BigInt(longAt(args[1], row)) * BigInt(size);
      output.setRest(row, nanosOf(cell));
      return inRange(millisOf(cell));
    }
    const amount = args[1].values[row] * size;
    output.setRest(row, restAt(args[2], row));
    if (of === 'ms') return inRange(ms + amount);
    return addOnCalendar(ms, of === 'months' ? amount : 0, of === 'days' ? amount : 0, zone);
  };
});

const intoMonth = (local: number): number =>
  (civilFromDays(dayOf(local)).day - 1) * MS_PER_DAY + modulo(local, MS_PER_DAY);

/** `nanos` is how many more the second time has than the first. */
function wholeMonths(from: number, to: number, nanos: number): number {
  const months = monthsApart(dayOf(from), dayOf(to));
  const isShort = Math.sign(intoMonth(to) - intoMonth(from) || nanos) === -Math.sign(months);
  return isShort ? months - Math.sign(months) : months;
}

/** As in Spark, it is the distance between what the clocks show. */
const unitsBetween = numberRows((site, output) => {
  const unitAt = textArgument(site, 0, unitNamed);
  const [, fromZone, toZone] = site.args.map(({ type }) => zoneOf(type));
  return (args, row) => {
    const { of, size } = unitAt(args, row);
    const from = fromZone.toLocal(args[1].values[row]);
    const to = toZone.toLocal(args[2].values[row]);
    const nanos = restAt(args[2], row) - restAt(args[1], row);
    if (of === 'months') return Math.trunc(wholeMonths(from, to, nanos) / size) + 0;
    const unitMs = of === 'days' ? size * MS_PER_DAY : size;
    if (of !== 'nanos' && Number.isSafeInteger(to - from)) {
      const ms = to - from - (nanos * (to - from) < 0 ? Math.sign(to - from) : 0);
      return (ms - (ms % unitMs)) / unitMs;
    }
    const count = (joinNanos(to, nanos) - joinNanos(from, 0)) / BigInt(of === 'nanos' ? size : unitMs * 1e6);
    if (!fitsLong(count)) throw overflow(describeBound(site), 'bigint', 'Use a longer unit.');
    output.set(row, count);
    return Number(count);
  };
});

const monthsBetween = numberRows((site) => {
  const [toZone, fromZone] = site.args.map(({ type }) => zoneOf(type));
  return ([later, earlier, rounds], row) => {
    const to = dayOf(toZone.toLocal(later.values[row]));
    const from = dayOf(fromZone.toLocal(earlier.values[row]));
    const days = civilFromDays(to).day - civilFromDays(from).day;
    if (days === 0 || (lastDay(from) === from && lastDay(to) === to)) return monthsApart(from, to);
    const seconds = secondsInto(to, later.values[row], toZone) - secondsInto(from, earlier.values[row], fromZone);
    const exact = monthsApart(from, to) + (days * 86_400 + seconds) / (31 * 86_400);
    return rounds?.values[row] === 0 ? exact : roundDouble(exact, 8, false);
  };
});

const nextDay = numberRows((site) => {
  const weekdayAt = textArgument(site, 1, weekdayNamed);
  return (args, row) => nextWeekday(args[0].values[row], weekdayAt(args, row));
});

const shiftDays = (sign: number): ScalarFunction =>
  typed(
    [DATE, INT],
    DATE,
    overDoubles((days, count) => inRange(days + sign * count, MS_PER_DAY)),
  );

const timestampAdd = timeFunction([STRING, LONG, TIMESTAMP], TIMESTAMP, addUnits);
const timestampDiff = timeFunction([STRING, TIMESTAMP, TIMESTAMP], LONG, unitsBetween);

/** With a unit before its two arguments, a function of days is one of timestamps. */
function orWithUnit(ofDays: ScalarFunction, withUnit: ScalarFunction, otherName: string): ScalarFunction {
  return {
    ...ofDays,
    arity: [2, 3],
    bind: (args, name, clock) => (args.length === 3 ? withUnit.bind(args, otherName, clock) : ofDays.bind(args, name)),
  };
}

const daysBetween = typed(
  [DATE, DATE],
  INT,
  overDoubles((to, from) => to - from),
);

export const TIME_SHIFTS: FunctionTable = {
  ...aliases('date_add dateadd', orWithUnit(shiftDays(1), timestampAdd, 'timestampadd')),
  date_sub: shiftDays(-1),
  ...aliases('datediff date_diff', orWithUnit({ ...daysBetween, canThrow: false }, timestampDiff, 'timestampdiff')),
  add_months: typed([DATE, INT], DATE, overDoubles(addMonths)),
  months_between: { ...timeFunction([TIMESTAMP, TIMESTAMP, BOOLEAN], DOUBLE, monthsBetween, 2), canThrow: false },
  last_day: { ...typed([DATE], DATE, overDoubles(lastDay)), canThrow: false },
  next_day: typed([DATE, STRING], DATE, nextDay),
  trunc: { ...typed([DATE, STRING], DATE, truncateDate), canThrow: false },
  date_trunc: { ...timeFunction([STRING, TIMESTAMP], TIMESTAMP, truncateTime), canThrow: false },
  timestampadd: timestampAdd,
  ...aliases('timestampdiff timediff', timestampDiff),
};
