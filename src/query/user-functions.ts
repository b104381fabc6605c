// Functions of the user's, which the syntax tree and the logical plan refer to and never look into.
import type { DataType } from '../types/data-type.js';

export interface UserFunction {
  readonly kind: 'scalar';
  readonly name: string;
  readonly returns: DataType;
  readonly run: (...args: unknown[]) => unknown;
}

export interface UserAggregate {
  readonly kind: 'aggregate';
  readonly name: string;
  readonly returns: DataType;
  readonly definition: AggregateDefinition<unknown>;
}

/** A mergeable aggregate. `add` and `merge` may change their first argument, and return the new state. */
export interface AggregateDefinition<S, A extends unknown[] = unknown[]> {
  create(): S;
  add(state: S, ...args: A): S;
  merge(earlier: S, later: S): S;
  /** Default: the state itself. */
  finish?(state: S): unknown;
}
