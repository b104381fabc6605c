// Chooses how batches become bytes.

import { SpillwayError } from '../base/errors.js';
import { optionName } from '../base/option-rules.js';
import type { ColumnBatch } from '../vectors/vector.js';
import { csvOutput } from './csv/format.js';
import type { Encoder, OutputField, OutputFormat } from './encoder.js';
import { jsonArrayOutput, jsonLinesOutput } from './json/format.js';
import { linesOutput } from './lines/format.js';
import { markdownOutput } from './markdown/format.js';
import { resolveWriteOptions, type WriteFormat, type WriteOptions } from './options.js';
import { tableOutput } from './table/format.js';

const FORMATS: Record<WriteFormat, OutputFormat> = {
  csv: csvOutput('csv'),
  tsv: csvOutput('tsv'),
  'excel-csv': csvOutput('excel-csv'),
  jsonl: jsonLinesOutput,
  json: jsonArrayOutput,
  table: tableOutput,
  markdown: markdownOutput,
  // Loaded only when it is used.
  parquet: {
    columns: async (fields) => (await import('./parquet/writer.js')).parquetColumnEncoder(fields),
    records: async ({ columns }) => (await import('./parquet/writer.js')).parquetRecordEncoder(columns),
  },
};

const ONLY_FOR: [keyof WriteOptions, RegExp][] = [
  ['delimiter', /[ct]sv/],
  ['quoteAll', /[ct]sv/],
  ['lineSep', /[ct]sv|jsonl|text/],
  ['nullValue', /[ct]sv|table|markdown/],
];

function resolveFor(format: WriteFormat | 'text', given: WriteOptions): WriteOptions {
  const options = resolveWriteOptions(given);
  const stray = ONLY_FOR.find(([name, formats]) => options[name] !== undefined && !formats.test(format));
  if (stray) throw new SpillwayError('INVALID_ARGUMENT', `${optionName(stray[0])} does not apply to ${format} output`);
  return options;
}

export async function columnEncoder(
  fields: readonly OutputField[],
  format: WriteFormat,
  given: WriteOptions = {},
): Promise<Encoder<ColumnBatch>> {
  const options = resolveFor(format, given);
  if (options.columns)
    throw new SpillwayError('INVALID_ARGUMENT', 'columns applies to records. For a DataFrame, use select');
  return FORMATS[format].columns(fields, options);
}

export async function recordEncoder(
  format: WriteFormat | 'text',
  given: WriteOptions = {},
): Promise<Encoder<unknown[]>> {
  const options = resolveFor(format, given);
  if (options.dateFormat ?? options.timestampFormat) {
    throw new SpillwayError('INVALID_ARGUMENT', 'dateFormat and timestampFormat apply to DataFrames, not to records');
  }
  return (format === 'text' ? linesOutput : FORMATS[format]).records(options);
}
