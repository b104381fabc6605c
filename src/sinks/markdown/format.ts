// Markdown tables.

import type { Batches } from '../../base/batches.js';
import type { OutputFormat } from '../encoder.js';
import type { WriteOptions } from '../options.js';
import { escapeControls } from '../table/terminal.js';
import { mapBatches, textEncoder } from '../text/text-encoder.js';
import type { TextColumn, TextRow } from '../text/text-rows.js';
import { recordTexts, textBatches, textColumns } from '../text/text-rows.js';

/** Text that Markdown shows as it is. */
function markdownText(text: string): string {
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
  for await (const batch of batches) {
    const lines = batch.rows(batch.length).map((row) => markdownRow(row, options.nullValue));
    if (lines.length > 0) yield (isStarted ? '' : markdownHeader(columns())) + lines.join('');
    isStarted ||= lines.length > 0;
  }
  if (!isStarted) yield markdownHeader(columns());
}

export const markdownOutput: OutputFormat = {
  columns: (fields, options) =>
    textEncoder(markdownHeader(textColumns(fields)), true, (batches) =>
      mapBatches(textBatches(batches, fields, options), (batch) =>
        batch
          .rows(batch.length)
          .map((row) => markdownRow(row, options.nullValue))
          .join(''),
      ),
    ),
  records: (options) => textEncoder('', false, (records) => markdownRecords(records, options)),
};
