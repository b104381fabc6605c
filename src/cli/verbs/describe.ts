// The verbs that say what a table holds.

import { DataFrame } from '../../api/dataframe/dataframe.js';
import type { Summary } from '../../api/verbs/summary.js';
import { observed, summariesOf, summaryQuery } from '../../api/verbs/summary.js';
import { isNumeric, isTemporal } from '../../types/data-type.js';
import type { ColumnBatch, NumberVector } from '../../vectors/vector.js';
import { send } from '../deliver.js';
import { sparkline } from '../display/bars.js';
import { Histogram } from '../display/histogram.js';
import { summaryTable } from '../display/summary.js';
import { action, type Workspace } from '../workspace.js';

const HISTOGRAM_BINS = 8;
const SUMMARY_SCHEMA =
  '`column` string, type string, count long, nulls long, `distinct` long, min string, max string, mean double, stddev double';

/** Writes findings, whose own rows `--stats` must not count as input. */
async function writeFindings(space: Workspace, rows: readonly unknown[], types: string): Promise<void> {
  await space.write(space.sw.createDataFrame(rows, types), { maxRows: Infinity });
  space.monitor.task.counters.rows -= rows.length;
}

export const schemaVerb = action(async (space) => {
  const columns = await space.read(space.call.operands).dtypes();
  await writeFindings(space, columns, '`column` string, type string');
});

function fill(histograms: ReadonlyMap<number, Histogram>, { columns, length }: ColumnBatch): void {
  for (const [column, histogram] of histograms) {
    const { values, nulls } = columns[column] as NumberVector;
    for (let row = 0; row < length; row++) if (!nulls?.[row]) histogram.add(values[row]);
  }
}

export const describeVerb = action(async (space) => {
  const { session, relation } = await space.open(space.call.operands);
  const table = new DataFrame(session, relation);
  const fields = await table.schema();
  const summarize = async (rows: DataFrame): Promise<Summary[]> =>
    summariesOf(fields, await space.onlyRow(summaryQuery(rows, fields)));
  if (space.target.format !== 'table' || space.call.has('master')) {
    return writeFindings(space, await summarize(table), SUMMARY_SCHEMA);
  }
  const drawn = fields.flatMap(({ type }, i) => (isNumeric(type) || isTemporal(type) ? [i] : []));
  const histograms = new Map(drawn.map((i) => [i, new Histogram()]));
  const summaries = await summarize(observed(table, (batch) => fill(histograms, batch)));
  const pictures = fields.map(({ type }, i) =>
    sparkline(histograms.get(i)?.coarse(HISTOGRAM_BINS, type.kind === 'double' ? 0 : 1) ?? []),
  );
  return send(new Uint8Array(0), summaryTable(summaries, pictures, space.target.options), space);
});
