import { aggregateColumns } from '../../operators/columns/aggregate.js';
import { gather, pipe, shuffle } from '../../runtime/plan.js';
import { layoutOf } from '../functions/evaluate/compile.js';
import { listed } from '../logical/bound.js';
import type { AggregateNode, Bound, ColumnRef } from '../logical/nodes.js';
import { Signatures } from '../logical/signatures.js';
import { computingOnce, expandSets, guarded, splitDistinct } from './aggregate-rewrites.js';
import { aggregatorOf } from './aggregators.js';
import { planFirstRows } from './first-rows.js';
import type { InputPlanner, PhysicalNode } from './physical.js';
import { streamingOperator } from './streaming.js';

/** Packing costs something for every row, and a state only for each key's first. */
const MIN_PACKED = 32;

export function planAggregate(planner: InputPlanner, whole: AggregateNode, wanted: readonly ColumnRef[]): PhysicalNode {
  const isWanted = layoutOf(wanted);
  const node = { ...whole, results: whole.results.filter(({ column }) => isWanted.has(column.id)) };
  const computed = computingOnce(node, planner.maker);
  if (computed) return planner.stage(computed, wanted);
  if (node.grouping) return planner.stage(expandSets(node, node.grouping, planner.maker), wanted);
  if (node.results.some(({ value }) => value.distinct))
    return planner.stage(splitDistinct(node, planner.maker), wanted);
  return node.picksRows && node.results.length >= MIN_PACKED
    ? planFirstRows(planner, node)
    : hashAggregate(planner, node);
}

/** Every aggregation comes down to this: one with no grouping sets and no DISTINCT. */
function hashAggregate(
  planner: InputPlanner,
  { input: source, keys, results, streaming }: AggregateNode,
): PhysicalNode {
  const signatures = new Signatures();
  const values: Bound[] = keys.map(({ value }) => value);
  const positions = new Map(values.map((value, position) => [signatures.of(value), position]));
  const positionOf = (value: Bound): number => {
    const position = positions.get(signatures.of(value)) ?? values.push(value) - 1;
    positions.set(signatures.of(value), position);
    return position;
  };
  const aggregates = results.map(({ value: call }) => ({
    aggregator: aggregatorOf(call),
    inputs: call.args.map((arg) => positionOf(guarded(arg, call.filter))),
    filter: call.filter && positionOf(call.filter),
  }));
  const window = streaming?.kind === 'window' ? streaming : undefined;
  const time = window?.time && positionOf(window.time);
  const input = planner.values(source, values);
  const aggregation = { keys: keys.map(({ value }) => value.type), aggregates };
  const by = (): string => (keys.length > 0 ? ` by ${listed(values.slice(0, keys.length))}` : '');
  return {
    plan: streaming
      ? pipe(gather(input.plan), streamingOperator(streaming, aggregation, time, planner.resources))
      : shuffle([input.plan], aggregateColumns(aggregation)),
    columns: [...(window?.columns ?? []), ...[...keys, ...results].map(({ column }) => column)],
    inputs: [input],
    label: () => `Aggregate [${listed(results.map(({ value }) => value))}]${by()}`,
  };
}
