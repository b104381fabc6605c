// Looks at what the columns of a sample hold.

import type { Task } from '../../execution/task.js';
import { numberVector } from '../../vectors/vector.js';
import type { ReadSettings } from '../options.js';
import { type FieldSlices, MASK_UNREAD, SAW } from '../text/kernel.js';
import type { TextSegment } from '../text/scan-buffer.js';
import { samplingTask } from '../text/splits.js';
import {
  dateParser,
  isCode,
  NULL_WORDS,
  numberNormaliser,
  specialNumber,
  styleOf,
  timestampKind,
} from '../text/value-parsers.js';
import { markUnread, visitUnread } from './column-readers.js';
import type { Dialect } from './dialect.js';
import type { CsvHead } from './head.js';
import { rowShape } from './head.js';
import { scanCsv } from './read.js';
import type { ColumnReader, ReaderContext } from './reader-context.js';

/** What a value looks like. One that could be a number in several styles has the shape that says so. */
export type Shape =
  | 'int'
  | 'long'
  /** A whole number that no double equals. */
  | 'exactLong'
  /** A double in the style that was asked for, or in any: `1e5`, `NaN`. */
  | 'double'
  /** `1.5`; `1.234`, which could be thousands; `1.234.567`; and `1,234.5`. */
  | 'point'
  | 'pointOrGroup'
  | 'pointGroups'
  | 'groupsThenPoint'
  /** The same, with the marks exchanged. */
  | 'comma'
  | 'commaOrGroup'
  | 'commaGroups'
  | 'groupsThenComma'
  | 'spaceGroups'
  | 'boolean'
  | 'date'
  | 'timestamp'
  | 'instant'
  /** A date in a local form, such as `01/02/2024`. */
  | 'localDate'
  /** A number with a currency or percent sign. */
  | 'amount'
  | 'code'
  | 'text';

export const TEXT_SHAPES: readonly Shape[] = ['text', 'code', 'amount', 'localDate'];

interface Example {
  readonly text: string;
  readonly where: string;
}

/** The shapes that one column has shown, each with its first value unless the kernel read that. */
export class ColumnProfile {
  readonly shapes = new Map<Shape, Example | undefined>();
  /** Roughly how many values were of some type other than text, and how many were not. */
  readable = 0;
  unreadable = 0;
  /** Whether any field was not empty. */
  hasText = false;

  add(shape: Shape): void {
    if (!this.shapes.has(shape)) this.shapes.set(shape, undefined);
  }

  /** Whether it is text by nature, and not for the sake of a stray value or two. */
  get isPlainlyText(): boolean {
    return this.unreadable > 16 + this.readable / 8;
  }
}

/** No number or date is written longer. */
const LONGEST_VALUE = 500;
const ENOUGH = 1000;
const NOTHING = numberVector(new Float64Array(0));

/** A copy, since a slice would keep the whole of a long text alive. */
const exampleOf = (text: string): string =>
  text.length > LONGEST_VALUE ? Buffer.from(text.slice(0, LONGEST_VALUE)).toString() : text;

function countZeros(mask: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < mask.length; i++) if (mask[i] === 0) count++;
  return count;
}

export const POINT_OR_GROUP = /^-?[1-9]\d{0,2}\.\d{3}$/;
const MARKED: readonly [Shape, RegExp][] = [
  ['pointOrGroup', POINT_OR_GROUP],
  ['commaOrGroup', /^-?[1-9]\d{0,2},\d{3}$/],
  ['comma', /^[-+−]?(0|[1-9]\d*),\d+(e[-+]?\d+)?$/i],
  ['pointGroups', /^-?[1-9]\d{0,2}(\.\d{3}){2,}$/],
  ['commaGroups', /^-?[1-9]\d{0,2}(,\d{3}){2,}$/],
  ['groupsThenPoint', /^-?[1-9]\d{0,2}(,\d{3})+\.\d+$/],
  ['groupsThenComma', /^-?[1-9]\d{0,2}(\.\d{3})+,\d+$/],
  ['spaceGroups', /^-?[1-9]\d{0,2}([ \u00a0\u202f]\d{3})+([.,]\d+)?$/],
];
const AMOUNT = /^-?\p{Sc}\s?-?\d[\d.,]*$|^-?\d[\d.,]*\s?[%\p{Sc}]$/u;
const LOCAL_DATE =
  /^(\d\d?([-/.])\d\d?\2\d{4}|\d\d?\/\d\d?\/\d\d|\d{4}([/.])\d\d?\3\d\d?|\d\d?[ -][a-z]{3}[ -]\d{4})([ T]\d\d?:.*)?$/i;

export const hasOwnStyle = ({ decimal, thousands }: ReadSettings): boolean => (decimal ?? thousands) !== undefined;

export function shapeReader(settings: ReadSettings): (text: string) => Shape {
  const normalise = numberNormaliser(styleOf(settings));
  const isStyled = hasOwnStyle(settings);
  const parseDate = dateParser(settings);
  const timeKindOf = timestampKind(settings);
  return (text) => {
    if (text.length > LONGEST_VALUE) return 'text';
    if (parseDate(text) !== undefined) return 'date';
    const timeKind = timeKindOf(text);
    if (timeKind) return timeKind;
    const marked = isStyled ? undefined : MARKED.find(([, pattern]) => pattern.test(text));
    if (marked) return marked[0];
    const plain = normalise(text);
    if (plain === undefined) {
      if (specialNumber(text, settings) !== undefined) return 'double';
      if (AMOUNT.test(text)) return 'amount';
      return /^(true|false)$/i.test(text) ? 'boolean' : LOCAL_DATE.test(text) ? 'localDate' : 'text';
    }
    if (isCode(plain) || !Number.isFinite(Number(plain))) return 'code';
    if (/[.e]/i.test(plain)) return isStyled || !plain.includes('.') ? 'double' : 'point';
    const whole = BigInt(plain);
    if (BigInt.asIntN(64, whole) !== whole) return 'code';
    return BigInt.asIntN(32, whole) === whole
      ? 'int'
      : whole >= -(2n ** 53n) && whole <= 2n ** 53n
        ? 'long'
        : 'exactLong';
  };
}

/** A reader that notes shapes and makes nothing. The kernel passes over what it can, so most values get no string. */
function profiler(
  context: ReaderContext,
  profile: ColumnProfile,
  shapeOf: (text: string) => Shape,
  dialect: Dialect,
): ColumnReader {
  const { kernel, mostRows, settings } = context;
  const values = kernel.allocate(8 * mostRows);
  const nullsAt = kernel.allocate(mostRows);
  const { shapes } = profile;
  const isStyled = hasOwnStyle(settings);
  const hasPatterns = (settings.dateFormat ?? settings.timestampFormat) !== undefined;

  const passOver = (texts: FieldSlices): void => {
    if (shapes.has('boolean')) return void kernel.call.parseBooleans(...texts, values);
    const hasTimes = shapes.has('timestamp') || shapes.has('instant');
    if (!hasPatterns && (hasTimes || shapes.has('date'))) {
      if (kernel.call.parseTimes(...texts, values, 0, 0, hasTimes) & SAW.zone) profile.add('instant');
      return;
    }
    // Digits may be dates, under a pattern such as yyyyMMdd, until some are not.
    if (hasPatterns && !shapes.has('int') && !shapes.has('point')) return void markUnread(kernel, texts);
    // Fractions are looked at one by one until one proves the point a decimal mark.
    const takesPoint = isStyled || dialect.delimiter === ',' || shapes.has('point');
    const point = takesPoint ? styleOf(settings).decimal.charCodeAt(0) : 0;
    const saw = kernel.call.parseNumbers(...texts, values, values, 53, point);
    if (saw & SAW.value) profile.add(saw & SAW.long ? 'long' : 'int');
    if (saw & SAW.fraction) profile.add(isStyled ? 'double' : 'point');
  };

  return ([rows, starts, ends, nulls], scan) => {
    if (!kernel.call.hasMark(rows, nulls, 0)) return NOTHING;
    for (let from = 0, step = 16; from < rows && !profile.isPlainlyText; from += step, step *= 8) {
      const texts = context.withOwnNulls(
        [Math.min(step, rows - from), starts + 4 * from, ends + 4 * from, nulls + from],
        nullsAt,
      );
      profile.hasText ||= kernel.call.hasMark(texts[0], nullsAt, 0) !== 0;
      passOver(texts);
      context.usualNulls.mark(texts, MASK_UNREAD);
      if (profile.readable < ENOUGH) profile.readable += countZeros(kernel.mask(texts[3], texts[0]));
      visitUnread(kernel, texts, settings.nullValue ?? NULL_WORDS, (text, row) => {
        const shape = shapeOf(text);
        if (!shapes.has(shape)) shapes.set(shape, { text: exampleOf(text), where: scan.where(from + row) });
        if (TEXT_SHAPES.includes(shape)) profile.unreadable++;
        else profile.readable++;
        return !profile.isPlainlyText;
      });
    }
    return NOTHING;
  };
}

/** Adds the rows of a segment to the profiles, which go by the positions of their columns in the file. */
export function profileRows(
  segment: TextSegment,
  head: CsvHead,
  profiles: ReadonlyMap<number, ColumnProfile>,
  given: ReadSettings,
  task: Task,
): AsyncIterable<{ readonly length: number }> {
  // Bad rows are reported when they are read. Here they only must not sway the types.
  const settings: ReadSettings = { ...given, onBadRow: given.onBadRow === 'pad' ? 'pad' : 'skip', rejects: undefined };
  const shapeOf = shapeReader(settings);
  const columns = Array.from(profiles, ([position, profile]) => ({
    position,
    reader: (context: ReaderContext) => profiler(context, profile, shapeOf, head.dialect),
  }));
  return scanCsv(segment, { ...rowShape(head), settings, columns }, samplingTask(task));
}
