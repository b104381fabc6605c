import { cellFromValue, cellToValue } from '../../../types/cells.js';
import type { Cell } from '../../../types/entry.js';
import { Flattener } from '../../../vectors/encoded.js';
import type { UserFunction } from '../../user-functions.js';
import type { Frame } from './frame.js';
import type { Compiler } from './kernels.js';
import { indexedKernel } from './row-kernel.js';

/** A user's function may count or log its calls, so it is called exactly once for each row that wants it. */
export function userCompiler({ name, run, returns }: UserFunction): Compiler {
  const origin = `The result of ${name}`;
  return (site, args) => {
    const flatteners = args.map(() => new Flattener());
    /** The latest frame's results, with their row numbers; and those of rows that were then cut off. */
    let [rows, results]: [number[], Cell[]] = [[], []];
    const early = new Map<number, Cell>();
    let current: Frame;

    const kernel = indexedKernel(site, (cells, row) => {
      const number = current.rowNumber(row);
      let result = early.size > 0 ? early.get(number) : undefined;
      if (result === undefined)
        result = cellFromValue(
          run(...cells.map((cell, i) => cellToValue(cell, site.args[i].type, site.forms))),
          returns,
          origin,
        );
      else early.delete(number);
      rows.push(number);
      results.push(result);
      return result;
    });

    return (frame, skip) => {
      const vectors = args.map((arg) => arg(frame, skip));
      for (let i = rows.length - 1; i >= 0 && rows[i] >= frame.firstRow; i--) early.set(rows[i], results[i]);
      [current, rows, results] = [frame, [], []];
      const operands = vectors.map((vector, i) => flatteners[i].operand(vector, frame.length));
      return kernel(operands, frame.length, skip, frame);
    };
  };
}
