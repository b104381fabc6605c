// Steps that several verbs build their queries from.

import { findName, type Scope, sameName, scopeOf } from '../../query/analyzer/scope.js';
import { literalOf } from '../../query/ast/literal.js';
import { aliasOf, allExprs, type Expr, type Relation } from '../../query/ast/syntax.js';
import type { TableLayout } from '../../sources/table.js';
import { NULL, STRING } from '../../types/data-type.js';

export const nameOf = (...parts: string[]): Expr => ({ kind: 'name', parts });
export const namesIn = ({ columns }: Scope): string[] => columns.map(({ name }) => name);

/** A step that is spelled out once the input's columns are known. */
export function derive(input: Relation, build: (input: Relation, names: string[], scope: Scope) => Relation): Relation {
  return { kind: 'derive', input, build: (analyzed, scope) => build(analyzed, namesIn(scope), scope) };
}

export function limited(input: Relation, count: number | undefined): Relation {
  return count === undefined ? input : { kind: 'limit', input, count: literalOf(count) };
}

/** An empty file has no header to check names against, so it has whatever columns are asked of it. */
export function orEmptyWith(input: Relation, names: readonly string[], exprs: readonly Expr[]): Relation {
  if (names.length > 0) return input;
  const asked = [...allExprs(exprs)].flatMap((expr) => (expr.kind === 'name' ? [expr.parts[0]] : []));
  const columns = [...new Map(asked.map((name) => [name.toLowerCase(), name])).values()];
  return {
    kind: 'select',
    input,
    columns: columns.map((name) => aliasOf({ kind: 'literal', value: null, type: NULL }, name)),
  };
}

function retyped(layout: TableLayout, positions: ReadonlySet<number>): TableLayout {
  if (layout.format !== 'csv') return layout;
  const inTable = new Set([...positions].map((position) => layout.selected[position]));
  const columns = layout.table.columns.map((column, i) =>
    inTable.has(i) ? { ...column, type: STRING, note: undefined } : column,
  );
  const fields = layout.fields.map((field, i) => (positions.has(i) ? { ...field, type: STRING } : field));
  return { ...layout, fields, table: { ...layout.table, columns } };
}

/**
 * The table of a CSV file, with the columns that `keys` name read as text. A column keeps its type if `--schema` gave
 * it, or if an expression among `keys` or `others` uses it.
 */
export function keysAsText(scope: Scope, keys: readonly Expr[], others: readonly Expr[] = []): Relation {
  const { plan } = scope;
  if (plan.kind !== 'scan' || plan.layout.format !== 'csv') return { kind: 'leaf', open: () => scope };
  const bare = keys.map((key) => (key.kind === 'alias' ? key.args[0] : key));
  const inExpressions = [...allExprs([...others, ...bare.filter(({ kind }) => kind !== 'name')])];
  const columnsOf = (exprs: readonly Expr[]): Scope['columns'] =>
    exprs.flatMap((expr) => (expr.kind === 'name' && findName(scope, expr)?.column) || []);
  const isTyped = (column: Scope['columns'][0]): boolean =>
    columnsOf(inExpressions).includes(column) ||
    !!plan.layout.settings.schema?.some(({ name }) => sameName(name, column.name));
  const positions = new Set(
    columnsOf(bare).flatMap((column) => (isTyped(column) ? [] : scope.columns.indexOf(column))),
  );
  const columns = plan.columns.map((column, i) => (positions.has(i) ? { ...column, type: STRING } : column));
  const verbatim = plan.verbatim.filter((position) => !positions.has(position));
  return {
    kind: 'leaf',
    open: () => scopeOf({ ...plan, layout: retyped(plan.layout, positions), columns, verbatim }, columns),
  };
}
