// Chooses each column's type and number style from the shapes that the sample showed.
import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import { BOOLEAN, DATE, type DataType, DOUBLE, INT, LONG, STRING, TIMESTAMP, WIDENING } from '../../types/data-type.js';
import type { ReadSettings } from '../options.js';
import { type NumberStyle, styleOf } from '../text/value-parsers.js';
import { type ColumnSurvey, hasOwnStyle, type Shape, TEXT_SHAPES } from './profile.js';

export interface Inference {
  readonly type: DataType;
  readonly style: NumberStyle;
  /** What to tell a user who computes with the column, when its values could be read in more than one way. */
  readonly note?: string;
}

/** What the whole table shows. */
interface Evidence {
  readonly isWhole: boolean;
  readonly delimiter: string;
  readonly hasDecimalCommas: boolean;
  readonly hasDecimalPoints: boolean;
}

const NOT_NUMBERS: Shape[] = [...TEXT_SHAPES, 'boolean', 'date', 'timestamp'];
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

const hasAny = ({ shapes }: ColumnSurvey, ...wanted: Shape[]): boolean => wanted.some((shape) => shapes.has(shape));
const hasOnly = ({ shapes }: ColumnSurvey, ...allowed: Shape[]): boolean =>
  shapes.size > 0 && [...shapes.keys()].every((shape) => allowed.includes(shape));

/** The style that the values prove, or undefined if they leave room for doubt. */
function provenStyle(survey: ColumnSurvey, evidence: Evidence): NumberStyle | undefined {
  const has = (...shapes: Shape[]): boolean => hasAny(survey, ...shapes);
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

function noteOn(survey: ColumnSurvey, name: string, shapes: Shape[], outcome: string): string | undefined {
  const example = shapes.map((shape) => survey.shapes.get(shape)).find((found) => found);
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

function textNote(survey: ColumnSurvey, name: string): string | undefined {
  const date = survey.shapes.get('localDate')?.text;
  if (date && !hasAny(survey, 'text')) {
    const option = optionName(date.includes(':') ? 'timestampFormat' : 'dateFormat');
    return noteOn(
      survey,
      name,
      ['localDate'],
      `and is read as text. To read dates, set ${option} to ${patternsFor(date)}`,
    );
  }
  if (hasAny(survey, 'amount') && !hasAny(survey, 'text')) {
    return noteOn(survey, name, ['amount'], 'and is read as text. To compute with it, remove the sign and cast it');
  }
  const isStray = !survey.isPlainlyText && survey.readable >= 2 && survey.unreadable <= 1 + survey.readable / 8;
  if (!isStray || hasAny(survey, 'code')) return undefined;
  const advice = `If that value means null, say so with ${optionName('nullValue')}; or give the type with ${optionName('schema')}`;
  return noteOn(survey, name, ['text'], `so the whole column is read as text. ${advice}`);
}

function inferColumn(survey: ColumnSurvey, name: string, evidence: Evidence, settings: ReadSettings): Inference {
  const plain = styleOf(settings);
  if (hasOnly(survey, 'boolean')) return { type: BOOLEAN, style: plain };
  if (hasOnly(survey, 'date')) return { type: DATE, style: plain };
  const takesDates = settings.dateFormat === undefined;
  if (hasOnly(survey, 'timestamp', takesDates ? 'date' : 'timestamp')) return { type: TIMESTAMP, style: plain };
  // Under a pattern such as yyyyMMdd, some numbers pass for dates.
  for (const shape of ['date', 'timestamp'] as const) {
    if (/^[1-9]\d*$/.test(survey.shapes.get(shape)?.text ?? '') && survey.shapes.delete(shape)) survey.add('long');
  }
  if (survey.shapes.size === 0 || hasAny(survey, ...NOT_NUMBERS)) {
    return { type: STRING, style: plain, note: textNote(survey, name) };
  }
  const style = hasOwnStyle(settings) ? plain : provenStyle(survey, evidence);
  const marks = `${optionName('decimal')} or ${optionName('thousands')}`;
  if (!style) {
    const isAddress = hasOnly(survey, 'pointGroups') && !evidence.hasDecimalCommas;
    const outcome = `which is ambiguous as a number, so it is read as text. Say what its marks mean with ${marks}`;
    return { type: STRING, style: plain, note: isAddress ? undefined : noteOn(survey, name, DOUBTFUL, outcome) };
  }
  if (!hasAny(survey, ...FRACTIONS)) {
    return { type: !evidence.isWhole ? WIDENING : hasOnly(survey, 'int') ? INT : LONG, style };
  }
  if (hasAny(survey, 'exactLong')) {
    const outcome = `which a double would round, so it is read as text. To round it, give the type with ${optionName('schema')}`;
    return { type: STRING, style, note: noteOn(survey, name, ['exactLong'], outcome) };
  }
  const isGuess = evidence.delimiter === ';' && !evidence.hasDecimalPoints && style.decimal === '.';
  const outcome = `whose point is read as a decimal mark. If it separates thousands, set ${marks}`;
  return { type: DOUBLE, style, note: isGuess ? noteOn(survey, name, ['pointOrGroup'], outcome) : undefined };
}

/** `isWhole` says that the sample was all of the input. */
export function inferColumns(
  names: readonly string[],
  surveys: readonly ColumnSurvey[],
  table: { isWhole: boolean; delimiter: string },
  settings: ReadSettings,
): Inference[] {
  const numeric = surveys.filter((survey) => !hasAny(survey, ...NOT_NUMBERS));
  const evidence: Evidence = {
    ...table,
    hasDecimalCommas: table.delimiter !== ',' && numeric.some((survey) => hasAny(survey, 'comma', 'groupsThenComma')),
    hasDecimalPoints: numeric.some((survey) => hasAny(survey, 'point', 'groupsThenPoint')),
  };
  return surveys.map((survey, i) => inferColumn(survey, names[i], evidence, settings));
}
