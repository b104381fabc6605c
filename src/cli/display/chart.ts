// Counts as a table with a bar beside each.
import type { Batches } from '../../base/batches.js';
import type { Encoder } from '../../sinks/encoder.js';
import type { WriteOptions } from '../../sinks/options.js';
import { DEFAULT_ROWS } from '../../sinks/table/table.js';
import { rulerFor, usesColor } from '../../sinks/table/terminal.js';
import { cellFormatter } from '../../sinks/text/formatters.js';
import type { TextRow } from '../../sinks/text/text-rows.js';
import { type Field, isNumeric } from '../../types/data-type.js';
import type { ColumnBatch, NumberVector } from '../../vectors/vector.js';
import { horizontalBar } from './bars.js';
import { painter } from './paint.js';
import { tableText } from './tables.js';

const LONGEST_BAR = 60;

interface Tally {
  /** The rows with the largest counts, and those counts. */
  readonly rows: TextRow[];
  readonly counts: number[];
  groups: number;
  total: number;
}

async function tally(batches: Batches<ColumnBatch>, fields: readonly Field[], options: WriteOptions): Promise<Tally> {
  const texts = fields.map(({ type }) => cellFormatter(type, options));
  const result: Tally = { rows: [], counts: [], groups: 0, total: 0 };
  const { rows, counts } = result;
  const most = options.maxRows ?? DEFAULT_ROWS;
  for await (const { length, columns } of batches) {
    const { values } = columns[columns.length - 1] as NumberVector;
    for (let row = 0; row < length; row++) {
      result.total += values[row];
      result.groups++;
      let rank = counts.length;
      while (rank > 0 && counts[rank - 1] < values[row]) rank--;
      if (rank >= most) continue;
      rows.splice(
        rank,
        0,
        columns.map((vector, i) => (vector.nulls?.[row] ? null : texts[i](vector, row))),
      );
      counts.splice(rank, 0, values[row]);
      rows.length = counts.length = Math.min(most, counts.length);
    }
  }
  return result;
}

async function tableLines(
  { rows, counts, groups, total }: Tally,
  fields: readonly Field[],
  options: WriteOptions,
): Promise<string[]> {
  const columns = fields.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));
  const shares = rows.map((row, i) => [...row, `${((100 * counts[i]) / (total || 1)).toFixed(1)}%`]);
  return (await tableText([...columns, { name: 'share', isNumeric: true }], shares, options, groups)).split('\n');
}

async function chart(counted: Tally, fields: readonly Field[], options: WriteOptions): Promise<string> {
  const width = options.width ?? (process.stdout.columns || 80);
  const paint = painter(options.color ?? usesColor(process.stdout));
  const tableOptions = { ...options, width: Math.ceil(width * 0.75) };
  // The share is aligned right, so every row is as wide as the first.
  const [first] = await tableLines(counted, fields, { ...tableOptions, color: false });
  const cells = Math.max(1, Math.min(LONGEST_BAR, width - (await rulerFor([first])).width(first) - 2));
  const lines = await tableLines(counted, fields, tableOptions);
  const largest = counted.counts.reduce((most, count) => Math.max(most, count), 1);
  const top = options.header === false ? 0 : 2;
  for (const [i, count] of counted.counts.entries())
    lines[top + i] += `  ${paint('accent', horizontalBar(count / largest, cells))}`;
  return lines.join('\n');
}

/** The last of `fields` is the count. */
export async function chartEncoder(fields: readonly Field[], options: WriteOptions): Promise<Encoder<ColumnBatch>> {
  return {
    header: new Uint8Array(0),
    splittable: false,
    async *encode(batches: Batches<ColumnBatch>): AsyncGenerator<Uint8Array> {
      yield Buffer.from(await chart(await tally(batches, fields, options), fields, options));
    },
  };
}
