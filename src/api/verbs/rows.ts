// The queries of the verbs that pass rows on. Their arguments are SQL fragments, as a command line gives them.

import { badArgument } from '../../base/errors.js';
import type { Expr, Relation } from '../../query/ast/syntax.js';
import { nameOf } from '../../query/ast/syntax.js';
import { DataFrame } from '../dataframe/dataframe.js';
import { parseColumns, parseCondition, parseKeys, parseSortKeys } from './column-text.js';
import type { VerbInput } from './input.js';
import { orEmptyWith } from './input.js';

/** A step that leaves an empty file as it is, whatever columns it asks for. */
function unlessEmpty({ session, relation, names }: VerbInput, step: Relation): DataFrame {
  return new DataFrame(session, names.length === 0 ? relation : step);
}

export function selectRows(input: VerbInput, text: string): DataFrame {
  const columns = parseColumns([text], input.names);
  return new DataFrame(input.session, { kind: 'select', input: orEmptyWith(input, columns), columns });
}

export function filterRows(input: VerbInput, text: string): DataFrame {
  return unlessEmpty(input, { kind: 'filter', input: input.relation, condition: parseCondition(text, input.names) });
}

/** With no keys, by every column. */
export function sortRows(input: VerbInput, by: readonly string[]): DataFrame {
  const { relation, names } = input;
  const order =
    by.length > 0
      ? parseSortKeys(by, names)
      : names.map((name) => ({ expr: nameOf(name), descending: false, nullsFirst: true }));
  return unlessEmpty(input, { kind: 'sort', input: relation, order });
}

function keyName(expr: Expr): string {
  if (expr.kind === 'name' && expr.parts.length === 1) return expr.parts[0];
  throw badArgument('distinct --by takes the names of columns. To compute one, pipe from select');
}

export function distinctRows(input: VerbInput, by: readonly string[]): DataFrame {
  return unlessEmpty(input, {
    kind: 'distinct',
    input: input.relation,
    on: parseKeys(by, input.names).map(keyName),
    keepsValues: true,
  });
}
