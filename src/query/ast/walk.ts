// Finding the parts of a syntax tree. Nothing here recurses, so any depth is safe.
import type { CallExpr, Catalog, Expr, Relation } from './syntax.js';

export function inputRelations(relation: Relation): readonly Relation[] {
  if (relation.kind === 'join') return [relation.left, relation.right];
  return 'inputs' in relation ? relation.inputs : 'input' in relation ? [relation.input] : [];
}

/** `roots` and all that is inside them, but not inside subqueries. */
export function allExprs(roots: readonly (Expr | undefined)[]): Set<Expr> {
  const found = new Set(roots.filter((root) => root !== undefined));
  for (const expr of found) {
    if ('args' in expr) for (const arg of expr.args) found.add(arg);
    if (expr.kind === 'call' && expr.filter) found.add(expr.filter);
    if (expr.kind === 'call' && expr.within) found.add(expr.within.expr);
  }
  return found;
}

/** The operands of a chain such as `a.and(b).and(c)`. */
export function flatten(chain: CallExpr): Expr[] {
  const operands: Expr[] = [];
  const waiting: Expr[] = [chain];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.kind !== 'call' || next.name !== chain.name || (next.shared && next !== chain)) operands.push(next);
    else for (const arg of next.args.toReversed()) waiting.push(arg);
  }
  return operands;
}

/** The expressions that a relation itself holds, where a subquery may stand. */
function exprsIn(relation: Relation): (Expr | undefined)[] {
  switch (relation.kind) {
    case 'select':
    case 'streaming':
      return [...relation.columns, relation.having];
    case 'withColumns':
      return relation.entries.map(([, value]) => value);
    case 'filter':
      return [relation.condition];
    case 'join':
      return [relation.on];
    case 'sort':
      return relation.order.map(({ expr }) => expr);
    case 'pivot':
      return [relation.column, ...relation.aggregates];
    default:
      return [];
  }
}

/** `root` and the relations that it reads, through views and subqueries too. It enters those that `enters` allows. */
export function allRelations(root: Relation, catalog: Catalog, enters: (relation: Relation) => boolean): Relation[] {
  const found = new Map([[root, catalog.views]]);
  for (const [relation, outer] of found) {
    if (!enters(relation)) continue;
    let views = relation.kind === 'catalog' ? relation.catalog.views : outer;
    if (relation.kind === 'with')
      views = new Map([...views, ...relation.tables.map(([name, table]) => [name.toLowerCase(), table] as const)]);
    const view = relation.kind === 'table' ? views.get(relation.name.toLowerCase()) : undefined;
    const subqueries = [...allExprs(exprsIn(relation))].flatMap((expr) => (expr.kind === 'subquery' ? expr.query : []));
    for (const next of [...inputRelations(relation), ...subqueries, ...(view ? [view] : [])]) {
      if (!found.has(next)) found.set(next, views);
    }
  }
  return [...found.keys()];
}

/** Whether a step picks its columns by their types, or shows a type, without its plan then computing with them. */
export function inspectsTypes(relation: Relation): boolean {
  if (relation.kind === 'fillna' || ('ofNumbers' in relation && relation.ofNumbers)) return true;
  return [...allExprs(exprsIn(relation))].some((expr) => expr.kind === 'call' && expr.name === 'typeof');
}
