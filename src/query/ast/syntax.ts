// What the DataFrame API and the SQL parser both build: a query whose names are not yet resolved, as plain data.

import type { WindowDurations } from '../../operators/time-windows/windowing.js';
import type { JoinType } from '../../shuffle/join/join-types.js';
import type { ReadOptions } from '../../sources/options.js';
import type { Cell } from '../../types/cells.js';
import type { DataType, Field } from '../../types/data-type.js';
import type { Schema } from '../../types/ddl.js';
import type { UserAggregate, UserFunction } from '../user-functions.js';

/** Something that the API owns, such as a Dataset or a cache. The tree only refers to it, and the API opens it. */
export type Reference = object;

export interface NameExpr {
  readonly kind: 'name';
  readonly parts: readonly string[];
  /** The text before it was cut at dots, which wins if a column is so named. */
  readonly whole?: string;
  /** The DataFrame whose `col` gave this name. */
  readonly origin?: Relation;
}

export interface StarExpr {
  readonly kind: 'star';
  readonly qualifier?: readonly string[];
  readonly except?: readonly NameExpr[];
  readonly origin?: Relation;
}

/** A function, an aggregate or an operator. */
export interface CallExpr {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expr[];
  readonly distinct?: boolean;
  readonly filter?: Expr;
  readonly ignoreNulls?: boolean;
  /** The ordering of WITHIN GROUP. */
  readonly within?: SortKey;
  readonly user?: UserFunction | UserAggregate;
  /** An operand that was written once, but that `args` hold several times, as in `CASE x WHEN`. */
  readonly shared?: Expr;
  /** Tells apart calls that have no arguments, so that each `rand()` draws numbers of its own. */
  readonly site?: number;
}

export interface SubqueryExpr {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly query: Relation;
  /** For IN, the value that is looked for. */
  readonly args: readonly Expr[];
}

export interface CastExpr {
  readonly kind: 'cast';
  readonly args: readonly [Expr];
  readonly type: DataType;
  /** Whether a value that does not convert becomes null. */
  readonly lenient: boolean;
  /** A column keeps its name through one cast in SQL, and through any number of `Column.cast`. */
  readonly keepsName?: boolean;
}

export interface LiteralExpr {
  readonly kind: 'literal';
  readonly value: Cell;
  readonly type: DataType;
}

export interface IntervalExpr {
  readonly kind: 'interval';
  /** Its value; or, if it has both, its months and then its days and less. */
  readonly parts: readonly LiteralExpr[];
  /** How a column's name shows it when it moves a time. */
  readonly text: string;
}

export type Expr =
  | NameExpr
  | StarExpr
  | CallExpr
  | SubqueryExpr
  | IntervalExpr
  | LiteralExpr
  | CastExpr
  | { readonly kind: 'alias'; readonly args: readonly [Expr]; readonly name: string }
  /** A column of the input by its position from 0, which tells apart those of one name. `*` expands to these. */
  | { readonly kind: 'position'; readonly index: number; readonly name: string };

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** One item of GROUP BY. A plain expression is a list of one. */
export type GroupItem =
  | { readonly kind: 'list'; readonly exprs: readonly Expr[] }
  | { readonly kind: 'rollup' | 'cube' | 'sets'; readonly items: readonly GroupItem[] };

/** One aggregate of each of `columns`, which must be numbers; or with none, of every numeric column. */
export interface NumericAggregates {
  readonly name: string;
  readonly columns: readonly Expr[];
}

export interface SelectClauses {
  readonly columns: readonly Expr[];
  /** These follow `columns`. */
  readonly ofNumbers?: NumericAggregates;
  readonly groupBy?: readonly GroupItem[] | 'all';
  /** Keys that grouping sets may leave out, in the order that `grouping_id` counts them. */
  readonly keys?: readonly Expr[];
  readonly having?: Expr;
  /** Whether GROUP BY may name a select item by alias or position, as in SQL. */
  readonly ordinals?: boolean;
}

export interface SelectRelation extends SelectClauses {
  readonly kind: 'select';
  readonly input: Relation;
}

/** When an aggregation answers while its input is still open: as each window closes, or with the totals so far. */
export type Trigger =
  | ({ readonly kind: 'window'; readonly time?: Expr } & WindowDurations)
  | { readonly kind: 'running'; readonly everyMs: number };

export interface StreamingRelation extends SelectClauses {
  readonly kind: 'streaming';
  readonly input: Relation;
  readonly trigger: Trigger;
}

export interface JoinRelation {
  readonly kind: 'join';
  readonly left: Relation;
  readonly right: Relation;
  readonly type: JoinType;
  readonly on?: Expr;
  readonly using?: readonly string[] | 'natural';
}

export interface DistinctRelation {
  readonly kind: 'distinct';
  readonly input: Relation;
  /** Default: all the columns. */
  readonly on?: readonly string[];
  /** Has any row pass through unchanged. Spark refuses maps as keys, and makes 0 of a key that is -0. */
  readonly keepsValues?: boolean;
}

export interface SetRelation {
  readonly kind: 'union' | 'intersect' | 'except';
  readonly inputs: readonly Relation[];
  readonly byName?: 'same' | 'padded';
}

/** What the first action finds out, so that a DataFrame's columns do not change from action to action. */
export interface PivotFindings {
  values?: readonly Cell[];
  /** The aggregated rows, if the input can be read only once. */
  copy?: Reference;
}

export interface PivotRelation {
  readonly kind: 'pivot';
  readonly input: Relation;
  /** Default: every column that the pivot does not use. */
  readonly keys?: readonly Expr[];
  readonly column: Expr;
  /** Default: the column's distinct values, in order. */
  readonly values?: readonly Expr[];
  readonly aggregates: readonly Expr[];
  /** These follow `aggregates`. */
  readonly ofNumbers?: NumericAggregates;
  readonly maxValues?: number;
  readonly findings?: PivotFindings;
}

/** How files are read. `samples` holds what must be remembered of them from one action to the next. */
export interface FileAccess {
  readonly options: Omit<ReadOptions, 'schema'> & { readonly schema?: Schema };
  readonly samples: Reference;
}

export interface ReadRelation extends FileAccess {
  readonly kind: 'read';
  readonly paths: readonly string[];
  /** The positions of CSV columns that are read as text, unless the schema gives them a type. */
  readonly textColumns?: readonly number[];
}

/** Rows that the program has given. */
export interface RowsRelation {
  readonly kind: 'rows';
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly Cell[])[];
}

/** A value for the nulls of the named columns, or of all columns. */
export interface Fill {
  readonly value: unknown;
  readonly names?: readonly string[];
}

/** The DataFrame steps that stand for a select list, which can be written only once the input's columns are known. */
export type ReshapingRelation = { readonly input: Relation } & (
  | { readonly kind: 'withColumns'; readonly entries: readonly (readonly [name: string, value: Expr])[] }
  | { readonly kind: 'rename'; readonly entries: readonly (readonly [from: string, to: string])[] }
  | { readonly kind: 'drop'; readonly unwanted: readonly (string | Expr)[] }
  | { readonly kind: 'fillna'; readonly fills: readonly Fill[] }
);

/** What the names in a SQL statement stand for. */
export interface Catalog {
  /** By lower-case name. */
  readonly views: ReadonlyMap<string, Relation>;
  readonly functions: ReadonlyMap<string, UserFunction | UserAggregate>;
  /** Absent outside SQL, where no file can be named. */
  readonly files?: FileAccess;
}

export type Relation =
  | ReadRelation
  | RowsRelation
  | SelectRelation
  | StreamingRelation
  | ReshapingRelation
  | JoinRelation
  | SetRelation
  | PivotRelation
  /** Rows that something outside the query makes, such as a Dataset. */
  | { readonly kind: 'external'; readonly source: Reference }
  | { readonly kind: 'cached'; readonly input: Relation; readonly cache: Reference }
  | { readonly kind: 'table'; readonly name: string }
  /** A path in FROM, which is read as the catalog says. */
  | { readonly kind: 'file'; readonly path: string; readonly format?: string }
  | { readonly kind: 'values'; readonly rows: readonly (readonly Expr[])[] }
  | { readonly kind: 'range'; readonly args: readonly Expr[] }
  | { readonly kind: 'filter'; readonly input: Relation; readonly condition: Expr }
  | { readonly kind: 'sort'; readonly input: Relation; readonly order: readonly SortKey[]; readonly sql?: boolean }
  | { readonly kind: 'limit'; readonly input: Relation; readonly count?: Expr; readonly offset?: Expr }
  | DistinctRelation
  | {
      readonly kind: 'dropna';
      readonly input: Relation;
      readonly how: 'any' | 'all';
      readonly names?: readonly string[];
    }
  | { readonly kind: 'describe'; readonly input: Relation; readonly names?: readonly string[] }
  /** A row of figures for each column. */
  | { readonly kind: 'summary'; readonly input: Relation }
  | { readonly kind: 'alias'; readonly input: Relation; readonly name?: string; readonly columns?: readonly string[] }
  | { readonly kind: 'with'; readonly input: Relation; readonly tables: readonly (readonly [string, Relation])[] }
  | { readonly kind: 'catalog'; readonly input: Relation; readonly catalog: Catalog }
  /** A view that SQL defined. It sees the views of the query that uses it, but reads files in its own way. */
  | { readonly kind: 'view'; readonly input: Relation; readonly files: FileAccess };

export function callOf(name: string, ...args: Expr[]): CallExpr {
  return { kind: 'call', name, args };
}

let sites = 0;

/** A call with no arguments. A program that is run again, as a job module is on each thread, gets the same sites. */
export function callSite(name: string): CallExpr {
  return { kind: 'call', name, args: [], site: sites++ };
}

export function unaliased(expr: Expr): Expr {
  return expr.kind === 'alias' ? expr.args[0] : expr;
}

export function aliasOf(expr: Expr, name: string): Expr {
  return { kind: 'alias', args: [unaliased(expr)], name };
}

export function nameOf(...parts: string[]): NameExpr {
  return { kind: 'name', parts };
}

export function castOf(expr: Expr, type: DataType, lenient: boolean = false): Expr {
  return { kind: 'cast', args: [expr], type, lenient };
}

export function listOf(...exprs: Expr[]): GroupItem {
  return { kind: 'list', exprs };
}
