import { SpillwayError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { Field } from '../../types/data-type.js';
import type { Expr, NameExpr, Relation } from '../ast/syntax.js';
import { member } from '../functions/nested.js';
import type { Bound, ColumnRef, Logical, Query } from '../logical/nodes.js';
import type { Grouping } from './grouping.js';

export interface ScopeColumn {
  readonly name: string;
  /** The alias of its table. */
  readonly qualifier?: string;
  readonly ref: ColumnRef;
  /** Stays the same through every step that does not rename or compute the column. `df.col` follows it. */
  readonly identity: number;
}

/** An analyzed relation: its plan, and the names by which the next step may use its columns. */
export interface Scope {
  readonly plan: Logical;
  readonly columns: readonly ScopeColumn[];
  /** Keys that USING has merged, which only a qualified name still reaches. */
  readonly merged?: readonly ScopeColumn[];
  /** The scope before the last select, whose columns a filter or a sort may still use. */
  readonly earlier?: Scope;
  /** The aggregation that made these rows, to which a filter or a sort may add. */
  readonly grouping?: Grouping;
  /** The input of that aggregation. */
  readonly ungrouped?: Scope;
  /** The relation that this is the analysis of, and the scopes that it was made from. */
  readonly lineage?: { readonly relation: Relation; readonly inputs: readonly Scope[] };
}

export interface Match {
  readonly column: ScopeColumn;
  /** The rest of the name, which reaches into the column's value. */
  readonly path: readonly string[];
}

export function scopeOf(plan: Logical, refs: readonly ColumnRef[]): Scope {
  return { plan, columns: refs.map((ref) => ({ name: ref.name, ref, identity: ref.id })) };
}

export function fieldsOf({ columns }: Scope): Field[] {
  return columns.map(({ name, ref }) => ({ name, type: ref.type, nullable: ref.nullable }));
}

export function queryOf(scope: Scope): Query {
  return { root: scope.plan, columns: scope.columns.map(({ ref }) => ref), fields: fieldsOf(scope) };
}

/** The column that a position stands for. Past the visible columns come those that USING has merged. */
export function columnAt({ columns, merged = [] }: Scope, index: number): ScopeColumn {
  return columns[index] ?? merged[index - columns.length];
}

/** Gives the function from each of a scope's columns to an expression for it. */
export function positionsIn({ columns, merged = [] }: Scope): (column: ScopeColumn) => Expr {
  const indexes = new Map([...columns, ...merged].map((column, index) => [column, index]));
  return (column) => ({ kind: 'position', index: indexes.get(column) ?? -1, name: column.name });
}

export const sameName = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

interface ColumnIndex {
  /** By lower-case name. */
  readonly byName: Map<string, ScopeColumn[]>;
  /** The first with each identity. */
  readonly byIdentity: Map<number, ScopeColumn>;
}

/** Only saves time: a search of a wide table for each of its names would take quadratic time. */
const indexCache = new WeakMap<readonly ScopeColumn[], ColumnIndex>();

function indexOf(columns: readonly ScopeColumn[]): ColumnIndex {
  let index = indexCache.get(columns);
  if (index) return index;
  index = { byName: new Map(), byIdentity: new Map() };
  for (const column of columns) {
    const key = column.name.toLowerCase();
    if (!index.byName.get(key)?.push(column)) index.byName.set(key, [column]);
    if (!index.byIdentity.has(column.identity)) index.byIdentity.set(column.identity, column);
  }
  indexCache.set(columns, index);
  return index;
}

/** The columns of that name in any case; or, if some have it exactly, those. */
export function named(columns: readonly ScopeColumn[], name: string): readonly ScopeColumn[] {
  const found = indexOf(columns).byName.get(name.toLowerCase()) ?? [];
  const exact = (column: ScopeColumn): boolean => column.name === name;
  // Case tells apart two columns of one table, but never those of two.
  return found.filter(
    (column) => exact(column) || !found.some((other) => exact(other) && other.qualifier === column.qualifier),
  );
}

export function only(candidates: readonly ScopeColumn[], name: string): ScopeColumn | undefined {
  if (candidates.every(({ ref }) => ref.id === candidates[0].ref.id)) return candidates[0];
  const names = candidates.slice(0, 5).map((column) => `\`${fullName(column)}\``);
  const fix = 'Qualify it with the alias of its table, or rename one.';
  throw new SpillwayError(
    'AMBIGUOUS_COLUMN',
    `The column \`${name}\` is ambiguous: it could be ${names.join(' or ')}. ${fix}`,
  );
}

const fullName = ({ qualifier, name }: ScopeColumn): string =>
  qualifier === undefined ? name : `${qualifier}.${name}`;

export function findName(scope: Pick<Scope, 'columns' | 'merged'>, { parts, whole }: NameExpr): Match | undefined {
  const match = (candidates: readonly ScopeColumn[], used: number): Match | undefined => {
    const column = only(candidates, whole ?? parts.slice(0, used).join('.'));
    return column && { column, path: parts.slice(used) };
  };
  const inTable = (columns: readonly ScopeColumn[] = []): ScopeColumn[] =>
    parts.length < 2 ? [] : named(columns, parts[1]).filter(({ qualifier }) => sameName(qualifier, parts[0]));
  return (
    match(whole === undefined ? [] : named(scope.columns, whole), parts.length) ??
    match(inTable(scope.columns), 2) ??
    match(inTable(scope.merged), 2) ??
    match(named(scope.columns, parts[0]), 1)
  );
}

/** The nearest scopes that were made for a DataFrame. There are two where it is joined with itself. */
export function scopesFor(scope: Scope, origin: Relation): Scope[] {
  for (let level = [scope]; level.length > 0; level = level.flatMap(({ lineage }) => lineage?.inputs ?? [])) {
    const found = level.filter(({ lineage }) => lineage?.relation === origin);
    if (found.length > 0) return found;
  }
  return [];
}

export function withIdentity({ columns, merged = [] }: Scope, { identity }: ScopeColumn): ScopeColumn | undefined {
  return indexOf(columns).byIdentity.get(identity) ?? indexOf(merged).byIdentity.get(identity);
}

/** Finds a name in `scope`. One from `df.col` is followed down from that DataFrame, which `root` was made from. */
export function find(scope: Scope, name: NameExpr, root: Scope = scope): Match | undefined {
  if (!name.origin) return findName(scope, name);
  const matches = scopesFor(root, name.origin).flatMap((source) => {
    const match = findName(source, name);
    const column = match && withIdentity(scope, match.column);
    return column ? [{ column, path: match.path }] : [];
  });
  only(
    matches.map(({ column }) => column),
    nameText(name),
  );
  return matches[0];
}

export function matchedValue({ column, path }: Match): Bound {
  return path.reduce<Bound>((value, name) => member(value, name), column.ref);
}

export const nameText = ({ whole, parts }: NameExpr): string => whole ?? parts.join('.');

export function unknownColumn(name: string, columns: readonly ScopeColumn[]): SpillwayError {
  const names = columns.map((column) => (name.includes('.') ? fullName(column) : column.name));
  const listed =
    names
      .slice(0, 12)
      .map((each) => `\`${each}\``)
      .join(', ') + (names.length > 12 ? ', …' : '');
  const hint = didYouMean(name, names) || (names.length > 0 ? ` The columns are ${listed}.` : '');
  return new SpillwayError('UNKNOWN_COLUMN', `There is no column \`${name}\`.${hint}`);
}

/** For steps that take a plain name, with no qualifier. */
export function columnNamed(columns: readonly ScopeColumn[], name: string): ScopeColumn {
  const column = only(named(columns, name), name);
  if (!column) throw unknownColumn(name, columns);
  return column;
}

/** The column that an expression is, if it is no more than that. */
export function plainColumn(scope: Scope, expr: Expr): ScopeColumn | undefined {
  if (expr.kind === 'position') return columnAt(scope, expr.index);
  const match = expr.kind === 'name' ? find(scope, expr) : undefined;
  return match?.path.length === 0 ? match.column : undefined;
}
