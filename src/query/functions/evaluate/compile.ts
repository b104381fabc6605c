import type { Cell } from '../../../types/entry.js';
import { cellAt, vectorOfCells } from '../../../vectors/cells.js';
import type { EncodedVector } from '../../../vectors/encoded.js';
import { constantVector } from '../../../vectors/encoded.js';
import { describeBound } from '../../logical/bound.js';
import type { Bound, Call, Literal } from '../../logical/nodes.js';
import { isShared } from '../internal.js';
import { compilerOf } from '../registry.js';
import { Frame } from './frame.js';
import { type Evaluator, flat } from './kernels.js';

/** The position in a batch of each column, by id. */
export type Layout = ReadonlyMap<number, number>;

export function layoutOf(columns: readonly { readonly id: number }[]): Map<number, number> {
  return new Map(columns.map(({ id }, position) => [id, position]));
}

/** The operands of the `let` calls around an expression, by slot. */
type SharedOperands = ReadonlyMap<Cell, Evaluator>;

const NONE_SHARED: SharedOperands = new Map();

/** The evaluator owns its buffers, so each run of an operator compiles its own. */
export function compile(bound: Bound, layout: Layout, shared: SharedOperands = NONE_SHARED): Evaluator {
  if (bound.kind === 'literal') {
    const constant = constantVector(vectorOfCells([bound.value], bound.type));
    return () => constant;
  }
  if (bound.kind === 'call') {
    if (bound.name === 'let') return compileLet(bound, layout, shared);
    if (isShared(bound)) return shared.get((bound.args[0] as Literal).value) as Evaluator;
    const args = bound.args.map((arg) => compile(arg, layout, shared));
    return compilerOf(bound)(bound, args);
  }
  const position = bound.kind === 'column' ? layout.get(bound.id) : undefined;
  if (position === undefined) throw new Error(`The plan does not supply ${describeBound(bound)}`);
  return (frame) => frame.column(position);
}

function compileLet({ args: [slot, operand, body] }: Call, layout: Layout, shared: SharedOperands): Evaluator {
  let value: EncodedVector;
  const evaluateOperand = compile(operand, layout, shared);
  const evaluateBody = compile(body, layout, new Map([...shared, [(slot as Literal).value, () => value]]));
  return (frame, skip) => {
    value = evaluateOperand(frame, skip);
    return evaluateBody(frame, skip);
  };
}

/** The value of an expression that uses no column. */
export function evaluateConstant(bound: Bound): Literal['value'] {
  if (bound.kind === 'literal') return bound.value;
  const frame = new Frame(Infinity, () => {});
  frame.start({ length: 1, columns: [] });
  return cellAt(flat(compile(bound, new Map()))(frame, null), bound.type, 0);
}
