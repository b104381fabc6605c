import { type JoinKind, joinRelation } from '../../api/dataframe/join-types.js';
import { parseColumns } from '../../api/verbs/column-text.js';
import { derive, keysAsText, nameOf, namesIn, orEmptyWith } from '../../api/verbs/relations.js';
import { uniqueNames } from '../../base/names.js';
import { named, type Scope } from '../../query/analyzer/scope.js';
import { callOf, type Expr, type JoinRelation, type Relation } from '../../query/ast/syntax.js';
import { type Call, wrongCall } from '../call.js';
import { action } from '../workspace.js';

/** A column of the left file, and the column of the right that must equal it. */
type KeyPair = readonly [string, string];

const plainName = (expr: Expr): string | undefined =>
  expr.kind === 'name' && expr.parts.length === 1 ? expr.parts[0] : undefined;
const has = (scope: Scope, name: string): boolean => named(scope.columns, name).length > 0;

function pairOf(item: Expr, left: Scope, right: Scope): KeyPair | undefined {
  const [a, b] = (item.kind === 'call' && item.name === '=' ? item.args : [item, item]).map(plainName);
  if (a === undefined || b === undefined) return undefined;
  const isReversed = !(has(left, a) && has(right, b)) && has(left, b) && has(right, a);
  return isReversed ? [b, a] : [a, b];
}

const conjuncts = (expr: Expr): readonly Expr[] => (expr.kind === 'call' && expr.name === 'and' ? expr.args : [expr]);

/** One side, under its name. Where the other side's key is text, so is this one's: else `007` would match `7`. */
function side(name: string, own: Scope, other: Scope, pairs: readonly KeyPair[]): Relation {
  const facesText = ([, theirs]: KeyPair): boolean => named(other.columns, theirs)[0]?.ref.type.kind === 'string';
  const keys = (some: readonly KeyPair[]): Expr[] => some.map(([ours]) => nameOf(ours));
  return {
    kind: 'alias',
    name,
    input: orEmptyWith(keysAsText(own, keys(pairs.filter(facesText))), namesIn(own), keys(pairs)),
  };
}

function joined(call: Call, left: Scope, right: Scope): Relation {
  const items = parseColumns(call.texts('on'), [...namesIn(left), ...namesIn(right)]).flatMap(conjuncts);
  const pairs = items.map((item) => pairOf(item, left, right));
  const keys = pairs.filter((pair) => pair !== undefined);
  const sides = [
    side('left', left, right, keys),
    side(
      'right',
      right,
      left,
      keys.map(([a, b]) => [b, a]),
    ),
  ];
  const relation = joinRelation(
    sides[0],
    sides[1],
    undefined,
    (call.text('how') ?? 'inner') as JoinKind,
  ) as JoinRelation;
  if (items.length === 0) return relation;
  if (keys.length === items.length && keys.every(([a, b]) => a === b))
    return { ...relation, using: keys.map(([name]) => name) };
  const tests = pairs.map((pair, i) =>
    pair ? callOf('=', nameOf('left', pair[0]), nameOf('right', pair[1])) : items[i],
  );
  return { ...relation, on: tests.reduce((all, test) => callOf('and', all, test)) };
}

/** A file whose columns all differ in name can be read by the next verb. */
function withDistinctNames(input: Relation, names: readonly string[]): Relation {
  const columns = names.map((name, i) => (names.indexOf(name) < i ? `${name}_right` : name));
  return { kind: 'alias', input, columns: uniqueNames(columns) };
}

export const join = action((space) => {
  const { call } = space;
  const isCross = call.text('how')?.toLowerCase() === 'cross';
  if (!call.has('on') && !isCross) throw wrongCall('join needs --on, or --how cross for every pair of rows');
  if (call.operands.every((path) => path === '-')) throw wrongCall('Only one side of a join can be standard input');
  const [left, right] = call.operands.map((path) => space.input([path]));
  const both = derive(left, (_, __, first) => derive(right, (_, __, second) => joined(call, first, second)));
  return space.write(derive(both, withDistinctNames));
});
