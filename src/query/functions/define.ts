import { SpillwayError } from '../../base/errors.js';
import type { DataType } from '../../types/data-type.js';
import { call } from '../logical/bound.js';
import type { Bound, Call } from '../logical/nodes.js';
import { implicitCast } from './coercion.js';
import { type Compiler, strict } from './evaluate/kernels.js';
import type { RowFunction } from './evaluate/row-kernel.js';
import { rowKernel } from './evaluate/row-kernel.js';

/** The fewest and the most arguments. */
export type Arity = readonly [number, number];

export interface Clock {
  /** When the action began, which is `now()` throughout it. */
  readonly now: number;
  /** The session's. Default: UTC. */
  readonly timeZone?: string;
}

export interface ScalarFunction {
  readonly arity: Arity;
  /** Checks and converts the arguments. The result may be a call of other functions, and then needs no `compile`. */
  bind(args: readonly Bound[], name: string, clock?: Clock): Bound;
  readonly compile?: Compiler;
  /** Whether some value makes it raise an error. Unless it says otherwise, a function is taken to. */
  readonly canThrow?: boolean | ((call: Call) => boolean);
  /** The same arguments may give another result. */
  readonly volatile?: true;
}

/** What is known of a call once it is bound. */
export type CallDefinition = Omit<ScalarFunction, 'arity' | 'bind'>;

export type FunctionTable = Readonly<Record<string, ScalarFunction>>;

export function checkArity(name: string, [least, most]: Arity, count: number): void {
  if (count >= least && count <= most) return;
  const range = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  throw invalidQuery(`${name} takes ${range} argument${range === 1 ? '' : 's'}, not ${count}.`);
}

export function invalidQuery(message: string): SpillwayError {
  return new SpillwayError('INVALID_QUERY', message);
}

/** Marks a function that raises no error, whatever values it is given. */
export const infallible = (definition: ScalarFunction): ScalarFunction => ({ ...definition, canThrow: false });

/** A function of fixed types. Arguments past the first `required` may be left out. */
export function typed(
  params: readonly DataType[],
  result: DataType,
  compile: Compiler,
  required: number = params.length,
): ScalarFunction {
  const convert = (args: readonly Bound[], name: string): Bound[] =>
    args.map((arg, i) => implicitCast(arg, params[i], name));
  return {
    arity: [required, params.length],
    bind: (args, name) => call(name, convert(args, name), result, true),
    compile,
  };
}

/** Runs a JS function, made once for each call site, on the rows that have no null. */
export function perRow(make: (call: Call) => RowFunction): Compiler {
  return strict((site) => rowKernel(site, make(site)));
}

/** A function of fixed types, given as a JS function of one row. */
export function simple(
  params: readonly DataType[],
  result: DataType,
  run: RowFunction,
  required?: number,
): ScalarFunction {
  return typed(
    params,
    result,
    perRow(() => run),
    required,
  );
}
