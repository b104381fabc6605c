// The query of the verb that joins two files.

import { uniqueNames } from '../../base/names.js';
import { named } from '../../query/analyzer/scope.js';
import type { Expr, Relation } from '../../query/ast/syntax.js';
import { callOf, nameOf } from '../../query/ast/syntax.js';
import { DataFrame } from '../dataframe/dataframe.js';
import type { JoinKind } from '../dataframe/join-types.js';
import { joinRelation } from '../dataframe/join-types.js';
import { parseColumns } from './column-text.js';
import type { VerbInput } from './input.js';
import { keysAsText, orEmptyWith } from './input.js';

/** A column of the left file, and the column of the right that must equal it. */
type KeyPair = readonly [string, string];

const plainName = (expr: Expr): string | undefined =>
  expr.kind === 'name' && expr.parts.length === 1 ? expr.parts[0] : undefined;
const has = ({ scope }: VerbInput, name: string): boolean => named(scope.columns, name).length > 0;

function pairOf(item: Expr, left: VerbInput, right: VerbInput): KeyPair | undefined {
  const [a, b] = (item.kind === 'call' && item.name === '=' ? item.args : [item, item]).map(plainName);
  if (a === undefined || b === undefined) return undefined;
  const isReversed = !(has(left, a) && has(right, b)) && has(left, b) && has(right, a);
  return isReversed ? [b, a] : [a, b];
}

const conjuncts = (expr: Expr): readonly Expr[] => (expr.kind === 'call' && expr.name === 'and' ? expr.args : [expr]);

/** One side, under its name. Where the other side's key is text, so is this one's: else `007` would match `7`. */
function side(name: string, own: VerbInput, other: VerbInput, pairs: readonly KeyPair[]): Relation {
  const facesText = ([, theirs]: KeyPair): boolean => named(other.scope.columns, theirs)[0]?.ref.type.kind === 'string';
  const keys = (some: readonly KeyPair[]): Expr[] => some.map(([ours]) => nameOf(ours));
  return { kind: 'alias', name, input: orEmptyWith(keysAsText(own, keys(pairs.filter(facesText))), keys(pairs)) };
}

function joined(left: VerbInput, right: VerbInput, on: readonly string[], how: JoinKind): Relation {
  const items = parseColumns(on, [...left.names, ...right.names]).flatMap(conjuncts);
  const pairs = items.map((item) => pairOf(item, left, right));
  const keys = pairs.filter((pair) => pair !== undefined);
  const reversed = keys.map(([a, b]): KeyPair => [b, a]);
  const relation = joinRelation(side('left', left, right, keys), side('right', right, left, reversed), undefined, how);
  if (items.length === 0) return relation;
  if (keys.length === items.length && keys.every(([a, b]) => a === b))
    return { ...relation, using: keys.map(([name]) => name) };
  const tests = pairs.map((pair, i) =>
    pair ? callOf('=', nameOf('left', pair[0]), nameOf('right', pair[1])) : items[i],
  );
  return { ...relation, on: tests.reduce((all, test) => callOf('and', all, test)) };
}

/** The result's columns all differ in name, so that the next verb can read it. */
export async function joinFiles(
  left: VerbInput,
  right: VerbInput,
  on: readonly string[],
  how: JoinKind,
): Promise<DataFrame> {
  const frame = new DataFrame(left.session, joined(left, right, on, how));
  const seen = new Set<string>();
  const names = (await frame.columns()).map((name) => {
    const suffix = seen.has(name) ? '_right' : '';
    seen.add(name);
    return name + suffix;
  });
  return frame.toDF(uniqueNames(names));
}
