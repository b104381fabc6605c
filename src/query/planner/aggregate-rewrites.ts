// Grouping sets and DISTINCT aggregates, in terms of plain aggregation.

import { INT, LONG } from '../../types/data-type.js';
import { narrowLong } from '../../types/longs.js';
import { compare } from '../functions/comparison.js';
import { caseWhen } from '../functions/logic.js';
import { isRepeatable } from '../functions/properties.js';
import { aggregateCall, allOf, describeBound, emptyResult, literal } from '../logical/bound.js';
import { type ColumnMaker, compute } from '../logical/logical.js';
import type { AggregateCall, AggregateNode, Bound, ColumnRef, Definition, Logical } from '../logical/nodes.js';
import { Signatures } from '../logical/signatures.js';

/** An argument that is computed only for the rows that the aggregate's FILTER lets through. */
export function guarded(arg: Bound, filter: Bound | undefined): Bound {
  return filter && arg.kind === 'call' ? caseWhen([filter, arg]) : arg;
}

const nullOf = ({ type }: Bound): Bound => literal(null, type);
const optional = (maker: ColumnMaker, value: Bound): ColumnRef =>
  maker.make(describeBound(value), { ...value, nullable: true });

/** Each row is read once and aggregated once for each set, with null for the keys that the set leaves out. */
export function expandSets(
  node: AggregateNode,
  { sets, id }: NonNullable<AggregateNode['grouping']>,
  maker: ColumnMaker,
): Logical {
  if (node.keys.length === 0 && sets.length === 1)
    return compute({ ...node, grouping: undefined }, [{ column: id, value: literal(0, LONG) }]);
  const sources = node.keys.map(({ column, value }) => maker.define(column.name, value));
  const masks = sets.map((set) => sources.reduce((bits, _, key) => bits * 2n + BigInt(!set.includes(key)), 0n));
  const outputs = [...node.keys.map(({ column }) => column), id];
  // A set that is listed twice gives its rows twice.
  if (new Set(masks).size < masks.length) outputs.push(maker.make('set', { type: INT, nullable: false }));
  const variants = sets.map((set, i) => {
    const keys = sources.map(({ column }, key) => (set.includes(key) ? column : nullOf(column)));
    return [...keys, literal(narrowLong(masks[i]), LONG), literal(i, INT)].slice(0, outputs.length);
  });
  const keys = outputs.map((column) => ({ column, value: maker.make(column.name, column) }));
  const input = {
    kind: 'expand',
    input: compute(node.input, sources),
    columns: keys.map(({ value }) => value),
    variants,
  } as const;
  return { kind: 'aggregate', input, keys, results: node.results };
}

/** The arguments, then the filter, of some DISTINCT aggregates. */
interface DistinctGroup {
  readonly index: number;
  readonly values: readonly Bound[];
  readonly columns: readonly ColumnRef[];
}

/**
 * The first level groups by the keys and the DISTINCT arguments, which leaves each once, and the second aggregates
 * those. Aggregates of different arguments each get their own copy of a row; so do the plain ones, as copy 0.
 */
export function splitDistinct(node: AggregateNode, maker: ColumnMaker): Logical {
  const signatures = new Signatures();
  const groups = new Map<string, DistinctGroup>();
  const groupOf = ({ args, filter }: AggregateCall): DistinctGroup => {
    const values = [...args.map((arg) => guarded(arg, filter)), ...(filter ? [filter] : [])];
    const signature = values.map((value) => signatures.of(value)).join();
    const group = groups.get(signature) ?? {
      index: groups.size + 1,
      values,
      columns: values.map((value) => optional(maker, value)),
    };
    groups.set(signature, group);
    return group;
  };
  const plain = node.results.filter(({ value }) => !value.distinct);
  for (const { value } of node.results) if (value.distinct) groupOf(value);
  const copy = maker.make('copy', { type: INT, nullable: false });
  const { input, keys: distinctKeys } = copies(node.input, [...groups.values()], plain.length > 0, copy, maker);
  const needsCopies = groups.size > 1 || plain.length > 0;
  const isCopy = (column: Bound, index: number): Bound[] =>
    needsCopies ? [compare('=', column, literal(index, INT))] : [];
  const copyIn = distinctKeys[distinctKeys.length - 1].value;

  const keys = node.keys.map(({ column, value }) => maker.define(column.name, value));
  const partials = plain.map(({ column, value }) => {
    const filter = allOf([...isCopy(copyIn, 0), ...(value.filter ? [value.filter] : [])]);
    return maker.define(column.name, { ...value, filter });
  });
  const afterwards: Definition[] = [];
  const rows = maker.define('rows', aggregateCall('count', [], LONG));
  let plainSeen = 0;
  const results = node.results.map(({ column, value }): Definition<AggregateCall> => {
    if (value.distinct) {
      const { index, columns } = groupOf(value);
      const filter = allOf([...isCopy(copy, index), ...columns.slice(value.args.length)]);
      return { column, value: { ...value, distinct: false, args: columns.slice(0, value.args.length), filter } };
    }
    const whole = aggregateCall('first', [partials[plainSeen++].column], value.type, {
      filter: allOf(isCopy(copy, 0)),
    });
    if (keys.length > 0) return { column, value: whole };
    // With no keys and no rows, the first level gives nothing to take the value from.
    const definition = maker.define(column.name, whole);
    afterwards.push({
      column,
      value: caseWhen([compare('=', rows.column, literal(0, LONG)), emptyResult(value), definition.column]),
    });
    return definition;
  });
  const first: Logical = { kind: 'aggregate', input, keys: [...keys, ...distinctKeys], results: partials };
  const outerKeys = node.keys.map(({ column }, i) => ({ column, value: keys[i].column }));
  return compute({ kind: 'aggregate', input: first, keys: outerKeys, results: [...results, rows] }, afterwards);
}

/** The input of the first level, and its keys beyond those of the query. With copies, the last is the copy's number. */
function copies(
  input: Logical,
  groups: readonly DistinctGroup[],
  hasPlain: boolean,
  copy: ColumnRef,
  maker: ColumnMaker,
): { input: Logical; keys: Definition[] } {
  const own = groups.map(({ values, columns }) => columns.map((column, i) => ({ column, value: values[i] })));
  if (groups.length === 1 && !hasPlain) return { input, keys: own[0] };
  const keys = [...own.flat().map(({ column }) => column), copy].map((column) => ({
    column,
    value: maker.make(column.name, column),
  }));
  const variants = [...(hasPlain ? [0] : []), ...groups.map(({ index }) => index)].map((index) => [
    ...groups.flatMap((group) => (group.index === index ? group.values : group.values.map(nullOf))),
    literal(index, INT),
  ]);
  return { input: { kind: 'expand', input, columns: keys.map(({ value }) => value), variants }, keys };
}

/** These rewrites repeat filters, and keys for each copy of a row. Any that cannot bear that is computed beforehand. */
export function computingOnce(node: AggregateNode, maker: ColumnMaker): AggregateNode | undefined {
  const definitions: Definition[] = [];
  const once = (value: Bound): Bound => {
    if (isRepeatable(value)) return value;
    definitions.push(maker.define(describeBound(value), value));
    return definitions[definitions.length - 1].column;
  };
  const keys = node.keys.map(({ column, value }) => ({ column, value: once(value) }));
  const results = node.results.map(({ column, value }) => ({
    column,
    value: { ...value, filter: value.filter && once(value.filter) },
  }));
  return definitions.length > 0 ? { ...node, input: compute(node.input, definitions), keys, results } : undefined;
}
