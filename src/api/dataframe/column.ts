import { badArgument, preview } from '../../base/errors.js';
import { literalOf } from '../../query/ast/literal.js';
import { exprText } from '../../query/ast/naming.js';
import { aliasOf, type CallExpr, callOf, type Expr, type Relation, type SortKey } from '../../query/ast/syntax.js';
import { parseType } from '../../types/ddl.js';

/** A Column, or the name of one. */
export type ColumnOrName = Column | string;

/** An expression over the columns of a DataFrame. Where a method takes a value, a string is text, not a name. */
export class Column {
  /** @internal */
  readonly expr: Expr;
  /** @internal */
  readonly order?: Omit<SortKey, 'expr'>;

  /** @internal */
  constructor(expr: Expr, order?: Omit<SortKey, 'expr'>) {
    this.expr = expr;
    this.order = order;
  }

  alias(name: string): Column {
    return new Column(aliasOf(exprOf(this), checkName(name)));
  }
  as(name: string): Column {
    return this.alias(name);
  }

  /** To a type as SQL writes it: 'int', 'array<string>'. A value that does not convert is an error. */
  cast(type: string): Column {
    return new Column({ kind: 'cast', args: [exprOf(this)], type: parseType(type), lenient: false, keepsName: true });
  }
  /** As `cast`, but a value that does not convert becomes null. */
  tryCast(type: string): Column {
    return new Column({ kind: 'cast', args: [exprOf(this)], type: parseType(type), lenient: true, keepsName: true });
  }

  eq(other: unknown): Column {
    return this.call('=', other);
  }
  neq(other: unknown): Column {
    return this.eq(other).not();
  }
  gt(other: unknown): Column {
    return this.call('>', other);
  }
  geq(other: unknown): Column {
    return this.call('>=', other);
  }
  lt(other: unknown): Column {
    return this.call('<', other);
  }
  leq(other: unknown): Column {
    return this.call('<=', other);
  }
  equalTo(other: unknown): Column {
    return this.eq(other);
  }
  notEqual(other: unknown): Column {
    return this.neq(other);
  }
  gte(other: unknown): Column {
    return this.geq(other);
  }
  lte(other: unknown): Column {
    return this.leq(other);
  }
  /** Equality in which null equals null: SQL's `<=>`. */
  eqNullSafe(other: unknown): Column {
    return this.call('<=>', other);
  }
  between(low: unknown, high: unknown): Column {
    return this.geq(low).and(this.leq(high));
  }
  /** Takes the values, or one array or Set of them. */
  isin(...values: unknown[]): Column {
    const [first] = values;
    const items = values.length === 1 && (Array.isArray(first) || first instanceof Set) ? [...first] : values;
    return new Column({ kind: 'call', name: 'in', args: [this, ...items].map(valueExpr) });
  }
  isNull(): Column {
    return this.call('isnull');
  }
  isNotNull(): Column {
    return this.call('isnotnull');
  }
  isNaN(): Column {
    return this.call('isnan');
  }

  and(other: Column | boolean): Column {
    return this.call('and', other);
  }
  or(other: Column | boolean): Column {
    return this.call('or', other);
  }
  not(): Column {
    return this.call('not');
  }

  plus(other: unknown): Column {
    return this.call('+', other);
  }
  minus(other: unknown): Column {
    return this.call('-', other);
  }
  multiply(other: unknown): Column {
    return this.call('*', other);
  }
  divide(other: unknown): Column {
    return this.call('/', other);
  }
  mod(other: unknown): Column {
    return this.call('%', other);
  }

  like(pattern: string): Column {
    return this.call('like', pattern);
  }
  ilike(pattern: string): Column {
    return this.call('ilike', pattern);
  }
  rlike(pattern: string): Column {
    return this.call('rlike', pattern);
  }
  contains(part: Column | string): Column {
    return this.call('contains', part);
  }
  startsWith(part: Column | string): Column {
    return this.call('startswith', part);
  }
  endsWith(part: Column | string): Column {
    return this.call('endswith', part);
  }
  /** Counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.call('substr', start, length);
  }

  /** An array's element, counting from 0, or a map's value. */
  getItem(key: unknown): Column {
    return this.call('[]', key);
  }
  getField(name: string): Column {
    return this.call('.', name);
  }

  /** A further branch, after `when(…)`. */
  when(condition: Column, value: unknown): Column {
    return this.branch('when', condition, value);
  }
  otherwise(value: unknown): Column {
    return this.branch('otherwise', value);
  }

  /** Makes an aggregate take each value once: `sum('x').distinct()`. */
  distinct(): Column {
    return this.modified('distinct', { distinct: true });
  }
  /** Makes an aggregate take only some rows: SQL's FILTER (WHERE …). */
  filter(condition: Column): Column {
    return this.modified('filter', { filter: exprOf(condition) });
  }

  asc(): Column {
    return this.asc_nulls_first();
  }
  desc(): Column {
    return this.desc_nulls_last();
  }
  asc_nulls_first(): Column {
    return new Column(this.expr, { descending: false, nullsFirst: true });
  }
  asc_nulls_last(): Column {
    return new Column(this.expr, { descending: false, nullsFirst: false });
  }
  desc_nulls_first(): Column {
    return new Column(this.expr, { descending: true, nullsFirst: true });
  }
  desc_nulls_last(): Column {
    return new Column(this.expr, { descending: true, nullsFirst: false });
  }

  toString(): string {
    return exprText(this.expr);
  }

  /** `col('a') > 1` would otherwise quietly be false. */
  valueOf(): never {
    throw badArgument('JS operators do not work on a Column. Use its methods, such as gt and plus, or expr().');
  }

  private call(name: string, ...args: unknown[]): Column {
    return new Column(callOf(name, ...[this, ...args].map(valueExpr)));
  }

  private branch(method: string, ...args: unknown[]): Column {
    const { expr } = this;
    if (expr.kind !== 'call' || expr.name !== 'case' || expr.args.length % 2 === 1) {
      throw badArgument(`${method} must follow when(), and come before otherwise().`);
    }
    return new Column({ ...expr, args: [...expr.args, ...args.map(valueExpr)] });
  }

  private modified(method: string, change: Partial<CallExpr>): Column {
    if (this.expr.kind === 'call' && !(change.filter && this.expr.filter))
      return new Column({ ...this.expr, ...change });
    throw badArgument(`${method} must directly follow an aggregate, as in sum('x').${method}(…).`);
  }
}

export function checkName(name: string): string {
  if (typeof name === 'string') return name;
  throw badArgument(`Expected a name, not ${preview(name)}`);
}

/** Dots part a table, a column and its fields, unless they are inside backticks or a column is so named. */
export function nameExpr(text: string, origin?: Relation): Expr {
  const isWellFormed = /^(`([^`]|``)*`|[^.`]+)(\.(`([^`]|``)*`|[^.`]+))*$/.test(checkName(text));
  const pieces = isWellFormed ? (text.match(/`(?:[^`]|``)*`|[^.]+/g) ?? []) : [text];
  const parts = pieces.map((piece) =>
    isWellFormed && piece[0] === '`' ? piece.slice(1, -1).replaceAll('``', '`') : piece,
  );
  if (pieces.at(-1) === '*')
    return { kind: 'star', qualifier: parts.length > 1 ? parts.slice(0, -1) : undefined, origin };
  return { kind: 'name', parts, whole: parts.length > 1 ? text : undefined, origin };
}

export function exprOf(column: ColumnOrName): Expr {
  if (typeof column === 'string') return nameExpr(column);
  if (!(column instanceof Column))
    throw badArgument(`Expected a column or its name, not ${preview(column)}. For a value, use lit().`);
  if (column.order)
    throw badArgument(`asc and desc belong in orderBy, and last in an expression: ${column.toString()}`);
  return column.expr;
}

export function valueExpr(value: unknown): Expr {
  return value instanceof Column ? exprOf(value) : literalOf(value);
}

/** Methods that take columns take them one by one, or in an array. */
export type ColumnList = readonly (ColumnOrName | readonly ColumnOrName[])[];

export function exprsOf(columns: ColumnList): Expr[] {
  return columns.flat().map(exprOf);
}

export function sortKeyOf(column: ColumnOrName): SortKey {
  if (column instanceof Column && column.order) return { expr: column.expr, ...column.order };
  return { expr: exprOf(column), descending: false, nullsFirst: true };
}
