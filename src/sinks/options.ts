import { SpillwayError } from '../base/errors.js';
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
import type { CompressionOptions, Destination } from '../storage/destination.js';
import { COMPRESSION_RULES } from '../storage/destination.js';
import { PATTERN } from '../types/pattern-option.js';

export type WriteFormat = 'csv' | 'tsv' | 'jsonl' | 'json' | 'parquet' | 'table' | 'markdown' | 'excel-csv';

export interface WriteOptions extends CompressionOptions {
  /** Default: by the destination's extension, or else CSV. */
  format?: WriteFormat;
  /** Whether to write the column names first. Default: true, wherever there are names. */
  header?: boolean;
  /** For records: the keys to write, in order, or names for the items of arrays. Default: the first object's keys. */
  columns?: readonly string[];
  delimiter?: string;
  /** What to write for null. Default: nothing, or `NULL` in a table. */
  nullValue?: string;
  /** Whether to quote every field that is not null. */
  quoteAll?: boolean;
  /** Default: '\n', or '\r\n' for excel-csv. */
  lineSep?: '\n' | '\r\n';
  /** Spark patterns such as `dd/MM/yyyy`, for the columns of a DataFrame. Default: ISO 8601. */
  dateFormat?: string;
  timestampFormat?: string;
  /** For a table: the most rows to show. Default: 100. */
  maxRows?: number;
  /** For a table: the width to fit. Default: the terminal's, if standard output is one. */
  width?: number;
  /** For a table. Default: true on a terminal, unless NO_COLOR is set. */
  color?: boolean;
  /** Spark's name for `delimiter`. */
  sep?: string;
}

const RULES: Record<keyof WriteOptions, OptionRule> = {
  format: oneOf('csv', 'tsv', 'jsonl', 'json', 'parquet', 'table', 'markdown', 'excel-csv'),
  header: SWITCH,
  columns: rule('a list of names', (value) => Array.isArray(value) && value.every((name) => typeof name === 'string')),
  delimiter: DELIMITER,
  nullValue: TEXT,
  quoteAll: SWITCH,
  lineSep: oneOf('\n', '\r\n'),
  dateFormat: PATTERN,
  timestampFormat: PATTERN,
  maxRows: rule('a number from 0 up', (value) => typeof value === 'number' && value >= 0),
  width: wholeNumber(1),
  color: SWITCH,
  sep: DELIMITER,
  ...COMPRESSION_RULES,
};

/** Options, checked and under their own names. */
export function resolveWriteOptions(options: WriteOptions = {}): WriteOptions {
  refuseNamesUnder(options, ['header', 'headers', 'names'], 'columns');
  const { sep, ...given } = checkOptions(options, RULES, 'write');
  const delimiter = given.delimiter ?? sep;
  if (delimiter?.includes('"'))
    throw new SpillwayError('INVALID_ARGUMENT', `${optionName('delimiter')} cannot hold a quote`);
  return { ...given, delimiter };
}

const EXTENSIONS = new Map<string, WriteFormat>([
  ['tsv', 'tsv'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'json'],
  ['parquet', 'parquet'],
  ['md', 'markdown'],
  ['markdown', 'markdown'],
]);
const UNWRITABLE = /\.(xlsx?|ods|zip|zst|bz2|xz|avro|orc|arrow|feather)$/i;

export function formatOf(destination: Destination, options: WriteOptions = {}): WriteFormat {
  const { format } = resolveWriteOptions(options);
  if (format || typeof destination !== 'string') return format ?? 'csv';
  const unwritable = UNWRITABLE.exec(destination);
  if (unwritable) {
    const advice = `Use another extension, or choose a format such as excel-csv with ${optionName('format', 'to')}`;
    throw new SpillwayError('UNSUPPORTED', `Cannot write ${unwritable[0]} files. ${advice}`);
  }
  return EXTENSIONS.get(/\.(\w+)(\.gz)?$/i.exec(destination)?.[1].toLowerCase() ?? '') ?? 'csv';
}
