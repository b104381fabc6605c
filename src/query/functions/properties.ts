// What a rewrite must know of an expression before it moves, repeats or precomputes it.

import { childrenOf, isAggregation, subexpressions } from '../logical/bound.js';
import type { Bound, Call } from '../logical/nodes.js';
import { isShared, isUnlessError } from './internal.js';
import { definitionOf } from './registry.js';

const calls = (bound: Bound): Call[] => subexpressions([bound]).filter((node) => node.kind === 'call');

export const isVolatileCall = (node: Bound): boolean => node.kind === 'call' && definitionOf(node)?.volatile === true;

/** Whether it may give another result for the same row. */
export const isVolatile = (bound: Bound): boolean => calls(bound).some(isVolatileCall);

/** Whether evaluating it twice for a row would go unnoticed. A user's function may count its calls, or draw lots. */
export const isRepeatable = (bound: Bound): boolean => !calls(bound).some((node) => node.user || isVolatileCall(node));

/** Whether some row could make it raise an error. */
export function canThrow(bound: Bound): boolean {
  if (bound.kind === 'call') {
    if (isUnlessError(bound)) return false;
    const { canThrow: throws = true } = definitionOf(bound) ?? {};
    if (typeof throws === 'function' ? throws(bound) : throws) return true;
  }
  return childrenOf(bound).some(canThrow);
}

/** Whether it can be computed while planning. */
export function isConstant(bound: Bound): boolean {
  if (bound.kind !== 'call') return bound.kind === 'literal';
  return (
    !bound.user && !isVolatileCall(bound) && !isAggregation(bound) && !isShared(bound) && bound.args.every(isConstant)
  );
}
