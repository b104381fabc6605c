// Aggregates that are given while the input is still open: by window, or as running totals.

import { parseKeys } from '../../api/verbs/column-text.js';
import { namesIn } from '../../api/verbs/relations.js';
import { parseDuration } from '../../base/durations.js';
import { SpillwayError } from '../../base/errors.js';
import { runningColumns, windowColumns } from '../../operators/time-windows/window-columns.js';
import { windowShape } from '../../operators/time-windows/windowing.js';
import type { Analysis } from '../../query/analyzer/analyzer.js';
import { type Scope, scopeOf } from '../../query/analyzer/scope.js';
import { columnName } from '../../query/ast/naming.js';
import { aliasOf, callOf, type Expr, type Relation, type SelectRelation } from '../../query/ast/syntax.js';
import { castTo } from '../../query/functions/coercion.js';
import { compute, mapInputs } from '../../query/logical/logical.js';
import type { Bound, Logical, Streaming } from '../../query/logical/nodes.js';
import { isNumeric, LONG, TIMESTAMP } from '../../types/data-type.js';
import type { ColumnBatch, NumberVector } from '../../vectors/vector.js';
import { wrongCall } from '../call.js';
import { isTerminal } from '../output.js';
import { Snapshots } from '../snapshots.js';
import type { EncoderMaker, Workspace } from '../workspace.js';

export type GroupBuilder = (input: Relation, names: string[], scope: Scope) => SelectRelation;

const YEAR_10000 = Date.UTC(10_000, 0);
const LATE_WARNING = 'A row came after its window had closed, and is left out of it. --late keeps windows open longer';

/** DISTINCT takes two aggregations, of which the second would wait for the end of the input. A set takes one. */
function withSets(expr: Expr): Expr {
  if (expr.kind !== 'call' || !expr.distinct || /^(min|max|collect_\w+|array_agg)$/.test(expr.name)) {
    return 'args' in expr ? ({ ...expr, args: expr.args.map(withSets) } as Expr) : expr;
  }
  if (expr.name === 'count' && expr.args.length === 1) {
    return { kind: 'cast', args: [callOf('size', { ...expr, name: 'collect_set' })], type: LONG, lenient: false };
  }
  const only = 'the only DISTINCT aggregate is count, of one expression';
  throw new SpillwayError('UNSUPPORTED', `\`${columnName(expr)}\` is not supported: with --window or --every, ${only}`);
}

const hasDistinct = (expr: Expr): boolean =>
  (expr.kind === 'call' && !!expr.distinct) || ('args' in expr && expr.args.some(hasDistinct));

type Attach = (analysis: Analysis, input: Scope, names: string[]) => Promise<{ input: Logical; streaming: Streaming }>;

/** The aggregation that `build` spells out, with the operator that `attach` gives in place of the shuffle. */
function streamed(table: Relation, build: GroupBuilder, attach: Attach): Relation {
  async function open(analysis: Analysis): Promise<Scope> {
    const source = await analysis.analyze(table);
    const select = build({ kind: 'leaf', open: () => source }, namesIn(source), source);
    const columns = select.columns.map((expr) =>
      hasDistinct(expr) ? aliasOf(withSets(expr), columnName(expr)) : expr,
    );
    const rows = await analysis.analyze(select.input);
    const scope = await analysis.analyze({ ...select, input: { kind: 'leaf', open: () => rows }, columns });
    const { input, streaming } = await attach(analysis, rows, namesIn(source));
    const rewire = (node: Logical): Logical =>
      node.kind === 'aggregate' ? { ...node, input, streaming } : mapInputs(node, rewire);
    const plan = rewire(scope.plan);
    return { plan, columns: [...scopeOf(plan, streaming.columns).columns, ...scope.columns] };
  }
  return { kind: 'leaf', open };
}

/** Milliseconds that were taken for seconds would give windows a thousandth as long as those asked for. */
async function* refusingMilliseconds(batches: AsyncIterable<ColumnBatch>, time: number): AsyncGenerator<ColumnBatch> {
  for await (const batch of batches) {
    const { values, nulls } = batch.columns[time] as NumberVector;
    if (batch.length > 0 && !nulls?.[0] && values[0] >= YEAR_10000) {
      const advice = "For milliseconds, use --time 'timestamp_millis(COLUMN)'";
      throw new SpillwayError(
        'BAD_VALUE',
        `As seconds since 1970, the time ${values[0] / 1000} is past the year 9999. ${advice}`,
      );
    }
    yield batch;
  }
}

function windows({ call, monitor }: Workspace): Attach {
  const durations = { size: String(call.text('window')), slide: call.text('slide'), late: call.text('late') };
  windowShape(durations, call.has('time'));
  const onLate = (): void => monitor.warn(LATE_WARNING);
  return async (analysis, rows, names) => {
    const exprs = parseKeys(call.texts('time'), names);
    if (exprs.length > 1) throw wrongCall('--time takes one column');
    const binder = await analysis.binder(rows, exprs, { clause: '--time' });
    const given: Bound[] = exprs.map((expr) => binder.bind(expr));
    const times = given.map((value) => analysis.maker.define('time', castTo(value, TIMESTAMP)));
    const isInSeconds = given.some(({ type }) => isNumeric(type));
    const streaming: Streaming = {
      reads: times.map(({ column }) => column),
      columns: ['window_start', 'window_end'].map((name) =>
        analysis.maker.make(name, { type: TIMESTAMP, nullable: false }),
      ),
      operator(aggregation, [time]) {
        const fold = windowColumns({ ...durations, aggregation, time, onLate });
        return (batches, task) => fold(isInSeconds ? refusingMilliseconds(batches, time) : batches, task);
      },
    };
    return { input: compute(rows.plan, times), streaming };
  };
}

export async function stream(
  space: Workspace,
  table: Relation,
  build: GroupBuilder,
  chart?: EncoderMaker,
): Promise<void> {
  const every = space.call.text('every');
  if (isTerminal(space.target.destination)) space.monitor.bar.stop();
  if (every === undefined) return space.write(streamed(table, build, windows(space)), { maxRows: Infinity });
  const everyMs = parseDuration(every, '--every');
  const snapshots = new Snapshots(space, chart);
  const streaming: Streaming = {
    reads: [],
    columns: [],
    operator: (aggregation) => runningColumns({ aggregation, everyMs, onSnapshotEnd: snapshots.end }),
  };
  return snapshots.write(streamed(table, build, async (_, rows) => ({ input: rows.plan, streaming })));
}
