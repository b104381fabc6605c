import type { Expr, JoinRelation } from '../ast/syntax.js';
import { compare } from '../functions/comparison.js';
import { coalesce } from '../functions/logic.js';
import { allOf } from '../logical/bound.js';
import { compute } from '../logical/logical.js';
import type { Bound, Definition } from '../logical/nodes.js';
import type { Analysis } from './analysis.js';
import type { Match } from './scope.js';
import { columnNamed, findName, named, type Scope, type ScopeColumn } from './scope.js';

/** The side of an outer join that may have no row. */
function padded(scope: Scope): Scope {
  const optional = (column: ScopeColumn): ScopeColumn => ({ ...column, ref: { ...column.ref, nullable: true } });
  return { ...scope, columns: scope.columns.map(optional), merged: scope.merged?.map(optional) };
}

export async function analyzeJoin(
  analysis: Analysis,
  relation: JoinRelation,
  first: Scope,
  second: Scope,
): Promise<Scope> {
  const { type, on, using } = relation;
  const left = type === 'right' || type === 'full' ? padded(first) : first;
  const right = type === 'left' || type === 'full' ? padded(second) : second;
  const node = { kind: 'join', type, left: left.plan, right: right.plan } as const;
  const both: Scope = {
    plan: node,
    columns: [...left.columns, ...right.columns],
    merged: [...(left.merged ?? []), ...(right.merged ?? [])],
    lineage: { relation, inputs: [first, second] },
  };
  const keepsRight = type !== 'semi' && type !== 'anti';
  if (!using) {
    const condition =
      on && (await analysis.binder(both, [on], { clause: 'ON' })).condition(selfJoined(on, first, second, both));
    const { columns, merged } = keepsRight ? both : left;
    return { plan: { ...node, condition }, columns, merged };
  }
  const names =
    using !== 'natural'
      ? using
      : left.columns.map(({ name }) => name).filter((name) => named(right.columns, name).length > 0);
  const pairs = [...new Set(names)].map((name) => [columnNamed(left.columns, name), columnNamed(right.columns, name)]);
  const condition = allOf(pairs.map(([a, b]): Bound => compare('=', a.ref, b.ref)));
  const definitions: Definition[] = [];
  const keys = pairs.map(([a, b]): ScopeColumn => {
    if (type !== 'full') return type === 'right' ? b : a;
    const definition = analysis.maker.define(a.name, coalesce([a.ref, b.ref]));
    definitions.push(definition);
    return { name: a.name, ref: definition.column, identity: definition.column.id };
  });
  const used = new Set(pairs.flat());
  return {
    plan: compute({ ...node, condition }, definitions),
    columns: [...keys, ...(keepsRight ? both : left).columns.filter((column) => !used.has(column))],
    merged: keepsRight ? [...used, ...(both.merged ?? [])] : left.merged,
  };
}

/** In `df.join(df, df.col('a').eq(df.col('a')))`, the first name is the left side's and the second the right's. */
function selfJoined(on: Expr, left: Scope, right: Scope, both: Scope): Expr {
  const origin = left.lineage?.relation;
  if (origin !== right.lineage?.relation || on.kind !== 'call') return on;
  if (on.name === 'and') return { ...on, args: on.args.map((arg) => selfJoined(arg, left, right, both)) };
  const matches = on.args.map(
    (arg, i) => arg.kind === 'name' && arg.origin === origin && findName(i === 0 ? left : right, arg),
  );
  const [a, b] = matches;
  if (
    !['=', '<=>'].includes(on.name) ||
    !a ||
    !b ||
    a.column.name !== b.column.name ||
    a.path.length + b.path.length > 0
  )
    return on;
  const all = [...both.columns, ...(both.merged ?? [])];
  const inBoth = ({ column: { name, ref } }: Match): Expr => ({
    kind: 'position',
    index: all.findIndex((column) => column.ref.id === ref.id),
    name,
  });
  return { ...on, args: [inBoth(a), inBoth(b)] };
}
