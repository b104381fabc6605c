// `INTERVAL 1 DAY 2 HOURS`, `INTERVAL '1 day 2 hours'` and `INTERVAL '1 02' DAY TO HOUR`.

import type { IntervalUnit } from '../../types/data-type.js';
import { fieldsReader, intervalCell, intervalType, spanning, UNIT_SIZES } from '../../types/intervals.js';
import { fractionNanos } from '../../types/time-text.js';
import type { Expr, LiteralExpr } from '../ast/syntax.js';

/** Each word's field, and its size in months or nanoseconds. */
const WORDS = new Map<string, readonly [IntervalUnit, bigint]>([
  ...Object.entries(UNIT_SIZES).map(([unit, size]) => [unit, [unit as IntervalUnit, size]] as const),
  ['week', ['day', 7n * UNIT_SIZES.day]],
  ['millisecond', ['second', 1_000_000n]],
  ['microsecond', ['second', 1000n]],
  ['nanosecond', ['second', 1n]],
]);

const singular = (word: string): string => word.toLowerCase().replace(/s$/, '');

export const isIntervalUnit = (word: string): boolean => WORDS.has(singular(word));

/** A number as it was written, and its unit. */
type Term = readonly [count: string, unit: string];
type Amount = readonly [IntervalUnit, bigint];

function amountOf([count, word]: Term): Amount | undefined {
  const [unit, size] = WORDS.get(singular(word)) ?? [];
  const [, sign, whole, fraction = ''] = /^([-+]?)(?=\.?\d)(\d{0,30})(?:\.(\d*))?$/.exec(count.trim()) ?? [];
  if (!unit || !size || whole === undefined || (/[1-9]/.test(fraction) && singular(word) !== 'second'))
    return undefined;
  const amount = BigInt(whole) * size + BigInt(fractionNanos(fraction));
  return [unit, sign === '-' ? -amount : amount];
}

function literalOfAmounts(amounts: readonly Amount[]): LiteralExpr | undefined {
  const type = spanning(amounts.map(([unit]) => unit));
  const total = amounts.reduce((sum, [, amount]) => sum + amount, 0n);
  const value = type && intervalCell(total, type);
  return type && value !== undefined ? { kind: 'literal', value, type } : undefined;
}

export function intervalOfTerms(terms: readonly Term[]): Expr | undefined {
  const amounts = terms.map(amountOf);
  if (!amounts.every((amount) => amount !== undefined)) return undefined;
  const parts = [true, false]
    .map((wanted) => amounts.filter(([unit]) => (unit === 'year' || unit === 'month') === wanted))
    .filter((group) => group.length > 0)
    .map(literalOfAmounts);
  if (!parts.every((part) => part !== undefined)) return undefined;
  const text = `INTERVAL ${terms.map(([count, word]) => `'${count}' ${singular(word).toUpperCase()}`).join(' ')}`;
  return { kind: 'interval', parts, text };
}

export function intervalOfText(text: string): Expr | undefined {
  const words = text
    .trim()
    .replace(/^interval\s+/i, '')
    .split(/\s+/);
  if (words.length % 2 !== 0) return undefined;
  return intervalOfTerms(words.flatMap((count, i) => (i % 2 === 0 ? [[count, words[i + 1]] as const] : [])));
}

export function intervalOfFields(sign: string, text: string, first: string, last: string): Expr | undefined {
  const type = intervalType(singular(first), singular(last));
  const amount = type && fieldsReader(type)(text);
  if (!type || amount === undefined) return undefined;
  const value = intervalCell(sign === '-' ? -amount : amount, type);
  return value === undefined ? undefined : { kind: 'literal', value, type };
}

/** A sign may stand before a number, or before the quotes round one. */
export const signedCount = (sign: string, count: string): string =>
  sign === '-' ? `-${count.replace(/^\+/, '')}`.replace('--', '') : count;
