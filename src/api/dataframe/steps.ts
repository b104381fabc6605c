// From the arguments of DataFrame methods to relations, where that takes more than naming one.

import { badArgument, preview } from '../../base/errors.js';
import { literalOf } from '../../query/ast/literal.js';
import type { Expr, GroupItem, Relation, SetRelation } from '../../query/ast/syntax.js';
import { listOf } from '../../query/ast/syntax.js';
import { parseSql } from '../../query/sql/parse.js';
import { isRecord } from '../../types/js-values.js';
import type { Column, ColumnList, ColumnOrName } from './column.js';
import { checkName, exprOf, exprsOf, sortKeyOf } from './column.js';

/** Methods that take names take them one by one, or in an array. */
export type Names = readonly (string | readonly string[])[];
export type Filler = number | bigint | string | boolean;

export const namesOf = (names: Names): string[] => names.flat().map(checkName);

export function filterRelation(input: Relation, given: Column | string): Relation {
  if (typeof given === 'function')
    throw badArgument('where takes a Column or SQL. For a JS test, use udf or rdd.filter.');
  return {
    kind: 'filter',
    input,
    condition: typeof given === 'string' ? parseSql('LoneExpression', given) : exprOf(given),
  };
}

export function sortRelation(input: Relation, columns: ColumnList): Relation {
  const order = columns.flat().map(sortKeyOf);
  if (order.length === 0) throw badArgument('orderBy needs at least one column.');
  return { kind: 'sort', input, order };
}

export function limitRelation(input: Relation, count: number): Relation {
  return { kind: 'limit', input, count: count === Infinity ? undefined : literalOf(count) };
}

export function dropnaRelation(input: Relation, how: 'any' | 'all', subset?: readonly string[]): Relation {
  if (how !== 'any' && how !== 'all') throw badArgument(`dropna takes 'any' or 'all', not ${preview(how)}`);
  return { kind: 'dropna', input, how, names: subset && namesOf([subset]) };
}

export function fillnaRelation(
  input: Relation,
  value: Filler | Readonly<Record<string, Filler>>,
  subset?: readonly string[],
): Relation {
  const fills = isRecord(value)
    ? Object.entries(value).map(([name, each]) => ({ value: each, names: [name] }))
    : [{ value, names: subset && namesOf([subset]) }];
  return { kind: 'fillna', input, fills };
}

/** A run of unions is one step, however long. */
export function combinedRelation(
  kind: SetRelation['kind'],
  left: Relation,
  right: Relation,
  byName?: SetRelation['byName'],
): Relation {
  const inputs = kind === 'union' && left.kind === kind && left.byName === byName ? left.inputs : [left];
  return { kind, inputs: [...inputs, right], byName };
}

/** The keys of a grouping, and the sets of them that it groups by if it is not by all. */
export interface GroupKeys {
  readonly keys: readonly Expr[];
  readonly sets?: GroupItem;
}

export function latticeKeys(kind: 'rollup' | 'cube', columns: ColumnList): GroupKeys {
  const keys = exprsOf(columns);
  return { keys, sets: { kind, items: keys.map((key) => listOf(key)) } };
}

export function groupingSetKeys(sets: readonly (readonly ColumnOrName[])[], columns: ColumnList): GroupKeys {
  if (!Array.isArray(sets) || sets.length === 0)
    throw badArgument(`groupingSets takes a list of lists, not ${preview(sets)}`);
  const all = new Map(sets.flat().map((column) => [String(column), column]));
  const items = sets.map((set) => listOf(...exprsOf([set])));
  return { keys: exprsOf(columns.length > 0 ? columns : [...all.values()]), sets: { kind: 'sets', items } };
}
