// Parquet's types as ours, and the values that hyparquet decodes as ours.
import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { SpillwayError } from '../../base/errors.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import { BOOLEAN, DATE, type DataType, DOUBLE, INT, LONG, NULL, STRING, TIMESTAMP } from '../../types/data-type.js';
import { jsonText } from '../../types/json-text.js';
import { formatTimestamp } from '../../types/text-forms.js';

/** A type, and what turns a decoded value that is not null into one of it. */
export interface Reading {
  readonly type: DataType;
  convert(value: never): unknown;
}

const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const same = (value: unknown): unknown => value;

/** Bytes that are not text are spelled out, as `\x00\xFF`. */
function textOf(bytes: Uint8Array): string {
  try {
    return strict.decode(bytes);
  } catch {
    const spelled = (char: string): string => `\\x${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
    return Buffer.from(bytes)
      .toString('latin1')
      .replace(/[^ -[\]-~]/g, spelled);
  }
}

/** Times are kept as milliseconds with a fraction, since a Date has no microseconds. */
export const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (micros) => Number(micros / 1000n) + Number(micros % 1000n) / 1000,
  timestampFromNanoseconds: (nanos) =>
    Number(nanos / 1_000_000n) + Math.floor(Number(nanos % 1_000_000n) / 1000) / 1000,
  dateFromDays: (days) => days * MS_PER_DAY,
  stringFromBytes: (bytes) => bytes && textOf(bytes),
  jsonFromBytes: (bytes) => bytes && textOf(bytes),
};

/** Such decimals often hold ids, which hyparquet would round to doubles. Without their label it gives them whole. */
export function unlabelWholeDecimals(schema: SchemaElement[]): void {
  for (const element of schema) {
    const logical = element.logical_type?.type === 'DECIMAL' ? element.logical_type : undefined;
    if (!logical && element.converted_type !== 'DECIMAL') continue;
    const scale = logical?.scale ?? element.scale ?? 0;
    const isWhole = scale === 0 && element.type !== 'BYTE_ARRAY';
    element.logical_type = { type: 'DECIMAL', scale, precision: logical?.precision ?? element.precision ?? 0 };
    Object.assign(element, { scale, converted_type: isWhole ? undefined : 'DECIMAL' });
  }
}

function longOf(value: number | bigint | Uint8Array, name: string): number | bigint {
  if (typeof value === 'number') return value;
  const whole =
    typeof value === 'bigint'
      ? value
      : BigInt.asIntN(8 * value.length, BigInt(`0x${Buffer.from(value).toString('hex')}`));
  const number = Number(whole);
  if (Number.isSafeInteger(number)) return number;
  if (BigInt.asIntN(64, whole) === whole) return whole;
  throw new SpillwayError('BAD_VALUE', `column \`${name}\` holds ${whole}, which is beyond 64 bits`);
}

const PER_MS = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

function leafReading(
  { name, type, converted_type: label = '' as never, logical_type: logical }: SchemaElement,
  isNested: boolean,
): Reading {
  const kind = `${logical?.type ?? ''} ${label}`;
  const long: Reading = { type: LONG, convert: (value) => longOf(value, name) };
  const time = (of: DataType): Reading => ({ type: of, convert: isNested ? (ms) => new Date(Math.floor(ms)) : same });
  if (kind.includes('DECIMAL')) return label ? { type: DOUBLE, convert: same } : long;
  if (kind.includes('TIMESTAMP') || type === 'INT96') return time(TIMESTAMP);
  if (kind.includes('DATE')) return label ? time(DATE) : { type: DATE, convert: (days) => new Date(days * MS_PER_DAY) };
  if (kind.includes('TIME')) {
    const unit = logical?.type === 'TIME' ? logical.unit : type === 'INT32' ? 'MILLIS' : 'MICROS';
    return { type: STRING, convert: (value) => formatTimestamp(Number(value) / PER_MS[unit]).slice(11) };
  }
  if (kind.includes('NULL')) return { type: NULL, convert: same };
  if (type === 'BOOLEAN') return { type: BOOLEAN, convert: same };
  if (type === 'FLOAT' || type === 'DOUBLE' || kind.includes('FLOAT16')) return { type: DOUBLE, convert: same };
  const isUnsigned =
    label === 'UINT_32' || (logical?.type === 'INTEGER' && logical.bitWidth === 32 && !logical.isSigned);
  if (type === 'INT64' || isUnsigned) return long;
  return type === 'INT32' ? { type: INT, convert: same } : TEXT;
}

const TEXT: Reading = {
  type: STRING,
  convert: (value: unknown) =>
    typeof value === 'string' ? value : value instanceof Uint8Array ? textOf(value) : jsonText(value),
};

export const convertWith = ({ convert }: Reading, value: unknown): unknown =>
  value === null || value === undefined ? null : convert(value as never);

function listOf(item: Reading): Reading {
  return {
    type: { kind: 'array', element: item.type },
    convert: (items: unknown[]) => Array.from(items, (value) => convertWith(item, value)),
  };
}

function mapOf(key: Reading, item: Reading): Reading {
  // hyparquet makes an object of a map, and so text of its keys.
  const keyOf = (text: string): unknown => {
    const { kind } = key.type;
    if (kind === 'string') return text;
    return convertWith(key, kind === 'boolean' ? text === 'true' : kind === 'long' ? BigInt(text) : Number(text));
  };
  return {
    type: { kind: 'map', key: key.type, value: item.type },
    convert: (map: object) =>
      new Map(Object.entries(map).map(([text, value]) => [keyOf(text), convertWith(item, value)])),
  };
}

function singleReading({ element, children }: SchemaTree, isNested: boolean): Reading {
  if (children.length === 0) return leafReading(element, isNested);
  if (element.logical_type?.type === 'VARIANT') return TEXT;
  const inner =
    children.length === 1 && children[0].element.repetition_type === 'REPEATED' ? children[0].children : undefined;
  if (inner && inner.length < 2 && element.converted_type === 'LIST')
    return listOf(singleReading(inner[0] ?? children[0], true));
  if (inner?.length === 2 && element.converted_type === 'MAP')
    return mapOf(readingOf(inner[0], true), readingOf(inner[1], true));
  const members = children.map((child) => ({ name: child.element.name, reading: readingOf(child, true) }));
  return {
    type: {
      kind: 'struct',
      fields: members.map(({ name, reading }) => ({ name, type: reading.type, nullable: true })),
    },
    convert: (struct: Record<string, unknown>) =>
      Object.fromEntries(members.map(({ name, reading }) => [name, convertWith(reading, struct[name])])),
  };
}

export function readingOf(node: SchemaTree, isNested: boolean = false): Reading {
  return node.element.repetition_type === 'REPEATED'
    ? listOf(singleReading(node, true))
    : singleReading(node, isNested);
}
