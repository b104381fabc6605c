// DISTINCT that keeps further columns of each key's first row. They travel as one value, the row's bytes: a state for
// each column would make a wide table slow and heavy.

import { aggregateColumns } from '../../operators/columns/aggregate.js';
import { pipe, shuffle } from '../../runtime/plan.js';
import { RowDecoder } from '../../shuffle/codecs/row-decoder.js';
import { RowEncoder } from '../../shuffle/codecs/row-encoder.js';
import { STRING } from '../../types/data-type.js';
import type { TextVector } from '../../vectors/vector.js';
import { textVector, vectorKind } from '../../vectors/vector.js';
import type { Step } from '../functions/evaluate/steps.js';
import { aggregateCall, listed, literal } from '../logical/bound.js';
import type { AggregateNode, ColumnRef } from '../logical/nodes.js';
import { aggregatorOf } from './aggregators.js';
import type { InputPlanner, PhysicalNode } from './physical.js';

function pack(keyCount: number): Step {
  return async function* (batches) {
    const encoder = new RowEncoder('payload');
    for await (const { columns, length } of batches) {
      const { bytes, starts, ends } = encoder.encode(columns.slice(keyCount), length);
      yield { length, columns: [...columns.slice(0, keyCount), textVector(bytes, starts, ends)] };
    }
  };
}

function unpack(packed: readonly ColumnRef[]): Step {
  return async function* (batches) {
    const decoder = new RowDecoder(packed.map(({ type }) => vectorKind(type)));
    for await (const { columns, length } of batches) {
      yield { length, columns: [...columns.slice(0, -1), ...decoder.decode(columns.at(-1) as TextVector, length)] };
    }
  };
}

/** For an aggregation whose results are all `first` of one argument. */
export function planFirstRows(planner: InputPlanner, { input: source, keys, results }: AggregateNode): PhysicalNode {
  const keyValues = keys.map(({ value }) => value);
  const input = planner.values(source, [...keyValues, ...results.map(({ value }) => value.args[0])]);
  const aggregator = aggregatorOf(aggregateCall('first', [literal(null, STRING)], STRING));
  const exchange = aggregateColumns({
    keys: keyValues.map(({ type }) => type),
    aggregates: [{ aggregator, inputs: [keys.length] }],
  });
  const packed = results.map(({ column }) => column);
  return {
    plan: pipe(shuffle([pipe(input.plan, pack(keys.length))], exchange), unpack(packed)),
    columns: [...keys.map(({ column }) => column), ...packed],
    inputs: [input],
    label: () => `First row by ${listed(keyValues)}`,
  };
}
