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

  /**
   * Names the column.
   * @example
   * ```js
   * await sw.range(1).select(col('id').alias('n')).first(); // { n: 0 }
   * ```
   */
  alias(name: string): Column {
    return new Column(aliasOf(exprOf(this), checkName(name)));
  }

  /**
   * The same as `alias`.
   * @example
   * ```js
   * await sw.range(1).select(col('id').as('n')).first(); // { n: 0 }
   * ```
   */
  as(name: string): Column {
    return this.alias(name);
  }

  /**
   * To a type as SQL writes it: 'int', 'array<string>'. A value that does not convert is an error.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: '12' }]);
   * await df.select(col('x').cast('int').as('y')).first(); // { y: 12 }
   * ```
   */
  cast(type: string): Column {
    return new Column({ kind: 'cast', args: [exprOf(this)], type: parseType(type), lenient: false, keepsName: true });
  }

  /**
   * As `cast`, but a value that does not convert becomes null.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'twelve' }]);
   * await df.select(col('x').tryCast('int').as('y')).first(); // { y: null }
   * ```
   */
  tryCast(type: string): Column {
    return new Column({ kind: 'cast', args: [exprOf(this)], type: parseType(type), lenient: true, keepsName: true });
  }

  /**
   * SQL's `=`, which is null if either side is.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').eq(2).as('y')).first(); // { y: true }
   * ```
   */
  eq(other: unknown): Column {
    return this.call('=', other);
  }

  /**
   * SQL's `<>`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').neq(2).as('y')).first(); // { y: false }
   * ```
   */
  neq(other: unknown): Column {
    return this.eq(other).not();
  }

  /**
   * SQL's `>`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').gt(1).as('y')).first(); // { y: true }
   * ```
   */
  gt(other: unknown): Column {
    return this.call('>', other);
  }

  /**
   * SQL's `>=`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').geq(2).as('y')).first(); // { y: true }
   * ```
   */
  geq(other: unknown): Column {
    return this.call('>=', other);
  }

  /**
   * SQL's `<`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').lt(1).as('y')).first(); // { y: false }
   * ```
   */
  lt(other: unknown): Column {
    return this.call('<', other);
  }

  /**
   * SQL's `<=`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').leq(2).as('y')).first(); // { y: true }
   * ```
   */
  leq(other: unknown): Column {
    return this.call('<=', other);
  }

  /**
   * The same as `eq`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'tea' }]);
   * await df.select(col('x').equalTo('tea').as('y')).first(); // { y: true }
   * ```
   */
  equalTo(other: unknown): Column {
    return this.eq(other);
  }

  /**
   * The same as `neq`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'tea' }]);
   * await df.select(col('x').notEqual('milk').as('y')).first(); // { y: true }
   * ```
   */
  notEqual(other: unknown): Column {
    return this.neq(other);
  }

  /**
   * The same as `geq`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').gte(3).as('y')).first(); // { y: false }
   * ```
   */
  gte(other: unknown): Column {
    return this.geq(other);
  }

  /**
   * The same as `leq`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').lte(3).as('y')).first(); // { y: true }
   * ```
   */
  lte(other: unknown): Column {
    return this.leq(other);
  }

  /**
   * Equality in which null equals null: SQL's `<=>`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: null }]);
   * await df.select(col('x').eqNullSafe(null).as('y')).first(); // { y: true }
   * ```
   */
  eqNullSafe(other: unknown): Column {
    return this.call('<=>', other);
  }

  /**
   * Whether the value is from `low` to `high`, both included.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(col('x').between(1, 2).as('y')).first(); // { y: true }
   * ```
   */
  between(low: unknown, high: unknown): Column {
    // Shared, so that an operand such as rand() or a UDF is evaluated once.
    return new Column({ ...(this.geq(low).and(this.leq(high)).expr as CallExpr), shared: this.expr });
  }

  /**
   * Whether the value is among these. Takes the values, or one array or Set of them.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'tea' }]);
   * await df.select(col('x').isin('tea', 'milk').as('y')).first(); // { y: true }
   * ```
   */
  isin(...values: unknown[]): Column {
    const [first] = values;
    const items = values.length === 1 && (Array.isArray(first) || first instanceof Set) ? [...first] : values;
    return new Column({ kind: 'call', name: 'in', args: [this, ...items].map(valueExpr) });
  }

  /**
   * Whether the value is null.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: null }]);
   * await df.select(col('x').isNull().as('y')).first(); // { y: true }
   * ```
   */
  isNull(): Column {
    return this.call('isnull');
  }

  /**
   * Whether the value is not null.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: null }]);
   * await df.select(col('x').isNotNull().as('y')).first(); // { y: false }
   * ```
   */
  isNotNull(): Column {
    return this.call('isnotnull');
  }

  /**
   * Whether the value is NaN.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: NaN }]);
   * await df.select(col('x').isNaN().as('y')).first(); // { y: true }
   * ```
   */
  isNaN(): Column {
    return this.call('isnan');
  }

  /**
   * SQL's AND.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: true, n: 2 }]);
   * await df.select(col('x').and(col('n').gt(5)).as('y')).first(); // { y: false }
   * ```
   */
  and(other: Column | boolean): Column {
    return this.call('and', other);
  }

  /**
   * SQL's OR.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: true, n: 2 }]);
   * await df.select(col('x').or(col('n').gt(5)).as('y')).first(); // { y: true }
   * ```
   */
  or(other: Column | boolean): Column {
    return this.call('or', other);
  }

  /**
   * SQL's NOT.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: true }]);
   * await df.select(col('x').not().as('y')).first(); // { y: false }
   * ```
   */
  not(): Column {
    return this.call('not');
  }

  /**
   * SQL's `+`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 7 }]);
   * await df.select(col('x').plus(2).as('y')).first(); // { y: 9 }
   * ```
   */
  plus(other: unknown): Column {
    return this.call('+', other);
  }

  /**
   * SQL's `-`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 7 }]);
   * await df.select(col('x').minus(2).as('y')).first(); // { y: 5 }
   * ```
   */
  minus(other: unknown): Column {
    return this.call('-', other);
  }

  /**
   * SQL's `*`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 7 }]);
   * await df.select(col('x').multiply(2).as('y')).first(); // { y: 14 }
   * ```
   */
  multiply(other: unknown): Column {
    return this.call('*', other);
  }

  /**
   * SQL's `/`, which gives a double.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 7 }]);
   * await df.select(col('x').divide(2).as('y')).first(); // { y: 3.5 }
   * ```
   */
  divide(other: unknown): Column {
    return this.call('/', other);
  }

  /**
   * SQL's `%`: the remainder, with the sign of this value.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 7 }]);
   * await df.select(col('x').mod(2).as('y')).first(); // { y: 1 }
   * ```
   */
  mod(other: unknown): Column {
    return this.call('%', other);
  }

  /**
   * Matches the whole text, with `%` for any characters and `_` for one.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'teapot' }]);
   * await df.select(col('x').like('tea%').as('y')).first(); // { y: true }
   * ```
   */
  like(pattern: string): Column {
    return this.call('like', pattern);
  }

  /**
   * As `like`, ignoring case.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'Teapot' }]);
   * await df.select(col('x').ilike('tea%').as('y')).first(); // { y: true }
   * ```
   */
  ilike(pattern: string): Column {
    return this.call('ilike', pattern);
  }

  /**
   * Whether a regular expression matches anywhere in the text.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'room 12' }]);
   * await df.select(col('x').rlike('[0-9]+').as('y')).first(); // { y: true }
   * ```
   */
  rlike(pattern: string): Column {
    return this.call('rlike', pattern);
  }

  /**
   * Whether the text has `part` in it.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'teapot' }]);
   * await df.select(col('x').contains('ap').as('y')).first(); // { y: true }
   * ```
   */
  contains(part: Column | string): Column {
    return this.call('contains', part);
  }

  /**
   * Whether the text starts with `part`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'teapot' }]);
   * await df.select(col('x').startsWith('tea').as('y')).first(); // { y: true }
   * ```
   */
  startsWith(part: Column | string): Column {
    return this.call('startswith', part);
  }

  /**
   * Whether the text ends with `part`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'teapot' }]);
   * await df.select(col('x').endsWith('pot').as('y')).first(); // { y: true }
   * ```
   */
  endsWith(part: Column | string): Column {
    return this.call('endswith', part);
  }

  /**
   * Part of the text, counting from 1.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 'teapot' }]);
   * await df.select(col('x').substr(4, 3).as('y')).first(); // { y: 'pot' }
   * ```
   */
  substr(start: Column | number, length: Column | number): Column {
    return this.call('substr', start, length);
  }

  /**
   * An array's element, counting from 0, or a map's value.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: ['a', 'b'] }]);
   * await df.select(col('x').getItem(1).as('y')).first(); // { y: 'b' }
   * ```
   */
  getItem(key: unknown): Column {
    return this.call('[]', key);
  }

  /**
   * A struct's field.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: { city: 'Lyon' } }]);
   * await df.select(col('x').getField('city').as('y')).first(); // { y: 'Lyon' }
   * ```
   */
  getField(name: string): Column {
    return this.call('.', name);
  }

  /**
   * A further branch, after `when(…)`.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(when(col('x').eq(1), 'one').when(col('x').eq(2), 'two').as('y')).first(); // { y: 'two' }
   * ```
   */
  when(condition: Column, value: unknown): Column {
    return this.branch('when', condition, value);
  }

  /**
   * The value where no `when` holds. Without it, that is null.
   * @example
   * ```js
   * const df = sw.createDataFrame([{ x: 2 }]);
   * await df.select(when(col('x').eq(1), 'one').otherwise('more').as('y')).first(); // { y: 'more' }
   * ```
   */
  otherwise(value: unknown): Column {
    return this.branch('otherwise', value);
  }

  /**
   * Makes an aggregate take each value once.
   * @example
   * ```js
   * const df = sw.createDataFrame([1, 1, 2]);
   * await df.agg(sum('value').distinct().as('y')).first(); // { y: 3 }
   * ```
   */
  distinct(): Column {
    return this.modified('distinct', { distinct: true });
  }

  /**
   * Makes an aggregate take only some rows: SQL's FILTER (WHERE …).
   * @example
   * ```js
   * const df = sw.createDataFrame([1, 2, 3]);
   * await df.agg(sum('value').filter(col('value').gt(1)).as('y')).first(); // { y: 5 }
   * ```
   */
  filter(condition: Column): Column {
    return this.modified('filter', { filter: exprOf(condition) });
  }

  /**
   * Ascending, with nulls first.
   * @example
   * ```js
   * await sw.createDataFrame([2, null, 1]).orderBy(col('value').asc()).collect({ arrays: true });
   * // => [[null], [1], [2]]
   * ```
   */
  asc(): Column {
    return this.asc_nulls_first();
  }

  /**
   * Descending, with nulls last.
   * @example
   * ```js
   * await sw.createDataFrame([2, null, 1]).orderBy(col('value').desc()).collect({ arrays: true });
   * // => [[2], [1], [null]]
   * ```
   */
  desc(): Column {
    return this.desc_nulls_last();
  }

  /**
   * The same as `asc`.
   * @example
   * ```js
   * await sw.createDataFrame([2, null, 1]).orderBy(col('value').asc_nulls_first()).collect({ arrays: true });
   * // => [[null], [1], [2]]
   * ```
   */
  asc_nulls_first(): Column {
    return new Column(this.expr, { descending: false, nullsFirst: true });
  }

  /**
   * Ascending, with nulls last.
   * @example
   * ```js
   * await sw.createDataFrame([2, null, 1]).orderBy(col('value').asc_nulls_last()).collect({ arrays: true });
   * // => [[1], [2], [null]]
   * ```
   */
  asc_nulls_last(): Column {
    return new Column(this.expr, { descending: false, nullsFirst: false });
  }

  /**
   * Descending, with nulls first.
   * @example
   * ```js
   * await sw.createDataFrame([2, null, 1]).orderBy(col('value').desc_nulls_first()).collect({ arrays: true });
   * // => [[null], [2], [1]]
   * ```
   */
  desc_nulls_first(): Column {
    return new Column(this.expr, { descending: true, nullsFirst: true });
  }

  /**
   * The same as `desc`.
   * @example
   * ```js
   * await sw.createDataFrame([2, null, 1]).orderBy(col('value').desc_nulls_last()).collect({ arrays: true });
   * // => [[2], [1], [null]]
   * ```
   */
  desc_nulls_last(): Column {
    return new Column(this.expr, { descending: true, nullsFirst: false });
  }

  /**
   * The expression as text, much as it would name a column.
   * @example
   * ```js
   * col('x').plus(1).toString(); // '(x + 1)'
   * ```
   */
  toString(): string {
    return exprText(this.expr);
  }

  /**
   * Always throws, since `col('a') > 1` would otherwise quietly be false.
   * @example
   * ```js
   * try {
   *   col('a') > 1;
   * } catch (error) {
   *   error.code; // 'INVALID_ARGUMENT'
   * }
   * ```
   */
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
