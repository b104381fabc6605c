import { aliases } from '../../base/aliases.js';
import { MS_PER_DAY } from '../calendar.js';
import { isIntegral, TIMESTAMP, type TypeOf } from '../data-type.js';
import { parseTimestamp } from '../date-patterns.js';
import { ascending, identity, PLAIN_NUMBER, type TypeEntry } from '../entry.js';
import type { Whole } from '../longs.js';
import { formatTimestamp } from '../text-forms.js';
import { toWhole } from './integers.js';

/** The range of a JS Date, which is a little less than Spark's. */
export const MAX_MS = 8.64e15;

const ifInRange = (ms: number): number | undefined => (Math.abs(ms) <= MAX_MS ? ms : undefined);
const secondsOf = (ms: number): number => Math.round(ms * 1000) / 1e6;

/** A cell is the milliseconds since 1970, with microseconds as the fraction. As a number it is seconds. */
export const TIMESTAMP_ENTRY: TypeEntry<TypeOf<'timestamp'>, number> = {
  names: aliases('timestamp timestamp_ltz timestamp_ntz', () => TIMESTAMP),
  traits: () => ({
    name: 'timestamp',
    label: 'timestamp',
    layout: PLAIN_NUMBER,
    isComparable: true,
    compare: ascending,
    key: identity,
    text: formatTimestamp,
    fileText: formatTimestamp,
    json: (ms) => `"${new Date(Math.floor(ms)).toISOString()}"`,
    parse: (text) => parseTimestamp(text.trim()),
    toJs: (ms) => new Date(Math.floor(ms)),
    fromJs: (value) => (value instanceof Date ? ifInRange(value.getTime()) : undefined),
    castFrom(source) {
      if (source.kind === 'date') return (days: number) => ifInRange(days * MS_PER_DAY);
      if (!isIntegral(source) && source.kind !== 'double') return undefined;
      return (seconds: Whole) => ifInRange(Math.trunc(Number(seconds) * 1e6) / 1000);
    },
    castTo(target) {
      if (target.kind === 'date') return (ms: number) => Math.floor(ms / MS_PER_DAY);
      if (target.kind === 'double') return secondsOf;
      return isIntegral(target) ? (ms: number) => toWhole(Math.floor(secondsOf(ms)), target) : undefined;
    },
  }),
};
