// DataFrame steps that are spelled out once the columns of their input are known.

import type { DataType } from '../../types/data-type.js';
import { isNumeric } from '../../types/data-type.js';
import { decimalLiteral, literalOf } from '../ast/literal.js';
import type { Expr, Fill, ReshapingRelation } from '../ast/syntax.js';
import { aliasOf, callOf } from '../ast/syntax.js';
import type { Analysis } from './analysis.js';
import type { Scope, ScopeColumn } from './scope.js';
import { columnNamed, named, plainColumn, positionsIn } from './scope.js';
import { filtered } from './select.js';

type Position = (column: ScopeColumn) => Expr;

/** The select list that a step stands for. */
export function reshapedColumns(relation: ReshapingRelation, scope: Scope): Expr[] {
  const at = positionsIn(scope);
  switch (relation.kind) {
    case 'withColumns':
      return withColumns(scope, relation.entries, at);
    case 'rename':
      return renamed(scope, relation.entries, at);
    case 'drop':
      return remaining(scope, relation.unwanted).map(at);
    case 'fillna':
      return filled(scope, relation.fills, at);
  }
}

/** Replaces the columns that have these names, and adds the rest at the end. */
function withColumns({ columns }: Scope, entries: readonly (readonly [string, Expr])[], at: Position): Expr[] {
  const replaced = new Map<ScopeColumn, Expr>();
  const added: Expr[] = [];
  for (const [name, expr] of entries) {
    const found = named(columns, name);
    for (const column of found) replaced.set(column, aliasOf(expr, name));
    if (found.length === 0) added.push(aliasOf(expr, name));
  }
  return [...columns.map((column) => replaced.get(column) ?? at(column)), ...added];
}

function renamed({ columns }: Scope, entries: readonly (readonly [string, string])[], at: Position): Expr[] {
  const names = new Map(entries.flatMap(([from, to]) => named(columns, from).map((column) => [column, to])));
  return columns.map((column) => {
    const name = names.get(column);
    return name === undefined ? at(column) : aliasOf(at(column), name);
  });
}

/** A name drops every column that has it; a Column, the one that it resolves to. Either may match nothing. */
function remaining(scope: Scope, unwanted: readonly (string | Expr)[]): ScopeColumn[] {
  const gone = new Set(
    unwanted.flatMap((each) =>
      typeof each === 'string' ? named(scope.columns, each) : (plainColumn(scope, each) ?? []),
    ),
  );
  return scope.columns.filter((column) => !gone.has(column));
}

export const chosenColumns = ({ columns }: Scope, names?: readonly string[]): readonly ScopeColumn[] =>
  names?.map((name) => columnNamed(columns, name)) ?? columns;

/** A Parquet file's bytes are often text that is not marked as such. */
export const holdsText = (type: DataType): boolean =>
  type.kind === 'string' || (type.kind === 'binary' && type.stored !== undefined);

/** As in Spark, NaN counts as missing. */
function isMissing(column: ScopeColumn, at: Position): Expr {
  const isNull = callOf('isnull', at(column));
  return column.ref.type.kind === 'double' ? callOf('or', isNull, callOf('isnan', at(column))) : isNull;
}

/** A value fills only the columns of its own kind: numbers, text or booleans. */
function filled(scope: Scope, fills: readonly Fill[], at: Position): Expr[] {
  const values = new Map<ScopeColumn, Expr>();
  for (const { value, names } of fills) {
    const expr = literalOf(value);
    const suits = ({ ref: { type } }: ScopeColumn): boolean =>
      isNumeric(type)
        ? typeof value === 'number' || typeof value === 'bigint'
        : (holdsText(type) ? 'string' : type.kind) === typeof value;
    for (const column of chosenColumns(scope, names))
      if (suits(column))
        values.set(column, (column.ref.type.kind === 'decimal' && decimalLiteral(String(value))) || expr);
  }
  return scope.columns.map((column) => {
    const value = values.get(column);
    return value ? aliasOf(callOf('if', isMissing(column, at), value, at(column)), column.name) : at(column);
  });
}

export async function analyzeDropna(
  analysis: Analysis,
  scope: Scope,
  how: 'any' | 'all',
  names?: readonly string[],
): Promise<Scope> {
  const at = positionsIn(scope);
  // AND and OR take two operands at least.
  const neutral = literalOf(how === 'all');
  const args = [neutral, neutral, ...chosenColumns(scope, names).map((column) => isMissing(column, at))];
  const binder = await analysis.binder(scope, [], { clause: 'dropna' });
  const condition = binder.bind(callOf('not', { kind: 'call', name: how === 'all' ? 'and' : 'or', args }));
  return { ...scope, plan: filtered(scope.plan, condition) };
}
