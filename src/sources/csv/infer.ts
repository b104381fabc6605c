// Chooses each column's type and number style from the shapes that the sample showed.

import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import {
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  INT,
  isNumeric,
  LONG,
  STRING,
  TIMESTAMP,
  WIDENING,
  ZONED_TIMESTAMP,
} from '../../types/data-type.js';
import type { TableColumn } from '../format.js';
import type { ReadSettings } from '../options.js';
import type { ColumnRule } from '../text/value-parsers.js';
import { type NumberStyle, styleOf, withZoneShown } from '../text/value-parsers.js';
import { type ColumnProfile, hasOwnStyle, type Shape, TEXT_SHAPES } from './profile.js';

export interface CsvColumn extends ColumnRule, Pick<TableColumn, 'undecided' | 'ambiguity' | 'example'> {
  /** What to tell a user who computes with the column, when its values could be read in more than one way. */
  readonly note?: string;
}

type Inference = Omit<CsvColumn, 'name' | 'declared'>;

/** What the whole table shows. */
export interface Evidence {
  /** Whether the sample was all of the input. */
  readonly isWhole: boolean;
  readonly delimiter: string;
  readonly hasDecimalCommas: boolean;
  readonly hasDecimalPoints: boolean;
}

const MARKS = `${optionName('decimal')} or ${optionName('thousands')}`;
const TYPE_ADVICE = `Give its type with ${optionName('schema')}, and its marks with ${MARKS}`;
export const POINT_TAKEN: string = `whose point is read as a decimal mark. If it separates thousands, set ${MARKS}`;

const NOT_NUMBERS: Shape[] = [...TEXT_SHAPES, 'boolean', 'date', 'timestamp', 'instant'];
const FRACTIONS: Shape[] = [
  'double',
  'point',
  'pointOrGroup',
  'groupsThenPoint',
  'comma',
  'commaOrGroup',
  'groupsThenComma',
];
const DOUBTFUL: Shape[] = [
  'spaceGroups',
  'commaOrGroup',
  'commaGroups',
  'comma',
  'groupsThenComma',
  'pointOrGroup',
  'pointGroups',
];

const hasAny = ({ shapes }: ColumnProfile, ...wanted: Shape[]): boolean => wanted.some((shape) => shapes.has(shape));
const hasOnly = ({ shapes }: ColumnProfile, ...allowed: Shape[]): boolean =>
  shapes.size > 0 && [...shapes.keys()].every((shape) => allowed.includes(shape));

/** The style that the values prove, or undefined if they leave room for doubt. */
function provenStyle(profile: ColumnProfile, evidence: Evidence): NumberStyle | undefined {
  const has = (...shapes: Shape[]): boolean => hasAny(profile, ...shapes);
  const isCommaTable = evidence.hasDecimalCommas && !evidence.hasDecimalPoints;
  if (has('spaceGroups')) return undefined;
  if (has('groupsThenPoint'))
    return has('comma', 'groupsThenComma', 'pointGroups') ? undefined : { decimal: '.', thousands: ',' };
  if (has('groupsThenComma')) return has('point', 'commaGroups') ? undefined : { decimal: ',', thousands: '.' };
  if (has('pointGroups', 'commaGroups')) return undefined;
  if (has('comma', 'commaOrGroup')) {
    const isProven = has('comma') ? evidence.delimiter !== ',' : isCommaTable;
    return isProven && !has('point', 'pointOrGroup') ? { decimal: ',', thousands: '' } : undefined;
  }
  if (has('point')) return { decimal: '.', thousands: '' };
  if (has('pointOrGroup')) return isCommaTable ? undefined : { decimal: '.', thousands: '' };
  const isOpen = evidence.delimiter !== ',' && !evidence.hasDecimalPoints;
  return { decimal: isCommaTable ? ',' : isOpen ? 'either' : '.', thousands: '' };
}

function noteOn(profile: ColumnProfile, name: string, shapes: Shape[], outcome: string): string | undefined {
  const example = shapes.map((shape) => profile.shapes.get(shape)).find((found) => found);
  return example && `${example.where}: column \`${name}\` holds ${preview(example.text)}, ${outcome}`;
}

/** The patterns that a date in a local form may follow. */
function patternsFor(text: string): string {
  const [, first, mark, second, third, time] = /^(\d+)(.)(\w+).(\d+)(.*)$/.exec(text) ?? [];
  const [day, month] = first.length === 1 || second.length === 1 ? ['d', 'M'] : ['dd', 'MM'];
  const clock = time
    .replace('T', "'T'")
    .replace(/\d+:\d+/, /m$/i.test(time) ? 'h:mm' : 'H:mm')
    .replace(/:\d+/, ':ss')
    .replace(/[ap]m$/i, 'a');
  const year = 'y'.repeat(third.length);
  const orders =
    first.length === 4
      ? [['yyyy', month, day]]
      : /\D/.test(second)
        ? [['d', 'MMM', year]]
        : [
            [day, month, year],
            [month, day, year],
          ];
  return orders.map((order) => `'${order.join(mark)}${clock}'`).join(' or ');
}

function textNote(profile: ColumnProfile, name: string): string | undefined {
  const date = profile.shapes.get('localDate')?.text;
  if (date && !hasAny(profile, 'text')) {
    const option = optionName(date.includes(':') ? 'timestampFormat' : 'dateFormat');
    return noteOn(
      profile,
      name,
      ['localDate'],
      `and is read as text. To read dates, set ${option} to ${patternsFor(date)}`,
    );
  }
  if (hasAny(profile, 'amount') && !hasAny(profile, 'text')) {
    return noteOn(profile, name, ['amount'], 'and is read as text. To compute with it, remove the sign and cast it');
  }
  const isStray = !profile.isPlainlyText && profile.readable >= 2 && profile.unreadable <= 1 + profile.readable / 8;
  if (!isStray || hasAny(profile, 'code')) return undefined;
  const advice = `If that value means null, say so with ${optionName('nullValue')}; or give the type with ${optionName('schema')}`;
  return noteOn(profile, name, ['text'], `so the whole column is read as text. ${advice}`);
}

function inferColumn(profile: ColumnProfile, name: string, evidence: Evidence, settings: ReadSettings): Inference {
  const plain = styleOf(settings);
  if (hasOnly(profile, 'boolean')) return { type: BOOLEAN, style: plain };
  if (hasOnly(profile, 'date')) return { type: DATE, style: plain };
  const takesDates = settings.dateFormat === undefined;
  if (hasOnly(profile, 'timestamp', 'instant', takesDates ? 'date' : 'timestamp'))
    return { type: hasAny(profile, 'instant') ? ZONED_TIMESTAMP : TIMESTAMP, style: plain };
  // Under a pattern such as yyyyMMdd, some numbers pass for dates.
  for (const shape of ['date', 'timestamp'] as const) {
    if (/^[1-9]\d*$/.test(profile.shapes.get(shape)?.text ?? '') && profile.shapes.delete(shape)) profile.add('long');
  }
  const style = hasOwnStyle(settings) ? plain : provenStyle(profile, evidence);
  if (profile.shapes.size === 0 || hasAny(profile, ...NOT_NUMBERS)) {
    const hasForeignMarks = style
      ? style.decimal === ',' && hasOwnStyle(settings) && profile.readable > 0
      : hasAny(profile, 'pointOrGroup');
    return {
      type: STRING,
      style: style ?? plain,
      note: textNote(profile, name),
      undecided: profile.shapes.size === 0 && !evidence.isWhole,
      example: hasAny(profile, 'text') ? undefined : profile.shapes.get('code')?.text,
      ambiguity: hasForeignMarks
        ? `Column \`${name}\` holds numbers whose marks a cast would misread, among text. ${TYPE_ADVICE}`
        : undefined,
    };
  }
  if (!style) {
    const isAddress = hasOnly(profile, 'pointGroups') && !evidence.hasDecimalCommas;
    const outcome = `which is ambiguous as a number, so it is read as text. Say what its marks mean with ${MARKS}`;
    const ambiguity = noteOn(
      profile,
      name,
      DOUBTFUL,
      `which is ambiguous as a number. Say what its marks mean with ${MARKS}`,
    );
    return {
      type: STRING,
      style: plain,
      ambiguity,
      note: isAddress ? undefined : noteOn(profile, name, DOUBTFUL, outcome),
    };
  }
  if (!hasAny(profile, ...FRACTIONS)) {
    return { type: !evidence.isWhole ? WIDENING : hasOnly(profile, 'int') ? INT : LONG, style };
  }
  if (hasAny(profile, 'exactLong')) {
    const outcome = `which a double would round, so it is read as text. To round it, give the type with ${optionName('schema')}`;
    return { type: STRING, style, note: noteOn(profile, name, ['exactLong'], outcome) };
  }
  const isGuess = evidence.delimiter === ';' && !evidence.hasDecimalPoints && style.decimal === '.';
  return { type: DOUBLE, style, note: isGuess ? noteOn(profile, name, ['pointOrGroup'], POINT_TAKEN) : undefined };
}

/** What the table shows, with `profiles` added to what is `known`. */
export function addEvidence(known: Evidence, profiles: readonly ColumnProfile[]): Evidence {
  const numeric = profiles.filter((profile) => !hasAny(profile, ...NOT_NUMBERS));
  const shows = (...shapes: Shape[]): boolean => numeric.some((profile) => hasAny(profile, ...shapes));
  return {
    ...known,
    hasDecimalCommas: known.hasDecimalCommas || (known.delimiter !== ',' && shows('comma', 'groupsThenComma')),
    hasDecimalPoints: known.hasDecimalPoints || shows('point', 'groupsThenPoint'),
  };
}

/** A `declared` type holds, but the sample still tells how its values are spelled. */
export function csvColumn(
  name: string,
  profile: ColumnProfile,
  evidence: Evidence,
  settings: ReadSettings,
  declared?: DataType,
): CsvColumn {
  const inferred = inferColumn(profile, name, evidence, settings);
  if (!declared) return { name, declared: false, ...inferred };
  const isGuess =
    isNumeric(declared) && (inferred.ambiguity ?? inferred.note) !== undefined && inferred.style.decimal === '.';
  return {
    name,
    type: hasAny(profile, 'instant') ? withZoneShown(declared) : declared,
    declared: true,
    style: inferred.style,
    note: isGuess ? noteOn(profile, name, ['pointOrGroup'], POINT_TAKEN) : undefined,
  };
}
