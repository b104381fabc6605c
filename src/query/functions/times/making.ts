// Dates and times from numbers and from the clock, and back to numbers since 1970.

import { aliases } from '../../../base/aliases.js';
import { badArgument } from '../../../base/errors.js';
import { dayOf, floorDivide, MS_PER_DAY } from '../../../types/calendar.js';
import {
  DATE,
  type DataType,
  DOUBLE,
  INT,
  LOCAL_TIMESTAMP,
  LONG,
  STRING,
  TIMESTAMP,
  ZONED_TIMESTAMP,
} from '../../../types/data-type.js';
import { zoneOf } from '../../../types/entries/timestamp.js';
import { fitsLong, narrowLong, overflow, type Whole } from '../../../types/longs.js';
import { joinNanos, wholeUnits } from '../../../types/nanos.js';
import { zoneNamed } from '../../../types/time-zones.js';
import { call, describeBound, literal } from '../../logical/bound.js';
import { asNumber, castTo } from '../coercion.js';
import type { Clock } from '../define.js';
import { type FunctionTable, perRow, type ScalarFunction, simple, typed } from '../define.js';
import { overDoubles } from '../math.js';
import { inRange, makeDate } from './date-math.js';
import { nullIfTried, numberRows, type RowNumber, sessionInstant, textArgument, timeFunction } from './define-time.js';
import { storeReading } from './time-casts.js';

const fromFields = numberRows((site, output) => {
  const own = zoneOf(site.type);
  const zoneAt = site.args.length > 6 ? textArgument(site, 6, zoneNamed) : () => own;
  const compute: RowNumber = (args, row) => {
    const days = makeDate(args[0].values[row], args[1].values[row], args[2].values[row]);
    const [hour, minute, second] = [args[3].values[row], args[4].values[row], args[5].values[row]];
    if (!(hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second <= 60))
      throw badArgument(`There is no time of day with hour ${hour}, minute ${minute} and second ${second}.`);
    const whole = Math.floor(second);
    const local = days * MS_PER_DAY + ((hour * 60 + minute) * 60 + whole) * 1000;
    const reading = { local, nanos: Math.round((second - whole) * 1e9), zone: zoneAt(args, row) };
    return inRange(storeReading(reading, own, output, row));
  };
  return nullIfTried(site, compute);
});

function making(name: string, result: DataType): FunctionTable {
  const params = [INT, INT, INT, INT, INT, DOUBLE, ...(result === LOCAL_TIMESTAMP ? [] : [STRING])];
  const inSession = timeFunction(params, result, fromFields, 6);
  const inZone = timeFunction(params, ZONED_TIMESTAMP, fromFields);
  const bind: ScalarFunction['bind'] = (args, ...rest) => (args.length > 6 ? inZone : inSession).bind(args, ...rest);
  return aliases(`${name} try_${name}`, { ...inSession, bind });
}

/** `unit` is in nanoseconds. */
function fromCount(unit: bigint): ScalarFunction {
  const compile = perRow(() => (count: Whole) => {
    inRange(Number(count), Number(unit) / 1e6);
    return BigInt(count) * unit;
  });
  return timeFunction([LONG], ZONED_TIMESTAMP, compile);
}

function toCount(unit: bigint): ScalarFunction {
  const compile = perRow((site) => (cell: bigint) => {
    const count = wholeUnits(cell, unit);
    if (fitsLong(count)) return narrowLong(count);
    throw overflow(describeBound(site), 'bigint', 'Use a longer unit.');
  });
  return timeFunction([TIMESTAMP], LONG, compile);
}

/** As in Spark, NaN and the infinities give null, where a cast refuses them. */
const timestampSeconds: ScalarFunction = {
  arity: [1, 1],
  bind([given], name, clock) {
    const seconds = asNumber(given, name);
    return castTo(
      seconds.type.kind === 'double' ? call(name, [seconds], DOUBLE, true) : seconds,
      sessionInstant(clock),
    );
  },
  compile: overDoubles((seconds) => (Number.isFinite(seconds) ? seconds : null)),
};

const constant = (bind: ScalarFunction['bind']): ScalarFunction => ({ arity: [0, 0], bind });
const localNow = ({ now, timeZone }: Clock = { now: 0 }): number => zoneNamed(timeZone).toLocal(now);
const infallible = (definition: ScalarFunction): ScalarFunction => ({ ...definition, canThrow: false });

export const TIME_MAKERS: FunctionTable = {
  ...aliases(
    'current_date curdate',
    constant((_, __, clock) => literal(dayOf(localNow(clock)), DATE)),
  ),
  ...aliases(
    'current_timestamp now',
    constant((_, __, clock) => literal(joinNanos(clock?.now ?? 0, 0), sessionInstant(clock))),
  ),
  localtimestamp: constant((_, __, clock) => literal(joinNanos(localNow(clock), 0), LOCAL_TIMESTAMP)),
  current_timezone: constant((_, __, clock) => literal(clock?.timeZone ?? 'UTC', STRING)),
  make_date: simple([INT, INT, INT], DATE, makeDate),
  ...making('make_timestamp', TIMESTAMP),
  ...making('make_timestamp_ltz', ZONED_TIMESTAMP),
  ...making('make_timestamp_ntz', LOCAL_TIMESTAMP),
  date_from_unix_date: typed(
    [INT],
    DATE,
    overDoubles((days) => inRange(days, MS_PER_DAY)),
  ),
  timestamp_seconds: timestampSeconds,
  timestamp_millis: timeFunction(
    [LONG],
    ZONED_TIMESTAMP,
    overDoubles((ms) => inRange(ms)),
  ),
  timestamp_micros: fromCount(1000n),
  timestamp_nanos: fromCount(1n),
  unix_date: infallible(
    typed(
      [DATE],
      INT,
      overDoubles((days) => days),
    ),
  ),
  unix_seconds: infallible(
    timeFunction(
      [TIMESTAMP],
      LONG,
      overDoubles((ms) => floorDivide(ms, 1000)),
    ),
  ),
  unix_millis: timeFunction(
    [TIMESTAMP],
    LONG,
    overDoubles((ms) => inRange(ms)),
  ),
  unix_micros: toCount(1000n),
  unix_nanos: toCount(1n),
};
