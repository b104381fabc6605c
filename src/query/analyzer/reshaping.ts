// DataFrame steps that are a select list, once the columns are known.
import { isNumeric, STRING } from '../../types/data-type.js';
import { literalOf } from '../ast/literal.js';
import { aliasOf, callOf, type Expr, type Relation, resolved } from '../ast/syntax.js';
import { wrongType } from '../functions/coercion.js';
import { columnNamed, find, named, type Scope, type ScopeColumn } from './scope.js';

function reselect(input: Relation, columnsFor: (scope: Scope) => Expr[]): Relation {
  return {
    kind: 'derive',
    input,
    build: (analyzed, scope) => ({ kind: 'select', input: analyzed, columns: columnsFor(scope) }),
  };
}

/** Replaces the columns that have these names, and adds the rest at the end. */
export function withColumns(input: Relation, entries: readonly (readonly [string, Expr])[]): Relation {
  return reselect(input, ({ columns }) => {
    const replaced = new Map<ScopeColumn, Expr>();
    const added: Expr[] = [];
    for (const [name, expr] of entries) {
      const found = named(columns, name);
      for (const column of found) replaced.set(column, aliasOf(expr, name));
      if (found.length === 0) added.push(aliasOf(expr, name));
    }
    return [...columns.map((column) => replaced.get(column) ?? resolved(column)), ...added];
  });
}

export function renamed(input: Relation, entries: readonly (readonly [string, string])[]): Relation {
  return reselect(input, ({ columns }) => {
    const names = new Map(entries.flatMap(([from, to]) => named(columns, from).map((column) => [column, to])));
    return columns.map((column) => {
      const name = names.get(column);
      return name === undefined ? resolved(column) : aliasOf(resolved(column), name);
    });
  });
}

/** A name drops every column that has it; a Column, the one that it resolves to. Either may match nothing. */
export function dropped(input: Relation, unwanted: readonly (string | Expr)[]): Relation {
  return reselect(input, (scope) => {
    const gone = unwanted.flatMap((each) => {
      if (typeof each === 'string') return named(scope.columns, each);
      const match = each.kind === 'name' ? find(scope, each) : undefined;
      return match?.path.length === 0 ? match.column : [];
    });
    const isGone = new Set(gone);
    return scope.columns.filter((column) => !isGone.has(column)).map(resolved);
  });
}

const chosen = ({ columns }: Scope, names?: readonly string[]): readonly ScopeColumn[] =>
  names?.map((name) => columnNamed(columns, name)) ?? columns;

/** As in Spark, NaN counts as missing. */
function isMissing(column: ScopeColumn): Expr {
  const isNull = callOf('isnull', resolved(column));
  return column.ref.type.kind === 'double' ? callOf('or', isNull, callOf('isnan', resolved(column))) : isNull;
}

export function withoutNulls(input: Relation, how: 'any' | 'all', subset?: readonly string[]): Relation {
  const build = (analyzed: Relation, scope: Scope): Relation => {
    const tests = [literalOf(how === 'all'), literalOf(how === 'all'), ...chosen(scope, subset).map(isMissing)];
    return {
      kind: 'filter',
      input: analyzed,
      condition: callOf('not', { kind: 'call', name: how === 'all' ? 'and' : 'or', args: tests }),
    };
  };
  return { kind: 'derive', input, build };
}

/** A value fills only the columns of its own kind: numbers, text or booleans. */
export function filled(input: Relation, fills: readonly { value: unknown; names?: readonly string[] }[]): Relation {
  return reselect(input, (scope) => {
    const values = new Map<ScopeColumn, Expr>();
    for (const { value, names } of fills) {
      const expr = literalOf(value);
      const suits = ({ ref: { type } }: ScopeColumn): boolean =>
        isNumeric(type) ? typeof value === 'number' || typeof value === 'bigint' : type.kind === typeof value;
      for (const column of chosen(scope, names)) if (suits(column)) values.set(column, expr);
    }
    return scope.columns.map((column) => {
      const value = values.get(column);
      return value ? aliasOf(callOf('if', isMissing(column), value, resolved(column)), column.name) : resolved(column);
    });
  });
}

const STATISTICS = { count: 'count', mean: 'avg', stddev: 'stddev', min: 'min', max: 'max' };

/** One pass computes every figure, in one row, which a join with the five labels then lays out. */
export function described(input: Relation, names: readonly string[]): Relation {
  const build = (analyzed: Relation, scope: Scope): Relation => {
    const isDescribed = ({ ref }: ScopeColumn): boolean => isNumeric(ref.type) || ref.type.kind === 'string';
    const columns = chosen(scope, names.length > 0 ? names : undefined).filter(isDescribed);
    const figures = columns.map((column, i) => {
      const number: Expr = { kind: 'cast', args: [resolved(column)], type: { kind: 'double' }, lenient: true };
      const texts = Object.values(STATISTICS).map((name): Expr => {
        const value = name === 'avg' || name === 'stddev' ? number : resolved(column);
        return { kind: 'cast', args: [callOf(name, value)], type: STRING, lenient: false };
      });
      return aliasOf(callOf('array', ...texts), `figures${i}`);
    });
    const name = (text: string): Expr => ({ kind: 'name', parts: [text] });
    const labels: Relation = {
      kind: 'values',
      rows: Object.keys(STATISTICS).map((label, i) => [literalOf(label), literalOf(i)]),
    };
    const totals: Relation = { kind: 'select', input: analyzed, columns: [...figures, callOf('count', literalOf(1))] };
    const joined: Relation = { kind: 'join', type: 'inner', left: labels, right: totals };
    const outputs = columns.map((column, i) => aliasOf(callOf('[]', name(`figures${i}`), name('col2')), column.name));
    const order = [{ expr: name('col2'), descending: false, nullsFirst: true }];
    return {
      kind: 'select',
      input: { kind: 'sort', input: joined, order },
      columns: [aliasOf(name('col1'), 'summary'), ...outputs],
    };
  };
  return { kind: 'derive', input, build };
}

/** The named columns, which must be numbers; or with no names, every column that is. */
export function numericColumns(scope: Scope, names: readonly Expr[], method: string): readonly Expr[] {
  if (names.length === 0) return scope.columns.filter(({ ref }) => isNumeric(ref.type)).map(resolved);
  for (const name of names) {
    const match = name.kind === 'name' ? find(scope, name) : undefined;
    if (match?.path.length === 0 && !isNumeric(match.column.ref.type) && match.column.ref.type.kind !== 'null') {
      throw wrongType(`GroupedData.${method}`, 'numeric columns (agg takes any)', match.column.ref);
    }
  }
  return names;
}
