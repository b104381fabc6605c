// Positions and lengths count code points, from 1.

import { aliases } from '../../base/aliases.js';
import { badArgument, SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import type { DataType } from '../../types/data-type.js';
import { BINARY, INT, LONG, STRING } from '../../types/data-type.js';
import { NumberOutput } from '../../vectors/builders.js';
import type { TextVector } from '../../vectors/vector.js';
import { call, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';
import { implicitCast, unify } from './coercion.js';
import { type FunctionTable, infallible, perRow, type ScalarFunction, simple, typed } from './define.js';
import type { Compiler } from './evaluate/kernels.js';
import { nullAware, strict } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';
import { STRINGS } from './matching.js';
import {
  caseKernel,
  concatKernel,
  countPoints,
  DEFAULT_LENGTH,
  type Sides,
  substringKernel,
  trimSpacesKernel,
} from './slicing.js';

const PIECE_LENGTH = 4096;

/** Something to index by code point: the text itself, unless it holds surrogate pairs. */
const pointsOf = (text: string): string | string[] => (/[\ud800-\udbff]/.test(text) ? [...text] : text);

function slice(text: string, from: number, to?: number): string {
  const part = pointsOf(text).slice(from, to);
  return typeof part === 'string' ? part : part.join('');
}

function locate(part: string, text: string, from: number = 1): number {
  if (from < 1) return 0;
  if (part === '') return 1;
  const index = text.indexOf(part, slice(text, 0, from - 1).length);
  return index < 0 ? 0 : pointsOf(text.slice(0, index)).length + 1;
}

/** As in Spark, a null start finds nothing, whatever the text is. */
function locateOrNull(part: string | null, text: string | null, from: number | null = 1): number | null {
  if (from === null) return 0;
  return part === null || text === null ? null : locate(part, text, from);
}

function trim(text: string, characters: string, sides: Sides): string {
  const points = pointsOf(text);
  let [from, to] = [0, points.length];
  while (sides !== 'right' && from < to && characters.includes(points[from])) from++;
  while (sides !== 'left' && from < to && characters.includes(points[to - 1])) to--;
  return slice(text, from, to);
}

/** With two arguments, the characters to remove come first. */
function trimming(sides: Sides): ScalarFunction {
  const compile = strict((site) =>
    site.args.length === 1
      ? trimSpacesKernel(sides)
      : rowKernel(site, (characters: string, text: string) => trim(text, characters, sides)),
  );
  return infallible(typed([STRING, STRING], STRING, compile, 1));
}

function casing(firstLetter: 'a' | 'A', convert: (text: string) => string): ScalarFunction {
  return infallible(
    typed(
      [STRING],
      STRING,
      strict((site) => caseKernel(firstLetter, rowKernel(site, convert))),
    ),
  );
}

/** A function of text that has another form for bytes, which it takes when its first argument is binary. */
function orBytes(ofText: ScalarFunction, ofBytes: ScalarFunction): ScalarFunction {
  const formFor = ([first]: readonly Bound[]): ScalarFunction => (first.type.kind === 'binary' ? ofBytes : ofText);
  return {
    ...ofText,
    bind: (args, ...rest) => formFor(args).bind(args, ...rest),
    compile: (site, args) => (formFor(site.args).compile as Compiler)(site, args),
  };
}

function byteRange(cell: string, position: number, length: number = DEFAULT_LENGTH): string {
  const from = position < 0 ? cell.length + position : Math.max(0, position - 1);
  return cell.slice(Math.max(0, from), Math.max(0, from + length));
}

const substring = orBytes(
  infallible(typed([STRING, INT, INT], STRING, strict(substringKernel), 2)),
  simple([BINARY, INT, INT], BINARY, byteRange, 2),
);

export function repeat(text: string, times: number): string {
  if (text.length * times <= LIMITS.recordBytes) return text.repeat(Math.max(0, times));
  throw new SpillwayError(
    'LIMIT_EXCEEDED',
    `Repeating or padding would make text of over ${LIMITS.recordBytes} bytes.`,
  );
}

function padding(join: (text: string, fill: string) => string): ScalarFunction {
  const run = (text: string, length: number, pad: string = ' '): string => {
    const missing = length - pointsOf(text).length;
    if (missing <= 0 || pad === '') return slice(text, 0, Math.max(0, length));
    return join(text, slice(repeat(pad, Math.ceil(missing / pointsOf(pad).length)), 0, missing));
  };
  return simple([STRING, INT, STRING], STRING, run, 2);
}

/** Where a capital is several letters, as for `ß`, only the first is upper case. */
function titleCase(letter: string): string {
  const [first, ...others] = letter.toUpperCase();
  return first + others.join('').toLowerCase();
}

function splitPart(text: string, delimiter: string, index: number): string {
  if (index === 0) throw badArgument('split_part counts from 1, or from -1 at the end; there is no part 0.');
  return (delimiter === '' ? [text] : text.split(delimiter)).at(index > 0 ? index - 1 : index) ?? '';
}

function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  const parts = text.split(delimiter);
  return (count > 0 ? parts.slice(0, count) : parts.slice(count)).join(delimiter);
}

/** A long text goes a piece at a time, since an array of its code points takes many times its size. */
function byPieces(text: string, change: (points: string[]) => string[]): string[] {
  const pieces: string[] = [];
  for (let from = 0, to = 0; from < text.length; from = to) {
    to = from + PIECE_LENGTH;
    if ((text.codePointAt(to - 1) ?? 0) > 0xffff) to++;
    pieces.push(change([...text.slice(from, to)]).join(''));
  }
  return pieces;
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  const translated = (c: string): string => (sources.includes(c) ? (targets[sources.indexOf(c)] ?? '') : c);
  return byPieces(text, (points) => points.map(translated)).join('');
}

const reversed = (text: string): string =>
  byPieces(text, (points) => points.reverse())
    .reverse()
    .join('');

function measure(type: DataType, sizeOf: (bytes: Buffer, start: number, end: number) => number): ScalarFunction {
  const compile = strict<TextVector>(() => {
    const output = new NumberOutput();
    return ([{ bytes, starts, ends }], length, nulls) => {
      const out = output.start(length, nulls);
      for (let i = 0; i < length; i++) out[i] = sizeOf(bytes, starts[i], ends[i]);
      return output.finish();
    };
  });
  return infallible(typed([type], INT, compile));
}

const countBytes = (_: Buffer, start: number, end: number): number => end - start;
const ofText = (run: (text: string) => string): ScalarFunction => infallible(simple([STRING], STRING, run));

export const STRING_FUNCTIONS: FunctionTable = {
  ...aliases(
    'length len char_length character_length',
    orBytes(measure(STRING, countPoints), measure(BINARY, countBytes)),
  ),
  octet_length: orBytes(measure(STRING, countBytes), measure(BINARY, countBytes)),
  ...aliases(
    'upper ucase',
    casing('a', (text) => text.toUpperCase()),
  ),
  ...aliases(
    'lower lcase',
    casing('A', (text) => text.toLowerCase()),
  ),
  initcap: ofText((text) => text.toLowerCase().replace(/(?<=^| )./gsu, titleCase)),
  ...aliases('substring substr', substring),
  left: { arity: [2, 2], bind: ([text, length]) => substring.bind([text, literal(1, INT), length], 'substring') },
  right: infallible(
    simple([STRING, INT], STRING, (text: string, length: number) => (length > 0 ? slice(text, -length) : '')),
  ),
  ...aliases(
    'locate position',
    typed(
      [STRING, STRING, INT],
      INT,
      nullAware((site) => rowKernel(site, locateOrNull)),
      2,
    ),
  ),
  instr: infallible(simple([STRING, STRING], INT, (text: string, part: string) => locate(part, text))),
  trim: trimming('both'),
  ltrim: trimming('left'),
  rtrim: trimming('right'),
  btrim: infallible(
    simple([STRING, STRING], STRING, (text: string, characters = ' ') => trim(text, characters, 'both'), 1),
  ),
  lpad: padding((text, fill) => fill + text),
  rpad: padding((text, fill) => text + fill),
  repeat: simple([STRING, INT], STRING, repeat),
  space: simple([INT], STRING, (count: number) => repeat(' ', count)),
  replace: simple(
    [STRING, STRING, STRING],
    STRING,
    (text: string, part: string, replacement: string = '') => (part === '' ? text : text.split(part).join(replacement)),
    2,
  ),
  translate: infallible(simple([STRING, STRING, STRING], STRING, translate)),
  split_part: simple([STRING, STRING, INT], STRING, splitPart),
  substring_index: infallible(simple([STRING, STRING, INT], STRING, substringIndex)),
  ascii: infallible(simple([STRING], INT, (text: string) => text.codePointAt(0) ?? 0)),
  ...aliases(
    'chr char',
    simple([LONG], STRING, (code: number | bigint) =>
      code < 0 ? '' : String.fromCharCode(Number(BigInt(code) % 256n)),
    ),
  ),
  reverse: {
    arity: [1, 1],
    bind([value], name) {
      const arg = value.type.kind === 'array' ? value : implicitCast(value, STRING, name);
      return call(name, [arg], arg.type);
    },
    canThrow: false,
    compile: perRow(() => (value: string | unknown[]) => (Array.isArray(value) ? value.toReversed() : reversed(value))),
  },
  concat: {
    arity: [0, Infinity],
    bind(args, name) {
      const joinsArrays = args.some(({ type }) => type.kind === 'array');
      const joinsBytes = args.length > 0 && args.every(({ type }) => type.kind === 'binary');
      const parts = joinsArrays || joinsBytes ? unify(args, name) : args.map((arg) => implicitCast(arg, STRING, name));
      return call(name, parts, parts[0]?.type ?? STRING);
    },
    canThrow: false,
    compile: strict<TextVector>((site) =>
      site.type.kind === 'array' ? rowKernel(site, (...parts: unknown[]) => parts.flat()) : concatKernel(),
    ),
  },
  concat_ws: {
    arity: [1, Infinity],
    bind(args, name) {
      const parts = args.map((arg, i) =>
        implicitCast(arg, i > 0 && arg.type.kind === 'array' ? STRINGS : STRING, name),
      );
      return call(name, parts, STRING, parts[0].nullable);
    },
    canThrow: false,
    compile: nullAware((site) =>
      rowKernel(site, (separator: string | null, ...parts: unknown[]) =>
        separator === null
          ? null
          : parts
              .flat()
              .filter((part) => part !== null)
              .join(separator),
      ),
    ),
  },
};
