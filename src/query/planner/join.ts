import { joinColumns } from '../../operators/columns/join.js';
import { shuffle } from '../../runtime/plan.js';
import { rowTest } from '../functions/evaluate/steps.js';
import { allOf, columnsOf, conjunctsOf, describeBound } from '../logical/bound.js';
import { joinKeyOf } from '../logical/join-keys.js';
import { idsIn } from '../logical/logical.js';
import type { ColumnRef, JoinNode } from '../logical/nodes.js';
import { inSteps } from './conditions.js';
import type { InputPlanner, PhysicalNode } from './physical.js';

export function planJoin(planner: InputPlanner, node: JoinNode, wanted: readonly ColumnRef[]): PhysicalNode {
  const { type, condition } = node;
  const leftIds = idsIn(node.left);
  const isLeft = ({ id }: ColumnRef): boolean => leftIds.has(id);
  const conditions = condition ? conjunctsOf(condition) : [];
  const keys = conditions.flatMap((each) => joinKeyOf(each, isLeft) ?? []);
  const rest = allOf(conditions.filter((each) => !joinKeyOf(each, isLeft)));
  const carried = columnsOf(rest ? [...wanted, rest] : wanted);
  const [left, right] = [carried.filter(isLeft), carried.filter((column) => !isLeft(column))];
  const inputs = [
    planner.values(node.left, [...left, ...keys.map(({ sides }) => sides[0])]),
    planner.values(node.right, [...right, ...keys.map(({ sides }) => sides[1])]),
  ];
  const exchange = joinColumns({
    type,
    left: left.map((column) => column.type),
    right: right.map((column) => column.type),
    keys: keys.map(({ nullSafe }, i) => ({ left: left.length + i, right: right.length + i, nullSafe })),
    residual: rest && (() => rowTest(inSteps(rest), [...left, ...right])),
  });
  return {
    plan: shuffle(
      inputs.map(({ plan }) => plan),
      exchange,
    ),
    columns: type === 'semi' || type === 'anti' ? left : [...left, ...right],
    inputs,
    label: () =>
      `${keys.length > 0 ? 'Hash' : 'Loop'} join ${type}${condition ? ` on ${describeBound(condition)}` : ''}`,
  };
}
