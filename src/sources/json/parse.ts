// JSON.parse, but whole numbers keep every digit.
import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';

/** A number written as `5.0`. Only a sample holds these, since only its types depend on the spelling. */
export class WholeDouble {}

const LONG_INTEGER = /(?:^|[\s:,[])-?\d{16,}(?:[\s,\]}]|$)/;
const WHOLE_DOUBLE = /\d(\.0+|[eE][-+]?\d+)(?:[\s,\]}]|$)/;
/** Python writes these bare, though JSON does not allow it. */
const NOT_FINITE = /NaN|Infinity/;
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:Infinity|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)|NaN/gs;
/** Makes a string stand for a number. No file can know it in advance. */
const TAG = `number${Math.random()}:`;

function restore(text: string): unknown {
  if (/^-?\d+$/.test(text)) return BigInt(text);
  return NOT_FINITE.test(text) ? Number(text) : new WholeDouble();
}

/** Checks the depth of a value, and turns its tagged strings into what they stand for. */
function revive(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return value.startsWith(TAG) ? restore(value.slice(TAG.length)) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= LIMITS.nesting)
    throw new SpillwayError('LIMIT_EXCEEDED', `the value is over ${LIMITS.nesting} levels deep`);
  const members = value as Record<string, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const revived = revive(members[key], depth + 1);
    if (revived !== members[key]) setOwn(members, String(key), revived);
  }
  return value;
}

function parseTagged(text: string, isSample: boolean): unknown {
  const needsTag = (token: string): boolean => {
    if (token[0] === '"') return false;
    if (/^-?\d+$/.test(token)) return /^-?[1-9]/.test(token) && !Number.isSafeInteger(Number(token));
    return NOT_FINITE.test(token) || (isSample && Number.isInteger(Number(token)));
  };
  return revive(JSON.parse(text.replace(TOKENS, (token) => (needsTag(token) ? `"${TAG}${token}"` : token))), 0);
}

/** Integers beyond 2^53 become bigints. Throws a SyntaxError for what is not JSON. */
export function parseJson(text: string, isSample: boolean = false): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    if (!NOT_FINITE.test(text)) throw error;
    return parseTagged(text, isSample);
  }
  if (LONG_INTEGER.test(text) || (isSample && WHOLE_DOUBLE.test(text))) return parseTagged(text, isSample);
  return text.length > 2 * LIMITS.nesting ? revive(value, 0) : value;
}

/** Sets a property whatever its name: plain assignment would take `__proto__` for the prototype. */
function setOwn(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== '__proto__') target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}
