// Dates and timestamps from text, and Spark's datetime patterns. A time without a zone is in UTC.

import { preview, SpillwayError } from '../base/errors.js';
import { civilFromDays, daysFromCivil, daysInMonth, MS_PER_DAY } from './calendar.js';
import { splitTimestamp, zeroPad } from './text-forms.js';

interface Parts {
  year: number;
  month: number;
  day: number;
  /** Days into the year from 1, or 0 when the month and day say it. */
  ordinal: number;
  hour: number;
  minute: number;
  second: number;
  micros: number;
  /** Minutes east of UTC. */
  offset: number;
}

const ZONE = 'Z|(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?|UTC|GMT';
const TIME = `(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:[.,](\\d*))?)?)? ?(${ZONE})?`;
const ISO = new RegExp(`^([+-]\\d{4,6}|\\d{4})(?:-(\\d\\d?)(?:-(\\d\\d?)(?:[T ](?:${TIME})?)?)?)?$`, 'i');

function zoneOffset(zone: string): number {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return 0;
  return Number(minutes) > 59 ? NaN : (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

const fractionMicros = (digits: string): number => Number(digits.slice(0, 6).padEnd(6, '0'));

function toMs({ year, month, day, ordinal, hour, minute, second, micros, offset }: Parts): number | undefined {
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return undefined;
  if (!(hour < 24 && minute < 60 && second < 60 && Math.abs(offset) <= 18 * 60)) return undefined;
  if (!(ordinal <= 337 + daysInMonth(year, 2))) return undefined;
  const days = ordinal ? daysFromCivil(year, 1, ordinal) : daysFromCivil(year, month, day);
  return days * MS_PER_DAY + ((hour * 60 + minute - offset) * 60 + second) * 1000 + micros / 1000;
}

function isoParts(text: string): Parts | undefined {
  const match = ISO.exec(text.trim());
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = [1, 2, 3, 4, 5, 6].map((i) => Number(match[i] ?? (i < 4 ? 1 : 0)));
  const micros = fractionMicros(match[7] ?? '');
  return { year, month, day, ordinal: 0, hour, minute, second, micros, offset: zoneOffset(match[8] ?? '') };
}

/** Days since 1970 for `yyyy[-M[-d]]`. As in Spark, a time after it is checked and left out. */
export function parseDate(text: string): number | undefined {
  const parts = isoParts(text);
  return parts && toMs(parts) !== undefined ? daysFromCivil(parts.year, parts.month, parts.day) : undefined;
}

/** Milliseconds since 1970 for an ISO 8601 date with an optional time and zone, after `T` or a space. */
export function parseTimestamp(text: string): number | undefined {
  const parts = isoParts(text);
  return parts && toMs(parts);
}

/** A compiled pattern such as `dd.MM.yyyy HH:mm`. Both directions use milliseconds since 1970. */
export interface DatePattern {
  parse(text: string): number | undefined;
  format(ms: number): string;
}

interface Reading extends Parts {
  /** 0 or 12 once AM or PM has been read. */
  halfDay?: number;
}

interface Token {
  /** A regular expression with no capturing group. */
  readonly source: string;
  read(text: string, into: Reading): void;
  write(parts: Parts, days: number): string;
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Thursday Friday Saturday Sunday Monday Tuesday Wednesday'.split(' ');

function token(source: string, write: Token['write'], read?: (text: string) => Partial<Reading>): Token {
  return { source, write, read: (text, into) => Object.assign(into, read?.(text)) };
}

function numeric(part: keyof Parts, width: number, most = 2): Token {
  const source = `\\d{${width},${Math.max(width, most)}}`;
  const write = (parts: Parts): string => zeroPad(parts[part], width);
  return token(source, write, (text) => ({ [part]: Number(text) }));
}

function named(names: string[], width: number, indexOf: (parts: Parts, days: number) => number, part?: 'month'): Token {
  const forms = names.map((name) => (width < 4 ? name.slice(0, 3) : name));
  const position = (text: string): number => forms.findIndex((form) => form.toLowerCase() === text.toLowerCase()) + 1;
  const write: Token['write'] = (parts, days) => forms[indexOf(parts, days)];
  return token(forms.join('|'), write, part && ((text) => ({ [part]: position(text) })));
}

/** An hour on a clock whose face shows `first` to `first + size - 1`. */
function clockHour(width: number, size: number, first: number): Token {
  const write = ({ hour }: Parts): string => zeroPad(hour % size || first * size, width);
  return token(`\\d{${width},2}`, write, (text) => {
    const hour = Number(text);
    return { hour: hour >= first && hour < first + size ? hour % size : NaN };
  });
}

const zone = (utc: string): Token =>
  token(
    ZONE,
    () => utc,
    (text) => ({ offset: zoneOffset(text) }),
  );

const LETTERS: Record<string, (width: number) => Token> = {
  y: (width) =>
    width === 2
      ? token(
          '\\d\\d',
          ({ year }) => zeroPad(year % 100, 2),
          (text) => ({ year: 2000 + Number(text) }),
        )
      : numeric('year', width, 4),
  M: (width) => (width > 2 ? named(MONTHS, width, ({ month }) => month - 1, 'month') : numeric('month', width)),
  L: (width) => LETTERS.M(width),
  d: (width) => numeric('day', width),
  D: (width) => numeric('ordinal', width, 3),
  E: (width) => named(WEEKDAYS, width, (_, days) => ((days % 7) + 7) % 7),
  Q: (width) => token('Q?0?[1-4]', ({ month }) => ['', '0', 'Q'][Math.min(width, 3) - 1] + Math.ceil(month / 3)),
  H: (width) => numeric('hour', width),
  h: (width) => clockHour(Math.min(width, 2), 12, 1),
  K: (width) => clockHour(Math.min(width, 2), 12, 0),
  k: (width) => clockHour(Math.min(width, 2), 24, 1),
  m: (width) => numeric('minute', width),
  s: (width) => numeric('second', width),
  S: (width) =>
    token(
      `\\d{1,${width}}`,
      ({ micros }) => zeroPad(micros, 6).padEnd(width, '0').slice(0, width),
      (text) => ({ micros: fractionMicros(text) }),
    ),
  a: () =>
    token(
      'AM|PM',
      ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
      (text) => ({ halfDay: /^p/i.test(text) ? 12 : 0 }),
    ),
  X: () => zone('Z'),
  x: (width) => zone(['+00', '+0000'][width - 1] ?? '+00:00'),
  Z: () => zone('+0000'),
  z: () => zone('UTC'),
};

/** Tokens, and the brackets of optional sections. */
function tokenize(pattern: string): (Token | '[' | ']')[] {
  return [...pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|[\s\S]/g)].map(([text, letter, quoted]) => {
    if (text === '[' || text === ']') return text;
    if (letter && LETTERS[letter]) return LETTERS[letter](text.length);
    if (letter || text === "'")
      throw badPattern(pattern, `${text} means nothing here; put plain text in single quotes`);
    const literal = quoted === undefined ? text : quoted.replaceAll("''", "'") || "'";
    return token(literal.replace(/[^\w\s]/g, '\\$&'), () => literal);
  });
}

function badPattern(pattern: string, problem: string): SpillwayError {
  return new SpillwayError('INVALID_ARGUMENT', `Bad date pattern ${preview(pattern)}: ${problem}`);
}

function partsOf(days: number, micros: number): Parts {
  const date = civilFromDays(days);
  const seconds = Math.floor(micros / 1e6);
  const time = { hour: Math.floor(seconds / 3600), minute: Math.floor(seconds / 60) % 60, second: seconds % 60 };
  return { ...date, ...time, ordinal: days - daysFromCivil(date.year, 1, 0), micros: micros % 1e6, offset: 0 };
}

export function compilePattern(pattern: string): DatePattern {
  const pieces = tokenize(pattern);
  const tokens = pieces.filter((piece) => typeof piece === 'object');
  const source = pieces.map((piece) => (piece === '[' ? '(?:' : piece === ']' ? ')?' : `(${piece.source})`)).join('');
  let expression: RegExp;
  try {
    expression = new RegExp(`^${source}$`, 'i');
  } catch {
    throw badPattern(pattern, 'its square brackets do not pair up');
  }
  return {
    parse(text: string): number | undefined {
      const match = expression.exec(text.trim());
      if (!match) return undefined;
      const parts: Reading = {
        year: 1970,
        month: 1,
        day: 1,
        ordinal: 0,
        hour: 0,
        minute: 0,
        second: 0,
        micros: 0,
        offset: 0,
      };
      for (const [i, { read }] of tokens.entries()) if (match[i + 1] !== undefined) read(match[i + 1], parts);
      if (parts.halfDay && parts.hour < 12) parts.hour += parts.halfDay;
      return toMs(parts);
    },
    format(ms: number): string {
      const [days, micros] = splitTimestamp(ms);
      const parts = partsOf(days, micros);
      return tokens.map(({ write }) => write(parts, days)).join('');
    },
  };
}
