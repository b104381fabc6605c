// The verbs that say what a table holds.

import { DataFrame } from '../../api/dataframe/dataframe.js';
import type { Summary } from '../../api/verbs/summary.js';
import { observed, summarized } from '../../api/verbs/summary.js';
import type { Field } from '../../types/data-type.js';
import { isNumeric, isTemporal } from '../../types/data-type.js';
import { cellReader } from '../../vectors/cells.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { send } from '../deliver.js';
import { sparkline } from '../display/bars.js';
import { Histogram } from '../display/histogram.js';
import { summaryTable } from '../display/summary.js';
import { action } from '../workspace.js';

const HISTOGRAM_BINS = 8;

export const schemaVerb = action(async (space) => {
  const columns = await space.read(space.call.operands).dtypes();
  await space.write(space.sw.createDataFrame(columns, '`column` string, type string'), { maxRows: Infinity });
  // They are findings, which `--stats` must not count as input.
  space.monitor.task.counters.rows -= columns.length;
});

function fill(
  histograms: ReadonlyMap<number, Histogram>,
  fields: readonly Field[],
  { columns, length }: ColumnBatch,
): void {
  for (const [column, histogram] of histograms) {
    const [vector, { type }] = [columns[column], fields[column]];
    // A histogram's shape is the same for a decimal's unscaled numbers.
    const read = vector.kind === 'number' ? (_: unknown, row: number) => vector.values[row] : cellReader(type);
    for (let row = 0; row < length; row++) if (!vector.nulls?.[row]) histogram.add(Number(read(vector, row)));
  }
}

export const describeVerb = action(async (space) => {
  const { session, relation } = await space.open(space.call.operands);
  const table = new DataFrame(session, relation);
  if (space.target.format !== 'table' || space.call.has('master'))
    return space.write(summarized(table), { maxRows: Infinity });
  const fields = await table.schema();
  const drawn = fields.flatMap(({ type }, i) => (isNumeric(type) || isTemporal(type) ? [i] : []));
  const histograms = new Map(drawn.map((i) => [i, new Histogram()]));
  const summaries = await summarized(observed(table, (batch) => fill(histograms, fields, batch))).collect<Summary>();
  const pictures = fields.map(({ type }, i) =>
    sparkline(histograms.get(i)?.coarse(HISTOGRAM_BINS, type.kind === 'double' ? 0 : 1) ?? []),
  );
  return send(new Uint8Array(0), summaryTable(summaries, pictures, space.target.options), space);
});
