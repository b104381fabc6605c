// In `FROM a, b, c WHERE a.x = c.x AND b.y = c.y`, joining in the written order would pair all of a with all of b.

import { canThrow, isVolatile } from '../functions/properties.js';
import { allOf, columnsOf, conjunctsOf } from '../logical/bound.js';
import { joinKeyOf } from '../logical/join-keys.js';
import { idsIn, mapInputs } from '../logical/logical.js';
import type { Bound, Logical } from '../logical/nodes.js';

/** A run of inner joins keeps its order, but a table that no key links to those before it waits for one that does. */
export function orderJoins(node: Logical): Logical {
  const plans: Logical[] = [];
  let conditions: Bound[] = [];
  let head = node;
  for (; head.kind === 'join' && head.type === 'inner'; head = head.left) {
    plans.unshift(head.right);
    if (head.condition) conditions = [...conjunctsOf(head.condition), ...conditions];
  }
  if (plans.length < 2) return mapInputs(node, orderJoins);
  const waiting = plans.map((plan) => ({ plan, ids: idsIn(plan) }));
  const joined = idsIn(head);
  const columns = new Map(conditions.map((condition) => [condition, columnsOf([condition])]));
  const isCovered = (condition: Bound, ids: ReadonlySet<number>): boolean =>
    columns.get(condition)?.every(({ id }) => joined.has(id) || ids.has(id)) === true;
  const isKey = (condition: Bound, ids: ReadonlySet<number>): boolean =>
    isCovered(condition, ids) && joinKeyOf(condition, ({ id }) => joined.has(id)) !== undefined;
  let left = orderJoins(head);
  while (waiting.length > 0) {
    const linked = waiting.findIndex(({ ids }) => conditions.some((condition) => isKey(condition, ids)));
    const [{ plan, ids }] = waiting.splice(Math.max(0, linked), 1);
    const isDue = (condition: Bound): boolean =>
      waiting.length === 0 ||
      isKey(condition, ids) ||
      (isCovered(condition, ids) && !canThrow(condition) && !isVolatile(condition));
    left = { kind: 'join', type: 'inner', left, right: orderJoins(plan), condition: allOf(conditions.filter(isDue)) };
    conditions = conditions.filter((condition) => !isDue(condition));
    for (const id of ids) joined.add(id);
  }
  return left;
}
