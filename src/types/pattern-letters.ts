// What each letter of a datetime pattern reads and writes, at each width.
import { type CivilDate, daysFromCivil, WEEKDAYS, weekdayOf } from './calendar.js';
import { zeroPad } from './text-forms.js';
import { formatOffset, fractionNanos } from './time-text.js';
import { findZone, type TimeZone } from './time-zones.js';
import { zoneCalled, zoneNamer } from './zone-names.js';

/** What a calendar and a clock show. */
export interface ClockFace extends CivilDate {
  readonly days: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly nanos: number;
}

export const CLOCK_FIELDS = {
  era: ({ year }) => Number(year > 0),
  year: ({ year }) => year,
  yearOfEra: ({ year }) => (year > 0 ? year : 1 - year),
  quarter: ({ month }) => Math.ceil(month / 3),
  month: ({ month }) => month,
  day: ({ day }) => day,
  dayOfYear: ({ days, year }) => days - daysFromCivil(year, 1, 0),
  julianDay: ({ days }) => days + 40_587,
  weekday: ({ days }) => weekdayOf(days),
  alignedWeekday: ({ day }) => ((day - 1) % 7) + 1,
  halfDay: ({ hour }) => Number(hour >= 12),
  hour: ({ hour }) => hour,
  hourTo24: ({ hour }) => hour || 24,
  hourTo12: ({ hour }) => hour % 12 || 12,
  hourTo11: ({ hour }) => hour % 12,
  minute: ({ minute }) => minute,
  second: ({ second }) => second,
  nanos: ({ nanos }) => nanos,
} satisfies Record<string, (face: ClockFace) => number>;

export type ClockField = keyof typeof CLOCK_FIELDS;

/** One part of a pattern. `source` is a regular expression with no capturing group. */
export type PatternToken = { readonly source: string } & (
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly field: ClockField; read(text: string): number; write(value: number): string }
  | {
      readonly kind: 'zone';
      readonly isOffset: boolean;
      read(text: string): TimeZone | undefined;
      write(zone: TimeZone, instant: number): string;
    }
);

/** Gives undefined for a width that the letter does not have. */
type Letter = (width: number, hasEra: boolean) => PatternToken | undefined;

function digits(field: ClockField, most: number = 2): Letter {
  return (width) =>
    width > most
      ? undefined
      : { kind: 'field', field, source: `\\d{${width},${most}}`, read: Number, write: (n) => zeroPad(n, width) };
}

/** `first` is the value of the first name. */
function named(field: ClockField, names: readonly string[], first: number): PatternToken {
  const lowered = names.map((name) => name.toLowerCase());
  const read = (text: string): number => lowered.indexOf(text.toLowerCase()) + first;
  return { kind: 'field', field, source: names.join('|'), read, write: (n) => names[n - first] };
}

const shortened = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));

/** Digits at widths 1 and 2, a short name at 3 and a full one at 4. */
function digitsOrNames(field: ClockField, short: readonly string[], full: readonly string[]): Letter {
  return (width) =>
    width === 3 || width === 4 ? named(field, width === 3 ? short : full, 1) : digits(field)(width, false);
}

const year: Letter = (width, hasEra) => {
  const base = { kind: 'field', field: hasEra ? 'yearOfEra' : 'year' } as const;
  if (width === 2)
    return {
      ...base,
      source: '\\d\\d',
      read: (text) => 2000 + +text,
      write: (n: number) => zeroPad(Math.abs(n) % 100, 2),
    };
  const source = width < 4 ? `-?\\d{${width},6}` : `\\d{${width}}|[+-]\\d{${width},6}`;
  const sign = (n: number): string => (n < 0 ? '-' : width >= 4 && n >= 10 ** width ? '+' : '');
  return width > 6
    ? undefined
    : { ...base, source, read: Number, write: (n: number) => sign(n) + zeroPad(Math.abs(n), width) };
};

const fraction: Letter = (width) => {
  const write = (nanos: number): string => zeroPad(nanos, 9).slice(0, width);
  return width > 9
    ? undefined
    : { kind: 'field', field: 'nanos', source: `\\d{1,${width}}`, read: fractionNanos, write };
};

/** An offset is read in any of its forms, whichever the letter writes. */
const ANY_OFFSET = 'Z|(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d){0,2}|UTC|GMT';
const ZONE_ID = `${ANY_OFFSET}|[a-z][\\w/+-]+`;

/** `spell` is given the offset as `+05:30`, or `+05:30:15`. `zero` stands for no offset. */
function offset(spell: (text: string) => string, zero: string = spell('+00:00')): PatternToken {
  const write = (zone: TimeZone, instant: number): string =>
    zone.offsetAt(instant) === 0 ? zero : spell(formatOffset(zone.offsetAt(instant)));
  return { kind: 'zone', isOffset: true, source: ANY_OFFSET, read: findZone, write };
}

/** `+05`, `+0530`, `+05:30`, and the last two with seconds if there are any. */
const ISO_OFFSETS: readonly ((text: string) => string)[] = [
  (text) => text.slice(0, 3) + text.slice(4, 6).replace('00', ''),
  (text) => text.slice(0, 3) + text.slice(4, 6),
  (text) => text.slice(0, 6),
  (text) => text.replaceAll(':', ''),
  (text) => text,
];
const isoOffset = (width: number, zero?: string): PatternToken | undefined =>
  width > 5 ? undefined : offset(ISO_OFFSETS[width - 1], zero);

const gmtOffset: Letter = (width) => {
  if (width === 1) return offset((text) => `GMT${text.replace(/^(.)0/, '$1').replace(/:00$/, '')}`, 'GMT');
  return width === 4 ? offset((text) => `GMT${text}`, 'GMT') : undefined;
};

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const month = digitsOrNames('month', shortened(MONTHS), MONTHS);
const quarter = digitsOrNames(
  'quarter',
  ['Q1', 'Q2', 'Q3', 'Q4'],
  ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'],
);

export const PATTERN_LETTERS: Readonly<Record<string, Letter>> = {
  G: (width) => (width > 4 ? undefined : named('era', width < 4 ? ['BC', 'AD'] : ['Before Christ', 'Anno Domini'], 0)),
  y: year,
  Q: quarter,
  q: quarter,
  M: month,
  L: month,
  d: digits('day'),
  D: digits('dayOfYear', 3),
  g: digits('julianDay', 9),
  E: (width) => (width > 4 ? undefined : named('weekday', width < 4 ? shortened(WEEKDAYS) : WEEKDAYS, 0)),
  F: digits('alignedWeekday', 1),
  a: (width) => (width > 2 ? undefined : named('halfDay', ['AM', 'PM'], 0)),
  H: digits('hour'),
  k: digits('hourTo24'),
  h: digits('hourTo12'),
  K: digits('hourTo11'),
  m: digits('minute'),
  s: digits('second'),
  S: fraction,
  V: (width) =>
    width === 2 ? { kind: 'zone', isOffset: false, source: ZONE_ID, read: findZone, write: ({ id }) => id } : undefined,
  z: (width) => {
    const source = `${ZONE_ID}|(?:[a-z-]+ ){1,4}Time`;
    return width > 4
      ? undefined
      : { kind: 'zone', isOffset: false, source, read: zoneCalled, write: zoneNamer(width === 4) };
  },
  O: gmtOffset,
  X: (width) => isoOffset(width, 'Z'),
  x: (width) => isoOffset(width),
  Z: (width) => (width < 4 ? isoOffset(2) : width === 4 ? gmtOffset(4, false) : isoOffset(width, 'Z')),
};
