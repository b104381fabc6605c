// The same few aggregates of every column: a DataFrame's `describe`, and the summary that the command line prints.

import type { DataType } from '../../types/data-type.js';
import { DOUBLE, INT, isNested, isNumeric, LONG, STRING } from '../../types/data-type.js';
import type { Cell } from '../../types/entry.js';
import { typeName } from '../../types/type-names.js';
import { literalOf } from '../ast/literal.js';
import type { Expr } from '../ast/syntax.js';
import { callOf, castOf } from '../ast/syntax.js';
import { compare } from '../functions/comparison.js';
import { caseWhen, isNull } from '../functions/logic.js';
import { emptyResult, literal, rewrite } from '../logical/bound.js';
import { compute } from '../logical/logical.js';
import type { Bound, ColumnRef, Logical } from '../logical/nodes.js';
import type { Analysis } from './analysis.js';
import { Grouping } from './grouping.js';
import { chosenColumns, holdsText } from './reshaping.js';
import type { Scope, ScopeColumn } from './scope.js';
import { positionsIn, scopeOf } from './scope.js';

/** Past this many columns, a state for each figure of each costs more than grouping the values by their column. */
const MAX_DIRECT_COLUMNS = 100;

/** The aggregates of a column. Their types must not depend on its own. */
type FiguresOf = (column: Expr, type: DataType) => Expr[];

/** A row for each column, in no order: its position, its name, its type's name, and then its figures. */
interface Figures {
  readonly plan: Logical;
  readonly labels: readonly ColumnRef[];
  readonly figures: readonly ColumnRef[];
}

const LABELS = Object.entries({ position: INT, column: STRING, type: STRING });

const labelsOf = ({ name, ref }: ScopeColumn, position: number): Cell[] => [position, name, typeName(ref.type)];

async function boundFigures(
  analysis: Analysis,
  scope: Scope,
  columns: readonly ScopeColumn[],
  figuresOf: FiguresOf,
): Promise<Bound[][]> {
  const binder = await analysis.binder(scope, [], { clause: 'describe', allowsAggregates: true });
  const at = positionsIn(scope);
  return columns.map((column) => figuresOf(at(column), column.ref.type).map((figure) => binder.bind(figure)));
}

/** One aggregation computes every figure, in one row, which is then expanded. */
async function directFigures(
  analysis: Analysis,
  scope: Scope,
  columns: readonly ScopeColumn[],
  figuresOf: FiguresOf,
): Promise<Figures> {
  const { maker } = analysis;
  const bound = await boundFigures(analysis, scope, columns, figuresOf);
  const grouping = new Grouping(scope.plan, maker, []);
  const variants = columns.map((column, i) => [
    ...labelsOf(column, i).map((cell, label) => literal(cell, LABELS[label][1])),
    ...bound[i].map((figure) => grouping.lift(figure)),
  ]);
  const labels = LABELS.map(([name, type]) => maker.make(name, { type, nullable: false }));
  const figures = bound[0].map(({ type }) => maker.make('figure', { type, nullable: true }));
  return {
    plan: { kind: 'expand', input: grouping.node, columns: [...labels, ...figures], variants },
    labels,
    figures,
  };
}

/** The columns are unpivoted, to one for each type, and grouped by their positions. The groups can spill. */
async function groupedFigures(
  analysis: Analysis,
  scope: Scope,
  columns: readonly ScopeColumn[],
  figuresOf: FiguresOf,
): Promise<Figures> {
  const { maker } = analysis;
  const types = [...new Map(columns.map(({ ref: { type } }) => [JSON.stringify(type), type]))];
  const targets = new Map(types.map(([key], i) => [key, i + 1]));
  const sources = columns.map(({ ref }) => ({ value: ref, target: targets.get(JSON.stringify(ref.type)) ?? 0 }));
  const position = maker.make('position', { type: INT, nullable: false });
  const values = types.map(([, type]) => maker.make('value', { type, nullable: true }));
  const unpivoted = scopeOf({ kind: 'unpivot', input: scope.plan, columns: [position, ...values], sources }, values);
  const bound = await boundFigures(analysis, unpivoted, unpivoted.columns, figuresOf);
  const grouping = new Grouping(unpivoted.plan, maker, [position]);
  // With no rows there are no groups, so they are joined to a list of the columns.
  const listed = [...LABELS, ['target', INT] as const].map(([name, type]) =>
    maker.make(name, { type, nullable: false }),
  );
  const rows = columns.map((column, i) => [...labelsOf(column, i), sources[i].target]);
  const group = { ...grouping.lift(position), nullable: true };
  const orEmpty = (figure: Bound): Bound =>
    caseWhen([
      isNull(group),
      rewrite(figure, (node) => (node.kind === 'aggregate' ? emptyResult(node) : undefined)),
      grouping.lift(figure),
    ]);
  const isTarget = (i: number): Bound => compare('=', listed[LABELS.length], literal(i + 1, INT));
  const definitions = bound[0].map((_, figure) =>
    maker.define('figure', caseWhen(bound.flatMap((figures, i) => [isTarget(i), orEmpty(figures[figure])]))),
  );
  const left: Logical = { kind: 'values', columns: listed, rows, isGenerated: true };
  const joined: Logical = {
    kind: 'join',
    type: 'left',
    left,
    right: grouping.node,
    condition: compare('=', listed[0], group),
  };
  return {
    plan: compute(joined, definitions),
    labels: listed.slice(0, -1),
    figures: definitions.map(({ column }) => column),
  };
}

function columnFigures(
  analysis: Analysis,
  scope: Scope,
  columns: readonly ScopeColumn[],
  figuresOf: FiguresOf,
): Promise<Figures> {
  return (columns.length <= MAX_DIRECT_COLUMNS ? directFigures : groupedFigures)(analysis, scope, columns, figuresOf);
}

const sortedBy = (input: Logical, value: Bound): Logical => ({
  kind: 'sort',
  input,
  order: [{ value, descending: false, nullsFirst: true }],
});

const STATISTICS = Object.entries({ count: 'count', mean: 'avg', stddev: 'stddev', min: 'min', max: 'max' });

/** A row for each statistic, and a column for each column of numbers or text. */
export async function analyzeDescribe(analysis: Analysis, scope: Scope, names?: readonly string[]): Promise<Scope> {
  const { maker } = analysis;
  const described = chosenColumns(scope, names).filter(({ ref }) => isNumeric(ref.type) || holdsText(ref.type));
  const summary = maker.make('summary', { type: STRING, nullable: false });
  if (described.length === 0) {
    return scopeOf({ kind: 'values', columns: [summary], rows: STATISTICS.map(([label]) => [label]) }, [summary]);
  }
  const { plan, labels, figures } = await columnFigures(analysis, scope, described, (given, type) =>
    STATISTICS.map(([, name]) => {
      const column = type.kind === 'binary' ? castOf(given, STRING) : given;
      return castOf(callOf(name, name === 'avg' || name === 'stddev' ? castOf(column, DOUBLE, true) : column), STRING);
    }),
  );
  const [rank, figure] = [maker.make('rank', { type: INT, nullable: false }), maker.make('figure', figures[0])];
  const variants = STATISTICS.map(([label], i) => [literal(i, INT), literal(label, STRING), figures[i]]);
  const keys = [maker.define('rank', rank), maker.define('summary', summary)];
  const columns = described.map(({ name }) => maker.make(name, { type: STRING, nullable: true }));
  const pivot: Logical = {
    kind: 'pivot',
    input: { kind: 'expand', input: plan, columns: [rank, summary, figure], variants },
    keys,
    pivot: labels[0],
    values: [...described.keys()],
    measures: [figure],
    blanks: [null],
    columns,
  };
  return scopeOf(sortedBy(pivot, keys[0].column), [keys[1].column, ...columns]);
}

const DISTINCT_ERROR = 0.01;
const SUMMARY = Object.entries({
  count: LONG,
  nulls: LONG,
  distinct: LONG,
  min: STRING,
  max: STRING,
  mean: DOUBLE,
  stddev: DOUBLE,
});

function summaryOf(column: Expr, type: DataType): Expr[] {
  const count = callOf('count', column);
  const figures = [
    count,
    callOf('-', callOf('count', literalOf(1)), count),
    !isNested(type) && callOf('least', count, callOf('approx_count_distinct', column, literalOf(DISTINCT_ERROR))),
    !isNested(type) && callOf('min', column),
    !isNested(type) && callOf('max', column),
    isNumeric(type) && callOf('avg', castOf(column, DOUBLE)),
    isNumeric(type) && callOf('stddev', column),
  ];
  return figures.map((figure, i) => castOf(figure || literalOf(null), SUMMARY[i][1]));
}

/** A row for each column: its name, its type, and the figures of `SUMMARY`. */
export async function analyzeSummary(analysis: Analysis, scope: Scope): Promise<Scope> {
  const fields = [...LABELS.slice(1), ...SUMMARY];
  if (scope.columns.length === 0) {
    const columns = fields.map(([name, type]) => analysis.maker.make(name, { type, nullable: true }));
    return scopeOf({ kind: 'values', columns, rows: [] }, columns);
  }
  const { plan, labels, figures } = await columnFigures(analysis, scope, scope.columns, summaryOf);
  const columns = [...labels.slice(1), ...figures].map((column, i) => ({ ...column, name: fields[i][0] }));
  return scopeOf(sortedBy(plan, labels[0]), columns);
}
