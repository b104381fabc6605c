// Select lists, with or without aggregation, and the filters and sorts that follow them.

import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { BOOLEAN } from '../../types/data-type.js';
import { literalOf } from '../ast/literal.js';
import type { Spellings } from '../ast/naming.js';
import { columnName } from '../ast/naming.js';
import type { Expr, NameExpr, SelectClauses, SortKey } from '../ast/syntax.js';
import { allExprs } from '../ast/walk.js';
import { castTo, comparable } from '../functions/coercion.js';
import { invalidQuery } from '../functions/define.js';
import { isVolatile } from '../functions/properties.js';
import { allOf, conjunctsOf, hasAggregate } from '../logical/bound.js';
import { type ColumnMaker, compute } from '../logical/logical.js';
import type { Bound, Definition, Logical } from '../logical/nodes.js';
import type { Analysis } from './analysis.js';
import type { Resolution } from './binder.js';
import { type Binder, forbidAggregates, resolveName } from './binder.js';
import { exprsIn, Grouping, groupingSets } from './grouping.js';
import type { Match } from './scope.js';
import { find, matchedValue, named, plainColumn, type Scope, type ScopeColumn, sameName } from './scope.js';
import { expandStars, numericAggregates } from './stars.js';

/** Collects the columns of a select list. */
class Outputs {
  readonly columns: ScopeColumn[] = [];
  readonly definitions: Definition[] = [];

  constructor(
    private readonly input: Scope,
    private readonly maker: ColumnMaker,
    private readonly spellings: Spellings,
  ) {}

  add(expr: Expr, value: Bound): ScopeColumn {
    const name = columnName(expr, this.spellings);
    const ref = value.kind === 'column' ? { ...value, name } : this.maker.make(name, value);
    if (value.kind !== 'column') this.definitions.push({ column: ref, value });
    const source = plainColumn(this.input, expr);
    const column = { name, ref, qualifier: source?.qualifier, identity: source?.identity ?? this.maker.nextId++ };
    this.columns.push(column);
    return column;
  }
}

/** The select items that have an alias, which later items and GROUP BY may use. */
class Aliases {
  private readonly values = new Map<string, Bound[]>();

  add(expr: Expr, value: Bound): void {
    if (expr.kind !== 'alias') return;
    const key = expr.name.toLowerCase();
    if (!this.values.get(key)?.push(value)) this.values.set(key, [value]);
  }

  /** A column of the input comes before an alias. */
  lookUp(input: Scope, name: NameExpr): Resolution | undefined {
    const own = resolveName(input, name);
    const found =
      own || name.origin || name.parts.length > 1 ? undefined : this.values.get(name.parts[0].toLowerCase());
    if (!found) return own;
    if (found.length === 1) return { value: found[0], spelling: { text: `lateralAliasReference(${name.parts[0]})` } };
    throw new SpillwayError(
      'AMBIGUOUS_COLUMN',
      `The alias \`${name.parts[0]}\` is given to ${found.length} columns. Rename one.`,
    );
  }
}

export async function analyzeSelect(analysis: Analysis, relation: SelectClauses, input: Scope): Promise<Scope> {
  const { groupBy, having, keys = [], ofNumbers } = relation;
  const items = [...expandStars(input, relation.columns), ...(ofNumbers ? numericAggregates(input, ofNumbers) : [])];
  if (items.length > LIMITS.columns) {
    throw new SpillwayError('LIMIT_EXCEEDED', `This selects ${items.length} columns; the limit is ${LIMITS.columns}.`);
  }
  const aliases = new Aliases();
  const exprs = [...items, having, ...keys, ...(groupBy && groupBy !== 'all' ? exprsIn(groupBy) : [])];
  const lookUp = (name: NameExpr): Resolution | undefined => aliases.lookUp(input, name);
  const binder = await analysis.binder(input, exprs, { clause: 'SELECT', allowsAggregates: true, lookUp });
  const outputs = new Outputs(input, analysis.maker, binder.spellings);
  if (!groupBy && !having && ![...allExprs(items)].some((expr) => analysis.isAggregate(expr))) {
    for (const item of items) aliases.add(item, outputs.add(item, binder.bind(item)).ref);
    const plan = compute(input.plan, outputs.definitions);
    return { plan, columns: outputs.columns, earlier: input, grouping: input.grouping, ungrouped: input.ungrouped };
  }
  const values = items.map((item) => {
    const value = binder.bind(item);
    aliases.add(item, value);
    return value;
  });
  const earlier = { ...input, earlier: undefined, grouping: undefined, ungrouped: undefined };
  const grouping = group(relation, values, binder.with({ clause: 'GROUP BY', lookUp }), earlier, analysis.maker);
  for (const [i, item] of items.entries()) grouping.name(values[i], outputs.add(item, grouping.lift(values[i])).ref);
  const plan = compute(grouping.node, outputs.definitions);
  const scope = { plan, columns: outputs.columns, earlier, grouping, ungrouped: earlier };
  return having ? filterGroups(scope, binder, having) : scope;
}

function ordinalOf<T>(expr: Expr, items: readonly T[], clause: string): T | undefined {
  if (expr.kind !== 'literal' || expr.type.kind !== 'int') return undefined;
  const item = items[Number(expr.value) - 1];
  if (item === undefined)
    throw invalidQuery(`${clause} ${expr.value} is not a position in the select list, which has ${items.length}.`);
  return item;
}

function group(relation: SelectClauses, values: Bound[], binder: Binder, input: Scope, maker: ColumnMaker): Grouping {
  const { groupBy = [], ordinals } = relation;
  if (groupBy === 'all' && named(input.columns, 'all').length === 0) {
    return new Grouping(
      input.plan,
      maker,
      values.filter((value) => !hasAggregate(value)),
    );
  }
  const items = groupBy === 'all' ? [{ kind: 'list', exprs: [{ kind: 'name', parts: ['all'] }] } as const] : groupBy;
  const isOrdinal = (expr: Expr): boolean => ordinals === true && expr.kind === 'literal' && expr.type.kind === 'int';
  if (relation.columns.some(({ kind }) => kind === 'star') && exprsIn(items).some(isOrdinal)) {
    throw invalidQuery('GROUP BY cannot go by position when the select list has a *.');
  }
  const bound = new Map<Expr, Bound>();
  const keyOf = (expr: Expr): Bound => {
    const key = bound.get(expr) ?? ((ordinals && ordinalOf(expr, values, 'GROUP BY')) || binder.bind(expr));
    bound.set(expr, key);
    return key;
  };
  const keys = [...(relation.keys ?? []), ...exprsIn(items)].map((expr) => forbidAggregates(keyOf(expr), 'GROUP BY'));
  const sets = items.some(({ kind }) => kind !== 'list') ? groupingSets(items).map((set) => set.map(keyOf)) : undefined;
  return new Grouping(input.plan, maker, keys, sets);
}

export function filtered(input: Logical, condition: Bound): Logical {
  // Which numbers a filter draws must not depend on the filters that follow it.
  if (input.kind !== 'filter' || isVolatile(input.condition) || isVolatile(condition))
    return { kind: 'filter', input, condition };
  return { ...input, condition: allOf([...conjunctsOf(input.condition), condition]) ?? condition };
}

/** In HAVING, a key of the grouping, or a field of one, comes before an alias of the same name. */
function filterGroups(scope: Scope & { grouping: Grouping; ungrouped: Scope }, binder: Binder, having: Expr): Scope {
  const { grouping, ungrouped } = scope;
  const lookUp = (name: NameExpr): Resolution | undefined => {
    const own = resolveName(ungrouped, name);
    const isKey = (match?: Match): boolean =>
      match !== undefined && (grouping.isKey(match.column.ref) || grouping.isKey(matchedValue(match)));
    const output = isKey(find(ungrouped, name)) ? undefined : resolveName(scope, name);
    return output ? { ...output, value: grouping.lower(output.value) } : own;
  };
  const condition = castTo(binder.with({ clause: 'HAVING', allowsAggregates: true, lookUp }).bind(having), BOOLEAN);
  return { ...scope, plan: filtered(scope.plan, grouping.lift(condition)) };
}

/** Binds what follows a select. It may use the columns that the select left out, and add to its aggregation. */
async function followingBinder(analysis: Analysis, scope: Scope, exprs: Expr[], clause: string): Promise<Binder> {
  const { grouping } = scope;
  const lookUp = (name: NameExpr): Resolution | undefined => {
    for (let candidate: Scope | undefined = scope; candidate; candidate = candidate.earlier) {
      const found = resolveName(candidate, name, scope);
      if (found) return grouping ? { ...found, value: grouping.lower(found.value) } : found;
    }
    return undefined;
  };
  return analysis.binder(scope.ungrouped ?? scope, exprs, {
    clause,
    allowsAggregates: grouping !== undefined,
    lookUp,
    visible: scope,
  });
}

export async function analyzeFilter(analysis: Analysis, scope: Scope, expr: Expr): Promise<Scope> {
  const condition = (await followingBinder(analysis, scope, [expr], 'WHERE')).condition(expr);
  return { ...scope, plan: filtered(scope.plan, scope.grouping?.lift(condition) ?? condition) };
}

export async function analyzeSort(
  analysis: Analysis,
  scope: Scope,
  given: readonly SortKey[],
  isSql?: boolean,
): Promise<Scope> {
  const [{ expr: first }] = given;
  const isAll =
    isSql &&
    given.length === 1 &&
    first.kind === 'name' &&
    sameName(first.parts.join('.'), 'all') &&
    !find(scope, first);
  const keys = isAll ? scope.columns.map((_, i) => ({ ...given[0], expr: literalOf(i + 1) })) : given;
  const binder = await followingBinder(
    analysis,
    scope,
    keys.map(({ expr }) => expr),
    'ORDER BY',
  );
  const order = keys.map(({ expr, descending, nullsFirst }) => {
    const value = (isSql && ordinalOf(expr, scope.columns, 'ORDER BY')?.ref) || binder.bind(expr);
    return { value: comparable(scope.grouping?.lift(value) ?? value, 'ORDER BY'), descending, nullsFirst };
  });
  return { ...scope, plan: { kind: 'sort', input: scope.plan, order } };
}
