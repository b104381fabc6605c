// What a query does with each column of the files that it reads. Inferred types are questioned only where it matters.

import { SpillwayError } from '../../base/errors.js';
import type { ColumnUse } from '../../sources/format.js';
import type { ReadSettings } from '../../sources/options.js';
import type { TableLayout } from '../../sources/table.js';
import { tableColumn } from '../../sources/table.js';
import { isNumeric } from '../../types/data-type.js';
import { childrenOf } from '../logical/bound.js';
import { expressionsOf, mapScans, queryNodes } from '../logical/logical.js';
import type { AggregateCall, Bound, Call, ColumnRef, Definition, Logical, Query } from '../logical/nodes.js';

/** What the result needs: text as it was read, values, or values and their types. */
export type ResultForm = 'text' | 'values' | 'schema';

/** The uses of each table's fields. A layout and its retyped copies share their settings, which so stand for the table. */
export type ColumnUses = Map<ReadSettings, Map<number, ColumnUse>>;

const ORDERING = new Set(['<', '<=', '>', '>=', 'min', 'max', 'greatest', 'least']);
/** These give one of their arguments, or nearly. */
const PASSING = new Set(['coalesce', 'case', 'trim', 'ltrim', 'rtrim', 'first', 'last', 'min', 'max']);
/** These give the same answer for text as for any other type. */
const TYPELESS = new Set(['isnull', 'isnotnull', 'count']);

const isOperation = (bound: Bound): bound is Call | AggregateCall =>
  bound.kind === 'call' || bound.kind === 'aggregate';

function orderedArguments({ name, args }: Call | AggregateCall): readonly Bound[] {
  return ORDERING.has(name) ? args : name === 'min_by' || name === 'max_by' ? args.slice(1) : [];
}

/** Each column that a node makes from others, with the expressions that it may hold. */
function definitionsOf(node: Logical): (readonly [ColumnRef, readonly Bound[]])[] {
  const listed = (definitions: readonly Definition[]) =>
    definitions.map(({ column, value }) => [column, [value]] as const);
  switch (node.kind) {
    case 'compute':
      return listed(node.definitions);
    case 'aggregate':
      return listed([...node.keys, ...node.results]);
    case 'pivot':
      return listed(node.keys);
    case 'union':
      return node.columns.map((column, i) => [column, node.inputs.map(({ values }) => values[i])]);
    case 'expand':
      return node.columns.map((column, i) => [column, node.variants.map((variant) => variant[i])]);
    case 'unpivot':
      return node.columns.map((column, i) => [
        column,
        node.sources.filter(({ target }) => target === i).map(({ value }) => value),
      ]);
    default:
      return [];
  }
}

/** The expressions that a node evaluates whichever of its columns are wanted. */
function requiredBy(node: Logical): readonly Bound[] {
  if (node.kind === 'pivot') return [node.pivot, ...node.measures, ...node.keys.map(({ value }) => value)];
  if (node.kind === 'aggregate') return expressionsOf({ ...node, results: [] });
  return node.kind === 'compute' ? [] : expressionsOf(node);
}

/** The calls that take the least or the greatest of all the values of a file's column. */
function wholeExtremes(node: Logical): AggregateCall[] {
  if (node.kind !== 'aggregate' || node.keys.length > 0 || node.streaming || node.input.kind !== 'scan') return [];
  return node.results
    .map(({ value }) => value)
    .filter(({ name, args, filter }) => /^(min|max)$/.test(name) && !filter && args[0].kind === 'column');
}

class UseFinder {
  readonly uses: ColumnUses = new Map();
  private readonly scanned = new Map<number, { layout: TableLayout; field: number }>();
  private readonly definitions = new Map<number, readonly Bound[]>();

  constructor(nodes: readonly Logical[]) {
    for (const node of nodes) {
      for (const [{ id }, values] of definitionsOf(node)) this.definitions.set(id, values);
      if (node.kind !== 'scan') continue;
      for (const [i, { id }] of node.columns.entries())
        this.scanned.set(id, { layout: node.layout, field: node.requests[i].index });
    }
  }

  /** `roots` and all that they depend on, going into the operations that `enters` allows. */
  reach(roots: readonly Bound[], enters: (bound: Bound) => boolean): Bound[] {
    const found = new Set(roots);
    for (const bound of found) {
      const inner = bound.kind === 'subquery' ? [...bound.results, ...bound.args] : childrenOf(bound);
      for (const next of bound.kind === 'column' ? (this.definitions.get(bound.id) ?? []) : enters(bound) ? inner : [])
        found.add(next);
    }
    return [...found];
  }

  /** The fields of files among `bounds`. */
  fields(bounds: readonly Bound[]): { layout: TableLayout; field: number }[] {
    return bounds.flatMap((bound) => (bound.kind === 'column' && this.scanned.get(bound.id)) || []);
  }

  /** What the text of `values` may come from unchanged. */
  textOrigins(values: readonly Bound[]): Bound[] {
    const isText = ({ type }: Bound): boolean => type.kind === 'string';
    return this.reach(values.filter(isText), (bound) => isOperation(bound) && PASSING.has(bound.name) && isText(bound));
  }

  mark(bounds: readonly Bound[], use: ColumnUse): void {
    for (const { layout, field } of this.fields(bounds)) {
      const fields = this.uses.get(layout.settings) ?? new Map<number, ColumnUse>();
      this.uses.set(layout.settings, fields.set(field, { ...fields.get(field), ...use }));
    }
  }
}

/** Throws if the query casts text to a number where inference could not tell what its marks mean. */
export function columnUses({ root, columns }: Query, form: ResultForm): ColumnUses {
  const nodes = queryNodes(root);
  if (!nodes.some(({ kind }) => kind === 'scan')) return new Map();
  const finder = new UseFinder(nodes);
  const required = nodes.flatMap(requiredBy);
  const operations = finder.reach([...required, ...columns], () => true).filter((bound) => bound.kind !== 'column');
  const operands = (bound: Bound): readonly Bound[] =>
    bound.kind === 'subquery' ? [...bound.results, ...bound.args] : childrenOf(bound);
  const isTypeless = (bound: Bound): boolean =>
    isOperation(bound) && TYPELESS.has(bound.name) && !('distinct' in bound && bound.distinct);
  const passedFrom = (bounds: readonly Bound[]): Bound[] => finder.reach(bounds, () => false);

  if (form !== 'text')
    finder.mark(passedFrom(columns), form === 'schema' ? { isTyped: true, isStored: true } : { isTyped: true });
  finder.mark(passedFrom(operations.filter(isTypeless).flatMap(operands)), { isTyped: true });
  const computed = [...required, ...operations.filter((bound) => !isTypeless(bound)).flatMap(operands)];
  finder.mark(passedFrom(computed), { isTyped: true, isComputed: true });
  const calls = operations.filter(isOperation);
  const sortKeys = nodes.flatMap((node) => (node.kind === 'sort' ? expressionsOf(node) : []));
  const extremes = new Set<Bound>(nodes.flatMap(wholeExtremes));
  const ordered = calls.flatMap((call) => (extremes.has(call) ? [] : orderedArguments(call)));
  finder.mark(finder.textOrigins([...sortKeys, ...ordered]), { isOrdered: true });
  for (const { name, args } of calls.filter((call) => extremes.has(call)))
    finder.mark(args, name === 'min' ? { isMinimized: true } : { isMaximized: true });

  const castToNumbers = calls.flatMap(({ name, type, args }) => (name.endsWith('cast') && isNumeric(type) ? args : []));
  const cast = finder.textOrigins(castToNumbers);
  finder.mark(cast, { isCast: true });
  for (const { layout, field } of finder.fields(cast)) {
    const { ambiguity } = tableColumn(layout, field);
    if (ambiguity) throw new SpillwayError('AMBIGUOUS_VALUE', ambiguity);
  }
  return finder.uses;
}

/** The plan, with each scan told of the uses of its columns. */
export function withUses(root: Logical, uses: ColumnUses): Logical {
  if (uses.size === 0) return root;
  return mapScans(root, (node) => {
    const fields = uses.get(node.layout.settings);
    return { ...node, requests: node.requests.map((request) => ({ ...request, use: fields?.get(request.index) })) };
  });
}

/** How many rows of its input a plan reads at most. */
export function rowsRead(root: Logical): number {
  let rows = Infinity;
  for (const node of queryNodes(root)) {
    if (node.kind === 'limit') rows = node.offset + Math.min(rows, node.count);
    else if (node.kind !== 'scan' && node.kind !== 'compute') return Infinity;
  }
  return rows;
}

/** Whether a plan answers only once its input has ended, so that waiting for more of a pipe holds nothing back. */
export function answersAtEnd(root: Logical): boolean {
  return queryNodes(root).some(
    (node) => node.kind === 'sort' || (node.kind === 'aggregate' && !node.streaming && !node.picksRows),
  );
}
