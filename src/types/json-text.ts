// JS values as JSON and as plain text.
import { preview, SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';

function isoText(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new SpillwayError('BAD_VALUE', 'Cannot write an invalid Date');
  return date.toISOString();
}

/**
 * Like JSON.stringify, but nothing is lost in silence: bigints keep their digits, Maps and Sets their content, and NaN
 * and the infinities become text, as in Spark.
 */
export function jsonText(value: unknown, depth: number = 0): string {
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
  if (value instanceof Date) return `"${isoText(value)}"`;
  if (value instanceof Map) return membersText([...value], depth);
  if (Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && Symbol.iterator in value)) {
    return `[${Array.from(value as Iterable<unknown>, (item) => jsonText(item, depth + 1))}]`;
  }
  if ('toJSON' in value && typeof value.toJSON === 'function') return jsonText(value.toJSON(), depth + 1);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return membersText(members, depth);
}

function membersText(members: [unknown, unknown][], depth: number): string {
  const texts = members.map(
    ([key, member]) => `${JSON.stringify(plainText(key) ?? 'null')}:${jsonText(member, depth + 1)}`,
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
