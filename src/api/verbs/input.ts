// The table that a verb starts from. It is sampled first, because a verb's arguments are read in the light of its names.

import type { Scope, ScopeColumn } from '../../query/analyzer/scope.js';
import { findName } from '../../query/analyzer/scope.js';
import type { Expr, ReadRelation, Relation } from '../../query/ast/syntax.js';
import { aliasOf, unaliased } from '../../query/ast/syntax.js';
import { allExprs } from '../../query/ast/walk.js';
import type { InputPaths } from '../../storage/inputs.js';
import { NULL } from '../../types/data-type.js';
import { Execution } from '../dataframe/execution.js';
import { FileSamples, readRelation } from '../dataframe/files.js';
import type { FrameHost, FrameQuery } from '../dataframe/host.js';
import type { FrameReadOptions } from '../dataframe/reader.js';

export interface VerbInput extends FrameQuery {
  readonly relation: ReadRelation;
  readonly scope: Scope;
  readonly names: readonly string[];
}

/** The sample is kept for the verb's job. */
export async function openVerbInput(
  session: FrameHost,
  paths: InputPaths,
  options: FrameReadOptions,
): Promise<VerbInput> {
  const relation = readRelation(paths, options, new FileSamples(new Map(), true));
  const scope = await new Execution(session).analyze(relation);
  return { session, relation, scope, names: scope.columns.map(({ name }) => name) };
}

/** An empty file has no header to check names against, so it has whatever columns are asked of it. */
export function orEmptyWith({ relation: input, names }: VerbInput, exprs: readonly Expr[]): Relation {
  if (names.length > 0) return input;
  const asked = [...allExprs(exprs)].flatMap((expr) => (expr.kind === 'name' ? [expr.parts[0]] : []));
  const columns = [...new Map(asked.map((name) => [name.toLowerCase(), name])).values()];
  return {
    kind: 'select',
    input,
    columns: columns.map((name) => aliasOf({ kind: 'literal', value: null, type: NULL }, name)),
  };
}

/**
 * The table of a CSV file, with the columns that `keys` name read as text. A column keeps its type if `--schema` gave
 * it, or if an expression among `keys` or `others` uses it.
 */
export function keysAsText(input: VerbInput, keys: readonly Expr[], others: readonly Expr[] = []): VerbInput {
  const { scope, relation } = input;
  const bare = keys.map(unaliased);
  const columnsNamed = (exprs: Iterable<Expr>): Set<ScopeColumn> =>
    new Set([...exprs].flatMap((expr) => (expr.kind === 'name' && findName(scope, expr)?.column) || []));
  const plain = columnsNamed(bare);
  const computed = columnsNamed(allExprs([...others, ...bare.filter(({ kind }) => kind !== 'name')]));
  const textColumns = scope.columns.flatMap((column, i) => (plain.has(column) && !computed.has(column) ? i : []));
  return { ...input, relation: { ...relation, textColumns } };
}
