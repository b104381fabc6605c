// Markdown tables.

import type { Batches } from '../../base/batches.js';
import type { OutputFormat } from '../encoder.js';
import type { WriteOptions } from '../options.js';
import { escapeControls } from '../table/terminal.js';
import { joinedLines, textEncoder } from '../text/text-encoder.js';
import type { TextColumn, TextRow } from '../text/text-rows.js';
import { recordTexts, textBatches, textColumns } from '../text/text-rows.js';

/** Text that Markdown shows as it is. */
function markdownText(text: string): string {
  if (/^[a-zA-Z\d .,:-]*$/.test(text)) return text;
  const safe = text.replace(/[\\`*[\]<>|~$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&');
  return escapeControls(safe.replace(/\r\n?|\n/g, '<br>'));
}

const markdownRow = (row: TextRow, nullText: string = ''): string =>
  `| ${row.map((cell) => markdownText(cell ?? nullText)).join(' | ')} |\n`;

function markdownHeader(columns: readonly TextColumn[]): string {
  if (columns.length === 0) return '';
  const rule = columns.map(({ isNumeric }) => (isNumeric ? '---:' : '---'));
  return `${markdownRow(columns.map(({ name }) => name))}| ${rule.join(' | ')} |\n`;
}

async function* markdownRecords(records: Batches<unknown[]>, options: WriteOptions): AsyncGenerator<string> {
  const { batches, columns } = recordTexts(records, options);
  let isStarted = false;
  yield* joinedLines(batches, (batch, row) => {
    const line = markdownRow(batch.row(row), options.nullValue);
    const header = isStarted ? '' : markdownHeader(columns());
    isStarted = true;
    return header + line;
  });
  if (!isStarted) yield markdownHeader(columns());
}

export const markdownOutput: OutputFormat = {
  columns: (fields, options) =>
    textEncoder(markdownHeader(textColumns(fields)), true, (batches) =>
      joinedLines(textBatches(batches, fields, options), (batch, row) =>
        markdownRow(batch.row(row), options.nullValue),
      ),
    ),
  records: (options) => textEncoder('', false, (records) => markdownRecords(records, options)),
};
