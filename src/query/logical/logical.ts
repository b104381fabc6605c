// The resolved plan. Columns are known by id, not by position, and a node passes on every column of its input
// unless it says otherwise. Which of them are really carried is decided by the physical planner.

import type { Operator } from '../../execution/task.js';
import type { Aggregation } from '../../operators/columns/column-fold.js';
import type { Plan } from '../../runtime/plan.js';
import type { ColumnRequest, TableLayout } from '../../sources/table.js';
import type { Cell } from '../../types/cells.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { type AggregateCall, type Bound, type ColumnRef, columnsOf, type Subquery, subexpressions } from './bound.js';

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** A new column, and what it holds. */
export interface Definition<B extends Bound = Bound> {
  readonly column: ColumnRef;
  readonly value: B;
}

export interface ScanNode {
  readonly kind: 'scan';
  readonly layout: TableLayout;
  readonly columns: readonly ColumnRef[];
  /** The positions of the columns that can be written out as they were read. */
  readonly verbatim: readonly number[];
  /** Set for standard input or a pipe. */
  readonly oneShot?: boolean;
  /** Stands in for such an input where a query reads it more than once. */
  readonly spool?: (columns: readonly ColumnRequest[]) => Plan<ColumnBatch>;
}

/** Yields only its keys and results. */
export interface AggregateNode {
  readonly kind: 'aggregate';
  readonly input: Logical;
  readonly keys: readonly Definition[];
  readonly results: readonly Definition<AggregateCall>[];
  /** Each set lists positions in `keys`. `id` is then yielded too, as `grouping_id()`. */
  readonly grouping?: { readonly sets: readonly (readonly number[])[]; readonly id: ColumnRef };
  /** Set for DISTINCT, where each output row stands for the first input row of its group. */
  readonly picksRows?: boolean;
  readonly streaming?: Streaming;
}

/** Has an aggregation answer while its input is still open. It takes no grouping sets and no DISTINCT. */
export interface Streaming {
  /** Further columns that the operator reads. It is told their positions. */
  readonly reads: readonly ColumnRef[];
  /** What the operator yields before the keys. */
  readonly columns: readonly ColumnRef[];
  operator(aggregation: Aggregation, positions: readonly number[]): Operator<ColumnBatch, ColumnBatch>;
}

export interface JoinNode {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Logical;
  readonly right: Logical;
  readonly condition?: Bound;
}

export interface SortNode {
  readonly kind: 'sort';
  readonly input: Logical;
  readonly order: readonly { readonly value: Bound; readonly descending: boolean; readonly nullsFirst: boolean }[];
  readonly limit?: number;
}

/** Yields only `columns`, which each input fills with its `values`. */
export interface UnionNode {
  readonly kind: 'union';
  readonly columns: readonly ColumnRef[];
  readonly inputs: readonly { readonly plan: Logical; readonly values: readonly Bound[] }[];
}

/** Yields each row once for each variant, with that variant's values in `columns`. */
export interface ExpandNode {
  readonly kind: 'expand';
  readonly input: Logical;
  readonly columns: readonly ColumnRef[];
  readonly variants: readonly (readonly Bound[])[];
}

/** Each definition may use those before it. */
export interface ComputeNode {
  readonly kind: 'compute';
  readonly input: Logical;
  readonly definitions: readonly Definition[];
}

/** The second half of a pivot. Yields its keys, and in `columns` each of `measures` for each of `values`. */
export interface SpreadNode {
  readonly kind: 'spread';
  readonly input: Logical;
  readonly keys: readonly Definition<ColumnRef>[];
  readonly pivot: ColumnRef;
  readonly values: readonly Cell[];
  readonly measures: readonly ColumnRef[];
  /** For each measure, what it is where a key has no row for a value. */
  readonly blanks: readonly Cell[];
  readonly columns: readonly ColumnRef[];
}

export type Logical =
  | SpreadNode
  | ScanNode
  | AggregateNode
  | JoinNode
  | SortNode
  | UnionNode
  | ExpandNode
  | ComputeNode
  | { readonly kind: 'values'; readonly columns: readonly ColumnRef[]; readonly rows: readonly (readonly Cell[])[] }
  | {
      readonly kind: 'range';
      readonly columns: readonly [ColumnRef];
      readonly start: number;
      readonly step: number;
      readonly count: number;
    }
  /** Batches from outside the planner, such as a Dataset's. */
  | {
      readonly kind: 'external';
      readonly columns: readonly ColumnRef[];
      readonly label: string;
      readonly plan: Plan<ColumnBatch>;
      readonly oneShot?: boolean;
    }
  | { readonly kind: 'filter'; readonly input: Logical; readonly condition: Bound }
  | { readonly kind: 'limit'; readonly input: Logical; readonly offset: number; readonly count: number };

/** A plan, and the columns that are wanted of it. */
export interface Query {
  readonly root: Logical;
  readonly columns: readonly ColumnRef[];
  readonly fields: readonly Field[];
}

export function inputsOf(node: Logical): readonly Logical[] {
  if (node.kind === 'join') return [node.left, node.right];
  if (node.kind === 'union') return node.inputs.map(({ plan }) => plan);
  return 'input' in node ? [node.input] : [];
}

export function mapInputs(node: Logical, change: (input: Logical, index: number) => Logical): Logical {
  if (node.kind === 'join') return { ...node, left: change(node.left, 0), right: change(node.right, 1) };
  if (node.kind !== 'union') return 'input' in node ? { ...node, input: change(node.input, 0) } : node;
  return { ...node, inputs: node.inputs.map(({ plan, values }, i) => ({ plan: change(plan, i), values })) };
}

/** Changes the expressions of one node. An aggregate call must stay one. */
export function mapExpressions(node: Logical, change: (bound: Bound) => Bound): Logical {
  const each = <T extends { readonly value: Bound }>(items: readonly T[]): T[] =>
    items.map((item) => ({ ...item, value: change(item.value) }));
  switch (node.kind) {
    case 'compute':
      return { ...node, definitions: each(node.definitions) };
    case 'aggregate':
      return { ...node, keys: each(node.keys), results: each(node.results) };
    case 'sort':
      return { ...node, order: each(node.order) };
    case 'filter':
    case 'join':
      return node.condition ? { ...node, condition: change(node.condition) } : node;
    default:
      return node;
  }
}

export function expressionsOf(node: Logical): Bound[] {
  const found: Bound[] = [];
  mapExpressions(node, (bound) => {
    found.push(bound);
    return bound;
  });
  return found;
}

export function subqueriesOf(node: Logical): Subquery[] {
  return subexpressions(expressionsOf(node)).filter((bound) => bound.kind === 'subquery');
}

/** As `planNodes`, with the nodes of subqueries too. */
export function queryNodes(root: Logical): Logical[] {
  const found = [root];
  for (const node of found)
    for (const next of [...inputsOf(node), ...subqueriesOf(node).map(({ plan }) => plan)]) found.push(next);
  return found;
}

export function planNodes(root: Logical): Logical[] {
  const found = [root];
  for (const node of found) for (const input of inputsOf(node)) found.push(input);
  return found;
}

/** The columns that a node makes, as opposed to passing on. */
export function madeBy(node: Logical): readonly ColumnRef[] {
  if (node.kind === 'compute') return node.definitions.map(({ column }) => column);
  if (node.kind === 'spread') return [...node.keys.map(({ column }) => column), ...node.columns];
  if (node.kind !== 'aggregate') return 'columns' in node ? node.columns : [];
  const made = [...(node.streaming?.columns ?? []), ...[...node.keys, ...node.results].map(({ column }) => column)];
  return node.grouping ? [...made, node.grouping.id] : made;
}

/** The ids of the columns made anywhere in a plan: enough to tell which side of a join a column is from. */
export function idsIn(root: Logical): Set<number> {
  return new Set(planNodes(root).flatMap((node) => madeBy(node).map(({ id }) => id)));
}

export function compute(input: Logical, definitions: readonly Definition[]): Logical {
  if (definitions.length === 0) return input;
  if (input.kind !== 'compute') return { kind: 'compute', input, definitions };
  return { ...input, definitions: [...input.definitions, ...definitions] };
}

/** Hands out the columns of one query. */
export class ColumnMaker {
  constructor(public nextId: number = 1) {}

  make(name: string, { type, nullable }: Pick<Field, 'type' | 'nullable'>): ColumnRef {
    return { kind: 'column', id: this.nextId++, name, type, nullable };
  }

  define<B extends Bound>(name: string, value: B): Definition<B> {
    return { column: this.make(name, value), value };
  }
}

/** The definitions that `wanted` depend on, in order. */
export function liveDefinitions(definitions: readonly Definition[], wanted: readonly ColumnRef[]): Definition[] {
  const needed = new Set(wanted.map(({ id }) => id));
  const live: Definition[] = [];
  for (const definition of definitions.toReversed()) {
    if (!needed.has(definition.column.id)) continue;
    live.push(definition);
    for (const { id } of columnsOf([definition.value])) needed.add(id);
  }
  return live.reverse();
}
