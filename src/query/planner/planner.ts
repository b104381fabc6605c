// From a logical plan to one that runs. Each step is asked for some columns, and asks its inputs for no more than it needs.

import { sortColumns } from '../../operators/columns/sort.js';
import { concat, gather, type Plan, pipe, scan, shuffle } from '../../runtime/plan.js';
import { tableSource } from '../../sources/table.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { layoutOf } from '../functions/evaluate/compile.js';
import { expand, limitRows, withProgram } from '../functions/evaluate/steps.js';
import { columnsOf, describeBound, listed } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import { liveDefinitions } from '../logical/logical.js';
import type {
  Bound,
  ColumnRef,
  ComputeNode,
  ExpandNode,
  Logical,
  ScanNode,
  SortNode,
  UnionNode,
} from '../logical/nodes.js';
import { planAggregate } from './aggregate.js';
import { conditionSteps } from './conditions.js';
import { planJoin } from './join.js';
import type { InputPlanner, PhysicalNode, Planned, PlanResources } from './physical.js';
import { planPivot } from './pivot.js';
import { planSequence } from './sequence.js';
import { rangeSource, valuesSource } from './sources.js';
import { planUnpivot } from './unpivot.js';

export class Planner implements InputPlanner {
  constructor(
    readonly maker: ColumnMaker,
    readonly resources: PlanResources,
  ) {}

  values(node: Logical, values: readonly Bound[]): Planned {
    const input = this.stage(node, columnsOf(values));
    const isReady = (value: Bound, i: number): boolean => value.kind === 'column' && value.id === input.columns[i].id;
    if (values.length === input.columns.length && values.every(isReady)) return input;
    return { ...input, plan: withProgram(input.plan, { input: input.columns, instructions: [], outputs: values }) };
  }

  stage(node: Logical, wanted: readonly ColumnRef[]): PhysicalNode {
    switch (node.kind) {
      case 'scan':
        return planScan(node, wanted);
      case 'values': {
        const layout = layoutOf(node.columns);
        const columns = wanted.map(({ id, type }) => ({ index: layout.get(id) ?? -1, type }));
        return leaf(scan(valuesSource(node, columns)), wanted, `Values (${node.rows.length} rows)`);
      }
      case 'range':
        return leaf(scan(rangeSource(node.start, node.step, node.count)), node.columns, `Range (${node.count} rows)`);
      case 'external': {
        const plan = this.resources.externals?.[node.slot];
        if (!plan) throw new Error(`The planner was not given the plan of a ${node.label}`);
        return leaf(plan, node.columns, node.label);
      }
      case 'compute':
        return this.compute(node, wanted);
      case 'filter': {
        const input = this.stage(node.input, columnsOf([...wanted, node.condition]));
        const instructions = conditionSteps(node.condition).map((condition) => ({ condition }));
        const plan = withProgram(input.plan, { input: input.columns, instructions, outputs: wanted });
        return { plan, columns: wanted, inputs: [input], label: () => `Filter ${describeBound(node.condition)}` };
      }
      case 'limit': {
        const input = this.stage(node.input, wanted);
        const label = (): string => `Limit ${node.count}${node.offset > 0 ? ` offset ${node.offset}` : ''}`;
        return { ...input, plan: pipe(gather(input.plan), limitRows(node.offset, node.count)), inputs: [input], label };
      }
      case 'sort':
        return wanted.length === 0 ? this.stage(node.input, wanted) : this.sort(node, wanted);
      case 'union':
        return this.union(node, wanted);
      case 'expand':
        return this.expand(node, wanted);
      case 'aggregate':
        return planAggregate(this, node, wanted);
      case 'pivot':
        return planPivot(this, node);
      case 'unpivot':
        return planUnpivot(this, node);
      case 'sequence':
        return planSequence(this, node, wanted);
      case 'join':
        return planJoin(this, node, wanted);
    }
  }

  private compute(node: ComputeNode, wanted: readonly ColumnRef[]): PhysicalNode {
    const live = liveDefinitions(node.definitions, wanted);
    const made = layoutOf(live.map(({ column }) => column));
    const used = columnsOf([...wanted, ...live.map(({ value }) => value)]);
    const input = this.stage(
      node.input,
      used.filter(({ id }) => !made.has(id)),
    );
    if (live.length === 0) return input;
    const label = (): string => `Compute ${listed(live.map(({ value }) => value))}`;
    const plan = withProgram(input.plan, { input: input.columns, instructions: live, outputs: wanted });
    return { plan, columns: wanted, inputs: [input], label };
  }

  private sort({ input: source, order, limit: count }: SortNode, wanted: readonly ColumnRef[]): PhysicalNode {
    const values: Bound[] = [...wanted];
    const layout = layoutOf(wanted);
    const positionOf = (key: Bound): number =>
      (key.kind === 'column' ? layout.get(key.id) : undefined) ?? values.push(key) - 1;
    const columns = order.map(({ value, descending, nullsFirst }) => ({
      column: positionOf(value),
      descending,
      nullsFirst,
    }));
    const input = this.values(source, values);
    const exchange = sortColumns({
      types: values.map(({ type }) => type),
      order: columns,
      output: [...wanted.keys()],
      limit: count,
    });
    const keys = (): string =>
      order.map(({ value, descending }) => describeBound(value) + (descending ? ' DESC' : '')).join(', ');
    const label = (): string => `${count === undefined ? 'Sort' : `Top ${count}`} by ${keys()}`;
    return { plan: shuffle([input.plan], exchange), columns: wanted, inputs: [input], label };
  }

  private union(node: UnionNode, wanted: readonly ColumnRef[]): PhysicalNode {
    const layout = layoutOf(node.columns);
    const positions = wanted.map(({ id }) => layout.get(id) ?? -1);
    const inputs = node.inputs.map(({ plan, values }) =>
      this.values(
        plan,
        positions.map((i) => values[i]),
      ),
    );
    if (inputs.length === 1) return { ...inputs[0], columns: wanted };
    return { plan: concat(inputs.map(({ plan }) => plan)), columns: wanted, inputs, label: () => 'Union' };
  }

  private expand(node: ExpandNode, wanted: readonly ColumnRef[]): PhysicalNode {
    const layout = layoutOf(node.columns);
    const variants = node.variants.map((values) =>
      wanted.map((column) => values[layout.get(column.id) ?? -1] ?? column),
    );
    const input = this.stage(node.input, columnsOf(variants.flat()));
    const plan = pipe(input.plan, expand(input.columns, variants));
    return { plan, columns: wanted, inputs: [input], label: () => `Expand each row to ${variants.length}` };
  }
}

function leaf(plan: Plan<ColumnBatch>, columns: readonly ColumnRef[], label: string): PhysicalNode {
  return { plan, columns, inputs: [], label: () => label };
}

function planScan({ layout, columns, requests }: ScanNode, wanted: readonly ColumnRef[]): PhysicalNode {
  const positions = layoutOf(columns);
  const reads = wanted.map(({ id }) => requests[positions.get(id) ?? -1]);
  const label = (): string => {
    const indexes = [...new Set(reads.map(({ index }) => index))].sort((a, b) => a - b);
    return `Scan ${layout.format} [${indexes.map((index) => layout.fields[index].name).join(', ')}]`;
  };
  return { plan: scan(tableSource(layout, reads)), columns: wanted, inputs: [], label };
}
