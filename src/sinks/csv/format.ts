// Delimited text.

import { plainText } from '../../types/json-text.js';
import type { Encoder, OutputField, OutputFormat } from '../encoder.js';
import type { WriteFormat, WriteOptions } from '../options.js';
import { RecordShape } from '../record-shape.js';
import { cellFormatter, hasPattern } from '../text/formatters.js';
import type { CellPlan, RowPlan } from '../text/row-writer.js';
import { rowEncoder } from '../text/row-writer.js';
import { joinedLines, textEncoder } from '../text/text-encoder.js';
import { CsvStyle, LONE_NULL } from './style.js';

function csvPlan(fields: readonly OutputField[], style: CsvStyle, options: WriteOptions): RowPlan {
  const isAlone = fields.length === 1;
  // Values are written directly only where the delimiter cannot be part of a number or date.
  const isUsual = /^[,;|\t]$/.test(style.delimiter) && !style.quoteAll;
  const cells = fields.map(({ type, readAs = type }, i): CellPlan => {
    const loneNull =
      readAs.kind === 'string' && !style.isForExcel && options.nullValue === undefined ? LONE_NULL : '""';
    const text = cellFormatter(type, options);
    const isDirect = isUsual && !hasPattern(type, options) && !(style.isForExcel && type.kind === 'string');
    return {
      before: i > 0 ? style.delimiter : '',
      direct: isDirect ? type : undefined,
      text: (vector, row) => style.field(text(vector, row), isAlone),
      nullText: style.nullText || (isAlone ? loneNull : ''),
    };
  });
  return { cells, after: style.lineEnd, delimiter: style.delimiter.charCodeAt(0) };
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
      return joinedLines(batches, (batch, row) => {
        const cells = shape.cells(batch[row]);
        const names = needsHeader && shape.names ? style.header(shape.names) : '';
        needsHeader = false;
        return names + style.line(Array.from(cells, plainText));
      });
    },
  );
}

export const csvOutput = (format: 'csv' | 'tsv' | 'excel-csv'): OutputFormat => ({
  columns(fields, options) {
    const style = new CsvStyle(format, options);
    const names = options.header === false || fields.length === 0 ? '' : style.header(fields.map(({ name }) => name));
    return rowEncoder(style.byteOrderMark + names, csvPlan(fields, style, options));
  },
  records: (options) => csvRecordEncoder(format, options),
});
