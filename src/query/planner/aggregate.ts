import { aggregateColumns } from '../../operators/columns/aggregate.js';
import { gather, pipe, shuffle } from '../../runtime/plan.js';
import { STRING } from '../../types/data-type.js';
import { aggregate } from '../analyzer/aggregates.js';
import { layoutOf } from '../functions/evaluate/compile.js';
import { listed } from '../logical/bound.js';
import type { AggregateCall, AggregateNode, Bound, ColumnRef, Definition, SpreadNode } from '../logical/nodes.js';
import { Signatures } from '../logical/signatures.js';
import { textFrom, textOf } from '../optimizer/verbatim.js';
import { expandSets, guarded, splitDistinct } from './aggregate-rewrites.js';
import { aggregatorOf } from './aggregators.js';
import { entryCollector, layOut } from './pivot.js';
import type { PhysicalNode, Planner } from './planner.js';

export function planAggregate(planner: Planner, whole: AggregateNode, wanted: readonly ColumnRef[]): PhysicalNode {
  const texts = whole.picksRows ? [...whole.keys, ...whole.results].map(firstText) : [];
  const isWanted = layoutOf(wanted);
  const node = { ...whole, results: [...whole.results, ...texts].filter(({ column }) => isWanted.has(column.id)) };
  if (node.grouping) return planner.stage(expandSets(node, node.grouping, planner.maker), wanted);
  if (node.results.some(({ value }) => value.distinct))
    return planner.stage(splitDistinct(node, planner.maker), wanted);
  return hashAggregate(planner, node);
}

/** Of the rows that DISTINCT takes for one, the first gives the spelling. */
function firstText({ column, value }: Definition): Definition<AggregateCall> {
  return { column: textOf(column), value: aggregate('first', [textFrom(value)], STRING) };
}

/** Every aggregation comes down to this: one with no grouping sets and no DISTINCT. */
function hashAggregate(planner: Planner, { input: source, keys, results, streaming }: AggregateNode): PhysicalNode {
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
  const positionsRead = streaming?.reads.map(positionOf) ?? [];
  const input = planner.values(source, values);
  const aggregation = { keys: keys.map(({ value }) => value.type), aggregates };
  const by = (): string => (keys.length > 0 ? ` by ${listed(values.slice(0, keys.length))}` : '');
  return {
    plan: streaming
      ? pipe(gather(input.plan), streaming.operator(aggregation, positionsRead))
      : shuffle([input.plan], aggregateColumns(aggregation)),
    columns: [...(streaming?.columns ?? []), ...[...keys, ...results].map(({ column }) => column)],
    inputs: [input],
    label: () => `Aggregate [${listed(results.map(({ value }) => value))}]${by()}`,
  };
}

export function planSpread(planner: Planner, node: SpreadNode): PhysicalNode {
  const keys = node.keys.map(({ value }) => value);
  const values = [...keys, node.pivot, ...node.measures];
  const input = planner.values(node.input, values);
  const aggregates = [{ aggregator: entryCollector(node), inputs: [...values.keys()].slice(keys.length) }];
  const collected = shuffle([input.plan], aggregateColumns({ keys: keys.map(({ type }) => type), aggregates }));
  return {
    plan: pipe(collected, layOut(node)),
    columns: [...node.keys.map(({ column }) => column), ...node.columns],
    inputs: [input],
    label: () => `Pivot on ${node.pivot.name} (${node.values.length} values)`,
  };
}
