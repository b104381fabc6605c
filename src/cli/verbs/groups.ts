// The verbs that aggregate.

import { parseAggregates, parseKeys } from '../../api/verbs/column-text.js';
import { derive, keysAsText, orEmptyWith } from '../../api/verbs/relations.js';
import { literalOf } from '../../query/ast/literal.js';
import {
  aliasOf,
  callOf,
  type Expr,
  type GroupItem,
  listOf,
  type Relation,
  resolved,
  type SelectRelation,
} from '../../query/ast/syntax.js';
import { type Call, wrongCall } from '../call.js';
import { chartEncoder } from '../display/chart.js';
import { action } from '../workspace.js';
import { type GroupBuilder, stream } from './streaming.js';

const COUNT = aliasOf(callOf('count', literalOf(1)), 'count');

const bare = (expr: Expr): Expr => (expr.kind === 'alias' ? expr.args[0] : expr);

/** Groups by `keys`, and by the sets that `--rollup` and `--cube` ask for. */
function grouped(
  input: Relation,
  names: readonly string[],
  call: Call,
  keys: Expr[],
  aggregates: Expr[],
): SelectRelation {
  const lattices = (['rollup', 'cube'] as const)
    .filter((kind) => call.has(kind))
    .map((kind) => ({ kind, exprs: parseKeys(call.texts(kind), names) }));
  const columns = [...keys, ...lattices.flatMap(({ exprs }) => exprs), ...aggregates];
  const groupBy: GroupItem[] = [
    listOf(...keys.map(bare)),
    ...lattices.map(({ kind, exprs }) => ({ kind, items: exprs.map((expr) => listOf(bare(expr))) })),
  ];
  return {
    kind: 'select',
    input: orEmptyWith(input, names, [...columns, ...parseKeys(call.texts('time'), names)]),
    columns,
    groupBy,
  };
}

/** By the last column, largest first, and then by the others. */
function largestFirst(counts: Relation): Relation {
  return derive(counts, (input, _, { columns }) => {
    const keys = columns.map((column) => ({ expr: resolved(column), descending: false, nullsFirst: false }));
    return { kind: 'sort', input, order: [{ ...keys[keys.length - 1], descending: true }, ...keys.slice(0, -1)] };
  });
}

function isStreaming(call: Call): boolean {
  const stray = ['time', 'slide', 'late'].find((flag) => call.has(flag) && !call.has('window'));
  if (stray) throw wrongCall(`--${stray} needs --window`);
  // Grouping sets pass each batch on once for each set, so time would run backwards and subtotals would lag.
  call.forbidWith('window', ['every', 'chart', 'sort', 'rollup', 'cube']);
  call.forbidWith('every', ['sort', 'rollup', 'cube']);
  return call.has('window') || call.has('every');
}

export const count = action(async (space) => {
  const { call, target } = space;
  const input = space.input(call.operands);
  const build: GroupBuilder = (_, names, scope) => {
    const keys = parseKeys(call.texts('by'), names);
    return grouped(keysAsText(scope, keys, parseKeys(call.texts('time'), names)), names, call, keys, [COUNT]);
  };
  const chart = call.has('chart') ? chartEncoder : undefined;
  if (isStreaming(call)) return stream(space, input, build, chart);
  const counts = derive(input, build);
  const result = call.has('by') && (call.has('sort') || target.format === 'table') ? largestFirst(counts) : counts;
  return chart ? space.draw(result, chart) : space.write(result);
});

export const agg = action(async (space) => {
  const { call } = space;
  const [text, ...files] = call.operands;
  const build: GroupBuilder = (input, names) =>
    grouped(input, names, call, parseKeys(call.texts('by'), names), parseAggregates(text, names));
  if (isStreaming(call)) return stream(space, space.input(files), build);
  return space.write(derive(space.input(files), build));
});

export const pivot = action((space) => {
  const { call } = space;
  const [text, ...files] = call.operands;
  const maxValues = call.wholeNumber('max-values');
  const values = call
    .text('values')
    ?.split(',')
    .map((value) => literalOf(value.trim()));
  const build = (analyzed: Relation, names: string[]): Relation => {
    const [column, ...others] = parseKeys(call.texts('on'), names);
    if (others.length > 0) throw wrongCall("pivot --on takes one column. To combine several, use concat_ws('_', a, b)");
    const [keys, aggregates] = [parseKeys(call.texts('by'), names), parseAggregates(text, names)];
    const input = orEmptyWith(analyzed, names, [column, ...keys, ...aggregates]);
    return { kind: 'pivot', input, keys, column, values, aggregates, maxValues };
  };
  return space.write(derive(space.input(files), build));
});
