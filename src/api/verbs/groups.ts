// The queries of the verbs that aggregate.

import { badArgument } from '../../base/errors.js';
import type { WindowDurations } from '../../operators/time-windows/windowing.js';
import { literalOf } from '../../query/ast/literal.js';
import type { Expr, GroupItem, Trigger } from '../../query/ast/syntax.js';
import { aliasOf, callOf, listOf, unaliased } from '../../query/ast/syntax.js';
import { DataFrame } from '../dataframe/dataframe.js';
import { parseAggregates, parseKeys } from './column-text.js';
import type { VerbInput } from './input.js';
import { keysAsText, orEmptyWith } from './input.js';

/** How rows are grouped. Each list holds SQL fragments. */
export interface VerbGrouping {
  readonly by: readonly string[];
  readonly rollup: readonly string[];
  readonly cube: readonly string[];
  /** Groups also by windows of time, which are given as they close. */
  readonly window?: WindowDurations & { readonly time: readonly string[] };
  /** Gives the totals so far, this often. */
  readonly everyMs?: number;
}

const COUNT = aliasOf(callOf('count', literalOf(1)), 'count');

function grouped(
  input: VerbInput,
  grouping: VerbGrouping,
  aggregates: readonly Expr[],
  keysAreText: boolean,
): DataFrame {
  const { window, everyMs } = grouping;
  const [keys, times] = [grouping.by, window?.time ?? []].map((texts) => parseKeys(texts, input.names));
  if (times.length > 1) throw badArgument('--time takes one column');
  const lattices = (['rollup', 'cube'] as const)
    .filter((kind) => grouping[kind].length > 0)
    .map((kind) => ({ kind, exprs: parseKeys(grouping[kind], input.names) }));
  const columns = [...keys, ...lattices.flatMap(({ exprs }) => exprs), ...aggregates];
  const groupBy: GroupItem[] = [
    { kind: 'list', exprs: keys.map(unaliased) },
    ...lattices.map(({ kind, exprs }) => ({ kind, items: exprs.map((expr) => listOf(unaliased(expr))) })),
  ];
  const rows = orEmptyWith(keysAreText ? keysAsText(input, keys, times) : input, [...columns, ...times]);
  let trigger: Trigger | undefined;
  if (window) trigger = { kind: 'window', ...window, time: times[0] };
  else if (everyMs !== undefined) trigger = { kind: 'running', everyMs };
  const clauses = { input: rows, columns, groupBy };
  return new DataFrame(
    input.session,
    trigger ? { kind: 'streaming', ...clauses, trigger } : { kind: 'select', ...clauses },
  );
}

/** A CSV column is grouped by its text, so that `007` and `7` stay apart. */
export function countGroups(input: VerbInput, grouping: VerbGrouping): DataFrame {
  return grouped(input, grouping, [COUNT], true);
}

export function aggregateGroups(input: VerbInput, grouping: VerbGrouping, text: string): DataFrame {
  return grouped(input, grouping, parseAggregates(text, input.names), false);
}

/** By the last column, largest first, and then by the others. */
export async function largestFirst(counts: DataFrame): Promise<DataFrame> {
  const keys = (await counts.columns()).map((_, i) => ({
    expr: literalOf(i + 1),
    descending: false,
    nullsFirst: false,
  }));
  const order = [{ ...keys[keys.length - 1], descending: true }, ...keys.slice(0, -1)];
  return counts.next({ kind: 'sort', input: counts.relation, order, sql: true });
}

export interface VerbPivot {
  readonly on: readonly string[];
  readonly by: readonly string[];
  readonly values?: readonly string[];
  readonly maxValues?: number;
}

export function pivotGroups(input: VerbInput, { on, by, values, maxValues }: VerbPivot, text: string): DataFrame {
  const { session, names } = input;
  const [column, ...others] = parseKeys(on, names);
  if (others.length > 0) throw badArgument("pivot --on takes one column. To combine several, use concat_ws('_', a, b)");
  const [keys, aggregates] = [parseKeys(by, names), parseAggregates(text, names)];
  const rows = orEmptyWith(input, [column, ...keys, ...aggregates]);
  return new DataFrame(session, {
    kind: 'pivot',
    input: rows,
    keys,
    column,
    values: values?.map(literalOf),
    aggregates,
    maxValues,
  });
}
