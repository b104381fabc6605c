// What the DataFrame API and the SQL parser both build: a query whose names are not yet resolved.

import type { JoinType } from '../../shuffle/join/probe.js';
import type { Cell } from '../../types/cells.js';
import type { DataType } from '../../types/data-type.js';
import type { Analysis } from '../analyzer/analyzer.js';
import type { Scope, ScopeColumn } from '../analyzer/scope.js';
import type { UserAggregate, UserFunction } from '../user-functions.js';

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

export interface IntervalExpr {
  readonly kind: 'interval';
  readonly months: number;
  readonly ms: number;
  /** Whether it has no unit below a day, so that adding it to a date gives a date. */
  readonly wholeDays: boolean;
  readonly text: string;
}

export type Expr =
  | NameExpr
  | StarExpr
  | CallExpr
  | SubqueryExpr
  | IntervalExpr
  | { readonly kind: 'literal'; readonly value: Cell; readonly type: DataType; readonly text?: string }
  | CastExpr
  | { readonly kind: 'alias'; readonly args: readonly [Expr]; readonly name: string }
  | { readonly kind: 'resolved'; readonly column: ScopeColumn };

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** One item of GROUP BY. A plain expression is a list of one. */
export type GroupItem =
  | { readonly kind: 'list'; readonly exprs: readonly Expr[] }
  | { readonly kind: 'rollup' | 'cube' | 'sets'; readonly items: readonly GroupItem[] };

export interface SelectRelation {
  readonly kind: 'select';
  readonly input: Relation;
  readonly columns: readonly Expr[];
  readonly groupBy?: readonly GroupItem[] | 'all';
  /** Keys that grouping sets may leave out, in the order that `grouping_id` counts them. */
  readonly keys?: readonly Expr[];
  readonly having?: Expr;
  /** Whether GROUP BY may name a select item by alias or position, as in SQL. */
  readonly ordinals?: boolean;
}

export interface JoinRelation {
  readonly kind: 'join';
  readonly left: Relation;
  readonly right: Relation;
  readonly type: JoinType;
  readonly on?: Expr;
  readonly using?: readonly string[] | 'natural';
}

export interface SetRelation {
  readonly kind: 'union' | 'intersect' | 'except';
  readonly inputs: readonly Relation[];
  readonly byName?: 'same' | 'padded';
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
  readonly maxValues?: number;
}

/** What the table names in a SQL statement stand for. */
export interface Catalog {
  /** By lower-case name. */
  readonly views: ReadonlyMap<string, Relation>;
  readonly functions: ReadonlyMap<string, UserFunction | UserAggregate>;
  file(path: string, format?: string): Relation;
}

export type Relation =
  | SelectRelation
  | JoinRelation
  | SetRelation
  | PivotRelation
  /** If it analyzes other relations, it adds their scopes to `inputs`, so that `df.col` can find them. */
  | { readonly kind: 'leaf'; open(analysis: Analysis, inputs: Scope[]): Promise<Scope> | Scope }
  | { readonly kind: 'table'; readonly name: string }
  | { readonly kind: 'file'; readonly path: string; readonly format?: string }
  | { readonly kind: 'values'; readonly rows: readonly (readonly Expr[])[] }
  | { readonly kind: 'range'; readonly args: readonly Expr[] }
  | { readonly kind: 'filter'; readonly input: Relation; readonly condition: Expr }
  | { readonly kind: 'sort'; readonly input: Relation; readonly order: readonly SortKey[]; readonly sql?: boolean }
  | { readonly kind: 'limit'; readonly input: Relation; readonly count?: Expr; readonly offset?: Expr }
  | { readonly kind: 'distinct'; readonly input: Relation; readonly on?: readonly string[] }
  | { readonly kind: 'alias'; readonly input: Relation; readonly name?: string; readonly columns?: readonly string[] }
  | { readonly kind: 'with'; readonly input: Relation; readonly tables: readonly (readonly [string, Relation])[] }
  | { readonly kind: 'catalog'; readonly input: Relation; readonly catalog: Catalog }
  /** A view that SQL defined. It sees the views of the query that uses it, but reads files in its own way. */
  | { readonly kind: 'view'; readonly input: Relation; readonly file: Catalog['file'] }
  /** A step that can only be spelled out once the columns of its input are known. */
  | { readonly kind: 'derive'; readonly input: Relation; build(input: Relation, scope: Scope): Relation };

export function callOf(name: string, ...args: Expr[]): CallExpr {
  return { kind: 'call', name, args };
}

export function aliasOf(expr: Expr, name: string): Expr {
  return { kind: 'alias', args: [expr.kind === 'alias' ? expr.args[0] : expr], name };
}

export function resolved(column: ScopeColumn): Expr {
  return { kind: 'resolved', column };
}

export function listOf(...exprs: Expr[]): GroupItem {
  return { kind: 'list', exprs };
}

/** `roots` and all that is inside them, but not inside subqueries. It does not recurse, so any depth is safe. */
export function allExprs(roots: readonly (Expr | undefined)[]): Set<Expr> {
  const found = new Set(roots.filter((root) => root !== undefined));
  for (const expr of found) {
    if ('args' in expr) for (const arg of expr.args) found.add(arg);
    if (expr.kind === 'call' && expr.filter) found.add(expr.filter);
    if (expr.kind === 'call' && expr.within) found.add(expr.within.expr);
  }
  return found;
}

/** The operands of a chain such as `a.and(b).and(c)`, found without recursion. */
export function flatten(chain: CallExpr): Expr[] {
  const operands: Expr[] = [];
  const waiting: Expr[] = [chain];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.kind !== 'call' || next.name !== chain.name) operands.push(next);
    else for (const arg of next.args.toReversed()) waiting.push(arg);
  }
  return operands;
}
