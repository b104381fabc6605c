// The general, slower kernel: one JS call for each row.

import type { Cell } from '../../../types/entry.js';
import { cellBuilder } from '../../../vectors/cell-builder.js';
import { cellReader } from '../../../vectors/cells.js';
import type { Operand } from '../../../vectors/encoded.js';
import type { Call } from '../../logical/nodes.js';
import { type Kernel, withConstants } from './kernels.js';

export type RowFunction = (...args: never[]) => Cell;

/** `compute` is given cells, and gives a cell. Undefined counts as null. */
export function rowKernel(call: Call, compute: RowFunction): Kernel<Operand> {
  const run = compute as (...args: Cell[]) => Cell;
  return indexedKernel(call, (cells) => run(...cells));
}

/** The same for a function that needs to know the row. The array of cells is reused. */
export function indexedKernel(call: Call, compute: (cells: Cell[], row: number) => Cell): Kernel<Operand> {
  const readers = call.args.map(({ type }) => cellReader(type));
  const build = cellBuilder(call.type);
  return withConstants((args, length, nulls, allowance) => {
    const cells = args.map((operand, i) => {
      const arg = call.args[i];
      if (arg.kind === 'literal') return arg.value;
      return operand.kind === 'constant' ? readers[i](operand.value, 0) : null;
    });
    return build(length, nulls, allowance, (row) => {
      for (let i = 0; i < args.length; i++) {
        const operand = args[i];
        if (operand.kind !== 'constant') cells[i] = readers[i](operand, row);
      }
      return compute(cells, row);
    });
  });
}
