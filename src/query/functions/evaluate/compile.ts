import { cellAt, vectorOfCells } from '../../../vectors/cells.js';
import { constantVector } from '../../../vectors/encoded.js';
import { describeBound } from '../../logical/bound.js';
import type { Bound, Literal } from '../../logical/nodes.js';
import { compilerOf } from '../registry.js';
import { Frame } from './frame.js';
import { type Evaluator, flat } from './kernels.js';

/** The position in a batch of each column, by id. */
export type Layout = ReadonlyMap<number, number>;

export function layoutOf(columns: readonly { readonly id: number }[]): Map<number, number> {
  return new Map(columns.map(({ id }, position) => [id, position]));
}

/** The evaluator owns its buffers, so each run of an operator compiles its own. */
export function compile(bound: Bound, layout: Layout): Evaluator {
  if (bound.kind === 'literal') {
    const constant = constantVector(vectorOfCells([bound.value], bound.type));
    return () => constant;
  }
  if (bound.kind === 'call') {
    const args = bound.args.map((arg) => compile(arg, layout));
    return compilerOf(bound)(bound, args);
  }
  const position = bound.kind === 'column' ? layout.get(bound.id) : undefined;
  if (position === undefined) throw new Error(`The plan does not supply ${describeBound(bound)}`);
  return (frame) => frame.column(position);
}

/** The value of an expression that uses no column. */
export function evaluateConstant(bound: Bound): Literal['value'] {
  if (bound.kind === 'literal') return bound.value;
  const frame = new Frame(0, Infinity, () => {});
  frame.start({ length: 1, columns: [] });
  return cellAt(flat(compile(bound, new Map()))(frame, null), bound.type, 0);
}
