import { SpillwayError } from '../../base/errors.js';
import { isNumeric } from '../../types/data-type.js';
import type { Expr, NumericAggregates, StarExpr } from '../ast/syntax.js';
import { callOf } from '../ast/syntax.js';
import { wrongType } from '../functions/coercion.js';
import { invalidQuery } from '../functions/define.js';
import {
  find,
  findName,
  matchedValue,
  nameText,
  plainColumn,
  positionsIn,
  type Scope,
  sameName,
  scopesFor,
  unknownColumn,
  withIdentity,
} from './scope.js';

/** `exprs`, with each `*` replaced by the columns that it stands for. */
export function expandStars(
  scope: Scope,
  exprs: readonly Expr[],
  onExpand?: (star: StarExpr, columns: readonly Expr[]) => void,
): readonly Expr[] {
  if (!exprs.some(({ kind }) => kind === 'star')) return exprs;
  return exprs.flatMap((expr) => {
    if (expr.kind !== 'star') return expr;
    const expanded = expand(scope, expr);
    onExpand?.(expr, expanded);
    return expanded;
  });
}

function expand(scope: Scope, { qualifier, origin, except = [] }: StarExpr): Expr[] {
  let { columns } = scope;
  if (origin) {
    const sources = scopesFor(scope, origin);
    if (sources.length !== 1)
      throw invalidQuery(`col('*') was taken from a DataFrame that is not once among this one's inputs.`);
    columns = sources[0].columns.flatMap((column) => withIdentity(scope, column) ?? []);
  } else if (qualifier) {
    const all = [...(scope.merged ?? []), ...columns].filter(
      (column) => qualifier.length === 1 && sameName(column.qualifier, qualifier[0]),
    );
    columns = [...new Map(all.map((column) => [column.identity, column])).values()];
    if (columns.length === 0 && except.length === 0) return structFields(scope, qualifier);
  }
  const unwanted = except.map((name) => {
    const match = findName({ columns }, name);
    if (!match) throw unknownColumn(nameText(name), columns);
    if (match.path.length > 0)
      throw new SpillwayError('UNSUPPORTED', 'EXCEPT with the field of a struct is not supported.');
    return match.column;
  });
  const isUnwanted = new Set(unwanted);
  return columns.filter((column) => !isUnwanted.has(column)).map(positionsIn(scope));
}

function structFields(scope: Scope, parts: readonly string[]): Expr[] {
  const holder = { kind: 'name', parts } as const;
  const match = find(scope, holder);
  const type = match && matchedValue(match).type;
  if (type?.kind !== 'struct')
    throw new SpillwayError('UNKNOWN_TABLE', `\`${parts.join('.')}.*\` names no table or struct here.`);
  return type.fields.map(({ name }) => ({ kind: 'name', parts: [...parts, name] }));
}

/** The calls that `groupBy().sum()` and its kin stand for. */
export function numericAggregates(scope: Scope, { name, columns }: NumericAggregates): Expr[] {
  for (const expr of columns) {
    const ref = plainColumn(scope, expr)?.ref;
    if (ref && !isNumeric(ref.type) && ref.type.kind !== 'null') {
      throw wrongType(`GroupedData.${name}`, 'numeric columns (agg takes any)', ref);
    }
  }
  const all = (): Expr[] => scope.columns.filter(({ ref }) => isNumeric(ref.type)).map(positionsIn(scope));
  return (columns.length > 0 ? columns : all()).map((column) => callOf(name, column));
}
