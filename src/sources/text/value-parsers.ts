// Reads a value from text in any accepted spelling. The kernel reads the common ones; these are the full rules.

import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import { dayOf } from '../../types/calendar.js';
import type { DecimalType } from '../../types/data-type.js';
import { type DataType, MAX_PRECISION, widens, ZONED_TIMESTAMP } from '../../types/data-type.js';
import { compilePattern } from '../../types/date-patterns.js';
import { fitsDigits, parseUnscaled, readDecimal } from '../../types/decimals.js';
import { zoneOf } from '../../types/entries/timestamp.js';
import type { Cell } from '../../types/entry.js';
import { identity } from '../../types/entry.js';
import type { Whole } from '../../types/longs.js';
import { traitsOf } from '../../types/table.js';
import type { TimeReading } from '../../types/time-text.js';
import { instantOf, parseDate, readTimestamp } from '../../types/time-text.js';
import type { TimeZone } from '../../types/time-zones.js';
import { typeName } from '../../types/type-names.js';
import { inSessionZone } from '../../types/widening.js';
import type { ReadSettings } from '../options.js';
import type { RowFault } from './bad-rows.js';

export interface NumberStyle {
  /** With 'either', nothing has shown which it is: a point is taken as read, and a comma where it can be nothing else. */
  readonly decimal: '.' | ',' | 'either';
  readonly thousands: string;
}

/** How the text of a column is read. Plain data. */
export interface ColumnRule {
  readonly name: string;
  readonly type: DataType;
  /** Whether the user gave the type. It then holds even where it loses something, as of `007`. */
  readonly declared: boolean;
  readonly style: NumberStyle;
  /** Set for the only column of a CSV table, whose nulls are spelled otherwise. */
  readonly lone?: 'values' | 'no value';
}

/** What means null in a column that is not text, unless `nullValue` is given. Commonest first. */
export const NULL_WORDS = ['NA', 'NULL', '\\N', 'N/A', 'null', 'n/a', '#N/A', 'Null', 'na', 'None'];

/** Gives a cell, or undefined for text that is no such value. */
export type ValueParser = (text: string) => Cell | undefined;

export function styleOf({ decimal, thousands }: ReadSettings): NumberStyle {
  return { decimal: decimal ?? (thousands === '.' ? ',' : '.'), thousands: thousands ?? '' };
}

/** Gives a number's text as JS writes it, or undefined if it is no number in this style. */
export function numberNormaliser({ decimal, thousands }: NumberStyle): (text: string) => string | undefined {
  const group = thousands === ' ' ? '[ \\u00a0\\u202f]' : `[${thousands}]`;
  const mark = decimal === 'either' ? '(?:\\.|(?<=^[-+−]?0|\\d{4}),|,(?!\\d{3}$))' : `[${decimal}]`;
  const whole = `\\d+|[1-9]\\d{0,2}(?:${group}\\d{2,3})*${group}\\d{3}`;
  const pattern = new RegExp(`^([-+−]?)(?=\\d|${mark}\\d)(${whole})?(?:${mark}(\\d*))?(e[-+]?\\d+)?$`, 'i');
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return undefined;
    const [, sign, digits = '', fraction, exponent = ''] = match;
    return `${sign === '−' ? '-' : sign}${digits.replace(/\D/g, '')}${fraction === undefined ? '' : `.${fraction}`}${exponent}`;
  };
}

/** Leading zeros, and the plus of a phone number, would be lost in a number. */
export const isCode = (plain: string): boolean => /^[-+]?0\d|^\+\d{7,}$/.test(plain);

export function specialNumber(text: string, settings: ReadSettings): number | undefined {
  if (text === settings.nanValue || /^[-+]?nan$/i.test(text)) return NaN;
  if (text === settings.positiveInf || /^\+?inf(inity)?$/i.test(text)) return Infinity;
  return text === settings.negativeInf || /^-inf(inity)?$/i.test(text) ? -Infinity : undefined;
}

/** A whole number as a column of `type` holds it, or undefined if it cannot do so exactly. */
export function wholeValue(
  whole: bigint,
  { type, declared }: Pick<ColumnRule, 'type' | 'declared'>,
): number | bigint | undefined {
  const isExact = whole >= -(2n ** 53n) && whole <= 2n ** 53n;
  if (type.kind === 'double') return isExact || declared ? Number(whole) : undefined;
  if (BigInt.asIntN(type.kind === 'int' ? 32 : 64, whole) !== whole) return undefined;
  return isExact ? Number(whole) : whole;
}

function numberParser(rule: ColumnRule, settings: ReadSettings): ValueParser {
  const normalise = numberNormaliser(rule.style);
  const takesFractions = rule.type.kind === 'double' || widens(rule.type);
  return (text) => {
    const plain = normalise(text);
    if (plain === undefined) return takesFractions ? specialNumber(text, settings) : undefined;
    if (!rule.declared && isCode(plain)) return undefined;
    const whole = (takesFractions ? /^([-+]?\d{1,400})$/ : /^([-+]?\d{1,400})(\.0*)?$/).exec(plain)?.[1];
    if (whole !== undefined) return wholeValue(BigInt(whole), rule);
    return takesFractions && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
  };
}

/** Unlike a cast, it rounds nothing. */
export function exactDecimal(plain: string, { precision, scale }: DecimalType): Whole | undefined {
  const unscaled = parseUnscaled(plain, scale, true);
  return unscaled !== undefined && fitsDigits(unscaled, precision) ? unscaled : undefined;
}

function decimalParser(type: DecimalType, style: NumberStyle): ValueParser {
  const normalise = numberNormaliser(style);
  return (text) => exactDecimal(normalise(text) ?? '', type);
}

type TimeParser<T> = (text: string) => T | undefined;

/** ISO text is read beside a pattern too, unless it could be taken for that pattern's. */
function withPattern<T>(
  pattern: string | undefined,
  of: (reading: TimeReading) => T,
  iso: TimeParser<T>,
): TimeParser<T> {
  if (pattern === undefined) return iso;
  const { read } = compilePattern(pattern);
  const fallback = /^y+-d/.test(pattern) ? undefined : iso;
  return (text) => {
    const reading = read(text);
    return reading ? of(reading) : fallback?.(text);
  };
}

export const dateParser = ({ dateFormat }: ReadSettings): TimeParser<number> =>
  withPattern(
    dateFormat,
    ({ local }) => dayOf(local),
    (text) => (/^[-+]?\d{4,6}-\d\d-\d\d$/.test(text) ? parseDate(text) : undefined),
  );

const timeReader = ({ timestampFormat }: ReadSettings, iso: TimeParser<TimeReading>): TimeParser<TimeReading> =>
  withPattern(timestampFormat, identity, (text) =>
    /^[-+]?\d{4,6}-\d\d-\d\d($|[T ]\d\d?:)/.test(text) ? iso(text) : undefined,
  );

/** Tells which kind of timestamp a text is, if any. With no pattern, one that names a region is taken for text. */
export function timestampKind(settings: ReadSettings): TimeParser<'timestamp' | 'instant'> {
  const read = timeReader(settings, (text) => {
    const reading = /(\d|Z|UTC|GMT)$/i.test(text) ? readTimestamp(text) : undefined;
    return reading?.zone && reading.zone.fixed === undefined ? undefined : reading;
  });
  return (text) => {
    const reading = read(text);
    return reading && (reading.zone ? 'instant' : 'timestamp');
  };
}

/** A declared type, once a value of its column has named a zone. */
export const withZoneShown = (type: DataType): DataType =>
  type.kind === 'timestamp' && type.zone === undefined ? ZONED_TIMESTAMP : type;

/** The zone of a column's times that name none. */
export const readingZone = (type: DataType, { timeZone }: ReadSettings): TimeZone =>
  zoneOf(inSessionZone(type, timeZone));

function timestampParser(type: DataType, settings: ReadSettings): TimeParser<bigint> {
  const [read, zone] = [timeReader(settings, readTimestamp), readingZone(type, settings)];
  return (text) => {
    const reading = read(text);
    return reading && instantOf(reading, zone);
  };
}

/** The parser for a column that is not text. It is given text with no space around it. */
export function valueParser(rule: ColumnRule, settings: ReadSettings): ValueParser {
  switch (rule.type.kind) {
    case 'boolean':
      return (text) => (/^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined);
    case 'date':
      return dateParser(settings);
    case 'timestamp':
      return timestampParser(rule.type, settings);
    case 'int':
    case 'long':
    case 'double':
      return numberParser(rule, settings);
    case 'decimal':
      return decimalParser(rule.type, rule.style);
    default:
      return traitsOf(rule.type).parse;
  }
}

export function badValue({ name, type, declared }: Omit<ColumnRule, 'style'>, value: unknown): RowFault {
  const kind = widens(type) ? 'number' : type.kind === 'decimal' ? typeName(type) : type.kind;
  const origin = declared ? 'as the schema says' : 'as the first rows suggested';
  const isTime = type.kind === 'date' || type.kind === 'timestamp';
  const other = isTime ? `${type.kind}Format` : /\d[.,]\d*,|\d,\d/.test(String(value)) ? 'decimal' : 'nullValue';
  const isTooLong = type.kind === 'decimal' && readDecimal(String(value)) !== undefined;
  return {
    code: 'BAD_VALUE',
    reason: () =>
      `column \`${name}\` holds ${preview(value)}, which cannot be read exactly as ${/^[ai]/.test(kind) ? 'an' : 'a'} ${kind}, ${origin}`,
    advice: isTooLong
      ? `Give it more digits with ${optionName('schema')}`
      : `Give its type with ${optionName('schema')}, read all as text with inferSchema: false (--no-infer), set ${optionName(other)}${other === 'decimal' ? ` or ${optionName('thousands')}` : ''}`,
    mendable: true,
  };
}

/** What to say of a plain fraction that has more digits than any double is printed with, and so is being rounded. */
export function roundingNote(name: string, text: string): string | undefined {
  const [, whole, fraction] = /^[-+]?(\d+)[.,](\d+)$/.exec(text) ?? [];
  if (whole === undefined || (whole + fraction).replace(/^0+|0+$/g, '').length <= 17) return undefined;
  const type = `decimal(${MAX_PRECISION},${Math.min(fraction.length, MAX_PRECISION)})`;
  const advice = `To keep every digit, give it a type such as ${type} with ${optionName('schema')}`;
  return `column \`${name}\` holds ${preview(text)}, which is rounded to a double. ${advice}`;
}
