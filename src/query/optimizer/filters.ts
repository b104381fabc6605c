// Moves each condition as near to the scans as it can go.

import { unlessError } from '../functions/internal.js';
import { canThrow, isRepeatable, isVolatile } from '../functions/properties.js';
import { allOf, columnsOf, conjunctsOf, rewrite } from '../logical/bound.js';
import { compute, holdsKind, idsIn, liveDefinitions, mapInputs } from '../logical/logical.js';
import type { Bound, ComputeNode, Definition, JoinNode, Logical } from '../logical/nodes.js';

/** Those that `canMove`, and those that stay. A condition that can throw does not overtake one that stays. */
function split(conditions: readonly Bound[], canMove: (condition: Bound) => boolean): [Bound[], Bound[]] {
  const [moved, kept]: Bound[][] = [[], []];
  for (const condition of conditions) {
    const moves = canMove(condition) && !isVolatile(condition) && (kept.length === 0 || !canThrow(condition));
    (moves ? moved : kept).push(condition);
  }
  return [moved, kept];
}

export function filterBy(input: Logical, conditions: readonly Bound[]): Logical {
  const condition = allOf(conditions);
  return condition ? { kind: 'filter', input, condition } : input;
}

function substitute(conditions: readonly Bound[], definitions: readonly Definition[]): Bound[] {
  const values = new Map(definitions.map(({ column, value }) => [column.id, value]));
  return conditions.map((condition) =>
    rewrite(condition, (node) => (node.kind === 'column' ? values.get(node.id) : undefined)),
  );
}

export const usesOnly = (bound: Bound, ids: ReadonlySet<number>): boolean =>
  columnsOf([bound]).every(({ id }) => ids.has(id));

export function pushFilters(node: Logical, conditions: readonly Bound[] = []): Logical {
  switch (node.kind) {
    case 'filter':
      return pushFilters(node.input, [...conjunctsOf(node.condition), ...conditions]);
    case 'compute':
      return throughCompute(node, conditions);
    case 'join':
      return throughJoin(node, conditions);
    case 'sort':
      return { ...node, input: pushFilters(node.input, conditions) };
    case 'union':
      return mapInputs(node, (input, side) => {
        const definitions = node.columns.map((column, i) => ({ column, value: node.inputs[side].values[i] }));
        return pushFilters(input, substitute(conditions, definitions));
      });
    case 'aggregate': {
      // A group's key may be 0 where one of its rows has -0, and a condition can tell those apart.
      const plainKeys = node.keys.filter(({ value }) => isRepeatable(value) && !holdsKind(value.type, 'double'));
      const keyIds = new Set(plainKeys.map(({ column }) => column.id));
      const [moved, kept] = split(
        conditions,
        (condition) => keyIds.size > 0 && !node.grouping && usesOnly(condition, keyIds),
      );
      return filterBy({ ...node, input: pushFilters(node.input, substitute(moved, plainKeys)) }, kept);
    }
    default:
      return filterBy(
        mapInputs(node, (input) => pushFilters(input)),
        conditions,
      );
  }
}

/** What the conditions do not need is computed after them, for the rows that pass. */
function throughCompute({ input, definitions }: ComputeNode, conditions: readonly Bound[]): Logical {
  const made = new Set(definitions.map(({ column }) => column.id));
  const [moved, kept] = split(conditions, (condition) => columnsOf([condition]).every(({ id }) => !made.has(id)));
  let plan = pushFilters(input, moved);
  let waiting = definitions;
  let due: Bound[] = [];
  for (const condition of kept) {
    const needed = new Set(liveDefinitions(waiting, columnsOf([condition])));
    if (due.length > 0 && [...needed].some(({ value }) => canThrow(value))) [plan, due] = [filterBy(plan, due), []];
    plan = compute(plan, [...needed]);
    waiting = waiting.filter((definition) => !needed.has(definition));
    due.push(condition);
  }
  return compute(filterBy(plan, due), waiting);
}

function throughJoin(node: JoinNode, conditions: readonly Bound[]): Logical {
  const { type } = node;
  const ids = [idsIn(node.left), idsIn(node.right)];
  const pushed: Bound[][] = [[], []];
  const pushInto = (sides: readonly number[]) => (condition: Bound) => {
    const side = sides.find((each) => usesOnly(condition, ids[each]));
    if (side === undefined || isVolatile(condition)) return true;
    const throws = canThrow(condition);
    // The join may be what keeps a row from raising an error. So a copy that raises none goes ahead, and this one stays.
    if (!throws || isRepeatable(condition)) pushed[side].push(throws ? unlessError(condition) : condition);
    return throws;
  };
  // ON may thin out a side whose unmatched rows are dropped, and WHERE one that is never padded with nulls.
  const onSides = { inner: [0, 1], semi: [0, 1], left: [1], anti: [1], right: [0], full: [] }[type];
  const whereSides = { inner: [0, 1], semi: [0], left: [0], anti: [0], right: [1], full: [] }[type];
  const on = (node.condition ? conjunctsOf(node.condition) : []).filter(pushInto(onSides));
  const [joined, kept] = split(conditions.filter(pushInto(whereSides)), () => type === 'inner');
  const [left, right] = [pushFilters(node.left, pushed[0]), pushFilters(node.right, pushed[1])];
  return filterBy({ ...node, left, right, condition: allOf([...on, ...joined]) }, kept);
}
