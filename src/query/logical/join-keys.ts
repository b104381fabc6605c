import { columnsOf } from './bound.js';
import type { Bound, ColumnRef } from './nodes.js';

export interface JoinKey {
  /** The left side's expression, then the right's. */
  readonly sides: readonly Bound[];
  readonly nullSafe: boolean;
}

/** A condition that equates something of each side, as a key to match by. */
export function joinKeyOf(condition: Bound, isLeft: (column: ColumnRef) => boolean): JoinKey | undefined {
  if (condition.kind !== 'call' || (condition.name !== '=' && condition.name !== '<=>')) return undefined;
  const [a, b] = condition.args.map((arg) => [...new Set(columnsOf([arg]).map(isLeft))]);
  if (a.length !== 1 || b.length !== 1 || a[0] === b[0]) return undefined;
  return { sides: a[0] ? condition.args : condition.args.toReversed(), nullSafe: condition.name === '<=>' };
}
