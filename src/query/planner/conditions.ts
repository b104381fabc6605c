// AND goes on to its next operand after a null. But conditions that filters and joins have gathered may have been
// written as steps, of which the earlier were there to keep such rows from the later.

import { BOOLEAN } from '../../types/data-type.js';
import { coalesce } from '../functions/logic.js';
import { canThrow } from '../functions/properties.js';
import { allOf, call, conjunctsOf, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';

/** Each part that can throw begins a step, unless what comes before it is never null. */
export function conditionSteps(condition: Bound): Bound[] {
  const steps: Bound[][] = [];
  for (const part of conjunctsOf(condition)) {
    const last = steps.at(-1);
    if (last && !(canThrow(part) && last.some(({ nullable }) => nullable))) last.push(part);
    else steps.push([part]);
  }
  return steps.flatMap((parts) => allOf(parts) ?? []);
}

/** A condition that is true for the same rows, and evaluates a step only for those that passed the steps before. */
export function inSteps(condition: Bound): Bound {
  const steps = conditionSteps(condition);
  return steps.length === 1
    ? condition
    : call(
        'and',
        steps.map((step) => coalesce([step, literal(false, BOOLEAN)])),
        BOOLEAN,
      );
}
