import { badArgument, preview } from '../../base/errors.js';
import type { AggregateDefinition, UserAggregate, UserFunction } from '../../query/user-functions.js';
import { parseType } from '../../types/ddl.js';
import { Column } from '../dataframe/column.js';
import { type Operand, operandExpr } from './calls.js';

/** A function of the user's, ready to be applied to columns. */
export interface UserDefined {
  (...columns: Operand[]): Column;
  /** @internal */
  readonly definition: UserFunction | UserAggregate;
}

export function applicable(user: UserFunction | UserAggregate): UserDefined {
  const apply = (...columns: Operand[]): Column =>
    new Column({ kind: 'call', name: user.name, args: columns.map(operandExpr), user });
  return Object.assign(apply, { definition: user });
}

/**
 * Makes a column function of a JS one. It is given nulls too, and must return null or a value of `returnType`.
 * @example
 * ```js
 * const initial = udf((word) => word[0], 'string');
 * await sw.createDataFrame(['tea']).select(initial('value').as('y')).first(); // { y: 't' }
 * ```
 */
export function udf(run: (...args: never[]) => unknown, returnType: string = 'string'): UserDefined {
  if (typeof run !== 'function') throw badArgument(`udf takes a function, not ${preview(run)}`);
  return applicable({
    kind: 'scalar',
    name: run.name || 'udf',
    returns: parseType(returnType),
    run: run as UserFunction['run'],
  });
}

/**
 * Makes an aggregate of JS functions. It is given nulls too. Its state may be spilled, so it must be plain data.
 * @example
 * ```js
 * const product = udaf({ create: () => 1, add: (state, x) => state * x, merge: (a, b) => a * b });
 * await sw.createDataFrame([2, 3]).agg(product('value').as('y')).first(); // { y: 6 }
 * ```
 */
export function udaf<S, A extends unknown[]>(
  definition: AggregateDefinition<S, A>,
  returnType: string = 'double',
): UserDefined {
  const missing = (['create', 'add', 'merge'] as const).find((step) => typeof definition?.[step] !== 'function');
  if (missing) throw badArgument(`udaf takes { create, add, merge, finish? }, but ${missing} is not a function.`);
  return applicable({ kind: 'aggregate', name: 'udaf', returns: parseType(returnType), definition });
}
