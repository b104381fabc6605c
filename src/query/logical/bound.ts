// Walking and building expressions whose names are resolved and whose types are known.

import { SpillwayError } from '../../base/errors.js';
import type { Cell } from '../../types/cells.js';
import { cellText } from '../../types/cells.js';
import { BOOLEAN, type DataType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { withoutStored } from '../../types/widening.js';
import type { AggregateCall, Bound, Call, ColumnRef, Literal } from './nodes.js';

/** BETWEEN, NULLIF and the like repeat an operand, so that nesting them doubles the work each time. */
const MAX_NODES = 500_000;

export function literal(value: Cell, type: DataType): Literal {
  return { kind: 'literal', value, type, nullable: value === null };
}

export function call(
  name: string,
  args: readonly Bound[],
  type: DataType,
  nullable: boolean = args.some((arg) => arg.nullable),
): Call {
  const size = args.reduce((sum, arg) => sum + (arg.kind === 'call' ? arg.size : 1), 1);
  if (size > MAX_NODES) {
    throw new SpillwayError('LIMIT_EXCEEDED', `An expression has more than ${MAX_NODES} parts. Compute it in steps.`);
  }
  return { kind: 'call', name, args, type: withoutStored(type), nullable, size };
}

export function aggregateCall(
  name: string,
  args: readonly Bound[],
  type: DataType,
  more: Partial<AggregateCall> = {},
): AggregateCall {
  return { kind: 'aggregate', name, args, type: withoutStored(type), nullable: true, ...more };
}

/** The value of an aggregate over no rows. */
export function emptyResult({ type, nullable, user }: AggregateCall): Bound {
  if (user) {
    const { definition } = user;
    const run = (): unknown => (definition.finish ? definition.finish(definition.create()) : definition.create());
    return { ...call('udf', [], type, true), user: { ...user, kind: 'scalar', run } };
  }
  return literal(nullable ? null : type.kind === 'array' ? [] : 0, type);
}

export function childrenOf(bound: Bound): readonly Bound[] {
  if (bound.kind === 'column' || bound.kind === 'literal') return [];
  return bound.kind === 'aggregate' && bound.filter ? [...bound.args, bound.filter] : bound.args;
}

export function mapChildren<B extends Bound>(bound: B, change: (child: Bound) => Bound): B {
  if (bound.kind === 'column' || bound.kind === 'literal') return bound;
  const args = bound.args.map((arg) => change(arg));
  if (bound.kind === 'aggregate' && bound.filter) return { ...bound, args, filter: change(bound.filter) };
  return { ...bound, args };
}

/** Rewrites from the top down. What `replace` returns is not entered. */
export function rewrite(bound: Bound, replace: (node: Bound) => Bound | undefined): Bound {
  return replace(bound) ?? mapChildren(bound, (child) => rewrite(child, replace));
}

export function subexpressions(roots: readonly Bound[]): Bound[] {
  const found = new Set(roots);
  for (const node of found) for (const child of childrenOf(node)) found.add(child);
  return [...found];
}

export function columnsOf(roots: readonly Bound[]): ColumnRef[] {
  return uniqueColumns(subexpressions(roots).filter((node) => node.kind === 'column'));
}

export function uniqueColumns(columns: readonly ColumnRef[]): ColumnRef[] {
  return [...new Map(columns.map((column) => [column.id, column])).values()];
}

export const hasAggregate = (bound: Bound): boolean => subexpressions([bound]).some(isAggregation);

/** Whether a node has a value only for a group of rows. */
export function isAggregation(node: Bound): boolean {
  return node.kind === 'aggregate' || (node.kind === 'call' && node.name.startsWith('grouping'));
}

export function conjunctsOf(condition: Bound): Bound[] {
  return condition.kind === 'call' && condition.name === 'and' ? condition.args.flatMap(conjunctsOf) : [condition];
}

export function allOf(conditions: readonly Bound[]): Bound | undefined {
  return conditions.length > 1 ? call('and', conditions, BOOLEAN) : conditions[0];
}

/** An expression as plans and error messages show it. */
export function describeBound(bound: Bound): string {
  if (bound.kind === 'column') return bound.name;
  if (bound.kind === 'literal') {
    const text = bound.type.kind === 'double' ? String(bound.value) : cellText(bound.value, bound.type);
    return bound.type.kind === 'string' ? `'${text}'` : text;
  }
  if (bound.kind === 'subquery') return `${bound.mode} subquery`;
  const args = bound.args.map(describeBound);
  if (bound.kind === 'aggregate') {
    const filter = bound.filter ? ` FILTER (${describeBound(bound.filter)})` : '';
    return `${bound.name}(${bound.distinct ? 'DISTINCT ' : ''}${args.join(', ')})${filter}`;
  }
  if (bound.name.endsWith('cast')) return `${bound.name}(${args[0]} AS ${typeName(bound.type)})`;
  const isInfix = args.length > 1 && /^(\W+|and|or|div|like)$/.test(bound.name);
  return isInfix ? `(${args.join(` ${bound.name} `)})` : `${bound.user?.name ?? bound.name}(${args.join(', ')})`;
}

export const listed = (values: readonly Bound[]): string => values.map(describeBound).join(', ');
