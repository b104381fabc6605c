import { SpillwayError } from '../../base/errors.js';
import { exprText, spellings } from '../ast/naming.js';
import { type Expr, resolved, type StarExpr } from '../ast/syntax.js';
import { invalidQuery } from '../functions/define.js';
import {
  find,
  findName,
  matchedValue,
  nameText,
  type Scope,
  sameName,
  scopesFor,
  unknownColumn,
  withIdentity,
} from './scope.js';

/** `exprs`, with each `*` replaced by the columns that it stands for. */
export function expandStars(scope: Scope, exprs: readonly Expr[]): readonly Expr[] {
  if (!exprs.some(({ kind }) => kind === 'star')) return exprs;
  return exprs.flatMap((expr) => {
    if (expr.kind !== 'star') return expr;
    const expanded = expand(scope, expr);
    spellings.set(expr, { text: expanded.map(exprText).join(', ') });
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
  return columns.filter((column) => !unwanted.includes(column)).map(resolved);
}

function structFields(scope: Scope, parts: readonly string[]): Expr[] {
  const holder = { kind: 'name', parts } as const;
  const match = find(scope, holder);
  const type = match && matchedValue(match).type;
  if (type?.kind !== 'struct')
    throw new SpillwayError('UNKNOWN_TABLE', `\`${parts.join('.')}.*\` names no table or struct here.`);
  return type.fields.map(({ name }) => ({ kind: 'name', parts: [...parts, name] }));
}
