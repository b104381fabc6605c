import type { Cell } from '../../../types/cells.js';
import { MaskOutput } from '../../../vectors/builders.js';
import { cellAt, vectorOfCells } from '../../../vectors/cells.js';
import type { ColumnBatch, NullMask, Vector } from '../../../vectors/vector.js';
import type { Call } from '../../logical/nodes.js';

/**
 * Computes an expression for a batch. The rows marked in `skip` are not wanted: they raise no error and their
 * results are arbitrary. The result is valid until the next call, and while the batch is.
 */
export type Evaluator = (batch: ColumnBatch, skip: NullMask) => Vector;

/** Makes the evaluator of a call from those of its arguments. */
export type Compiler = (call: Call, args: readonly Evaluator[]) => Evaluator;

/** Computes the rows that are not marked in `nulls`. */
export type Kernel<V extends Vector = Vector> = (args: readonly V[], length: number, nulls: NullMask) => Vector;

/** For a function that is null wherever an argument is. */
export function strict<V extends Vector>(makeKernel: (call: Call) => Kernel<V>): Compiler {
  return (call, args) => {
    const kernel = makeKernel(call);
    const mask = new MaskOutput();
    return (batch, skip) => {
      const vectors = args.map((arg) => arg(batch, skip) as V);
      return kernel(vectors, batch.length, mask.union(skip, vectors, batch.length));
    };
  };
}

/** For a function that is given nulls. Its kernel's mask holds only the rows that are not wanted. */
export function nullAware<V extends Vector>(makeKernel: (call: Call) => Kernel<V>): Compiler {
  return (call, args) => {
    const kernel = makeKernel(call);
    return (batch, skip) =>
      kernel(
        args.map((arg) => arg(batch, skip) as V),
        batch.length,
        skip,
      );
  };
}

export type RowFunction = (...args: never[]) => Cell;

/** The general, slower kernel: one JS call for each row. */
export function rowKernel(call: Call, compute: RowFunction): Kernel {
  const run = compute as (...args: Cell[]) => Cell;
  const types = call.args.map(({ type }) => type);
  return (args, length, nulls) => {
    const results = new Array<Cell>(length);
    const cells = new Array<Cell>(args.length);
    for (let row = 0; row < length; row++) {
      if (nulls?.[row]) {
        results[row] = null;
        continue;
      }
      for (let i = 0; i < args.length; i++) {
        const arg = call.args[i];
        cells[i] = arg.kind === 'literal' ? arg.value : cellAt(args[i], types[i], row);
      }
      results[row] = run(...cells) ?? null;
    }
    return vectorOfCells(results, call.type);
  };
}

/** Remembers the last result, as a pattern argument is nearly always the same from row to row. */
export function lastResult<T>(make: (text: string) => T): (text: string) => T {
  let last: { text: string; result: T } | undefined;
  return (text) => {
    if (last?.text !== text) last = { text, result: make(text) };
    return last.result;
  };
}
