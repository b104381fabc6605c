// LIKE and regular expressions.

import { aliases } from '../../base/aliases.js';
import { badArgument, preview } from '../../base/errors.js';
import { equalBytes, viewOf } from '../../base/slices.js';
import { BOOLEAN, type DataType, INT, STRING } from '../../types/data-type.js';
import { NumberOutput } from '../../vectors/builders.js';
import type { TextVector } from '../../vectors/vector.js';
import type { Call } from '../logical/nodes.js';
import { type FunctionTable, infallible, perRow, type ScalarFunction, typed } from './define.js';
import { type Kernel, lastResult, strict } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';

export const STRINGS: DataType = { kind: 'array', element: STRING };

/** The pieces between a pattern's `%` signs. Within a piece, null stands for `_`. */
type Pieces = (string | null)[][];

function likePieces(pattern: string, escaper: string = '\\'): Pieces {
  if ([...escaper].length !== 1) throw badArgument(`ESCAPE takes one character, not ${preview(escaper)}.`);
  const pieces: Pieces = [[]];
  const characters = [...pattern];
  for (let i = 0; i < characters.length; i++) {
    const [character, piece] = [characters[i], pieces[pieces.length - 1]];
    if (character === escaper) {
      if (!['%', '_', escaper].includes(characters[++i])) {
        throw badArgument(`In the LIKE pattern ${preview(pattern)}, ${escaper} must come before %, _ or itself.`);
      }
      piece.push(characters[i]);
    } else if (character === '%') pieces.push([]);
    else piece.push(character === '_' ? null : character);
  }
  return pieces;
}

/** Each piece is placed as early as it can be, so nothing is tried twice. */
function matchesPieces(text: string, pieces: Pieces): boolean {
  const characters = /[\ud800-\udbff]/.test(text) ? [...text] : text;
  const fits = (piece: Pieces[0], at: number): boolean => piece.every((c, i) => c === null || c === characters[at + i]);
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  const end = characters.length - last.length;
  if (pieces.length === 1) return end === 0 && fits(first, 0);
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    while (at + piece.length <= end && !fits(piece, at)) at++;
    at += piece.length;
  }
  return at <= end && fits(first, 0) && fits(last, end);
}

/** The same on bytes, for pieces that are plain text. */
function bytesKernel(texts: readonly string[]): Kernel<TextVector> {
  const pieces = texts.map((text) => viewOf(Buffer.from(text)));
  const [first, last, inner] = [pieces[0], pieces[pieces.length - 1], pieces.slice(1, -1)];
  const output = new NumberOutput();
  const matches = (view: DataView, start: number, stop: number): boolean => {
    const end = stop - last.byteLength;
    let at = start + first.byteLength;
    if (pieces.length === 1 ? end !== start : at > end) return false;
    if (!equalBytes(view, start, first, 0, first.byteLength) || !equalBytes(view, end, last, 0, last.byteLength))
      return false;
    for (const piece of inner) {
      const size = piece.byteLength;
      while (at + size <= end && !equalBytes(view, at, piece, 0, size)) at++;
      at += size;
      if (at > end) return false;
    }
    return true;
  };
  return ([{ bytes, starts, ends }], length, nulls) => {
    const [out, view] = [output.start(length, nulls), viewOf(bytes)];
    for (let i = 0; i < length; i++) out[i] = matches(view, starts[i], ends[i]) ? 1 : 0;
    return output.finish();
  };
}

/** The arguments after the first, if all are constant text. */
function constantTexts(site: Call): string[] | undefined {
  const values = site.args.slice(1).map((arg) => arg.kind === 'literal' && arg.value);
  return values.every((value) => typeof value === 'string') ? values : undefined;
}

function likeKernel(site: Call): Kernel<TextVector> {
  const fold = (text: string): string => (site.name === 'ilike' ? text.toLowerCase() : text);
  const constants = constantTexts(site);
  const fixed = constants && likePieces(fold(constants[0]), constants[1]);
  if (fixed && site.name === 'like' && !fixed.flat().includes(null))
    return bytesKernel(fixed.map((piece) => piece.join('')));
  return rowKernel(site, (text: string, pattern: string, escaper?: string) =>
    matchesPieces(fold(text), fixed ?? likePieces(fold(pattern), escaper)),
  );
}

/** Only an escape can be wrong in a pattern. */
function mayBeBadLike(site: Call): boolean {
  const constants = constantTexts(site);
  return constants?.length !== 1 || constants[0].includes('\\');
}

function search(method: 'startsWith' | 'endsWith' | 'includes', around: (part: string) => string[]): ScalarFunction {
  const makeKernel = (site: Call): Kernel<TextVector> => {
    const constants = constantTexts(site);
    return constants
      ? bytesKernel(around(constants[0]))
      : rowKernel(site, (text: string, part: string) => text[method](part));
  };
  return infallible(typed([STRING, STRING], BOOLEAN, strict(makeKernel)));
}

/** Java's syntax, as far as JS shares it. What JS would silently read otherwise is translated or refused. */
function compileRegex(pattern: string): RegExp {
  const [prefix, flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [''];
  const literally = (text: string): string =>
    text.replace(/[^\w\s]/gu, (c) => `\\u{${c.codePointAt(0)?.toString(16)}}`);
  const source = pattern
    .slice(prefix.length)
    .replace(/\\Q(.*?)(?:\\E|$)|\[(?:\\.|[^\]\\])*\]|\\.|\]/gsu, (token, quoted) => {
      if (quoted !== undefined) return literally(quoted);
      if (token === '\\A' || token === '\\z') return token === '\\A' ? '(?<![^])' : '(?![^])';
      if (token === ']') return '\\]';
      if (token[0] === '[' && token.includes('&&')) throw badArgument(`&& in ${preview(pattern)} is not supported.`);
      // Beside a class such as \w, a hyphen is itself.
      const plain = token[0] === '[' ? token.replace(/(?<=\\[wds])-|-(?=\\[wds])/gi, '\\-') : token;
      return plain.replace(/\\(.)/gsu, (pair, c) => (/[a-z\d]/i.test(c) ? pair : /[\s_]/.test(c) ? c : literally(c)));
    });
  try {
    return new RegExp(source, `gu${flags}`);
  } catch (error) {
    const cause = (error as Error).message.split(': ').at(-1);
    throw badArgument(`${preview(pattern)} is not a regular expression that Spillway reads: ${cause}.`);
  }
}

function withRegex(
  params: readonly DataType[],
  result: DataType,
  run: (text: string, regex: RegExp, ...rest: never[]) => unknown,
  required: number = 2,
): ScalarFunction {
  const compile = perRow(() => {
    const regexOf = lastResult(compileRegex);
    return (text: string, pattern: string, ...rest: never[]) => run(text, regexOf(pattern), ...rest);
  });
  return typed([STRING, STRING, ...params], result, compile, required);
}

function groupOf(match: RegExpMatchArray, group: number): string {
  if (group >= 0 && group < match.length) return match[group] ?? '';
  throw badArgument(`There is no group ${group}: the regular expression has ${match.length - 1}.`);
}

/** The empty alternative always matches. */
const groupCount = lastResult((source) => (new RegExp(`${source}|`, 'u').exec('')?.length ?? 1) - 1);

function replaceMatches(text: string, regex: RegExp, replacement: string): string {
  // From Java's notation for groups and escapes to that of JS.
  const template = replacement.replace(/\\(.)|\$0|\$\{(\w+)\}|\$(\d)?/gs, (token, escaped, name, digit) => {
    if (digit !== undefined) {
      if (Number(digit) <= groupCount(regex.source) || text.search(regex) < 0) return token;
      throw badArgument(`There is no group ${digit}: the regular expression has ${groupCount(regex.source)}.`);
    }
    if (token === '$') throw badArgument(`Write \\$ for a dollar sign in the replacement ${preview(replacement)}.`);
    if (escaped !== undefined) return escaped === '$' ? '$$' : escaped;
    return name ? `$<${name}>` : '$&';
  });
  return text.replace(regex, template);
}

function split(text: string, regex: RegExp, limit: number = -1): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const { index, 0: match } of text.matchAll(regex)) {
    if (parts.length === limit - 1) break;
    if (match === '' && (index === 0 || (index === text.length && regex.source === '(?:)'))) continue;
    parts.push(text.slice(from, index));
    from = index + match.length;
  }
  return [...parts, text.slice(from)];
}

export const MATCHING: FunctionTable = {
  ...aliases('like ilike', {
    ...typed([STRING, STRING, STRING], BOOLEAN, strict(likeKernel), 2),
    canThrow: mayBeBadLike,
  }),
  startswith: search('startsWith', (part) => [part, '']),
  endswith: search('endsWith', (part) => ['', part]),
  contains: search('includes', (part) => ['', part, '']),
  ...aliases(
    'rlike regexp regexp_like',
    withRegex([], BOOLEAN, (text, regex) => text.search(regex) >= 0),
  ),
  regexp_count: withRegex([], INT, (text, regex) => text.match(regex)?.length ?? 0),
  regexp_substr: withRegex([], STRING, (text, regex) => text.match(regex)?.[0] || null),
  regexp_extract: withRegex([INT], STRING, (text, regex, group: number = 1) => {
    const [match] = text.matchAll(regex);
    return match ? groupOf(match, group) : '';
  }),
  regexp_extract_all: withRegex([INT], STRINGS, (text, regex, group: number = 1) =>
    Array.from(text.matchAll(regex), (match) => groupOf(match, group)),
  ),
  regexp_replace: withRegex([STRING], STRING, replaceMatches, 3),
  split: withRegex([INT], STRINGS, split),
};
