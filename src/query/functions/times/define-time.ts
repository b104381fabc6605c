// What the functions of dates and times are made from. They read vectors in place, as a timestamp's cell is a bigint.

import { SpillwayError } from '../../../base/errors.js';
import { conversion } from '../../../types/casts.js';
import { type DataType, isZoned, STRING, TIMESTAMP, ZONED_TIMESTAMP } from '../../../types/data-type.js';
import type { Cell } from '../../../types/entry.js';
import { inSessionZone } from '../../../types/widening.js';
import { NumberOutput } from '../../../vectors/builders.js';
import { cellAt } from '../../../vectors/cells.js';
import type { NumberVector } from '../../../vectors/vector.js';
import { call, literal } from '../../logical/bound.js';
import type { Bound, Call } from '../../logical/nodes.js';
import { explicitCast, implicitCast } from '../coercion.js';
import type { Clock, ScalarFunction } from '../define.js';
import { type Compiler, type Kernel, lastResult, strict } from '../evaluate/kernels.js';

/** What `TIMESTAMP` means in the job's time zone. */
export const sessionTimestamp = (clock?: Clock): DataType => inSessionZone(TIMESTAMP, clock?.timeZone);

/** The type of a moment that no text gave. */
export const sessionInstant = (clock?: Clock): DataType => inSessionZone(ZONED_TIMESTAMP, clock?.timeZone);

/** A cast that the query asks for by name. It may change no more than whether a timestamp counts as having a zone. */
export function sessionCast(value: Bound, named: DataType, lenient: boolean, clock?: Clock): Bound {
  const type = inSessionZone(named, clock?.timeZone);
  const cast = explicitCast(value, type, lenient);
  const saysZone = type.kind === 'timestamp' && type.zone !== undefined;
  return saysZone && isZoned(type) !== isZoned(cast.type) ? call('cast', [cast], type) : cast;
}

/** A constant as the session reads it: a timestamp that named no zone is in the session's. */
export function sessionLiteral(cell: Cell, type: DataType, clock: Clock): Bound {
  const local = inSessionZone(type, clock.timeZone);
  return literal(local === type || cell === null ? cell : (conversion(type, local)?.(cell) ?? null), local);
}

/** A timestamp keeps its own zone. Text and dates are read in the session's. */
export function asTimestamp(value: Bound, name: string, clock?: Clock): Bound {
  return value.type.kind === 'timestamp' ? value : implicitCast(value, sessionTimestamp(clock), name);
}

/**
 * Like `typed`, but TIMESTAMP stands for any timestamp, and as the result for the type of that argument.
 * ZONED_TIMESTAMP as the result is an instant in the session's zone.
 */
export function timeFunction(
  params: readonly DataType[],
  result: DataType,
  compile: Compiler,
  required: number = params.length,
): ScalarFunction {
  return {
    arity: [required, params.length],
    bind(given, name, clock) {
      const args = given.map((arg, i) =>
        params[i].kind === 'timestamp' ? asTimestamp(arg, name, clock) : implicitCast(arg, params[i], name),
      );
      const own = result.kind === 'timestamp' ? args.find(({ type }) => type.kind === 'timestamp') : undefined;
      return call(name, args, own?.type ?? inSessionZone(result, clock?.timeZone), true);
    },
    compile,
  };
}

/** Gives a row's value: for a timestamp its milliseconds, with any nanoseconds set as the rest in the output. */
export type RowNumber = (args: readonly NumberVector[], row: number) => number | null;

export function numberKernel(make: (output: NumberOutput) => RowNumber): Kernel<NumberVector> {
  const output = new NumberOutput();
  const compute = make(output);
  return (args, length, nulls) => {
    const out = output.start(length, nulls);
    for (let row = 0; row < length; row++) {
      const value = nulls?.[row] ? 0 : compute(args, row);
      if (value === null) output.set(row, null);
      else out[row] = value;
    }
    return output.finish();
  };
}

/** For a function whose result is in a number vector, and null wherever an argument is. */
export function numberRows(make: (site: Call, output: NumberOutput) => RowNumber): Compiler {
  return strict((site) => numberKernel((output) => make(site, output)));
}

export const restAt = ({ rest }: NumberVector, row: number): number => (rest === null ? 0 : rest[row]);

/** Reads what a text argument stands for. It is seldom another from row to row. */
export function textArgument<T>(
  site: Call,
  index: number,
  interpret: (text: string) => T,
): (args: readonly NumberVector[], row: number) => T {
  const arg = site.args[index];
  const meaningOf = lastResult(interpret);
  if (arg.kind === 'literal') return () => meaningOf(arg.value as string);
  return (args, row) => meaningOf(cellAt(args[index], STRING, row) as string);
}

/** A `try_` function gives null for a row that is refused. */
export function nullIfTried(site: Call, compute: RowNumber): RowNumber {
  if (!site.name.startsWith('try_')) return compute;
  return (args, row) => {
    try {
      return compute(args, row);
    } catch (error) {
      if (error instanceof SpillwayError) return null;
      throw error;
    }
  };
}
