import type { WriteOptions } from '../../sinks/options.js';
import { terminalTable } from '../../sinks/table/table.js';
import type { TextBatch, TextColumn, TextRow } from '../../sinks/text/text-rows.js';

/** A table of `rows`, which are the first of `total`. */
export async function tableText(
  columns: readonly TextColumn[],
  rows: TextRow[],
  options: WriteOptions,
  total: number = rows.length,
): Promise<string> {
  async function* batches(): AsyncGenerator<TextBatch> {
    yield { length: total, row: (index) => rows[index] };
  }
  let text = '';
  for await (const part of terminalTable(batches(), () => columns, options)) text += part;
  return text;
}
