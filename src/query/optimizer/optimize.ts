import { SpillwayError } from '../../base/errors.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import { isConstant } from '../functions/properties.js';
import { literal, mapChildren } from '../logical/bound.js';
import { compute, inputsOf, mapExpressions, mapInputs } from '../logical/logical.js';
import type { Bound, Logical } from '../logical/nodes.js';
import { pushFilters } from './filters.js';
import { orderJoins } from './join-order.js';

/** Planning recurses once for each step, and so does asking the running plan for a batch. */
const MAX_DEPTH = 500;

export function checkDepth(root: Logical): void {
  let level = [root];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) throw new SpillwayError('LIMIT_EXCEEDED', `The query is more than ${MAX_DEPTH} steps deep.`);
    level = level.flatMap(inputsOf);
  }
}

function fold(bound: Bound): Bound {
  const node = mapChildren(bound, fold);
  if (node.kind !== 'call' || node.args.some(({ kind }) => kind !== 'literal') || !isConstant(node)) return node;
  try {
    return literal(evaluateConstant(node), node.type);
  } catch (error) {
    // It is an error only if some row comes to need the value.
    if (error instanceof SpillwayError) return node;
    throw error;
  }
}

function foldConstants(node: Logical): Logical {
  return mapExpressions(mapInputs(node, foldConstants), fold);
}

/** A limit goes beneath what is computed for each row, and makes a top-k of a sort. */
function pushLimits(node: Logical): Logical {
  if (node.kind !== 'limit') return mapInputs(node, pushLimits);
  const { input, offset, count } = node;
  if (input.kind === 'compute') return compute(pushLimits({ ...node, input: input.input }), input.definitions);
  if (input.kind !== 'sort' || count === Infinity || count === 0) return mapInputs(node, pushLimits);
  return { ...node, input: mapInputs({ ...input, limit: offset + count }, pushLimits) };
}

/** Takes a plan that has no subqueries left. */
export function optimize(root: Logical): Logical {
  return pushLimits(orderJoins(pushFilters(foldConstants(root))));
}
