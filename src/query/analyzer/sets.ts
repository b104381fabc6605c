// DISTINCT, UNION, INTERSECT and EXCEPT.

import { mismatch } from '../../base/errors.js';
import { type DataType, NULL } from '../../types/data-type.js';
import { childTypes } from '../../types/widening.js';
import type { DistinctRelation, SetRelation } from '../ast/syntax.js';
import { castTo, commonType, comparable } from '../functions/coercion.js';
import { compare } from '../functions/comparison.js';
import { invalidQuery } from '../functions/define.js';
import { equalityKey } from '../functions/internal.js';
import { aggregateCall, allOf, literal } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import { holdsKind } from '../logical/logical.js';
import type { AggregateCall, Bound, Definition, Logical } from '../logical/nodes.js';
import { columnNamed, named, only, type Scope, type ScopeColumn, unknownColumn } from './scope.js';

/** Keeps the first row for each value of the columns named in `on`, or of all columns. */
export function analyzeDistinct(
  maker: ColumnMaker,
  scope: Scope,
  { on, keepsValues }: Pick<DistinctRelation, 'on' | 'keepsValues'> = {},
): Scope {
  const chosen = on?.flatMap((name) => {
    const found = named(scope.columns, name);
    if (found.length === 0) throw unknownColumn(name, scope.columns);
    return found;
  });
  const keyIds = new Set((chosen?.length ? chosen : scope.columns).map(({ ref }) => ref.id));
  const keys: Definition[] = [];
  const results: Definition<AggregateCall>[] = [];
  const made = new Map<number, Definition['column']>();
  const columns = scope.columns.map((column) => {
    const { ref } = column;
    const known = made.get(ref.id);
    if (known) return { ...column, ref: known };
    const output = maker.make(column.name, ref);
    made.set(ref.id, output);
    const isKey = keyIds.has(ref.id);
    const isRestored = isKey && keepsValues && (holdsKind(ref.type, 'double') || holdsKind(ref.type, 'map'));
    if (isRestored) keys.push(maker.define(column.name, holdsKind(ref.type, 'map') ? equalityKey(ref) : ref));
    else if (isKey) keys.push({ column: output, value: comparable(ref, 'DISTINCT') });
    if (isRestored || !isKey) results.push({ column: output, value: aggregateCall('first', [ref], ref.type) });
    return { ...column, ref: output };
  });
  if (keys.length === 0) return { plan: { kind: 'limit', input: scope.plan, offset: 0, count: 1 }, columns };
  return { plan: { kind: 'aggregate', input: scope.plan, keys, results, picksRows: true }, columns };
}

/** The columns of the result, and for each input the value that it puts in each. */
function align({ kind, byName }: SetRelation, inputs: readonly Scope[]): [readonly ScopeColumn[], Bound[][]] {
  let heads = inputs[0].columns;
  for (const { columns } of inputs) {
    if (byName === 'padded') heads = heads.concat(columns.filter(({ name }) => named(heads, name).length === 0));
    else if (columns.length !== heads.length) {
      throw invalidQuery(
        `The sides of ${kind.toUpperCase()} must have as many columns each, not ${heads.length} and ${columns.length}.`,
      );
    }
  }
  const pick = (columns: readonly ScopeColumn[], name: string): Bound =>
    byName === 'padded'
      ? (only(named(columns, name), name)?.ref ?? literal(null, NULL))
      : columnNamed(columns, name).ref;
  return [
    heads,
    inputs.map(({ columns }) => heads.map(({ name }, i) => (byName ? pick(columns, name) : columns[i].ref))),
  ];
}

/** The names of the struct fields in a type, at any depth. */
function fieldOrder(type: DataType): string {
  const names = type.kind === 'struct' ? type.fields.map(({ name }) => name.toLowerCase()).join() : '';
  return names + childTypes(type).map(fieldOrder).join('');
}

export function analyzeSetOperation(maker: ColumnMaker, relation: SetRelation, inputs: readonly Scope[]): Scope {
  const { kind, byName } = relation;
  const [heads, rows] = align(relation, inputs);
  const refs = heads.map(({ name }, i) => {
    const values = rows.map((row) => row[i]);
    const type = commonType(values, kind.toUpperCase());
    if (byName && values.some((value) => value.type.kind !== 'null' && fieldOrder(value.type) !== fieldOrder(type))) {
      throw mismatch(`The structs in \`${name}\` must have the same fields in the same order.`);
    }
    return maker.make(name, { type, nullable: values.some((value) => castTo(value, type).nullable) });
  });
  const sides = inputs.map(({ plan }, side) => ({
    plan,
    values: rows[side].map((value, i) => castTo(value, refs[i].type)),
  }));
  const columns = heads.map((head, i) => ({ ...head, ref: refs[i] }));
  if (kind === 'union') return { plan: { kind, columns: refs, inputs: sides }, columns };
  const [first, ...others] = sides;
  const plan = others.reduce<Logical>(
    (left, { plan: right, values }) => {
      const condition = allOf(refs.map((ref, i) => compare('<=>', ref, values[i])));
      return { kind: 'join', type: kind === 'intersect' ? 'semi' : 'anti', left, right, condition };
    },
    { kind: 'union', columns: refs, inputs: [first] },
  );
  return analyzeDistinct(maker, { plan, columns });
}
