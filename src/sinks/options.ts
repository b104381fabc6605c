import { Writable } from 'node:stream';
import type { WritableStream } from 'node:stream/web';
import { fileURLToPath } from 'node:url';
import { preview, SpillwayError } from '../base/errors.js';
import {
  checkOptions,
  DELIMITER,
  type OptionRule,
  oneOf,
  optionName,
  PATTERN,
  refuseNamesUnder,
  rule,
  SWITCH,
  TEXT,
  wholeNumber,
} from '../base/option-rules.js';

export type WriteFormat = 'csv' | 'tsv' | 'jsonl' | 'json' | 'parquet' | 'table' | 'markdown' | 'excel-csv';

/** A path, '-' for standard output, or a stream of bytes. */
export type Destination = string | NodeJS.WritableStream;

/** A destination, a file URL or a web stream. */
export type AnyDestination = Destination | URL | WritableStream<Uint8Array>;

export function toDestination(given: AnyDestination): Destination {
  if (given instanceof URL && given.protocol === 'file:') return fileURLToPath(given);
  const isWeb = typeof (given as WritableStream | undefined)?.getWriter === 'function';
  return isWeb ? Writable.fromWeb(given as WritableStream) : (given as Destination);
}

export interface WriteOptions {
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
  /** Default: true for a path that ends in `.gz`. */
  gzip?: boolean;
  /** For a table: the most rows to show. Default: 100. */
  maxRows?: number;
  /** For a table: the width to fit. Default: the terminal's, if standard output is one. */
  width?: number;
  /** For a table. Default: true on a terminal, unless NO_COLOR is set. */
  color?: boolean;
  /** Spark's name for `delimiter`. */
  sep?: string;
  /** Spark's way to say `gzip`. */
  compression?: 'gzip' | 'none';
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
  gzip: SWITCH,
  maxRows: rule('a number from 0 up', (value) => typeof value === 'number' && value >= 0),
  width: wholeNumber(1),
  color: SWITCH,
  sep: DELIMITER,
  compression: oneOf('gzip', 'none'),
};

/** Options, checked and under their own names. */
export function resolveWriteOptions(options: WriteOptions = {}): WriteOptions {
  refuseNamesUnder(options, ['header', 'headers', 'names'], 'columns');
  const { sep, compression, ...given } = checkOptions(options, RULES, 'write');
  const delimiter = given.delimiter ?? sep;
  if (delimiter?.includes('"'))
    throw new SpillwayError('INVALID_ARGUMENT', `${optionName('delimiter')} cannot hold a quote`);
  return { ...given, delimiter, gzip: given.gzip ?? (compression && compression === 'gzip') };
}

export function checkDestination(destination: Destination): void {
  if (typeof destination === 'string' ? destination !== '' : typeof destination?.write === 'function') return;
  throw new SpillwayError('INVALID_ARGUMENT', `Expected a path or a writable stream, not ${preview(destination)}`);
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
