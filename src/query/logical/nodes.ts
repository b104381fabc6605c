// The resolved plan and its expressions. Columns are known by id, not by position, and a node passes on every column of
// its input unless it says otherwise. Which of them are really carried is decided by the physical planner.

import type { WindowDurations } from '../../operators/time-windows/windowing.js';
import type { JoinType } from '../../shuffle/join/join-types.js';
import type { ColumnRequest } from '../../sources/format.js';
import type { TableLayout } from '../../sources/table.js';
import type { Cell } from '../../types/cells.js';
import type { DataType, Field } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import type { Whole } from '../../types/longs.js';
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
  /** How the arguments reach `user`. */
  readonly forms?: JsForms;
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
  readonly forms?: JsForms;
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
  /** What is read for each of `columns`. */
  readonly requests: readonly ColumnRequest[];
  /** Set for standard input or a pipe. */
  readonly oneShot?: boolean;
}

export interface ValuesNode {
  readonly kind: 'values';
  readonly columns: readonly ColumnRef[];
  readonly rows: readonly (readonly Cell[])[];
  /** Set for rows that the analyzer made up, which do not count as input. */
  readonly isGenerated?: boolean;
}

/** Batches from outside the planner, such as a Dataset's or a cache's. */
export interface ExternalNode {
  readonly kind: 'external';
  readonly columns: readonly ColumnRef[];
  readonly label: string;
  /** Which of the plans that the planner is given yields them. */
  readonly slot: number;
  readonly oneShot?: boolean;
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

export interface WindowStreaming {
  readonly kind: 'window';
  readonly durations: WindowDurations;
  /** Each row's time. Without it, rows are timed as they arrive. */
  readonly time?: Bound;
  /** Whether the time was given as a number of seconds. */
  readonly isInSeconds: boolean;
  /** The window's start and end, which are yielded before the keys. */
  readonly columns: readonly ColumnRef[];
}

/** Has an aggregation answer while its input is still open. It takes no grouping sets and no DISTINCT. */
export type Streaming = WindowStreaming | { readonly kind: 'running'; readonly everyMs: number };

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
export interface PivotNode {
  readonly kind: 'pivot';
  readonly input: Logical;
  readonly keys: readonly Definition<ColumnRef>[];
  readonly pivot: ColumnRef;
  readonly values: readonly Cell[];
  readonly measures: readonly ColumnRef[];
  /** For each measure, what it is where a key has no row for a value. */
  readonly blanks: readonly Cell[];
  readonly columns: readonly ColumnRef[];
}

/** Turns columns into rows: each input row gives one for each source, which holds null in all but its target. */
export interface UnpivotNode {
  readonly kind: 'unpivot';
  readonly input: Logical;
  /** The first holds the source's position in `sources`. Only these are yielded. */
  readonly columns: readonly ColumnRef[];
  /** `target` is a position in `columns`. */
  readonly sources: readonly { readonly value: Bound; readonly target: number }[];
}

/** Adds columns that follow from each row's position in the whole of the input, which is read in order by one task. */
export interface SequenceNode {
  readonly kind: 'sequence';
  readonly input: Logical;
  readonly columns: readonly ColumnRef[];
  /** For each column, the seed of its random numbers; or null, for the position itself. */
  readonly seeds: readonly (Whole | null)[];
}

export type Logical =
  | SequenceNode
  | UnpivotNode
  | PivotNode
  | ScanNode
  | AggregateNode
  | JoinNode
  | SortNode
  | UnionNode
  | ExpandNode
  | ComputeNode
  | ValuesNode
  | {
      readonly kind: 'range';
      readonly columns: readonly [ColumnRef];
      readonly start: number;
      readonly step: number;
      readonly count: number;
    }
  | ExternalNode
  | { readonly kind: 'filter'; readonly input: Logical; readonly condition: Bound }
  | { readonly kind: 'limit'; readonly input: Logical; readonly offset: number; readonly count: number };

/** A plan, and the columns that are wanted of it. */
export interface Query {
  readonly root: Logical;
  readonly columns: readonly ColumnRef[];
  readonly fields: readonly Field[];
}
