import { badArgument, preview } from '../../base/errors.js';
import { checkOptions, wholeNumber } from '../../base/option-rules.js';
import { literalOf } from '../../query/ast/literal.js';
import type { NumericAggregates } from '../../query/ast/syntax.js';
import { aliasOf, callOf, type Expr, listOf, type PivotRelation, type Relation } from '../../query/ast/syntax.js';
import { isRecord } from '../../types/js-values.js';
import type { Row } from '../../vectors/rows.js';
import type { SessionFrame } from '../dataset/dataset.js';
import { datasetOf } from './actions.js';
import { Column, type ColumnList, type ColumnOrName, exprOf, exprsOf, valueExpr } from './column.js';
import { type Columns, datasetRelation } from './from-records.js';
import type { FrameQuery } from './host.js';
import type { GroupKeys } from './steps.js';

/** Columns; an object from column names to the names of aggregates; or such names in pairs. */
export type Aggregates = readonly (
  | Column
  | readonly Column[]
  | readonly [string, string]
  | Readonly<Record<string, string>>
)[];

export interface PivotOptions {
  /** The most values that the column may have. Default: 10,000. */
  maxValues?: number;
}

type GroupResult = Iterable<unknown>;
type Pivot = Pick<PivotRelation, 'column' | 'values' | 'maxValues'>;

/** The DataFrame that is grouped. `Frame` is its class, which imports this one and so cannot be imported here. */
interface Groupable extends FrameQuery {
  next(relation: Relation): SessionFrame;
}

const SPELLINGS = new Map(Object.entries({ mean: 'avg', average: 'avg', std: 'stddev', size: 'count' }));

function namedAggregate([column, name]: readonly unknown[]): Expr {
  if (typeof column !== 'string' || typeof name !== 'string') {
    throw badArgument(`agg takes a column's name with an aggregate's, not ${preview([column, name])}`);
  }
  return callOf(SPELLINGS.get(name.toLowerCase()) ?? name.toLowerCase(), exprOf(column));
}

function aggregateExprs(given: Aggregates[number]): Expr[] {
  if (given instanceof Column) return [exprOf(given)];
  if (isRecord(given)) return Object.entries(given).map(namedAggregate);
  if (!Array.isArray(given))
    throw badArgument(`agg takes columns such as sum('x'), or { x: 'sum' }, not ${preview(given)}`);
  return typeof given[0] === 'string' && given.length === 2 ? [namedAggregate(given)] : given.flatMap(aggregateExprs);
}

/** Rows that are grouped, and wait for what to compute. The result has the keys first; its rows are in no order. */
export class GroupedData {
  readonly #frame: Groupable;
  readonly #grouping: GroupKeys;
  readonly #pivot?: Pivot;

  /** @internal */
  constructor(frame: Groupable, grouping: GroupKeys, pivot?: Pivot) {
    this.#frame = frame;
    this.#grouping = grouping;
    this.#pivot = pivot;
  }

  /**
   * Computes aggregates for each group.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.agg(sum('qty').as('n')).orderBy('user').first(); // { user: 'ann', n: 15 }
   * ```
   */
  agg(...aggregates: Aggregates): SessionFrame {
    const exprs = aggregates.flatMap(aggregateExprs);
    if (exprs.length === 0) throw badArgument('agg needs at least one aggregate.');
    return this.#aggregated(exprs);
  }

  /**
   * The number of rows in each group, as the column `count`.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.count().orderBy('user').first(); // { user: 'ann', count: 3 }
   * ```
   */
  count(): SessionFrame {
    return this.agg(new Column(aliasOf(callOf('count', literalOf(1)), 'count')));
  }

  /**
   * With no column, this and the like take every numeric one.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.avg('qty').orderBy('user').first(); // { user: 'ann', 'avg(qty)': 5 }
   * ```
   */
  avg(...columns: ColumnList): SessionFrame {
    return this.#aggregated([], { name: 'avg', columns: exprsOf(columns) });
  }

  /**
   * The same as `avg`.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.mean('qty').orderBy('user').first(); // { user: 'ann', 'avg(qty)': 5 }
   * ```
   */
  mean(...columns: ColumnList): SessionFrame {
    return this.avg(...columns);
  }

  /**
   * The least of each column.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.min('qty').orderBy('user').first(); // { user: 'ann', 'min(qty)': 2 }
   * ```
   */
  min(...columns: ColumnList): SessionFrame {
    return this.#aggregated([], { name: 'min', columns: exprsOf(columns) });
  }

  /**
   * The greatest of each column.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.max('qty').orderBy('user').first(); // { user: 'ann', 'max(qty)': 10 }
   * ```
   */
  max(...columns: ColumnList): SessionFrame {
    return this.#aggregated([], { name: 'max', columns: exprsOf(columns) });
  }

  /**
   * The sum of each column.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.sum('qty').orderBy('user').first(); // { user: 'ann', 'sum(qty)': 15 }
   * ```
   */
  sum(...columns: ColumnList): SessionFrame {
    return this.#aggregated([], { name: 'sum', columns: exprsOf(columns) });
  }

  /**
   * Gives each of `values` its own result columns. Without them, the input is read once more to find them.
   * @example
   * ```js
   * const byUser = sw.read.csv('datas/orders.csv').groupBy('user');
   * await byUser.pivot('item', ['tea']).sum('qty').orderBy('user').first(); // { user: 'ann', tea: 2 }
   * ```
   */
  pivot(column: ColumnOrName, values?: readonly unknown[], options: PivotOptions = {}): GroupedData {
    if (this.#grouping.sets || this.#pivot) throw badArgument('pivot comes once, directly after groupBy.');
    if (values !== undefined && !Array.isArray(values))
      throw badArgument(`pivot takes a list of values, not ${preview(values)}`);
    const { maxValues } = checkOptions(options, { maxValues: wholeNumber(1) }, 'pivot');
    const pivot = { column: exprOf(column), values: values?.map(valueExpr), maxValues };
    return new GroupedData(this.#frame, this.#grouping, pivot);
  }

  /**
   * Replaces each group by the rows that `fn` returns for it. A function of two parameters is given the keys first.
   * A group must fit the budget; `groupByKey(…).mapGroups` has no such limit.
   * @example
   * ```js
   * const firsts = sw.read.csv('datas/orders.csv').groupBy('user').apply((rows) => rows.slice(0, 1));
   * await firsts.count(); // 4
   * ```
   */
  apply<R = Row>(fn: (rows: R[]) => GroupResult, schema?: Columns): SessionFrame;
  apply<R = Row>(fn: (keys: unknown[], rows: R[]) => GroupResult, schema?: Columns): SessionFrame;
  apply(fn: (...args: never[]) => GroupResult, schema: Columns = []): SessionFrame {
    if (typeof fn !== 'function') throw badArgument(`apply takes a function, not ${preview(fn)}`);
    if (this.#grouping.sets || this.#pivot) throw badArgument('apply comes directly after groupBy.');
    const key = aliasOf(callOf('struct', ...this.#grouping.keys.map((expr, i) => aliasOf(expr, String(i)))), KEY);
    const { session, relation: input } = this.#frame;
    const relation: Relation = { kind: 'select', input, columns: [{ kind: 'star' }, key] };
    const keyed = datasetOf({ session, relation }).map(({ [KEY]: keys, ...row }): [unknown[], Row] => [
      Object.values(keys as Row),
      row,
    ]);
    const run = fn as (...args: unknown[]) => GroupResult;
    const results = keyed.groupByKey().flatMap(([keys, rows]) => checked(fn.length > 1 ? run(keys, rows) : run(rows)));
    return this.#frame.next(datasetRelation(results, schema));
  }

  #aggregated(aggregates: readonly Expr[], ofNumbers?: NumericAggregates): SessionFrame {
    const { keys, sets } = this.#grouping;
    const input = this.#frame.relation;
    return this.#frame.next(
      this.#pivot
        ? { kind: 'pivot', input, keys, aggregates, ofNumbers, ...this.#pivot, findings: {} }
        : {
            kind: 'select',
            input,
            columns: [...keys, ...aggregates],
            ofNumbers,
            keys,
            groupBy: [sets ?? listOf(...keys)],
          },
    );
  }
}

const KEY = '\0keys';

function checked(rows: Iterable<unknown>): Iterable<unknown> {
  if (typeof rows === 'object' && rows !== null && Symbol.iterator in rows) return rows;
  throw badArgument(`The function given to apply must return a list of rows, not ${preview(rows)}`);
}
