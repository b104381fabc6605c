// Reads a value from text in any accepted spelling. The kernel reads the common ones; these are the full rules.

import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import { type DataType, widens } from '../../types/data-type.js';
import { compilePattern, parseDate, parseTimestamp } from '../../types/date-patterns.js';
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
}

/** What means null in a column that is not text, unless `nullValue` is given. Commonest first. */
export const NULL_WORDS = ['NA', 'NULL', '\\N', 'N/A', 'null', 'n/a', '#N/A', 'Null', 'na', 'None'];

/** A value as a number vector holds it, with a bigint for a long that no double equals; undefined if unreadable. */
export type ValueParser = (text: string) => number | bigint | undefined;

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

type TimeParser = (text: string) => number | undefined;

/** ISO text is read beside a pattern too, unless it could be taken for that pattern's. */
function withPattern(pattern: string | undefined, unit: number, iso: TimeParser): TimeParser {
  if (pattern === undefined) return iso;
  const { parse } = compilePattern(pattern);
  const fallback = /^y+-d/.test(pattern) ? undefined : iso;
  return (text) => {
    const ms = parse(text);
    return ms === undefined ? fallback?.(text) : unit === 1 ? ms : Math.floor(ms / unit);
  };
}

export const dateParser = ({ dateFormat }: ReadSettings): TimeParser =>
  withPattern(dateFormat, MS_PER_DAY, (text) => (/^[-+]?\d{4,6}-\d\d-\d\d$/.test(text) ? parseDate(text) : undefined));

export const timestampParser = ({ timestampFormat }: ReadSettings): TimeParser =>
  withPattern(timestampFormat, 1, (text) =>
    /^[-+]?\d{4,6}-\d\d-\d\d($|[T ]\d\d?:)/.test(text) ? parseTimestamp(text) : undefined,
  );

/** The parser for a column that is not text. It is given text with no space around it. */
export function valueParser(rule: ColumnRule, settings: ReadSettings): ValueParser {
  switch (rule.type.kind) {
    case 'boolean':
      return (text) => (/^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : undefined);
    case 'date':
      return dateParser(settings);
    case 'timestamp':
      return timestampParser(settings);
    case 'null':
      return () => undefined;
    default:
      return numberParser(rule, settings);
  }
}

export function badValue({ name, type, declared }: Omit<ColumnRule, 'style'>, value: unknown): RowFault {
  const kind = widens(type) ? 'number' : type.kind;
  const origin = declared ? 'as the schema says' : 'as the first rows suggested';
  const isTime = type.kind === 'date' || type.kind === 'timestamp';
  const other = isTime ? `${type.kind}Format` : /\d[.,]\d*,|\d,\d/.test(String(value)) ? 'decimal' : 'nullValue';
  return {
    code: 'BAD_VALUE',
    reason: () =>
      `column \`${name}\` holds ${preview(value)}, which cannot be read exactly as ${/^[ai]/.test(kind) ? 'an' : 'a'} ${kind}, ${origin}`,
    advice: `Give its type with ${optionName('schema')}, read all as text with inferSchema: false (--no-infer), set ${optionName(other)}${other === 'decimal' ? ` or ${optionName('thousands')}` : ''}`,
    mendable: true,
  };
}
