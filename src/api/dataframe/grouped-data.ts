import { badArgument, preview } from '../../base/errors.js';
import { checkOptions, wholeNumber } from '../../base/option-rules.js';
import { numericColumns } from '../../query/analyzer/reshaping.js';
import { literalOf } from '../../query/ast/literal.js';
import {
  aliasOf,
  callOf,
  type Expr,
  type GroupItem,
  listOf,
  type PivotRelation,
  type Relation,
} from '../../query/ast/syntax.js';
import { isRecord } from '../../types/js-values.js';
import type { Row } from '../../vectors/rows.js';
import { Column, type ColumnList, type ColumnOrName, exprOf, exprsOf, valueExpr } from './column.js';
import type { DataFrame } from './dataframe.js';
import { type Columns, datasetRelation } from './from-records.js';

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
  readonly #frame: DataFrame;
  readonly #keys: readonly Expr[];
  readonly #sets?: GroupItem;
  readonly #pivot?: Pivot;

  /** @internal */
  constructor(frame: DataFrame, keys: readonly Expr[], sets?: GroupItem, pivot?: Pivot) {
    this.#frame = frame;
    this.#keys = keys;
    this.#sets = sets;
    this.#pivot = pivot;
  }

  agg(...aggregates: Aggregates): DataFrame {
    const exprs = aggregates.flatMap(aggregateExprs);
    if (exprs.length === 0) throw badArgument('agg needs at least one aggregate.');
    return this.#frame.next(this.#relation(this.#frame.relation, exprs));
  }

  /** The number of rows in each group, as the column `count`. */
  count(): DataFrame {
    return this.agg(new Column(aliasOf(callOf('count', literalOf(1)), 'count')));
  }

  /** With no column, this and the like take every numeric one. */
  avg(...columns: ColumnList): DataFrame {
    return this.#ofNumbers('avg', columns);
  }

  mean(...columns: ColumnList): DataFrame {
    return this.avg(...columns);
  }

  min(...columns: ColumnList): DataFrame {
    return this.#ofNumbers('min', columns);
  }

  max(...columns: ColumnList): DataFrame {
    return this.#ofNumbers('max', columns);
  }

  sum(...columns: ColumnList): DataFrame {
    return this.#ofNumbers('sum', columns);
  }

  /** Gives each of `values` its own result columns. Without them, the input is read once more to find them. */
  pivot(column: ColumnOrName, values?: readonly unknown[], options: PivotOptions = {}): GroupedData {
    if (this.#sets || this.#pivot) throw badArgument('pivot comes once, directly after groupBy.');
    if (values !== undefined && !Array.isArray(values))
      throw badArgument(`pivot takes a list of values, not ${preview(values)}`);
    const { maxValues } = checkOptions(options, { maxValues: wholeNumber(1) }, 'pivot');
    // A copy, as the values that are found are remembered by this expression.
    const pivot = { column: { ...exprOf(column) }, values: values?.map(valueExpr), maxValues };
    return new GroupedData(this.#frame, this.#keys, undefined, pivot);
  }

  /**
   * Replaces each group by the rows that `fn` returns for it. A function of two parameters is given the keys first.
   * A group must fit the budget; `groupByKey(…).mapGroups` has no such limit.
   */
  apply<R = Row>(fn: (rows: R[]) => GroupResult, schema?: Columns): DataFrame;
  apply<R = Row>(fn: (keys: unknown[], rows: R[]) => GroupResult, schema?: Columns): DataFrame;
  apply(fn: (...args: never[]) => GroupResult, schema: Columns = []): DataFrame {
    if (typeof fn !== 'function') throw badArgument(`apply takes a function, not ${preview(fn)}`);
    if (this.#sets || this.#pivot) throw badArgument('apply comes directly after groupBy.');
    const key = aliasOf(callOf('struct', ...this.#keys.map((expr, i) => aliasOf(expr, String(i)))), KEY);
    const keyed = this.#frame
      .select('*', new Column(key))
      .rdd.map(({ [KEY]: keys, ...row }): [unknown[], Row] => [Object.values(keys as Row), row]);
    const run = fn as (...args: unknown[]) => GroupResult;
    const results = keyed.groupByKey().flatMap(([keys, rows]) => checked(fn.length > 1 ? run(keys, rows) : run(rows)));
    return this.#frame.next(datasetRelation(results, schema));
  }

  #ofNumbers(name: string, columns: ColumnList): DataFrame {
    const given = exprsOf(columns);
    return this.#frame.next({
      kind: 'derive',
      input: this.#frame.relation,
      build: (input, scope) =>
        this.#relation(
          input,
          numericColumns(scope, given, name).map((column) => callOf(name, column)),
        ),
    });
  }

  #relation(input: Relation, aggregates: readonly Expr[]): Relation {
    const keys = this.#keys;
    if (this.#pivot) return { kind: 'pivot', input, keys, aggregates, ...this.#pivot };
    return { kind: 'select', input, columns: [...keys, ...aggregates], keys, groupBy: [this.#sets ?? listOf(...keys)] };
  }
}

const KEY = '\0keys';

function checked(rows: Iterable<unknown>): Iterable<unknown> {
  if (typeof rows === 'object' && rows !== null && Symbol.iterator in rows) return rows;
  throw badArgument(`The function given to apply must return a list of rows, not ${preview(rows)}`);
}
