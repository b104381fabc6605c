import { badArgument, preview } from '../../base/errors.js';
import { checkOptions, SWITCH } from '../../base/option-rules.js';
import { recordsOf } from '../../operators/iterables.js';
import { literalOf } from '../../query/ast/literal.js';
import type { Relation } from '../../query/ast/syntax.js';
import { parseSql } from '../../query/sql/parse.js';
import type { Field } from '../../types/data-type.js';
import { schemaTree, typeName } from '../../types/type-names.js';
import type { Row } from '../../vectors/rows.js';
import { arrayMaker, objectMaker } from '../../vectors/rows.js';
import type { Dataset, KeyValueGroupedDataset } from '../dataset/dataset.js';
import type { Tupled } from '../dataset/lineage.js';
import {
  cachedRelation,
  collectRows,
  columnNamesOf,
  countFrame,
  datasetOf,
  explainText,
  frameRows,
  schemaOf,
  shownRows,
} from './actions.js';
import { cacheOf } from './cached.js';
import { Column, type ColumnList, type ColumnOrName, checkName, exprOf, exprsOf, nameExpr } from './column.js';
import { type Aggregates, GroupedData } from './grouped-data.js';
import type { FrameHost } from './host.js';
import { type JoinCondition, type JoinKind, joinRelation } from './join-types.js';
import type { ShowOptions } from './show.js';
import { showOptionsOf } from './show.js';
import type { Filler, Names } from './steps.js';
import {
  combinedRelation,
  dropnaRelation,
  fillnaRelation,
  filterRelation,
  groupingSetKeys,
  latticeKeys,
  limitRelation,
  namesOf,
  sortRelation,
} from './steps.js';
import { DataFrameWriter } from './writer.js';

/** A lazy table. Each method gives a new DataFrame, and nothing is read or checked until an action. */
export class DataFrame implements AsyncIterable<Row> {
  /** @internal */
  readonly session: FrameHost;
  /** @internal Only `cache` changes it. */
  relation: Relation;

  /** @internal */
  constructor(session: FrameHost, relation: Relation) {
    this.session = session;
    this.relation = relation;
  }

  /**
   * A column of this DataFrame in particular, as a join of tables with like names needs.
   * @example
   * ```js
   * const orders = sw.read.csv('datas/orders.csv');
   * const users = sw.read.csv('datas/users.csv');
   * await orders.join(users, orders.col('user').eq(users.col('user'))).count(); // 7
   * ```
   */
  col(name: string): Column {
    return new Column(nameExpr(name, this.relation));
  }

  /**
   * Chooses and computes columns.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').select('user', col('qty').plus(1).as('more')).first(); // { user: 'ann', more: 3 }
   * ```
   */
  select(...columns: ColumnList): DataFrame {
    return this.next({ kind: 'select', input: this.relation, columns: exprsOf(columns) });
  }

  /**
   * As `select`, with SQL expressions.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').selectExpr('qty * price AS total').first(); // { total: 7 }
   * ```
   */
  selectExpr(...expressions: Names): DataFrame {
    return this.select(namesOf(expressions).map((text) => new Column(parseSql('LoneExpression', text))));
  }

  /**
   * Replaces the column of that name, or adds it.
   * @example
   * ```js
   * await sw.range(1).withColumn('next', col('id').plus(1)).first(); // { id: 0, next: 1 }
   * ```
   */
  withColumn(name: string, column: Column): DataFrame {
    return this.withColumns({ [checkName(name)]: column });
  }

  /**
   * As `withColumn`, for several at once.
   * @example
   * ```js
   * await sw.range(1).withColumns({ id: lit(7), tag: lit('a') }).first(); // { id: 7, tag: 'a' }
   * ```
   */
  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    const entries = Object.entries(columns).map(([name, column]) => [name, exprOf(column)] as const);
    return this.next({ kind: 'withColumns', input: this.relation, entries });
  }

  /**
   * Does nothing if there is no such column.
   * @example
   * ```js
   * await sw.range(1).withColumnRenamed('id', 'n').columns(); // ['n']
   * ```
   */
  withColumnRenamed(from: string, to: string): DataFrame {
    return this.withColumnsRenamed({ [checkName(from)]: to });
  }

  /**
   * As `withColumnRenamed`, for several at once.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').withColumnsRenamed({ user: 'name', zip: 'code' }).columns(); // ['name', 'city', 'code']
   * ```
   */
  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    const entries = Object.entries(names).map(([from, to]) => [from, checkName(to)] as const);
    return this.next({ kind: 'rename', input: this.relation, entries });
  }

  /**
   * Renames all the columns, in order.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').toDF('a', 'b', 'c').columns(); // ['a', 'b', 'c']
   * ```
   */
  toDF(...names: Names): DataFrame {
    return names.length === 0 ? this : this.next({ kind: 'alias', input: this.relation, columns: namesOf(names) });
  }

  /**
   * Leaves columns out. It passes over names that it does not have.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').drop('zip').columns(); // ['user', 'city']
   * ```
   */
  drop(...columns: ColumnList): DataFrame {
    const unwanted = columns.flat().map((column) => (typeof column === 'string' ? column : exprOf(column)));
    return this.next({ kind: 'drop', input: this.relation, unwanted });
  }

  /**
   * Keeps the rows for which a Column, or a SQL expression, is true.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').where('qty > 2').count(); // 4
   * ```
   */
  where(condition: Column | string): DataFrame {
    return this.next(filterRelation(this.relation, condition));
  }

  /**
   * The same as `where`.
   * @example
   * ```js
   * await sw.range(5).filter(col('id').gt(2)).count(); // 2
   * ```
   */
  filter(condition: Column | string): DataFrame {
    return this.where(condition);
  }

  /**
   * Names the table, so that its columns can be called `name.column`.
   * @example
   * ```js
   * await sw.range(1).as('t').select('t.id').first(); // { id: 0 }
   * ```
   */
  as(name: string): DataFrame {
    return this.next({ kind: 'alias', input: this.relation, name: checkName(name) });
  }

  /**
   * The same as `as`.
   * @example
   * ```js
   * await sw.range(1).alias('t').select('t.id').first(); // { id: 0 }
   * ```
   */
  alias(name: string): DataFrame {
    return this.as(name);
  }

  /**
   * Joins by columns that both sides have, which then appear once, or by a condition.
   * @example
   * ```js
   * const orders = sw.read.csv('datas/orders.csv');
   * const users = sw.read.csv('datas/users.csv');
   * await orders.join(users, 'user', 'anti').select('user').collect(); // [{ user: 'dev' }]
   * ```
   */
  join(other: DataFrame, on?: JoinCondition, how: JoinKind = 'inner'): DataFrame {
    return this.next(joinRelation(this.relation, relationOf(other, 'join'), on, how));
  }

  /**
   * Every pair of rows.
   * @example
   * ```js
   * await sw.range(2).crossJoin(sw.range(3)).count(); // 6
   * ```
   */
  crossJoin(other: DataFrame): DataFrame {
    return this.join(other);
  }

  /**
   * Stable. Nulls come first when ascending and last when descending.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').orderBy(desc('qty')).select('item').first(); // { item: 'filter' }
   * ```
   */
  orderBy(...columns: ColumnList): DataFrame {
    return this.next(sortRelation(this.relation, columns));
  }

  /**
   * The same as `orderBy`.
   * @example
   * ```js
   * await sw.range(3).sort(desc('id')).first(); // { id: 2 }
   * ```
   */
  sort(...columns: ColumnList): DataFrame {
    return this.orderBy(...columns);
  }

  /**
   * The first rows. Reading stops there.
   * @example
   * ```js
   * await sw.range(100).limit(2).collect(); // [{ id: 0 }, { id: 1 }]
   * ```
   */
  limit(count: number): DataFrame {
    return this.next(limitRelation(this.relation, count));
  }

  /**
   * All but the first rows.
   * @example
   * ```js
   * await sw.range(3).offset(2).collect(); // [{ id: 2 }]
   * ```
   */
  offset(count: number): DataFrame {
    return this.next({ kind: 'limit', input: this.relation, offset: literalOf(count) });
  }

  /**
   * Each row once.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').select('user').distinct().count(); // 4
   * ```
   */
  distinct(): DataFrame {
    return this.dropDuplicates();
  }

  /**
   * Keeps the first row for each value of these columns, or of all columns.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').dropDuplicates('day').count(); // 3
   * ```
   */
  dropDuplicates(...names: Names): DataFrame {
    return this.next({ kind: 'distinct', input: this.relation, on: namesOf(names) });
  }

  /**
   * Drops the rows in which any, or all, of the columns are null or NaN.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').dropna('any', ['price']).count(); // 7
   * ```
   */
  dropna(how: 'any' | 'all' = 'any', subset?: readonly string[]): DataFrame {
    return this.next(dropnaRelation(this.relation, how, subset));
  }

  /**
   * Replaces null and NaN, in the columns that are of the value's kind. An object gives each column its own value.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').fillna({ price: 0 }).where('price = 0').count(); // 1
   * ```
   */
  fillna(value: Filler | Readonly<Record<string, Filler>>, subset?: readonly string[]): DataFrame {
    return this.next(fillnaRelation(this.relation, value, subset));
  }

  /**
   * Matches columns by position, and keeps duplicates.
   * @example
   * ```js
   * await sw.range(2).union(sw.range(3)).count(); // 5
   * ```
   */
  union(other: DataFrame): DataFrame {
    return this.next(combinedRelation('union', this.relation, relationOf(other, 'union')));
  }

  /**
   * The same as `union`.
   * @example
   * ```js
   * await sw.range(2).unionAll(sw.range(3)).count(); // 5
   * ```
   */
  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  /**
   * Matches columns by name. With `allowMissingColumns`, a column that one side lacks is null there.
   * @example
   * ```js
   * const [a, b] = [sw.createDataFrame([{ x: 1, y: 2 }]), sw.createDataFrame([{ y: 3 }])];
   * await a.unionByName(b, { allowMissingColumns: true }).collect(); // [{ x: 1, y: 2 }, { x: null, y: 3 }]
   * ```
   */
  unionByName(other: DataFrame, options: boolean | { allowMissingColumns?: boolean } = false): DataFrame {
    const pads = typeof options === 'boolean' ? options : options.allowMissingColumns;
    return this.next(combinedRelation('union', this.relation, relationOf(other, 'union'), pads ? 'padded' : 'same'));
  }

  /**
   * The distinct rows that `other` has too.
   * @example
   * ```js
   * await sw.range(3).intersect(sw.range(2, 9)).collect(); // [{ id: 2 }]
   * ```
   */
  intersect(other: DataFrame): DataFrame {
    return this.next(combinedRelation('intersect', this.relation, relationOf(other, 'intersect')));
  }

  /**
   * The distinct rows that `other` does not have.
   * @example
   * ```js
   * await sw.range(3).except(sw.range(1, 9)).collect(); // [{ id: 0 }]
   * ```
   */
  except(other: DataFrame): DataFrame {
    return this.next(combinedRelation('except', this.relation, relationOf(other, 'except')));
  }

  /**
   * The same as `except`.
   * @example
   * ```js
   * await sw.range(3).subtract(sw.range(2)).collect(); // [{ id: 2 }]
   * ```
   */
  subtract(other: DataFrame): DataFrame {
    return this.except(other);
  }

  /**
   * The count, mean, standard deviation, least and greatest of columns of numbers or text, as text.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').describe('qty').take(2);
   * // => [{ summary: 'count', qty: '8' }, { summary: 'mean', qty: '3.5' }]
   * ```
   */
  describe(...names: Names): DataFrame {
    const given = namesOf(names);
    return this.next({ kind: 'describe', input: this.relation, names: given.length > 0 ? given : undefined });
  }

  /**
   * Groups the rows by columns or expressions.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').groupBy('user').count().orderBy('user').first(); // { user: 'ann', count: 3 }
   * ```
   */
  groupBy(...columns: ColumnList): GroupedData {
    return new GroupedData(this, { keys: exprsOf(columns) });
  }

  /**
   * Groups by each leading run of the columns, down to none.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').rollup('user').count().orderBy('user').first(); // { user: null, count: 8 }
   * ```
   */
  rollup(...columns: ColumnList): GroupedData {
    return new GroupedData(this, latticeKeys('rollup', columns));
  }

  /**
   * Groups by every subset of the columns.
   * @example
   * ```js
   * const orders = sw.read.csv('datas/orders.csv');
   * await orders.cube('user', 'day').count().where('user IS NULL').count(); // 4
   * ```
   */
  cube(...columns: ColumnList): GroupedData {
    return new GroupedData(this, latticeKeys('cube', columns));
  }

  /**
   * Groups by each of `sets`. `columns` are the keys of the result; by default, all that the sets have.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').groupingSets([['user'], ['day']]).count().count(); // 7
   * ```
   */
  groupingSets(sets: readonly (readonly ColumnOrName[])[], ...columns: ColumnList): GroupedData {
    return new GroupedData(this, groupingSetKeys(sets, columns));
  }

  /**
   * Aggregates all the rows as one group.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').agg({ qty: 'sum' }).first(); // { 'sum(qty)': 28 }
   * ```
   */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /**
   * Groups the rows by a JS function, for `mapGroups` and its kin.
   * @example
   * ```js
   * await sw.range(4).groupByKey((row) => row.id < 9).count().collect(); // [[true, 4]]
   * ```
   */
  groupByKey<K>(keyOf: (row: Row) => Tupled<K>): KeyValueGroupedDataset<K, Row> {
    return this.rdd.groupByKey(keyOf);
  }

  /**
   * Has the next action store the rows, on disk when they are many, for it and later actions to read.
   * @example
   * ```js
   * const orders = sw.read.csv('datas/orders.csv').cache();
   * await orders.count(); // 8
   * ```
   */
  cache(): this {
    this.relation = cachedRelation(this);
    return this;
  }

  /**
   * Frees what `cache` stored.
   * @example
   * ```js
   * const ids = sw.range(3).cache();
   * await ids.count();
   * await ids.unpersist().count(); // 3
   * ```
   */
  unpersist(): this {
    cacheOf(this.relation)?.release();
    return this;
  }

  /**
   * Lets SQL on the same Spillway call this DataFrame `name`.
   * @example
   * ```js
   * sw.range(3).createOrReplaceTempView('ids');
   * await sw.sql('SELECT max(id) AS top FROM ids').first(); // { top: 2 }
   * ```
   */
  createOrReplaceTempView(name: string): void {
    this.session.views.set(checkName(name).toLowerCase(), this.relation);
  }

  /**
   * As `createOrReplaceTempView`, but it refuses a name that is taken.
   * @example
   * ```js
   * sw.range(3).createTempView('numbers');
   * await sw.table('numbers').count(); // 3
   * ```
   */
  createTempView(name: string): void {
    if (this.session.views.has(checkName(name).toLowerCase())) {
      throw badArgument(`The view \`${name}\` exists already. Use createOrReplaceTempView.`);
    }
    this.createOrReplaceTempView(name);
  }

  /**
   * The rows as a Dataset of plain objects.
   * @example
   * ```js
   * await sw.range(3).rdd.map((row) => row.id * 2).collect(); // [0, 2, 4]
   * ```
   */
  get rdd(): Dataset<Row> {
    return datasetOf(this);
  }

  /**
   * The ways to save the rows.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').write.parquet('orders.parquet');
   * ```
   */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this);
  }

  /**
   * The name, type and nullability of each column. It reads a sample of each file, and more only for a column that is empty there.
   * @example
   * ```js
   * await sw.range(1).schema(); // [{ name: 'id', type: { kind: 'long' }, nullable: false }]
   * ```
   */
  schema(): Promise<Field[]> {
    return schemaOf(this);
  }

  /**
   * The names of the columns.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').columns(); // ['user', 'city', 'zip']
   * ```
   */
  columns(): Promise<string[]> {
    return columnNamesOf(this);
  }

  /**
   * Each column's name, and its type as SQL writes it.
   * @example
   * ```js
   * await sw.range(1).dtypes(); // [['id', 'bigint']]
   * ```
   */
  async dtypes(): Promise<[string, string][]> {
    return (await this.schema()).map(({ name, type }) => [name, typeName(type)]);
  }

  /**
   * Prints the schema as a tree.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').printSchema();
   * ```
   */
  async printSchema(): Promise<void> {
    console.log(schemaTree(await this.schema()));
  }

  /**
   * Prints the steps that an action would take, and returns that text. It runs the query's subqueries.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').groupBy('user').count().explain();
   * ```
   */
  async explain(): Promise<string> {
    const text = await explainText(this);
    console.log(text);
    return text;
  }

  /**
   * The rows one by one, under backpressure. Leaving the loop ends the job.
   * @example
   * ```js
   * for await (const row of sw.read.csv('datas/users.csv')) console.log(row.city);
   * ```
   */
  [Symbol.asyncIterator](): AsyncGenerator<Row, void> {
    return recordsOf(frameRows(this, objectMaker));
  }

  /**
   * Every row, as plain objects, or with `arrays` as arrays.
   * @example
   * ```js
   * await sw.range(2).collect(); // [{ id: 0 }, { id: 1 }]
   * await sw.range(2).collect({ arrays: true }); // [[0], [1]]
   * ```
   */
  collect(options: { arrays: true }): Promise<unknown[][]>;
  collect<T = Row>(options?: { arrays?: false }): Promise<T[]>;
  async collect(options: { arrays?: boolean } = {}): Promise<unknown[]> {
    const { arrays } = checkOptions(options, { arrays: SWITCH }, 'collect');
    return collectRows<unknown>(this, arrays ? arrayMaker : objectMaker);
  }

  /**
   * The first rows. Reading stops there.
   * @example
   * ```js
   * await sw.range(100).take(1); // [{ id: 0 }]
   * ```
   */
  async take<T = Row>(count: number): Promise<T[]> {
    return this.limit(count).collect<T>();
  }

  /**
   * Undefined if there are no rows.
   * @example
   * ```js
   * await sw.range(5, 9).first(); // { id: 5 }
   * ```
   */
  async first<T = Row>(): Promise<T | undefined> {
    return (await this.take<T>(1))[0];
  }

  /**
   * As `take`, or with no count as `first`.
   * @example
   * ```js
   * await sw.range(9).head(); // { id: 0 }
   * await sw.range(9).head(1); // [{ id: 0 }]
   * ```
   */
  head<T = Row>(): Promise<T | undefined>;
  head<T = Row>(count: number): Promise<T[]>;
  head(count?: number): Promise<unknown> {
    return count === undefined ? this.first() : this.take(count);
  }

  /**
   * Whether there are no rows. It reads one at most.
   * @example
   * ```js
   * await sw.range(0).isEmpty(); // true
   * ```
   */
  async isEmpty(): Promise<boolean> {
    return (await this.take(1)).length === 0;
  }

  /**
   * The number of rows.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').count(); // 8
   * ```
   */
  count(): Promise<number> {
    return countFrame(this);
  }

  /**
   * Prints the first rows as Spark does.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').show({ numRows: 3, truncate: false });
   * ```
   */
  show(options?: ShowOptions): Promise<void>;
  show(numRows: number, truncate?: boolean | number | ShowOptions, vertical?: boolean): Promise<void>;
  show(truncate: boolean): Promise<void>;
  async show(...args: (number | boolean | ShowOptions | undefined)[]): Promise<void> {
    console.log(await shownRows(this, showOptionsOf(args)));
  }

  /** @internal */
  next(relation: Relation): DataFrame {
    return new DataFrame(this.session, relation);
  }
}

function relationOf(frame: DataFrame, method: string): Relation {
  if (frame instanceof DataFrame) return frame.relation;
  throw badArgument(`${method} takes a DataFrame, not ${preview(frame)}`);
}
