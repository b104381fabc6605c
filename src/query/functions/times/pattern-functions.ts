// Dates and times to and from text, by a pattern.

import { aliases } from '../../../base/aliases.js';
import { preview, SpillwayError } from '../../../base/errors.js';
import { floorDivide } from '../../../types/calendar.js';
import {
  DATE,
  type DataType,
  isTemporal,
  LOCAL_TIMESTAMP,
  LONG,
  STRING,
  TIMESTAMP,
  ZONED_TIMESTAMP,
} from '../../../types/data-type.js';
import { compilePattern } from '../../../types/date-patterns.js';
import { readingFor, zoneOf } from '../../../types/entries/timestamp.js';
import { millisOf, nanosOf } from '../../../types/nanos.js';
import { inSessionZone } from '../../../types/widening.js';
import { cellAt } from '../../../vectors/cells.js';
import { call, literal } from '../../logical/bound.js';
import type { Bound } from '../../logical/nodes.js';
import { castTo, implicitCast } from '../coercion.js';
import { type Clock, type FunctionTable, perRow, type ScalarFunction } from '../define.js';
import { lastResult } from '../evaluate/kernels.js';
import {
  numberRows,
  restAt,
  sessionCast,
  sessionInstant,
  sessionTimestamp,
  textArgument,
  timeFunction,
} from './define-time.js';
import { storeReading } from './time-casts.js';

const DEFAULT_PATTERN = literal('yyyy-MM-dd HH:mm:ss', STRING);

function misfit(text: string, pattern: string): SpillwayError {
  const { conflict } = compilePattern(pattern);
  const advice = conflict ?? 'Use try_to_timestamp to get null instead';
  return new SpillwayError('CAST_FAILED', `${preview(text)} does not fit the pattern ${preview(pattern)}. ${advice}.`);
}

const parse = numberRows((site, output) => {
  const [patternAt, zone] = [textArgument(site, 1, compilePattern), zoneOf(site.type)];
  const isLenient = site.name.startsWith('try_');
  return (args, row) => {
    const text = cellAt(args[0], STRING, row) as string;
    const reading = patternAt(args, row).read(text);
    const ms = reading ? storeReading(readingFor(site.type, reading), zone, output, row) : NaN;
    if (!Number.isNaN(ms)) return ms;
    if (isLenient) return null;
    throw misfit(text, cellAt(args[1], STRING, row) as string);
  };
});

/** to_date and its kin: a cast, or with a pattern, a parse. */
function parsing(result: DataType): ScalarFunction {
  return {
    arity: [1, 2],
    bind([value, pattern], name, clock) {
      const type = inSessionZone(result, clock?.timeZone);
      if (!pattern || isTemporal(value.type)) return sessionCast(value, result, name.startsWith('try_'), clock);
      const args = [value, pattern].map((arg) => implicitCast(arg, STRING, name));
      const hasZone = pattern.kind === 'literal' && /[VzOXxZ]/.test(String(pattern.value).replace(/'[^']*'/g, ''));
      const inSession = hasZone ? sessionInstant(clock) : sessionTimestamp(clock);
      return castTo(call(name, args, result === TIMESTAMP || result === DATE ? inSession : type, true), type);
    },
    compile: parse,
  };
}

const toTimestamp = parsing(TIMESTAMP);

/** Unlike unix_seconds, it rounds towards 1970. */
const unixTimestamp: ScalarFunction = {
  arity: [0, 2],
  bind([value, pattern = DEFAULT_PATTERN], name, clock) {
    if (!value) return literal(floorDivide(clock?.now ?? 0, 1000), LONG);
    const time = value.type.kind === 'timestamp' ? value : toTimestamp.bind([value, pattern], 'to_timestamp', clock);
    return call(name, [time], LONG, true);
  },
  compile: numberRows(() => ([time], row) => {
    const ms = time.values[row];
    return ms >= 0 ? floorDivide(ms, 1000) : 0 - floorDivide(-ms - Math.sign(restAt(time, row)), 1000);
  }),
  canThrow: false,
};

const dateFormat = timeFunction(
  [TIMESTAMP, STRING],
  STRING,
  perRow((site) => {
    const [patternOf, zone] = [lastResult(compilePattern), zoneOf(site.args[0].type)];
    return (cell: bigint, pattern: string) => patternOf(pattern).format(millisOf(cell), nanosOf(cell), zone);
  }),
);

const formatted = (value: Bound, pattern: Bound, clock?: Clock): Bound =>
  dateFormat.bind([value, pattern], 'date_format', clock);

const nameOfDate = (pattern: string): ScalarFunction => ({
  arity: [1, 1],
  bind: ([value], name) => formatted(implicitCast(value, DATE, name), literal(pattern, STRING)),
});

export const PATTERN_FUNCTIONS: FunctionTable = {
  ...aliases('to_date try_to_date', parsing(DATE)),
  ...aliases('to_timestamp try_to_timestamp', toTimestamp),
  to_timestamp_ltz: parsing(ZONED_TIMESTAMP),
  to_timestamp_ntz: parsing(LOCAL_TIMESTAMP),
  unix_timestamp: unixTimestamp,
  to_unix_timestamp: { ...unixTimestamp, arity: [1, 2] },
  date_format: dateFormat,
  dayname: nameOfDate('E'),
  monthname: nameOfDate('MMM'),
  from_unixtime: {
    arity: [1, 2],
    bind: ([seconds, pattern = DEFAULT_PATTERN], name, clock) =>
      formatted(castTo(implicitCast(seconds, LONG, name), sessionInstant(clock)), pattern, clock),
  },
};
