import { dayOf, MAX_MS, MS_PER_DAY } from '../calendar.js';
import {
  type DataType,
  decimalType,
  isIntegral,
  isZoned,
  LOCAL_TIMESTAMP,
  MAX_PRECISION,
  TIMESTAMP,
  type TypeOf,
  ZONED_TIMESTAMP,
} from '../data-type.js';
import { shifted } from '../decimals.js';
import { ascending, identity, type JsForms, type TypeEntry } from '../entry.js';
import type { Whole } from '../longs.js';
import {
  fitsMicros,
  joinNanos,
  millisOf,
  NANOS_LAYOUT,
  NANOS_PER_MS,
  NANOS_PER_SECOND,
  nanosOf,
  wholeUnits,
} from '../nanos.js';
import {
  formatInstant,
  formatIsoInstant,
  formatTimestamp,
  instantOf,
  readTimestamp,
  type TimeReading,
} from '../time-text.js';
import { type TimeZone, UTC, zoneNamed } from '../time-zones.js';
import { toWhole } from './integers.js';

/** The zone whose clocks show a type's values. It is UTC for all but timestamps that have another. */
export const zoneOf = (type: DataType): TimeZone => (type.kind === 'timestamp' ? zoneNamed(type.zone) : UTC);

/** What a column of `type` makes of a time that was read: one without a zone keeps only what the clock showed. */
export function readingFor(type: DataType, reading: TimeReading): TimeReading {
  return reading.zone && type.kind === 'timestamp' && type.zone === null ? { ...reading, zone: UTC } : reading;
}

/** Converts milliseconds between two timestamp types. To or from one without a zone, the clock's time is kept. */
export function rezoning(from: DataType, to: DataType): (ms: number) => number {
  const [source, target] = [zoneOf(from), zoneOf(to)];
  const isLocal = !isZoned(from) || !isZoned(to);
  return isLocal && source !== target ? (ms) => target.toInstant(source.toLocal(ms)) : identity;
}

const ifInRange = (cell: bigint): bigint | undefined => (fitsMicros(cell) ? cell : undefined);

/** A double has too few digits for nanoseconds, so it is cut to microseconds, as in Spark. */
function fromSeconds(seconds: Whole): bigint | undefined {
  if (typeof seconds === 'bigint' || Number.isInteger(seconds)) return ifInRange(BigInt(seconds) * NANOS_PER_SECOND);
  return Number.isFinite(seconds) ? ifInRange(BigInt(Math.trunc(seconds * 1e6)) * 1000n) : undefined;
}

const toSeconds = (cell: bigint): number => Number(cell / 1000n) / 1e6 + Number(cell % 1000n) / 1e9;

function toDate(cell: bigint, { onLoss }: JsForms): Date {
  const ms = millisOf(cell);
  if (onLoss && Math.abs(ms) > MAX_MS)
    onLoss('timestamp', () => `A timestamp is beyond the range of a Date. ${KEEP_DIGITS}`);
  else if (onLoss && cell % NANOS_PER_MS !== 0n)
    onLoss('timestamp', () => `A timestamp is cut to the milliseconds of a Date. ${KEEP_DIGITS}`);
  return new Date(ms);
}

const KEEP_DIGITS = 'Cast it to a string to keep every digit.';

/** Three digits of fraction at least, as a Date has. */
const padFraction = (text: string): string =>
  text.replace(/(T[\d:]{8})\.?(\d*)/, (_, time, digits) => `${time}.${digits.padEnd(3, '0')}`);

/** A cell is the nanoseconds since 1970. As a number it is seconds, and in JS a Date. */
export const TIMESTAMP_ENTRY: TypeEntry<TypeOf<'timestamp'>, bigint> = {
  names: { timestamp: () => TIMESTAMP, timestamp_ltz: () => ZONED_TIMESTAMP, timestamp_ntz: () => LOCAL_TIMESTAMP },
  traits(type, traitsOf) {
    const zone = zoneOf(type);
    return {
      name: 'timestamp',
      label: 'timestamp',
      layout: NANOS_LAYOUT,
      isComparable: true,
      compare: ascending,
      key: identity,
      text: (cell) => formatTimestamp(cell, zone),
      fileText: (cell) => formatInstant(cell, zone),
      json: (cell) => `"${padFraction(formatIsoInstant(cell, zone))}"`,
      parse(text) {
        const reading = readTimestamp(text);
        return reading && instantOf(readingFor(type, reading), zone);
      },
      toJs: toDate,
      fromJs: (value) => (value instanceof Date && !Number.isNaN(+value) ? joinNanos(+value, 0) : undefined),
      castFrom(source) {
        if (source.kind === 'decimal')
          return (cell: Whole) => ifInRange(BigInt(shifted(cell, 9 - source.scale, 'down')));
        if (source.kind === 'date') return (days: number) => ifInRange(joinNanos(zone.toInstant(days * MS_PER_DAY), 0));
        if (source.kind !== 'timestamp')
          return isIntegral(source) || source.kind === 'double' ? fromSeconds : undefined;
        const rezone = rezoning(source, type);
        return (cell: bigint) => joinNanos(rezone(millisOf(cell)), nanosOf(cell));
      },
      castTo(target) {
        if (target.kind === 'date') return (cell: bigint) => dayOf(zone.toLocal(millisOf(cell)));
        if (target.kind === 'decimal') return traitsOf(target).castFrom(decimalType(MAX_PRECISION, 9));
        if (target.kind === 'double') return toSeconds;
        return isIntegral(target) ? (cell: bigint) => toWhole(wholeUnits(cell, NANOS_PER_SECOND), target) : undefined;
      },
    };
  },
};
