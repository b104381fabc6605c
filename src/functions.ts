// Spark's column functions. Where a function takes a column, a string is a column's name.
import { Column, type ColumnOrName, exprOf, nameExpr, valueExpr } from './api/dataframe/column.js';
import { callColumn } from './api/functions/calls.js';
import { parseSql } from './query/sql/parse.js';

export * from './api/functions/aggregates.js';
export * from './api/functions/scalars.js';
export { udaf, udf } from './api/functions/user.js';

/** The column of that name: `a`, `table.a`, `a.field` or `*`. */
export function col(name: string): Column {
  return new Column(nameExpr(name));
}

export { col as column };

/** A constant. */
export function lit(value: unknown): Column {
  return new Column(valueExpr(value));
}

/** Any SQL expression, with an alias if wanted: `expr('price * qty AS total')`. */
export function expr(text: string): Column {
  return new Column(parseSql('LoneExpression', text));
}

/** Starts a CASE, which `.when` and `.otherwise` go on with. */
export function when(condition: Column, value: unknown): Column {
  return callColumn('case', [condition], [value ?? null]);
}

const ordered = (column: ColumnOrName): Column => new Column(exprOf(column));

export const asc = (column: ColumnOrName): Column => ordered(column).asc();
export const desc = (column: ColumnOrName): Column => ordered(column).desc();
export const asc_nulls_first = asc;
export const desc_nulls_last = desc;
export const asc_nulls_last = (column: ColumnOrName): Column => ordered(column).asc_nulls_last();
export const desc_nulls_first = (column: ColumnOrName): Column => ordered(column).desc_nulls_first();
