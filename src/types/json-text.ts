// JS values as JSON and as plain text.
import { preview, SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { DataType } from './data-type.js';

function isoText(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new SpillwayError('BAD_VALUE', 'Cannot write an invalid Date');
  return date.toISOString();
}

/**
 * Like JSON.stringify, but nothing is lost in silence: bigints keep their digits, Maps and Sets their content, and NaN
 * and the infinities become text, as in Spark. `type`, if known, tells dates from timestamps.
 */
export function jsonText(value: unknown, type?: DataType, depth: number = 0): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : `"${value}"`;
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') throw new SpillwayError('BAD_VALUE', `Cannot write ${preview(value)}`);
  if (depth >= LIMITS.nesting) {
    throw new SpillwayError(
      'LIMIT_EXCEEDED',
      `Cannot write a value that holds itself or is over ${LIMITS.nesting} levels deep`,
    );
  }
  if (value instanceof Date) return `"${type?.kind === 'date' ? isoText(value).split('T')[0] : isoText(value)}"`;
  if (value instanceof Map)
    return membersText([...value], () => (type?.kind === 'map' ? type.value : undefined), depth);
  if (Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && Symbol.iterator in value)) {
    const element = type?.kind === 'array' ? type.element : undefined;
    return `[${Array.from(value as Iterable<unknown>, (item) => jsonText(item, element, depth + 1))}]`;
  }
  if ('toJSON' in value && typeof value.toJSON === 'function') return jsonText(value.toJSON(), undefined, depth + 1);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return membersText(members, (i) => (type?.kind === 'struct' ? type.fields[i]?.type : undefined), depth);
}

function membersText(
  members: [unknown, unknown][],
  typeAt: (i: number) => DataType | undefined,
  depth: number,
): string {
  const texts = members.map(
    ([key, member], i) => `${JSON.stringify(plainText(key) ?? 'null')}:${jsonText(member, typeAt(i), depth + 1)}`,
  );
  return `{${texts}}`;
}

/** A JS value as a cell: text as it is, and anything nested as JSON. */
export function plainText(value: unknown): string | null {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return null;
  if (value instanceof Date) return isoText(value);
  return typeof value === 'number' ? String(value) : jsonText(value);
}
