import { badArgument, preview } from '../../base/errors.js';
import { described, dropped, filled, renamed, withColumns, withoutNulls } from '../../query/analyzer/reshaping.js';
import { literalOf } from '../../query/ast/literal.js';
import { type Expr, listOf, type Relation, type SetRelation } from '../../query/ast/syntax.js';
import { isRecord } from '../../types/js-values.js';
import type { Row } from '../../vectors/rows.js';
import type { KeyValueGroupedDataset } from '../dataset/grouped.js';
import type { Tupled } from '../dataset/lineage.js';
import { FrameActions } from './actions.js';
import { CachedRelation } from './cached.js';
import {
  Column,
  type ColumnList,
  type ColumnOrName,
  checkName,
  exprOf,
  exprsOf,
  nameExpr,
  sortKeyOf,
} from './column.js';
import { type Aggregates, GroupedData } from './grouped-data.js';
import { type JoinCondition, type JoinKind, joinRelation } from './join-types.js';
import { DataFrameWriter } from './writer.js';

type Names = readonly (string | readonly string[])[];
type Filler = number | bigint | string | boolean;

const namesOf = (names: Names): string[] => names.flat().map(checkName);

/** A lazy table. Each method gives a new DataFrame, and nothing is read or checked until an action. */
export class DataFrame extends FrameActions {
  /** A column of this DataFrame in particular, as a join of tables with like names needs. */
  col(name: string): Column {
    return new Column(nameExpr(name, this.relation));
  }

  select(...columns: ColumnList): DataFrame {
    return this.next({ kind: 'select', input: this.relation, columns: exprsOf(columns) });
  }

  /** As `select`, with SQL expressions. */
  selectExpr(...expressions: Names): DataFrame {
    return this.select(namesOf(expressions).map((text) => new Column(this.session.parseExpression(text))));
  }

  /** Replaces the column of that name, or adds it. */
  withColumn(name: string, column: Column): DataFrame {
    return this.next(withColumns(this.relation, [[checkName(name), exprOf(column)]]));
  }

  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return this.next(
      withColumns(
        this.relation,
        Object.entries(columns).map(([name, column]) => [name, exprOf(column)]),
      ),
    );
  }

  /** Does nothing if there is no such column. */
  withColumnRenamed(from: string, to: string): DataFrame {
    return this.next(renamed(this.relation, [[checkName(from), checkName(to)]]));
  }

  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    return this.next(
      renamed(
        this.relation,
        Object.entries(names).map(([from, to]) => [from, checkName(to)]),
      ),
    );
  }

  /** Renames all the columns, in order. */
  toDF(...names: Names): DataFrame {
    return names.length === 0 ? this : this.next({ kind: 'alias', input: this.relation, columns: namesOf(names) });
  }

  /** Passes over names that it does not have. */
  drop(...columns: ColumnList): DataFrame {
    return this.next(
      dropped(
        this.relation,
        columns.flat().map((column) => (typeof column === 'string' ? column : exprOf(column))),
      ),
    );
  }

  /** Keeps the rows for which a Column, or a SQL expression, is true. */
  where(condition: Column | string): DataFrame {
    return this.next({ kind: 'filter', input: this.relation, condition: this.condition(condition) });
  }

  filter(condition: Column | string): DataFrame {
    return this.where(condition);
  }

  /** Names the table, so that its columns can be called `name.column`. */
  as(name: string): DataFrame {
    return this.next({ kind: 'alias', input: this.relation, name: checkName(name) });
  }

  alias(name: string): DataFrame {
    return this.as(name);
  }

  /** Joins by columns that both sides have, which then appear once, or by a condition. */
  join(other: DataFrame, on?: JoinCondition, how: JoinKind = 'inner'): DataFrame {
    return this.next(joinRelation(this.relation, relationOf(other, 'join'), on, how));
  }

  crossJoin(other: DataFrame): DataFrame {
    return this.join(other);
  }

  /** Stable. Nulls come first when ascending and last when descending. */
  orderBy(...columns: ColumnList): DataFrame {
    const order = columns.flat().map(sortKeyOf);
    if (order.length === 0) throw badArgument('orderBy needs at least one column.');
    return this.next({ kind: 'sort', input: this.relation, order });
  }

  sort(...columns: ColumnList): DataFrame {
    return this.orderBy(...columns);
  }

  limit(count: number): DataFrame {
    return this.next(this.limited(count));
  }

  offset(count: number): DataFrame {
    return this.next({ kind: 'limit', input: this.relation, offset: literalOf(count) });
  }

  distinct(): DataFrame {
    return this.dropDuplicates();
  }

  /** Keeps the first row for each value of these columns, or of all columns. */
  dropDuplicates(...names: Names): DataFrame {
    return this.next({ kind: 'distinct', input: this.relation, on: namesOf(names) });
  }

  /** Drops the rows in which any, or all, of the columns are null or NaN. */
  dropna(how: 'any' | 'all' = 'any', subset?: readonly string[]): DataFrame {
    if (how !== 'any' && how !== 'all') throw badArgument(`dropna takes 'any' or 'all', not ${preview(how)}`);
    return this.next(withoutNulls(this.relation, how, subset && namesOf([subset])));
  }

  /** Replaces null and NaN, in the columns that are of the value's kind. An object gives each column its own value. */
  fillna(value: Filler | Readonly<Record<string, Filler>>, subset?: readonly string[]): DataFrame {
    const fills = isRecord(value)
      ? Object.entries(value).map(([name, each]) => ({ value: each, names: [name] }))
      : [{ value, names: subset && namesOf([subset]) }];
    return this.next(filled(this.relation, fills));
  }

  /** Matches columns by position, and keeps duplicates. */
  union(other: DataFrame): DataFrame {
    return this.combine('union', other);
  }

  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  /** With `allowMissingColumns`, a column that one side lacks is null there. */
  unionByName(other: DataFrame, options: boolean | { allowMissingColumns?: boolean } = false): DataFrame {
    const pads = typeof options === 'boolean' ? options : options.allowMissingColumns;
    return this.combine('union', other, pads ? 'padded' : 'same');
  }

  /** The distinct rows that `other` has too. */
  intersect(other: DataFrame): DataFrame {
    return this.combine('intersect', other);
  }

  /** The distinct rows that `other` does not have. */
  except(other: DataFrame): DataFrame {
    return this.combine('except', other);
  }

  subtract(other: DataFrame): DataFrame {
    return this.except(other);
  }

  /** The count, mean, standard deviation, least and greatest of columns of numbers or text, as text. */
  describe(...names: Names): DataFrame {
    return this.next(described(this.relation, namesOf(names)));
  }

  groupBy(...columns: ColumnList): GroupedData {
    return new GroupedData(this, exprsOf(columns));
  }

  /** Groups by each leading run of the columns, down to none. */
  rollup(...columns: ColumnList): GroupedData {
    const keys = exprsOf(columns);
    return new GroupedData(this, keys, { kind: 'rollup', items: keys.map((key) => listOf(key)) });
  }

  /** Groups by every subset of the columns. */
  cube(...columns: ColumnList): GroupedData {
    const keys = exprsOf(columns);
    return new GroupedData(this, keys, { kind: 'cube', items: keys.map((key) => listOf(key)) });
  }

  /** Groups by each of `sets`. `columns` are the keys of the result; by default, all that the sets have. */
  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...columns: ColumnList): GroupedData {
    if (!Array.isArray(sets) || sets.length === 0)
      throw badArgument(`groupingSets takes a list of lists, not ${preview(sets)}`);
    const all = new Map(sets.flat().map((column) => [String(column), column]));
    const items = sets.map((set) => listOf(...exprsOf([set])));
    return new GroupedData(this, exprsOf(columns.length > 0 ? columns : [...all.values()]), { kind: 'sets', items });
  }

  /** Aggregates all the rows as one group. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** Groups the rows by a JS function, for `mapGroups` and its kin. */
  groupByKey<K>(keyOf: (row: Row) => Tupled<K>): KeyValueGroupedDataset<K, Row> {
    return this.rdd.groupByKey(keyOf);
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(this);
  }

  /** Has the next action store the rows, on disk when they are many, for it and later actions to read. */
  cache(): this {
    if (this.relation instanceof CachedRelation) this.relation.isOn = true;
    else this.relation = new CachedRelation(this.next(this.relation));
    return this;
  }

  /** Frees what `cache` stored. */
  unpersist(): this {
    if (this.relation instanceof CachedRelation) this.relation.release();
    return this;
  }

  /** Lets SQL on the same Spillway call this DataFrame `name`. */
  createOrReplaceTempView(name: string): void {
    this.session.views.set(checkName(name).toLowerCase(), this.relation);
  }

  createTempView(name: string): void {
    if (this.session.views.has(checkName(name).toLowerCase())) {
      throw badArgument(`The view \`${name}\` exists already. Use createOrReplaceTempView.`);
    }
    this.createOrReplaceTempView(name);
  }

  /** @internal */
  next(relation: Relation): DataFrame {
    return new DataFrame(this.session, relation);
  }

  private condition(condition: Column | string): Expr {
    if (typeof condition === 'function')
      throw badArgument('where takes a Column or SQL. For a JS test, use udf or rdd.filter.');
    return typeof condition === 'string' ? this.session.parseExpression(condition) : exprOf(condition);
  }

  /** A run of unions is one step, however long. */
  private combine(kind: SetRelation['kind'], other: DataFrame, byName?: SetRelation['byName']): DataFrame {
    const { relation } = this;
    const inputs =
      kind === 'union' && relation.kind === kind && relation.byName === byName ? relation.inputs : [relation];
    return this.next({ kind, inputs: [...inputs, relationOf(other, kind)], byName });
  }
}

function relationOf(frame: DataFrame, method: string): Relation {
  if (frame instanceof DataFrame) return frame.relation;
  throw badArgument(`${method} takes a DataFrame, not ${preview(frame)}`);
}
