// Makes a column of each `rand` call. The nth row gets the nth number of its seed, so a table has the same numbers
// each time that it is used, whatever the threads and the budget. Rows that come in no order are put in one first.

import { LONG } from '../../types/data-type.js';
import type { Whole } from '../../types/longs.js';
import { canThrow, isVolatile, isVolatileCall } from '../functions/properties.js';
import { columnsOf, conjunctsOf, describeBound, rewrite } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import { expressionsOf, mapExpressions, mapInputs, planNodes } from '../logical/logical.js';
import type { Bound, ColumnRef, Literal, Logical, SortNode } from '../logical/nodes.js';
import { filterBy } from './filters.js';

/** A plan, and columns that tell its rows apart. With none, the rows come in a fixed order as they are. */
interface Identified {
  readonly plan: Logical;
  readonly keys: readonly ColumnRef[];
}

const ascending = (keys: readonly ColumnRef[]): SortNode['order'] =>
  keys.map((value) => ({ value, descending: false, nullsFirst: true }));

function inFixedOrder(node: Logical, maker: ColumnMaker): Logical {
  const { plan, keys } = identify(node, maker);
  return keys.length === 0 ? plan : { kind: 'sort', input: plan, order: ascending(keys) };
}

/** As `identify`, but always with keys, since a join does not keep the order of its sides. */
function numbered(node: Logical, maker: ColumnMaker): Identified {
  const { plan, keys } = identify(node, maker);
  if (keys.length > 0) return { plan, keys };
  const columns = [maker.make('row', { type: LONG, nullable: true })];
  return { plan: { kind: 'sequence', input: plan, columns, seeds: [null] }, keys: columns };
}

function identify(node: Logical, maker: ColumnMaker): Identified {
  switch (node.kind) {
    case 'compute':
    case 'filter': {
      const { plan, keys } = identify(node.input, maker);
      return { plan: { ...node, input: plan }, keys };
    }
    case 'sort': {
      const { plan, keys } = identify(node.input, maker);
      return { plan: { ...node, input: plan, order: [...node.order, ...ascending(keys)] }, keys: [] };
    }
    case 'limit':
    case 'union':
      return { plan: mapInputs(node, (input) => inFixedOrder(input, maker)), keys: [] };
    case 'aggregate': {
      const keys = [...node.keys.map(({ column }) => column), ...(node.grouping ? [node.grouping.id] : [])];
      return { plan: node, keys: node.streaming ? [] : keys };
    }
    case 'pivot':
      return { plan: node, keys: node.keys.map(({ column }) => column) };
    case 'join': {
      const left = numbered(node.left, maker);
      const right =
        node.type === 'semi' || node.type === 'anti' ? { plan: node.right, keys: [] } : numbered(node.right, maker);
      return { plan: { ...node, left: left.plan, right: right.plan }, keys: [...left.keys, ...right.keys] };
    }
    default:
      return { plan: node, keys: [] };
  }
}

/** For a node with one input. */
function drawBelow(node: Logical, maker: ColumnMaker): Logical {
  const columns = new Map<Whole, ColumnRef>();
  const columnFor = (site: Bound): ColumnRef | undefined => {
    if (site.kind !== 'call' || !isVolatileCall(site)) return undefined;
    const seed = (site.args[0] as Literal).value as Whole;
    if (!columns.has(seed)) columns.set(seed, maker.make(describeBound(site), site));
    return columns.get(seed);
  };
  const changed = mapExpressions(node, (bound) => rewrite(bound, columnFor));
  return mapInputs(changed, (input) => ({
    kind: 'sequence',
    input: inFixedOrder(input, maker),
    columns: [...columns.values()],
    seeds: [...columns.keys()],
  }));
}

/** Numbers are drawn for the rows that pass the conditions before them. No filter can move below the drawing later. */
function drawForFilter(input: Logical, condition: Bound, maker: ColumnMaker): Logical {
  const conditions = conjunctsOf(condition);
  const first = conditions.findIndex(isVolatile);
  // Wherever they stand, the keys of a join must reach it.
  const hasJoin = planNodes(input).some(({ kind }) => kind === 'join');
  const isEarly = (each: Bound, i: number): boolean =>
    i < first || (hasJoin && !isVolatile(each) && (!canThrow(each) || joinsColumns(each)));
  return drawBelow(
    filterBy(
      filterBy(input, conditions.filter(isEarly)),
      conditions.filter((each, i) => !isEarly(each, i)),
    ),
    maker,
  );
}

const joinsColumns = (condition: Bound): boolean =>
  condition.kind === 'call' && condition.name === '=' && condition.args.every((arg) => columnsOf([arg]).length > 0);

export function drawRandomColumns(plan: Logical, maker: ColumnMaker): Logical {
  const node = mapInputs(plan, (input) => drawRandomColumns(input, maker));
  if (!expressionsOf(node).some(isVolatile)) return node;
  if (node.kind === 'filter') return drawForFilter(node.input, node.condition, maker);
  if (node.kind !== 'join') return drawBelow(node, maker);
  return node.type === 'inner' && node.condition
    ? drawForFilter({ ...node, condition: undefined }, node.condition, maker)
    : node;
}
