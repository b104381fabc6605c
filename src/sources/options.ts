import { SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import {
  checkOptions,
  DELIMITER,
  type OptionRule,
  oneOf,
  optionName,
  refuseNamesUnder,
  rule,
  SWITCH,
  TEXT,
  wholeNumber,
} from '../base/option-rules.js';
import { parseSize, type Size } from '../base/sizes.js';
import type { Field } from '../types/data-type.js';
import { READING_PATTERN, TIME_ZONE } from '../types/pattern-option.js';

export type ReadFormat = 'csv' | 'tsv' | 'jsonl' | 'json' | 'parquet';

export interface ReadOptions {
  /** Default: found from the file's name and content. */
  format?: ReadFormat;
  /** Whether the first row names the columns. Default: true. */
  header?: boolean;
  /** Names for the columns, in place of the header's or of `_c0`, `_c1`, …. */
  names?: readonly string[];
  /** The columns to read, by name or by position from 0. */
  select?: readonly (string | number)[];
  /** Default: comma, semicolon, tab or pipe, whichever fits. */
  delimiter?: string;
  /** Default: `"`. With '', quotes are ordinary text. */
  quote?: string;
  /** What comes before a quote inside quotes. Default: another quote. */
  escape?: string;
  /** Lines that start with this are passed over. */
  comment?: string;
  /** Default: UTF-8, or UTF-16 when the file shows it. */
  encoding?: string;
  /** Text that means null in any column. Default: NA, N/A, NULL and \N, in columns that are not text. */
  nullValue?: string | readonly string[];
  /** With false, every column that `schema` leaves out is text. Default: true. */
  inferSchema?: boolean;
  /** Types for some or all columns: by name, or by position when there is no header. */
  schema?: readonly Field[];
  /** The decimal mark. Default: whichever the values prove. */
  decimal?: '.' | ',';
  /** The mark between thousands, or '' for none. */
  thousands?: string;
  /** A Spark pattern such as `dd/MM/yyyy`. Default: ISO 8601. */
  dateFormat?: string;
  timestampFormat?: string;
  /** The zone of times that name none, such as `Europe/Paris`. Default: the Spillway's, or UTC. */
  timeZone?: string;
  /** Lines to pass over at the top of each file. Default: a title, if there plainly is one. */
  skipLines?: number;
  /** Whether to pass over rows that hold only delimiters. Default: they are rows of nulls. */
  skipEmptyRows?: boolean;
  /** Whether to drop spaces around fields. Default: only if a space follows each delimiter of the first row. */
  trim?: boolean;
  /** Default: 'fail', or 'skip' when there is a `rejects` file. */
  onBadRow?: 'fail' | 'skip' | 'pad';
  /** A CSV file in which to list each bad row, with its file, line, reason and text. */
  rejects?: string;
  /** Default: 16MB. */
  maxRecordSize?: Size;
  /** Default: 20,000. */
  maxColumns?: number;
  /** Further spellings of NaN and the infinities, as in Spark. */
  nanValue?: string;
  positiveInf?: string;
  negativeInf?: string;
  /** @internal How many bytes types are inferred from. Tests make it small. */
  sampleSize?: number;
  /** Spark's name for `delimiter`. */
  sep?: string;
  /** Spark's name for `encoding`. */
  charset?: string;
  /** Spark's names for `onBadRow`. */
  mode?: 'FAILFAST' | 'DROPMALFORMED' | 'PERMISSIVE';
  /** Spark's switch. Line breaks inside quotes are always read, so it can only be true. */
  multiLine?: true;
}

/** Options, checked, under their own names and with the fixed defaults filled in. Plain data. */
export interface ReadSettings extends Omit<ReadOptions, 'sep' | 'charset' | 'mode' | 'multiLine'> {
  readonly quote: string;
  readonly isQuoteGiven: boolean;
  readonly nullValue?: readonly string[];
  readonly onBadRow: 'fail' | 'skip' | 'pad';
  readonly maxRecordSize: number;
  readonly maxColumns: number;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isListOf = (value: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(test);
const isField = (value: unknown): boolean => isText((value as Field)?.name) && isText((value as Field).type?.kind);
const isColumn = (value: unknown): boolean => isText(value) || (Number.isInteger(value) && Number(value) >= 0);
const CHARACTER = rule("one character, or ''", (value) => isText(value) && /^[^\r\n]?$/.test(String(value)));
const MODES = { FAILFAST: 'fail', DROPMALFORMED: 'skip', PERMISSIVE: 'pad' } as const;
/** The buffer that holds a record, and as much again for unquoting, must fit a kernel's 32-bit addresses. */
const LARGEST_RECORD = 2 ** 28;

const RULES: Record<keyof ReadOptions, OptionRule> = {
  format: oneOf('csv', 'tsv', 'jsonl', 'json', 'parquet'),
  header: SWITCH,
  names: rule('a list of names', (value) => isListOf(value, isText)),
  select: rule('a list of names or of positions from 0', (value) => isListOf(value, isColumn)),
  delimiter: DELIMITER,
  quote: CHARACTER,
  escape: CHARACTER,
  comment: rule('text with no line break', (value) => isText(value) && !/[\r\n]/.test(String(value))),
  encoding: TEXT,
  nullValue: rule('text or a list of texts', (value) => isText(value) || isListOf(value, isText)),
  inferSchema: SWITCH,
  schema: rule('a list of fields, each with a name and a type', (value) => isListOf(value, isField)),
  decimal: oneOf('.', ','),
  thousands: oneOf(',', '.', ' ', "'", '_', ''),
  dateFormat: READING_PATTERN,
  timestampFormat: READING_PATTERN,
  timeZone: TIME_ZONE,
  skipLines: wholeNumber(0),
  skipEmptyRows: SWITCH,
  trim: SWITCH,
  onBadRow: oneOf('fail', 'skip', 'pad'),
  rejects: TEXT,
  maxRecordSize: rule('a size up to 256MB', (value) => parseSize(value as Size, 'maxRecordSize') <= LARGEST_RECORD),
  maxColumns: wholeNumber(1),
  sampleSize: wholeNumber(1),
  nanValue: TEXT,
  positiveInf: TEXT,
  negativeInf: TEXT,
  sep: DELIMITER,
  charset: TEXT,
  mode: oneOf(...Object.keys(MODES)),
  multiLine: rule('true, as line breaks inside quotes are always read', (value) => SWITCH.accept(value) === true),
};

export function resolveReadOptions(options: ReadOptions = {}): ReadSettings {
  refuseNamesUnder(options, ['header', 'headers', 'columns'], 'names (to name them) or select (to pick some)');
  const { sep, charset, mode, multiLine: _, nullValue, ...given } = checkOptions(options, RULES, 'read');
  const settings: ReadSettings = {
    ...given,
    delimiter: given.delimiter ?? sep ?? (given.format === 'tsv' ? '\t' : undefined),
    encoding: given.encoding ?? charset,
    quote: given.quote ?? '"',
    isQuoteGiven: given.quote !== undefined,
    nullValue: typeof nullValue === 'string' ? [nullValue] : nullValue,
    onBadRow: given.onBadRow ?? (mode && MODES[mode]) ?? (given.rejects === undefined ? 'fail' : 'skip'),
    maxRecordSize: parseSize(given.maxRecordSize ?? LIMITS.recordBytes, 'maxRecordSize'),
    maxColumns: given.maxColumns ?? LIMITS.columns,
  };
  if (settings.quote && settings.delimiter?.includes(settings.quote)) throw mustDiffer('delimiter', 'quote');
  if (settings.decimal && settings.decimal === settings.thousands) throw mustDiffer('decimal', 'thousands');
  return settings;
}

function mustDiffer(one: string, other: string): SpillwayError {
  return new SpillwayError('INVALID_ARGUMENT', `${optionName(one)} and ${optionName(other)} must differ`);
}

/** Refuses options that would have no effect on `what` is being read. */
export function refuseOptions(options: ReadOptions, names: readonly (keyof ReadOptions)[], what: string): void {
  const name = names.find((candidate) => options[candidate] !== undefined);
  if (name) throw new SpillwayError('INVALID_ARGUMENT', `${optionName(name)} does not apply to ${what}`);
}

/** The options that say how text becomes a typed value. */
export const TYPING_OPTIONS = [
  'nullValue',
  'schema',
  'decimal',
  'thousands',
  'dateFormat',
  'timestampFormat',
  'nanValue',
  'positiveInf',
  'negativeInf',
] as const;

/** The options that say how delimited text becomes rows. */
export const DIALECT_OPTIONS = [
  'names',
  'delimiter',
  'sep',
  'quote',
  'escape',
  'comment',
  'skipLines',
  'trim',
] as const;

/** Checks `options`, of which only those named are allowed. */
export function resolveOnly(options: ReadOptions, allowed: readonly (keyof ReadOptions)[], what: string): ReadSettings {
  const settings = resolveReadOptions(options);
  const others = (Object.keys(options) as (keyof ReadOptions)[]).filter((name) => !allowed.includes(name));
  refuseOptions(options, others, what);
  return settings;
}
