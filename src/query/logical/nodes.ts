// The resolved plan and its expressions. Columns are known by id, not by position, and a node passes on every column of
// its input unless it says otherwise. Which of them are really carried is decided by the physical planner.

import type { Operator } from '../../execution/task.js';
import type { Aggregation } from '../../operators/columns/column-fold.js';
import type { Plan } from '../../runtime/plan.js';
import type { JoinType } from '../../shuffle/join/probe.js';
import type { ColumnRequest } from '../../sources/format.js';
import type { TableLayout } from '../../sources/table.js';
import type { Cell } from '../../types/cells.js';
import type { DataType, Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { UserAggregate, UserFunction } from '../user-functions.js';

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
}

export interface ColumnRef extends Typed {
  readonly kind: 'column';
  /** Unique in its query, and from 1 up. */
  readonly id: number;
  /** For plans and error messages only. */
  readonly name: string;
}

export interface Literal extends Typed {
  readonly kind: 'literal';
  readonly value: Cell;
}

export interface Call extends Typed {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Bound[];
  readonly user?: UserFunction;
  /** The number of nodes in the tree, counting a shared one each time. */
  readonly size: number;
}

export interface AggregateCall extends Typed {
  readonly kind: 'aggregate';
  readonly name: string;
  readonly args: readonly Bound[];
  readonly distinct?: boolean;
  readonly filter?: Bound;
  /** Constant arguments, such as a percentile's fraction. */
  readonly parameters?: readonly Cell[];
  readonly user?: UserAggregate;
}

export interface Subquery extends Typed {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly plan: Logical;
  /** What is taken from each row of the plan. */
  readonly results: readonly Bound[];
  /** For IN, what is looked for among those. */
  readonly args: readonly Bound[];
}

export type Bound = ColumnRef | Literal | Call | AggregateCall | Subquery;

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
