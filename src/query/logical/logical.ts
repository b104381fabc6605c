// Walking and building logical plans.

import type { DataType, Field } from '../../types/data-type.js';
import { childTypes } from '../../types/widening.js';
import { columnsOf, mapChildren, subexpressions } from './bound.js';
import type { Bound, ColumnRef, Definition, Logical, ScanNode, Subquery } from './nodes.js';

/** Whether a type is of that kind, or has a part that is. */
export function holdsKind(type: DataType, kind: DataType['kind']): boolean {
  return type.kind === kind || childTypes(type).some((part) => holdsKind(part, kind));
}

export function inputsOf(node: Logical): readonly Logical[] {
  if (node.kind === 'join') return [node.left, node.right];
  if (node.kind === 'union') return node.inputs.map(({ plan }) => plan);
  return 'input' in node ? [node.input] : [];
}

export function mapInputs(node: Logical, change: (input: Logical, index: number) => Logical): Logical {
  if (node.kind === 'join') return { ...node, left: change(node.left, 0), right: change(node.right, 1) };
  if (node.kind !== 'union') return 'input' in node ? { ...node, input: change(node.input, 0) } : node;
  return { ...node, inputs: node.inputs.map(({ plan, values }, i) => ({ plan: change(plan, i), values })) };
}

/** Changes the expressions of one node. An aggregate call must stay one. */
export function mapExpressions(node: Logical, change: (bound: Bound) => Bound): Logical {
  const each = <T extends { readonly value: Bound }>(items: readonly T[]): T[] =>
    items.map((item) => ({ ...item, value: change(item.value) }));
  switch (node.kind) {
    case 'compute':
      return { ...node, definitions: each(node.definitions) };
    case 'aggregate': {
      const changed = { ...node, keys: each(node.keys), results: each(node.results) };
      const { streaming } = node;
      if (streaming?.kind !== 'window' || !streaming.time) return changed;
      return { ...changed, streaming: { ...streaming, time: change(streaming.time) } };
    }
    case 'unpivot':
      return { ...node, sources: each(node.sources) };
    case 'sort':
      return { ...node, order: each(node.order) };
    case 'filter':
    case 'join':
      return node.condition ? { ...node, condition: change(node.condition) } : node;
    default:
      return node;
  }
}

/** Changes each scan of a plan, those in subqueries too. */
export function mapScans(root: Logical, change: (scan: ScanNode) => Logical): Logical {
  const inBound = (bound: Bound): Bound => {
    const node = mapChildren(bound, inBound);
    return node.kind === 'subquery' ? { ...node, plan: inPlan(node.plan) } : node;
  };
  const inPlan = (node: Logical): Logical => {
    if (node.kind === 'scan') return change(node);
    const changed = mapInputs(node, inPlan);
    return subqueriesOf(node).length > 0 ? mapExpressions(changed, inBound) : changed;
  };
  return inPlan(root);
}

export function expressionsOf(node: Logical): Bound[] {
  const found: Bound[] = [];
  mapExpressions(node, (bound) => {
    found.push(bound);
    return bound;
  });
  return found;
}

export function subqueriesOf(node: Logical): Subquery[] {
  return subexpressions(expressionsOf(node)).filter((bound) => bound.kind === 'subquery');
}

/** As `planNodes`, with the nodes of subqueries too. */
export function queryNodes(root: Logical): Logical[] {
  const found = [root];
  for (const node of found)
    for (const next of [...inputsOf(node), ...subqueriesOf(node).map(({ plan }) => plan)]) found.push(next);
  return found;
}

export function planNodes(root: Logical): Logical[] {
  const found = [root];
  for (const node of found) for (const input of inputsOf(node)) found.push(input);
  return found;
}

/** The columns that a node makes, as opposed to passing on. */
export function madeBy(node: Logical): readonly ColumnRef[] {
  if (node.kind === 'compute') return node.definitions.map(({ column }) => column);
  if (node.kind === 'pivot') return [...node.keys.map(({ column }) => column), ...node.columns];
  if (node.kind !== 'aggregate') return 'columns' in node ? node.columns : [];
  const edges = node.streaming?.kind === 'window' ? node.streaming.columns : [];
  const made = [...edges, ...[...node.keys, ...node.results].map(({ column }) => column)];
  return node.grouping ? [...made, node.grouping.id] : made;
}

/** The ids of the columns made anywhere in a plan: enough to tell which side of a join a column is from. */
export function idsIn(root: Logical): Set<number> {
  return new Set(planNodes(root).flatMap((node) => madeBy(node).map(({ id }) => id)));
}

export function compute(input: Logical, definitions: readonly Definition[]): Logical {
  if (definitions.length === 0) return input;
  if (input.kind !== 'compute') return { kind: 'compute', input, definitions };
  return { ...input, definitions: [...input.definitions, ...definitions] };
}

/** Hands out the columns of one query. */
export class ColumnMaker {
  constructor(public nextId: number = 1) {}

  make(name: string, { type, nullable }: Pick<Field, 'type' | 'nullable'>): ColumnRef {
    return { kind: 'column', id: this.nextId++, name, type, nullable };
  }

  define<B extends Bound>(name: string, value: B): Definition<B> {
    return { column: this.make(name, value), value };
  }
}

/** The definitions that `wanted` depend on, in order. */
export function liveDefinitions(definitions: readonly Definition[], wanted: readonly ColumnRef[]): Definition[] {
  const needed = new Set(wanted.map(({ id }) => id));
  const live: Definition[] = [];
  for (const definition of definitions.toReversed()) {
    if (!needed.has(definition.column.id)) continue;
    live.push(definition);
    for (const { id } of columnsOf([definition.value])) needed.add(id);
  }
  return live.reverse();
}
