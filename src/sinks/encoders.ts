// Chooses how batches become bytes.
import type { Batches } from '../base/batches.js';
import { SpillwayError } from '../base/errors.js';
import { uniqueNames } from '../base/names.js';
import { optionName } from '../base/option-rules.js';
import type { Task } from '../execution/task.js';
import { type DataType, type Field, isNumeric } from '../types/data-type.js';
import { jsonText, plainText } from '../types/json-text.js';
import type { ColumnBatch } from '../vectors/vector.js';
import { CsvStyle } from './csv/style.js';
import type { Encoder } from './encoder.js';
import { resolveWriteOptions, type WriteFormat, type WriteOptions } from './options.js';
import { RecordShape } from './record-shape.js';
import { markdownHeader, markdownRow, type TextBatch, type TextColumn, terminalTable } from './table/table.js';
import { cellText } from './text/formatters.js';
import { type CellPlan, encodeRows, type RowPlan } from './text/row-writer.js';

const utf8 = new TextEncoder();
const bytesOf = (text: string): Uint8Array => utf8.encode(text);

async function* mapBatches<A, B>(batches: Batches<A>, convert: (batch: A) => B): AsyncGenerator<B> {
  for await (const batch of batches) yield convert(batch);
}

function textEncoder<B>(
  header: string,
  splittable: boolean,
  encode: (batches: Batches<B>) => Batches<string>,
): Encoder<B> {
  return { header: bytesOf(header), splittable, encode: (batches) => mapBatches(encode(batches), bytesOf) };
}

/** Makes a JSON array of rows that each start with a comma and a line break. */
function jsonArray<B>(encode: Encoder<B>['encode']): Encoder<B> {
  return {
    header: bytesOf('['),
    splittable: false,
    async *encode(batches: Batches<B>, task: Task): AsyncGenerator<Uint8Array> {
      let isEmpty = true;
      for await (const chunk of encode(batches, task)) {
        if (chunk.length > 0) yield isEmpty ? chunk.subarray(1) : chunk;
        isEmpty &&= chunk.length === 0;
      }
      yield bytesOf(isEmpty ? ']\n' : '\n]\n');
    },
  };
}

const hasPattern = ({ kind }: DataType, options: WriteOptions): boolean =>
  (kind === 'date' && !!options.dateFormat) || (kind === 'timestamp' && !!options.timestampFormat);

function csvPlan(fields: readonly Field[], style: CsvStyle, options: WriteOptions): RowPlan {
  const isAlone = fields.length === 1;
  // Values are written directly only where the delimiter cannot be part of a number or date.
  const isUsual = /^[,;|\t]$/.test(style.delimiter) && !style.quoteAll;
  const cells = fields.map(({ type }, i): CellPlan => {
    const text = cellText(type, options);
    const isDirect = isUsual && !hasPattern(type, options) && !(style.isForExcel && type.kind === 'string');
    return {
      before: i > 0 ? style.delimiter : '',
      direct: isDirect ? type.kind : undefined,
      text: (vector, row) => style.field(text(vector, row), isAlone),
      nullText: style.nullText || (isAlone ? '""' : ''),
    };
  });
  return { cells, after: style.lineEnd, delimiter: style.delimiter.charCodeAt(0) };
}

function jsonPlan(fields: readonly Field[], [open, close]: [string, string], options: WriteOptions): RowPlan {
  const names = uniqueNames(fields.map(({ name }) => name));
  const cells = fields.map(({ type }, i): CellPlan => {
    const text = cellText(type, options);
    const isText = type.kind === 'string' || type.kind === 'date' || hasPattern(type, options);
    return {
      before: `${i > 0 ? ',' : `${open}{`}${JSON.stringify(names[i])}:`,
      direct: hasPattern(type, options) ? undefined : type.kind,
      text(vector, row) {
        const written = text(vector, row);
        if (type.kind === 'timestamp' && !isText) return `"${written.replace(' ', 'T')}Z"`;
        return isText || /^(NaN|-?Infinity)$/.test(written) ? JSON.stringify(written) : written;
      },
      nullText: 'null',
    };
  });
  return { cells, after: `${cells.length > 0 ? '' : `${open}{`}}${close}`, delimiter: 0 };
}

function textBatches(
  batches: Batches<ColumnBatch>,
  fields: readonly Field[],
  options: WriteOptions,
): Batches<TextBatch> {
  const texts = fields.map(({ type }) => cellText(type, options));
  return mapBatches(batches, ({ length, columns }) => ({
    length,
    rows: (wanted) =>
      Array.from({ length: wanted }, (_, row) =>
        columns.map((vector, i) => (vector.nulls?.[row] ? null : texts[i](vector, row))),
      ),
  }));
}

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
  fields: readonly Field[],
  format: WriteFormat,
  given: WriteOptions = {},
): Promise<Encoder<ColumnBatch>> {
  const options = resolveFor(format, given);
  if (options.columns)
    throw new SpillwayError('INVALID_ARGUMENT', 'columns applies to records. For a DataFrame, use select');
  const columns = fields.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));
  const rows =
    (plan: RowPlan): Encoder<ColumnBatch>['encode'] =>
    (batches) =>
      encodeRows(batches, plan);
  switch (format) {
    case 'jsonl':
      return {
        header: bytesOf(''),
        splittable: true,
        encode: rows(jsonPlan(fields, ['', options.lineSep ?? '\n'], options)),
      };
    case 'parquet':
      return (await import('./parquet/writer.js')).parquetColumnEncoder(fields);
    case 'json':
      return jsonArray(rows(jsonPlan(fields, [',\n', ''], options)));
    case 'table':
      return textEncoder('', false, (batches) =>
        terminalTable(textBatches(batches, fields, options), () => columns, options),
      );
    case 'markdown':
      return textEncoder(markdownHeader(columns), true, (batches) =>
        mapBatches(textBatches(batches, fields, options), (batch) =>
          batch
            .rows(batch.length)
            .map((row) => markdownRow(row, options.nullValue))
            .join(''),
        ),
      );
    default: {
      const style = new CsvStyle(format, options);
      const names = options.header === false || fields.length === 0 ? '' : style.header(fields.map(({ name }) => name));
      return {
        header: bytesOf(style.byteOrderMark + names),
        splittable: true,
        encode: rows(csvPlan(fields, style, options)),
      };
    }
  }
}

/** Rows of text, and the columns that the first record shows. */
function recordTexts(
  batches: Batches<unknown[]>,
  options: WriteOptions,
): { batches: Batches<TextBatch>; columns(): TextColumn[] } {
  const shape = new RecordShape(options.columns);
  const columns: TextColumn[] = options.columns?.map((name) => ({ name, isNumeric: false })) ?? [];
  let seen = 0;
  const textsOf = (record: unknown): (string | null)[] => {
    const cells = shape.cells(record);
    for (; seen < cells.length; seen++) {
      columns[seen] = {
        name: shape.names?.[seen] ?? `_${seen + 1}`,
        isNumeric: /number|bigint/.test(typeof cells[seen]),
      };
    }
    return Array.from(cells, plainText);
  };
  return {
    columns: () => columns,
    batches: mapBatches(batches, (batch) => ({
      length: batch.length,
      rows: (wanted) => batch.slice(0, wanted).map(textsOf),
    })),
  };
}

async function* markdownRecords(records: Batches<unknown[]>, options: WriteOptions): AsyncGenerator<string> {
  const { batches, columns } = recordTexts(records, options);
  let isStarted = false;
  for await (const batch of batches) {
    const lines = batch.rows(batch.length).map((row) => markdownRow(row, options.nullValue));
    if (lines.length > 0) yield (isStarted ? '' : markdownHeader(columns())) + lines.join('');
    isStarted ||= lines.length > 0;
  }
  if (!isStarted) yield markdownHeader(columns());
}

function csvRecordEncoder(format: WriteFormat, options: WriteOptions): Encoder<unknown[]> {
  const style = new CsvStyle(format, options);
  const { columns, header = true } = options;
  // Without `columns`, each run of batches would take its own first object for the header.
  return textEncoder(
    style.byteOrderMark + (columns && header ? style.header(columns) : ''),
    columns !== undefined,
    (batches) => {
      const shape = new RecordShape(columns);
      let needsHeader = header && !columns;
      return mapBatches(batches, (batch) => {
        let text = '';
        for (const record of batch) {
          const cells = shape.cells(record);
          if (needsHeader && shape.names) text += style.header(shape.names);
          needsHeader = false;
          text += style.line(Array.from(cells, plainText));
        }
        return text;
      });
    },
  );
}

/** 'text' writes a line for each record: a string as it is, and anything else as in a CSV cell. */
export async function recordEncoder(
  format: WriteFormat | 'text',
  given: WriteOptions = {},
): Promise<Encoder<unknown[]>> {
  const options = resolveFor(format, given);
  if (options.dateFormat ?? options.timestampFormat) {
    throw new SpillwayError('INVALID_ARGUMENT', 'dateFormat and timestampFormat apply to DataFrames, not to records');
  }
  const { columns, lineSep = '\n' } = options;
  const lines = (line: (record: unknown) => string): Encoder<unknown[]> =>
    textEncoder('', true, (batches) => mapBatches(batches, (batch) => batch.map(line).join('')));
  const shape = new RecordShape(columns);
  const json = (record: unknown): string =>
    jsonText(columns ? new Map(shape.cells(record).map((cell, i) => [columns[i], cell])) : record);
  switch (format) {
    case 'text':
      return lines((record) => `${plainText(record)}${lineSep}`);
    case 'jsonl':
      return lines((record) => json(record) + lineSep);
    case 'parquet':
      return (await import('./parquet/writer.js')).parquetRecordEncoder(columns);
    case 'json':
      return jsonArray(lines((record) => `,\n${json(record)}`).encode);
    case 'table':
      return textEncoder('', false, (records) => {
        const texts = recordTexts(records, options);
        return terminalTable(texts.batches, texts.columns, options);
      });
    case 'markdown':
      return textEncoder('', false, (records) => markdownRecords(records, options));
    default:
      return csvRecordEncoder(format, options);
  }
}
