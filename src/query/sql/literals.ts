import { preview } from '../../base/errors.js';
import { BINARY, BOOLEAN, DOUBLE, INT, LONG, NULL, STRING, TIMESTAMP, ZONED_TIMESTAMP } from '../../types/data-type.js';
import { parseType } from '../../types/ddl.js';
import { parseHex } from '../../types/entries/binary.js';
import { fitsInt, fitsLong, narrowLong } from '../../types/longs.js';
import { traitsOf } from '../../types/table.js';
import { readTimestamp } from '../../types/time-text.js';
import { decimalLiteral } from '../ast/literal.js';
import type { Expr } from '../ast/syntax.js';

export const NULL_LITERAL: Expr = { kind: 'literal', value: null, type: NULL };

export function string(value: string): Expr {
  return { kind: 'literal', value, type: STRING };
}

export function boolean(word: string): Expr {
  return { kind: 'literal', value: word.toLowerCase() === 'true', type: BOOLEAN };
}

/** Undefined if the digits do not fit the type that the suffix asks for. */
export function number(digits: string, suffix: string): Expr | undefined {
  const value = Number(digits);
  const isWhole = /^-?\d+$/.test(digits);
  const asksWhole = /^[lsy]$/i.test(suffix);
  if (!Number.isFinite(value)) return undefined;
  if (isWhole && (asksWhole || suffix === '') && fitsLong(BigInt(digits))) {
    const type = fitsInt(value) && suffix.toLowerCase() !== 'l' ? INT : LONG;
    return { kind: 'literal', value: narrowLong(BigInt(digits)), type };
  }
  if (asksWhole) return undefined;
  const double: Expr = { kind: 'literal', value, type: DOUBLE };
  if (/^[df]$/i.test(suffix) || (suffix === '' && /e/i.test(digits))) return double;
  return decimalLiteral(digits) ?? (isWhole || suffix !== '' ? undefined : double);
}

export function outOfRange(text: string): string {
  return `${preview(text)} is out of range${/^\d+$/.test(text) ? ' for DECIMAL(38,0); quote it, or add D to round it to a double' : ''}`;
}

/** Undefined unless they are hexadecimal digits. */
export function binary(digits: string): Expr | undefined {
  const value = parseHex(digits);
  return value === undefined ? undefined : { kind: 'literal', value, type: BINARY };
}

const ESCAPES = new Map(
  Object.entries({ 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

export function unescaped(text: string, quote: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[01][0-7]{2}|.)|''|""/gs, (match, code) => {
    if (code === undefined) return match[0] === quote ? quote : match;
    if (code.length === 1) return ESCAPES.get(code) ?? code;
    return String.fromCodePoint(code.length === 3 ? Number.parseInt(code, 8) : Number.parseInt(code.slice(1), 16));
  });
}

export function temporal(kind: string, text: string): Expr | undefined {
  const named = parseType(kind);
  const isInstant = named.kind === 'timestamp' && named.zone !== null;
  // Text that names no zone is put in the session's when it is bound.
  const type = isInstant ? (readTimestamp(text)?.zone ? ZONED_TIMESTAMP : TIMESTAMP) : named;
  const value = traitsOf(type).parse(text);
  return value === undefined ? undefined : { kind: 'literal', value, type };
}
