// Lists of columns, from SQL text.

import { parseSql } from '../../query/sql/parse.js';
import { Column } from './column.js';

/** The columns of a select list: `a, sum(b) AS total`. */
export function parseColumns(text: string): Column[] {
  return parseSql('LoneSelectList', text).map((expr) => new Column(expr));
}

/** The keys of an ORDER BY: `price DESC NULLS FIRST, user`. */
export function parseOrder(text: string): Column[] {
  return parseSql('LoneSortKeys', text).map(({ expr, ...order }) => new Column(expr, order));
}
