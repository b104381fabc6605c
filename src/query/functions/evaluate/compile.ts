import { cellAt, vectorOfCells } from '../../../vectors/cells.js';
import { VectorPicker } from '../../../vectors/selection.js';
import type { ColumnBatch, Vector } from '../../../vectors/vector.js';
import { describeBound } from '../../logical/bound.js';
import type { Bound, Literal } from '../../logical/nodes.js';
import { compilerOf } from '../registry.js';
import type { Evaluator } from './kernels.js';

/** The position in a batch of each column, by id. */
export type Layout = ReadonlyMap<number, number>;

export function layoutOf(columns: readonly { readonly id: number }[]): Map<number, number> {
  return new Map(columns.map(({ id }, position) => [id, position]));
}

/** The evaluator owns its buffers, so each run of an operator compiles its own. */
export function compile(bound: Bound, layout: Layout): Evaluator {
  if (bound.kind === 'literal') return constant(bound);
  if (bound.kind === 'call') {
    const args = bound.args.map((arg) => compile(arg, layout));
    return compilerOf(bound)(bound, args);
  }
  const position = bound.kind === 'column' ? layout.get(bound.id) : undefined;
  if (position === undefined) throw new Error(`The plan does not supply ${describeBound(bound)}`);
  return (batch) => batch.columns[position];
}

function constant({ value, type }: Literal): Evaluator {
  const single = vectorOfCells([value], type);
  let filled: Vector = single;
  let capacity = 1;
  return ({ length }) => {
    if (length > capacity) {
      capacity = Math.max(length, Math.ceil(capacity * 1.5));
      filled = new VectorPicker().pick(single, new Int32Array(capacity), capacity);
    }
    return filled;
  };
}

const ONE_ROW: ColumnBatch = { length: 1, columns: [] };

/** The value of an expression that uses no column. */
export function evaluateConstant(bound: Bound): Literal['value'] {
  return bound.kind === 'literal' ? bound.value : cellAt(compile(bound, new Map())(ONE_ROW, null), bound.type, 0);
}
