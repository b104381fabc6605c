// JSON.parse, but whole numbers keep every digit.
import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';

/** A number written as `5.0`. Only a sample holds these, since only its types depend on the spelling. */
export class WholeDouble {}

/** A number with more digits than a double is sure to keep. */
export class WrittenNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }
}

/** Besides long integers, a parse may keep `WholeDouble`s for a sample, or `WrittenNumber`s for decimals. */
export type NumberDetail = 'whole-doubles' | 'all-digits';

const MANY_DIGITS = /\d[\d.]{15}|\d[eE][-+]?\d{3}/;
const LONG_INTEGER = /(?:^|[\s:,[])-?\d{16,}(?:[\s,\]}]|$)/;
const WHOLE_DOUBLE = /\d(\.0+|[eE][-+]?\d+)(?:[\s,\]}]|$)/;
/** Python writes these bare, though JSON does not allow it. */
const NOT_FINITE = /NaN|Infinity/;
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:Infinity|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)|NaN/gs;
/** Makes a string stand for a number. No file can know it in advance. */
const TAG = `number${Math.random()}:`;

function restore(text: string, detail?: NumberDetail): unknown {
  if (/^-?\d+$/.test(text)) return BigInt(text);
  if (NOT_FINITE.test(text)) return Number(text);
  return detail === 'all-digits' ? new WrittenNumber(text) : new WholeDouble();
}

/** Checks the depth of a value, and turns its tagged strings into what they stand for. */
function revive(value: unknown, depth: number, detail?: NumberDetail): unknown {
  if (typeof value === 'string') return value.startsWith(TAG) ? restore(value.slice(TAG.length), detail) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= LIMITS.nesting)
    throw new SpillwayError('LIMIT_EXCEEDED', `the value is over ${LIMITS.nesting} levels deep`);
  const members = value as Record<string, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const revived = revive(members[key], depth + 1, detail);
    if (revived !== members[key]) setOwn(members, String(key), revived);
  }
  return value;
}

function parseTagged(text: string, detail?: NumberDetail): unknown {
  const needsTag = (token: string): boolean => {
    if (token[0] === '"') return false;
    if (/^-?\d+$/.test(token)) return /^-?[1-9]/.test(token) && !Number.isSafeInteger(Number(token));
    if (NOT_FINITE.test(token)) return true;
    return detail === 'all-digits' ? MANY_DIGITS.test(token) : detail !== undefined && Number.isInteger(Number(token));
  };
  return revive(JSON.parse(text.replace(TOKENS, (token) => (needsTag(token) ? `"${TAG}${token}"` : token))), 0, detail);
}

/** Counting brackets is far quicker than walking the value. */
function mayBeTooDeep(text: string): boolean {
  let count = 0;
  for (const bracket of '{[') {
    for (let at = text.indexOf(bracket); at >= 0 && count <= LIMITS.nesting; at = text.indexOf(bracket, at + 1))
      count++;
  }
  return count > LIMITS.nesting;
}

/** Integers beyond 2^53 become bigints. Throws a SyntaxError for what is not JSON. */
export function parseJson(text: string, detail?: NumberDetail): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    if (!NOT_FINITE.test(text)) throw error;
    return parseTagged(text, detail);
  }
  if (LONG_INTEGER.test(text) || (detail && (detail === 'all-digits' ? MANY_DIGITS : WHOLE_DOUBLE).test(text)))
    return parseTagged(text, detail);
  return text.length > 2 * LIMITS.nesting && mayBeTooDeep(text) ? revive(value, 0) : value;
}

/** Sets a property whatever its name: plain assignment would take `__proto__` for the prototype. */
function setOwn(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== '__proto__') target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}
