// The fields of dates and times.

import { aliases } from '../../../base/aliases.js';
import { civilFromDays, dayOfYear, floorDivide, modulo, weekdayOf } from '../../../types/calendar.js';
import { DATE, DOUBLE, INT, TIMESTAMP } from '../../../types/data-type.js';
import { zoneOf } from '../../../types/entries/timestamp.js';
import { call, literal } from '../../logical/bound.js';
import type { Bound } from '../../logical/nodes.js';
import { implicitCast } from '../coercion.js';
import { type Clock, type FunctionTable, invalidQuery, type ScalarFunction, typed } from '../define.js';
import { overDoubles } from '../math.js';
import { asTimestamp, numberRows, restAt, timeFunction } from './define-time.js';
import { intervalField } from './interval-functions.js';

const ofDate = (run: (days: number) => number): ScalarFunction => ({
  ...typed([DATE], INT, overDoubles(run)),
  canThrow: false,
});

function ofTime(unitMs: number, count: number): ScalarFunction {
  const compile = numberRows((site) => {
    const zone = zoneOf(site.args[0].type);
    return (args, row) => modulo(floorDivide(zone.toLocal(args[0].values[row]), unitMs), count);
  });
  return { ...timeFunction([TIMESTAMP], INT, compile), canThrow: false };
}

/** A week belongs to the year of its Thursday. */
const thursdayOf = (days: number): number => days - weekdayOf(days) + 3;

const PARTS: FunctionTable = {
  year: ofDate((days) => civilFromDays(days).year),
  quarter: ofDate((days) => Math.ceil(civilFromDays(days).month / 3)),
  month: ofDate((days) => civilFromDays(days).month),
  ...aliases(
    'day dayofmonth',
    ofDate((days) => civilFromDays(days).day),
  ),
  dayofweek: ofDate((days) => modulo(days + 4, 7) + 1),
  weekday: ofDate(weekdayOf),
  dayofyear: ofDate(dayOfYear),
  weekofyear: ofDate((days) => Math.ceil(dayOfYear(thursdayOf(days)) / 7)),
  hour: ofTime(3_600_000, 24),
  minute: ofTime(60_000, 60),
  second: ofTime(1000, 60),
};

const FIELD_NAMES = new Map(
  Object.entries({
    ...aliases('y yr', 'year'),
    qtr: 'quarter',
    mon: 'month',
    ...aliases('w week', 'weekofyear'),
    d: 'day',
    dow: 'dayofweek',
    dow_iso: 'dayofweek_iso',
    doy: 'dayofyear',
    ...aliases('h hr', 'hour'),
    ...aliases('m min', 'minute'),
    ...aliases('s sec', 'second'),
  }),
);

function extract([field, value]: readonly Bound[], name: string, clock?: Clock): Bound {
  if (field.kind === 'literal' && field.value === null) return literal(null, DOUBLE);
  const word =
    field.kind === 'literal'
      ? String(field.value)
          .toLowerCase()
          .replace(/(?<=..)s$/, '')
      : '';
  const part = FIELD_NAMES.get(word) ?? word;
  if (value.type.kind === 'interval') return intervalField(part, value, value.type);
  if (part === 'second') return call('extract', [asTimestamp(value, name, clock)], DOUBLE, true);
  if (Object.hasOwn(PARTS, part)) return PARTS[part].bind([value], part, clock);
  if (part === 'yearofweek' || part === 'dayofweek_iso')
    return call(`(${part})`, [implicitCast(value, DATE, name)], INT, true);
  throw invalidQuery(
    `${name} takes YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY, DOW, DOW_ISO, DOY, HOUR, MINUTE or SECOND.`,
  );
}

/** With their fraction. */
const seconds = numberRows((site) => {
  const zone = zoneOf(site.args[0].type);
  return ([time], row) => (modulo(zone.toLocal(time.values[row]), 60_000) * 1e6 + restAt(time, row)) / 1e9;
});

export const TIME_FIELDS: FunctionTable = {
  ...PARTS,
  ...aliases('extract date_part datepart', { arity: [2, 2], bind: extract, compile: seconds, canThrow: false }),
  '(yearofweek)': ofDate((days) => civilFromDays(thursdayOf(days)).year),
  '(dayofweek_iso)': ofDate((days) => weekdayOf(days) + 1),
};
