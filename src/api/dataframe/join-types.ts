import { aliases } from '../../base/aliases.js';
import { badArgument, preview } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { JoinRelation, Relation } from '../../query/ast/syntax.js';
import type { JoinType } from '../../shuffle/join/join-types.js';
import { Column, checkName, exprOf } from './column.js';

type Spellings<Side extends string, Kind extends string> = `${Side}${'' | '_'}${Kind}`;

export type JoinKind =
  JoinType | 'cross' | 'outer' | Spellings<'left' | 'right' | 'full', 'outer'> | Spellings<'left', 'semi' | 'anti'>;

/** The name or names of columns that must be equal, or a condition, or several that must all hold. */
export type JoinCondition = string | Column | readonly string[] | readonly Column[] | null;

const TYPES = new Map(
  Object.entries({
    ...aliases<JoinType>('inner cross', 'inner'),
    ...aliases<JoinType>('left leftouter', 'left'),
    ...aliases<JoinType>('right rightouter', 'right'),
    ...aliases<JoinType>('full outer fullouter', 'full'),
    ...aliases<JoinType>('semi leftsemi', 'semi'),
    ...aliases<JoinType>('anti leftanti', 'anti'),
  }),
);

export function joinRelation(
  left: Relation,
  right: Relation,
  on: JoinCondition | undefined,
  how: JoinKind,
): JoinRelation {
  const type = TYPES.get(String(how).toLowerCase().replaceAll('_', ''));
  if (!type) {
    const hint = didYouMean(String(how), TYPES.keys()) || ' Use inner, left, right, full, semi, anti or cross.';
    throw badArgument(`There is no join type ${preview(how)}.${hint}`);
  }
  const items: readonly (string | Column)[] = [on ?? []].flat();
  const join = { kind: 'join', left, right, type } as const;
  if (items.length === 0) return join;
  if (items.every((item) => item instanceof Column))
    return { ...join, on: exprOf(items.reduce((all, item) => all.and(item))) };
  return { ...join, using: (items as string[]).map(checkName) };
}
