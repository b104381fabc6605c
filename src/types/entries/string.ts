import { aliases } from '../../base/aliases.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { STRING, type TypeOf } from '../data-type.js';
import { identity, noCast, type TypeEntry } from '../entry.js';

/** By code point, as UTF-8 sorts. JS's `<` would put a surrogate pair before U+E000. */
function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let at = 0;
  while (at < shared && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function fromJs(value: unknown, origin: string): string | undefined {
  if (typeof value !== 'string') return undefined;
  if (value.isWellFormed()) return value;
  throw new SpillwayError(
    'BAD_VALUE',
    `${origin} is ${preview(value)}, whose half of a surrogate pair UTF-8 cannot hold.`,
  );
}

/** Casts to and from it are each type's `text` and `parse`. */
export const STRING_ENTRY: TypeEntry<TypeOf<'string'>, string> = {
  names: aliases('string varchar char text', () => STRING),
  traits: () => ({
    name: 'string',
    label: 'string',
    layout: {
      vector: 'text',
      read: (bytes, start, end) => bytes.toString('utf8', start, end),
      write: (cell) => cell as string,
      encoding: 'utf8',
    },
    isComparable: true,
    compare: compareText,
    key: identity,
    text: identity,
    fileText: identity,
    json: (cell) => JSON.stringify(cell),
    parse: identity,
    toJs: identity,
    fromJs,
    castFrom: noCast,
    castTo: noCast,
  }),
};
