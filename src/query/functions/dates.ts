import { aliases } from '../../base/aliases.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { civilFromDays, MS_PER_DAY } from '../../types/calendar.js';
import { DATE, type DataType, DOUBLE, INT, isTemporal, LONG, STRING, TIMESTAMP } from '../../types/data-type.js';
import { compilePattern } from '../../types/date-patterns.js';
import { splitTimestamp } from '../../types/text-forms.js';
import type { IntervalExpr } from '../ast/syntax.js';
import { call, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';
import {
  addMonths,
  addMs,
  dayOf,
  dayOfYear,
  inRange,
  lastDay,
  makeDate,
  makeTimestamp,
  modulo,
  monthsBetween,
  nextDay,
  shiftMonths,
  truncate,
  unitOf,
  unitsBetween,
  weekday,
} from './calendar.js';
import { castTo, implicitCast, wrongType } from './coercion.js';
import { type FunctionTable, invalidQuery, perRow, type ScalarFunction, simple, typed } from './define.js';
import { lastResult } from './evaluate/kernels.js';
import { overDoubles } from './math.js';

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';

const ofDate = (run: (days: number) => number, result: DataType = INT): ScalarFunction =>
  typed([DATE], result, overDoubles(run));
const ofTime = (unit: number, count: number): ScalarFunction =>
  typed(
    [TIMESTAMP],
    INT,
    overDoubles((ms) => modulo(Math.floor(ms / unit), count)),
  );
const shiftDays = (sign: number): ScalarFunction =>
  typed(
    [DATE, INT],
    DATE,
    overDoubles((days, count) => inRange(days + sign * count, MS_PER_DAY)),
  );

const PARTS: FunctionTable = {
  year: ofDate((days) => civilFromDays(days).year),
  quarter: ofDate((days) => Math.ceil(civilFromDays(days).month / 3)),
  month: ofDate((days) => civilFromDays(days).month),
  ...aliases(
    'day dayofmonth',
    ofDate((days) => civilFromDays(days).day),
  ),
  dayofweek: ofDate((days) => modulo(days + 4, 7) + 1),
  weekday: ofDate(weekday),
  dayofyear: ofDate(dayOfYear),
  // A week belongs to the year of its Thursday.
  weekofyear: ofDate((days) => Math.ceil(dayOfYear(days - weekday(days) + 3) / 7)),
  hour: ofTime(3_600_000, 24),
  minute: ofTime(60_000, 60),
  second: ofTime(1000, 60),
};

const PART_NAMES = new Map(Object.entries({ dow: 'dayofweek', doy: 'dayofyear', week: 'weekofyear' }));

function extract([field, value]: readonly Bound[], name: string): Bound {
  const word = field.kind === 'literal' ? String(field.value).toLowerCase().replace(/s$/, '') : '';
  const part = PART_NAMES.get(word) ?? word;
  if (part === 'second') return call('extract', [implicitCast(value, TIMESTAMP, name)], DOUBLE, true);
  if (Object.hasOwn(PARTS, part)) return PARTS[part].bind([value], part);
  throw invalidQuery(`${name} takes YEAR, QUARTER, MONTH, WEEK, DAY, DOW, DOY, HOUR, MINUTE or SECOND.`);
}

/** to_date and its kin: a cast, or with a pattern, a parse. */
function parsing(type: DataType, defaultPattern?: string): ScalarFunction {
  return {
    arity: [1, 2],
    bind([value, pattern = defaultPattern === undefined ? undefined : literal(defaultPattern, STRING)], name) {
      if (!pattern || isTemporal(value.type)) return castTo(value, type, name.startsWith('try_'));
      return castTo(
        call(
          name,
          [value, pattern].map((arg) => implicitCast(arg, STRING, name)),
          TIMESTAMP,
          true,
        ),
        type,
      );
    },
    compile: perRow(({ name }) => {
      const patternOf = lastResult(compilePattern);
      return (text: string, pattern: string) => {
        const ms = patternOf(pattern).parse(text);
        if (ms !== undefined || name.startsWith('try_')) return ms;
        const message = `${preview(text)} does not fit the pattern ${preview(pattern)}.`;
        throw new SpillwayError('CAST_FAILED', `${message} Use try_to_timestamp to get null instead.`);
      };
    }),
  };
}

const dateFormat = typed(
  [TIMESTAMP, STRING],
  STRING,
  perRow(() => {
    const patternOf = lastResult(compilePattern);
    return (ms: number, pattern: string) => patternOf(pattern).format(ms);
  }),
);
const formatted = (value: Bound, pattern: Bound): Bound => dateFormat.bind([value, pattern], 'date_format');
const unixTime = parsing(TIMESTAMP, DEFAULT_PATTERN);

/** `value` plus an interval, or minus it if `sign` is -1. */
export function addInterval(value: Bound, { months, ms, wholeDays }: IntervalExpr, sign: number): Bound {
  if (!isTemporal(value.type) && value.type.kind !== 'string')
    throw wrongType('INTERVAL', 'a date or a timestamp', value);
  const amounts = [months, ms].map((amount) => literal(sign * amount, DOUBLE));
  const shifted = call('+interval', [castTo(value, TIMESTAMP), ...amounts], TIMESTAMP);
  return value.type.kind === 'date' && !wholeDays ? shifted : castTo(shifted, value.type);
}

export const DATES: FunctionTable = {
  ...PARTS,
  ...aliases('extract date_part datepart', {
    arity: [2, 2],
    bind: extract,
    compile: overDoubles((ms) => (splitTimestamp(ms)[1] % 6e7) / 1e6),
  }),
  ...aliases('date_add dateadd', shiftDays(1)),
  date_sub: shiftDays(-1),
  ...aliases(
    'datediff date_diff',
    typed(
      [DATE, DATE],
      INT,
      overDoubles((to, from) => to - from),
    ),
  ),
  add_months: typed([DATE, INT], DATE, overDoubles(addMonths)),
  months_between: simple([TIMESTAMP, TIMESTAMP, { kind: 'boolean' }], DOUBLE, monthsBetween, 2),
  last_day: ofDate(lastDay, DATE),
  make_date: simple([INT, INT, INT], DATE, makeDate),
  make_timestamp: simple([INT, INT, INT, INT, INT, DOUBLE], TIMESTAMP, makeTimestamp),
  next_day: simple([DATE, STRING], DATE, nextDay),
  trunc: simple([DATE, STRING], DATE, (days: number, unit: string) => {
    const ms = truncate(unit, days * MS_PER_DAY, 7 * MS_PER_DAY);
    return ms === null ? null : dayOf(ms);
  }),
  date_trunc: simple([STRING, TIMESTAMP], TIMESTAMP, truncate),
  '+interval': simple([TIMESTAMP, DOUBLE, DOUBLE], TIMESTAMP, (ms: number, months: number, amount: number) =>
    addMs(months === 0 ? ms : shiftMonths(ms, months), amount),
  ),
  timestampadd: simple([STRING, LONG, TIMESTAMP], TIMESTAMP, (name: string, count: number | bigint, ms: number) => {
    const unit = unitOf(name);
    return addMs(shiftMonths(ms, unit.months * Number(count)), unit.ms * Number(count));
  }),
  timestampdiff: simple([STRING, TIMESTAMP, TIMESTAMP], LONG, unitsBetween),
  ...aliases('to_date try_to_date', parsing(DATE)),
  ...aliases('to_timestamp try_to_timestamp', parsing(TIMESTAMP)),
  ...aliases('unix_timestamp to_unix_timestamp', {
    ...unixTime,
    bind: (args, name) => castTo(castTo(unixTime.bind(args, name), DOUBLE), LONG),
  }),
  ...aliases('current_date curdate', { arity: [0, 0], bind: (_, __, now = 0) => literal(dayOf(now), DATE) }),
  ...aliases('current_timestamp now', { arity: [0, 0], bind: (_, __, now) => literal(now, TIMESTAMP) }),
  date_format: dateFormat,
  dayname: { arity: [1, 1], bind: ([value]) => formatted(value, literal('E', STRING)) },
  monthname: { arity: [1, 1], bind: ([value]) => formatted(value, literal('MMM', STRING)) },
  from_unixtime: {
    arity: [1, 2],
    bind: ([seconds, pattern = literal(DEFAULT_PATTERN, STRING)], name) =>
      formatted(castTo(implicitCast(seconds, LONG, name), TIMESTAMP), pattern),
  },
  timestamp_seconds: {
    arity: [1, 1],
    bind: ([seconds], name) => castTo(implicitCast(seconds, DOUBLE, name), TIMESTAMP),
  },
  timestamp_millis: typed(
    [LONG],
    TIMESTAMP,
    overDoubles((ms) => inRange(ms)),
  ),
  unix_seconds: typed(
    [TIMESTAMP],
    LONG,
    overDoubles((ms) => Math.floor(ms / 1000)),
  ),
  unix_millis: typed([TIMESTAMP], LONG, overDoubles(Math.floor)),
  unix_date: ofDate((days) => days),
};
