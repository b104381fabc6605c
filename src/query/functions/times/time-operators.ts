// What `+`, `-`, `*`, `/` and their kin mean for dates, timestamps and intervals.
import { aliases } from '../../../base/aliases.js';
import { mismatch } from '../../../base/errors.js';
import { MAX_MS, MS_PER_DAY } from '../../../types/calendar.js';
import {
  DATE,
  type DataType,
  DOUBLE,
  INT,
  type IntervalType,
  isIntegral,
  isTemporal,
  LONG,
} from '../../../types/data-type.js';
import { zoneOf } from '../../../types/entries/timestamp.js';
import { countsMonths, DAY_TIME, YEAR_MONTH } from '../../../types/intervals.js';
import { overflow } from '../../../types/longs.js';
import { typeName } from '../../../types/type-names.js';
import { call, describeBound } from '../../logical/bound.js';
import type { Bound } from '../../logical/nodes.js';
import { asNumber, castTo, commonType, wrongType } from '../coercion.js';
import type { Clock, FunctionTable, ScalarFunction } from '../define.js';
import type { Compiler } from '../evaluate/kernels.js';
import { addMonths, addOnCalendar, inRange } from './date-math.js';
import { asTimestamp, nullIfTried, numberRows, type RowNumber, restAt } from './define-time.js';
import {
  intervalNegation,
  intervalQuotient,
  intervalScaling,
  intervalSign,
  intervalSize,
  intervalSum,
} from './interval-functions.js';

const DAYS: IntervalType = { kind: 'interval', start: 'day', end: 'day' };
const NANOS_IN_MS = 1e6;

const isInterval = ({ type }: Bound): boolean => type.kind === 'interval';
const isTimeLike = (value: Bound): boolean => isInterval(value) || isTemporal(value.type);
const isMonths = (type: DataType): boolean => type.kind === 'interval' && countsMonths(type);

const shiftDate = (sign: number): Compiler =>
  numberRows((site) => {
    const { type } = site.args[1];
    const unit = type.kind === 'interval' ? MS_PER_DAY : 1;
    const byMonths: RowNumber = ([date, by], row) => addMonths(date.values[row], sign * by.values[row]);
    const byDays: RowNumber = ([date, by], row) =>
      inRange(date.values[row] + (sign * by.values[row]) / unit, MS_PER_DAY);
    return nullIfTried(site, isMonths(type) ? byMonths : byDays);
  });

/** As in Spark, an interval's whole days go by the calendar, and what is left by the time that passes. */
const shiftTime = (sign: number): Compiler =>
  numberRows((site, output) => {
    const [zone, byMonths] = [zoneOf(site.type), isMonths(site.args[1].type)];
    return nullIfTried(site, (args, row) => {
      const [time, by] = [args[0].values[row], args[1].values[row]];
      const nanos = restAt(args[0], row) + sign * restAt(args[1], row);
      const carried = Math.floor(nanos / NANOS_IN_MS);
      output.setRest(row, nanos - carried * NANOS_IN_MS);
      if (byMonths) return addOnCalendar(time, sign * by, 0, zone);
      if (zone.fixed !== undefined) return inRange(time + sign * by + carried);
      const days = Math.trunc((by < 0 && restAt(args[1], row) > 0 ? by + 1 : by) / MS_PER_DAY);
      return inRange(addOnCalendar(time, 0, sign * days, zone) + sign * (by - days * MS_PER_DAY) + carried);
    });
  });

/** As in Spark, it is the distance between what the clocks show. */
const distance = numberRows((site, output) => {
  const { type } = site.args[0];
  const [zone, unit] = [zoneOf(type), type.kind === 'date' ? MS_PER_DAY : 1];
  return nullIfTried(site, (args, row) => {
    const nanos = restAt(args[0], row) - restAt(args[1], row);
    const ms = (zone.toLocal(args[0].values[row]) - zone.toLocal(args[1].values[row])) * unit - Number(nanos < 0);
    if (Math.abs(ms) > MAX_MS) throw overflow(describeBound(site), typeName(site.type), 'Use timestampdiff.');
    output.setRest(row, nanos < 0 ? nanos + NANOS_IN_MS : nanos);
    return ms;
  });
});

const operation = (name: string, args: readonly Bound[], type: DataType): Bound =>
  call(name, args, type, name.startsWith('try_') || undefined);

function alike(args: readonly Bound[], name: string): Bound[] {
  const type = commonType(args, name);
  return args.map((arg) => castTo(arg, type));
}

/** Text is shifted as a timestamp, and stays text. A date becomes a timestamp if the interval has hours or less. */
function shifted(name: string, value: Bound, by: Bound, type: IntervalType, clock?: Clock): Bound {
  if (value.type.kind === 'date' && (countsMonths(type) || type.end === 'day'))
    return operation(name, [value, by], DATE);
  if (!isTemporal(value.type) && value.type.kind !== 'string')
    throw wrongType(name, 'a date, a timestamp or an interval', value);
  const time = asTimestamp(value, name, clock);
  const result = operation(name, [time, by], time.type);
  return value.type.kind === 'string' ? castTo(result, value.type) : result;
}

function sum(sign: 1 | -1): ScalarFunction {
  const [ofDate, ofTime, ofIntervals] = [shiftDate(sign), shiftTime(sign), intervalSum(sign)];
  return {
    arity: [2, 2],
    bind(args, name, clock) {
      const isReversed = sign === 1 && (isInterval(args[0]) || !isTimeLike(args[0])) && !isInterval(args[1]);
      const [a, b] = isReversed ? args.toReversed() : args;
      if (args.every((arg) => isInterval(arg) || arg.type.kind === 'null'))
        return operation(name, alike(args, name), commonType(args, name));
      if (b.type.kind === 'interval') return shifted(name, a, b, b.type, clock);
      if (a.type.kind === 'date' && (isIntegral(b.type) || (sign === 1 && b.type.kind === 'null')))
        return operation(
          name.startsWith('try_') ? name : sign === 1 ? 'date_add' : 'date_sub',
          [a, castTo(b, INT)],
          DATE,
        );
      if (sign === 1 && b.type.kind === 'null') return castTo(b, a.type);
      if (
        sign === 1 ||
        isInterval(a) ||
        !args.every(({ type }) => isTemporal(type) || ['string', 'null'].includes(type.kind))
      ) {
        const [first, second] = args.map(({ type }) => typeName(type).toUpperCase());
        throw mismatch(
          `${name} does not take ${first} and ${second}. Move a time by an interval, such as INTERVAL 90 MINUTES.`,
        );
      }
      const times = alike(args, name);
      return operation(name, times, times[0].type.kind === 'date' ? DAYS : DAY_TIME);
    },
    compile(site, args) {
      const compile =
        site.type.kind === 'date'
          ? ofDate
          : site.type.kind === 'timestamp'
            ? ofTime
            : isInterval(site.args[0])
              ? ofIntervals
              : distance;
      return compile(site, args);
    },
  };
}

function intervalOperand(value: Bound, name: string): Bound {
  if (isInterval(value)) return value;
  throw wrongType(name, 'numbers or an interval', value);
}

function scaling(divides: boolean): ScalarFunction {
  return {
    arity: [2, 2],
    bind(args, name) {
      const [value, by] = !divides && isTimeLike(args[1]) ? args.toReversed() : args;
      const number = asNumber(by, name);
      return operation(name, [intervalOperand(value, name), number], isMonths(value.type) ? YEAR_MONTH : DAY_TIME);
    },
    compile: intervalScaling(divides),
  };
}

const ofInterval = (compile: Compiler, result?: DataType): ScalarFunction => ({
  arity: [1, 1],
  bind: ([value], name) => operation(name, [intervalOperand(value, name.replace('unary', ''))], result ?? value.type),
  compile,
});

const OVERLOADS: FunctionTable = {
  ...aliases('+ try_add', sum(1)),
  ...aliases('- try_subtract', sum(-1)),
  ...aliases('* try_multiply', scaling(false)),
  ...aliases('/ try_divide', scaling(true)),
  div: {
    arity: [2, 2],
    bind: (args, name) =>
      call(
        name,
        alike(args, name).map((arg) => intervalOperand(arg, name)),
        LONG,
        true,
      ),
    compile: intervalQuotient,
  },
  ...aliases<ScalarFunction>('unary+ positive', { arity: [1, 1], bind: ([value]) => intervalOperand(value, '+') }),
  ...aliases('unary- negative', ofInterval(intervalNegation)),
  abs: ofInterval(intervalSize),
  ...aliases('sign signum', ofInterval(intervalSign, DOUBLE)),
};

function overloaded(ofNumbers: ScalarFunction, ofTimes: ScalarFunction): ScalarFunction {
  const { canThrow = true } = ofNumbers;
  const pick = (args: readonly Bound[]): ScalarFunction => (args.some(isTimeLike) ? ofTimes : ofNumbers);
  return {
    ...ofNumbers,
    bind: (args, name, clock) => pick(args).bind(args, name, clock),
    compile: (site, args) => (pick(site.args).compile as Compiler)(site, args),
    canThrow: (site) => site.args.some(isTimeLike) || (typeof canThrow === 'function' ? canThrow(site) : canThrow),
  };
}

/** The functions of numbers, of which some now take times too. */
export function withTimeOperands(table: FunctionTable): FunctionTable {
  return Object.fromEntries(
    Object.entries(table).map(([name, own]) => [
      name,
      Object.hasOwn(OVERLOADS, name) ? overloaded(own, OVERLOADS[name]) : own,
    ]),
  );
}
