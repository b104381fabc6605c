// From one time zone to another.
import { LOCAL_TIMESTAMP, STRING, TIMESTAMP } from '../../../types/data-type.js';
import { type TimeZone, zoneNamed } from '../../../types/time-zones.js';
import { call, literal } from '../../logical/bound.js';
import { implicitCast } from '../coercion.js';
import type { FunctionTable, ScalarFunction } from '../define.js';
import { inRange } from './date-math.js';
import { numberRows, restAt, textArgument, timeFunction } from './define-time.js';

function shifting(shift: (ms: number, zone: TimeZone) => number): ScalarFunction {
  const compile = numberRows((site, output) => {
    const zoneAt = textArgument(site, 1, zoneNamed);
    return (args, row) => {
      output.setRest(row, restAt(args[0], row));
      return inRange(shift(args[0].values[row], zoneAt(args, row)));
    };
  });
  return timeFunction([TIMESTAMP, STRING], TIMESTAMP, compile);
}

const convertTimezone: ScalarFunction = {
  arity: [2, 3],
  bind(given, name, clock) {
    const args = given.length === 3 ? given : [literal(clock?.timeZone ?? 'UTC', STRING), ...given];
    const converted = args.map((arg, i) => implicitCast(arg, i < 2 ? STRING : LOCAL_TIMESTAMP, name));
    return call(name, converted, LOCAL_TIMESTAMP, true);
  },
  compile: numberRows((site, output) => {
    const [sourceAt, targetAt] = [0, 1].map((index) => textArgument(site, index, zoneNamed));
    return (args, row) => {
      output.setRest(row, restAt(args[2], row));
      return inRange(targetAt(args, row).toLocal(sourceAt(args, row).toInstant(args[2].values[row])));
    };
  }),
};

export const ZONE_SHIFTS: FunctionTable = {
  from_utc_timestamp: shifting((ms, zone) => zone.toLocal(ms)),
  to_utc_timestamp: shifting((ms, zone) => zone.toInstant(ms)),
  convert_timezone: convertTimezone,
};
