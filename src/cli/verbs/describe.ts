// The verbs that say what a table holds.

import type { FrameJob } from '../../api/dataframe/actions.js';
import { derive } from '../../api/verbs/relations.js';
import { scopeOf } from '../../query/analyzer/scope.js';
import { literalOf } from '../../query/ast/literal.js';
import { callOf, type Expr, type Relation, resolved } from '../../query/ast/syntax.js';
import { type Plan, pipe } from '../../runtime/plan.js';
import { DOUBLE, type Field, isNumeric, isTemporal, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { type ColumnBatch, type NumberVector, vectorKind } from '../../vectors/vector.js';
import { send } from '../deliver.js';
import { sparkline } from '../display/bars.js';
import { Histogram } from '../display/histogram.js';
import { type Summary, summaryTable } from '../display/summary.js';
import { action, type Workspace } from '../workspace.js';

const HISTOGRAM_BINS = 8;
const DISTINCT_ERROR = 0.01;
const FIGURES = ['count', 'distinct', 'min', 'max', 'mean', 'stddev'] as const;
const SUMMARY_SCHEMA =
  '`column` string, type string, count long, nulls long, `distinct` long, min string, max string, mean double, stddev double';

/** Writes findings, whose own rows `--stats` must not count as input. */
async function writeFindings(space: Workspace, rows: readonly unknown[], types: string): Promise<void> {
  await space.write(space.sw.createDataFrame(rows, types).relation, { maxRows: Infinity });
  space.monitor.task.counters.rows -= rows.length;
}

export const schema = action(async (space) => {
  const columns = await space.frame(space.input(space.call.operands)).dtypes();
  await writeFindings(space, columns, '`column` string, type string');
});

function figuresOf(column: Expr, { type }: Pick<Field, 'type'>): Expr[] {
  const asText = (value: Expr): Expr => ({ kind: 'cast', args: [value], type: STRING, lenient: false });
  const [isPlain, isNumber] = [vectorKind(type) !== 'object', isNumeric(type)];
  const figures = {
    count: callOf('count', column),
    distinct: isPlain && callOf('approx_count_distinct', column, literalOf(DISTINCT_ERROR)),
    min: isPlain && asText(callOf('min', column)),
    max: isPlain && asText(callOf('max', column)),
    mean: isNumber && callOf('avg', { kind: 'cast', args: [column], type: DOUBLE, lenient: false }),
    stddev: isNumber && callOf('stddev', column),
  };
  return FIGURES.map((name) => figures[name] || literalOf(null));
}

/** The rows of `job`, which fill the histograms as they pass. */
function filling({ plan, fields }: FrameJob, histograms: ReadonlyMap<number, Histogram>): Relation {
  const tapped = pipe(plan as Plan<ColumnBatch>, async function* (batches) {
    for await (const batch of batches) {
      for (const [column, histogram] of histograms) {
        const { values, nulls } = batch.columns[column] as NumberVector;
        for (let row = 0; row < batch.length; row++) if (!nulls?.[row]) histogram.add(values[row]);
      }
      yield batch;
    }
  });
  return {
    kind: 'leaf',
    open({ maker }) {
      const columns = fields.map((field) => maker.make(field.name, field));
      return scopeOf({ kind: 'external', label: 'Histograms', plan: tapped, columns }, columns);
    },
  };
}

async function summarize(space: Workspace, table: Relation): Promise<Summary[]> {
  const fields: Field[] = [];
  const totals = derive(table, (input, _, { columns }) => {
    for (const { name, ref } of columns) fields.push({ name, type: ref.type, nullable: true });
    // A struct for each column keeps a wide table within the limit on columns.
    const structs = columns.map((column) => callOf('struct', ...figuresOf(resolved(column), column.ref)));
    return { kind: 'select', input, columns: [callOf('count', literalOf(1)), ...structs] };
  });
  const [rows, ...structs] = await space.onlyRow(totals);
  return fields.map(({ name, type }, i) => {
    const values = Object.values(structs[i] as object);
    const figures = Object.fromEntries(FIGURES.map((figure, at) => [figure, values[at]])) as Summary;
    const distinct = figures.distinct && Math.min(figures.distinct, figures.count);
    // From a cluster, NaN and Infinity come as text.
    const [mean, stddev] = [figures.mean, figures.stddev].map((value) => (value === null ? null : Number(value)));
    return {
      ...figures,
      mean,
      stddev,
      column: name,
      type: typeName(type),
      nulls: Number(rows) - figures.count,
      distinct,
    };
  });
}

export const describe = action(async (space) => {
  const table = space.input(space.call.operands);
  if (space.target.format !== 'table' || space.call.has('master')) {
    return writeFindings(space, await summarize(space, table), SUMMARY_SCHEMA);
  }
  const job = await space.frame(table).physical();
  const drawn = job.fields.flatMap(({ type }, i) => (isNumeric(type) || isTemporal(type) ? [i] : []));
  const histograms = new Map(drawn.map((i) => [i, new Histogram()]));
  const summaries = await summarize(space, filling(job, histograms));
  const pictures = job.fields.map(({ type }, i) =>
    sparkline(histograms.get(i)?.coarse(HISTOGRAM_BINS, type.kind === 'double' ? 0 : 1) ?? []),
  );
  return send(new Uint8Array(0), summaryTable(summaries, pictures, space.target.options), space);
});
