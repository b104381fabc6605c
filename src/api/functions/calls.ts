// The shapes that most functions have.

import type { Expr } from '../../query/ast/syntax.js';
import { Column, type ColumnOrName, exprOf, valueExpr } from '../dataframe/column.js';

/** A string here is a column's name. */
export type Operand = ColumnOrName | number | bigint | boolean | Date | null;
/** A string here is text. */
export type Value<T> = Column | T;

export function operandExpr(operand: Operand): Expr {
  return typeof operand === 'string' ? exprOf(operand) : valueExpr(operand);
}

export function callColumn(name: string, operands: readonly Operand[], values: readonly unknown[] = []): Column {
  const given = values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
  return new Column({ kind: 'call', name, args: [...operands.map(operandExpr), ...given.map(valueExpr)] });
}

/** A function of one column and then of values, of the types `V`. */
export function unary<V extends unknown[] = []>(name: string): (column: ColumnOrName, ...values: V) => Column {
  return (column, ...values) => callColumn(name, [column], values);
}

/** For a function of one column alone, which is then safe to pass to an array's `map`. */
export function single(name: string): (column: ColumnOrName) => Column {
  return (column) => callColumn(name, [column]);
}

export function binary(name: string): (first: Operand, second: Operand) => Column {
  return (first, second) => callColumn(name, [first, second]);
}

export function variadic(name: string): (...columns: Operand[]) => Column {
  return (...columns) => callColumn(name, columns);
}

export const columnOf = (column: ColumnOrName): Column => new Column(exprOf(column));
