// The verbs that pass rows on.

import { parseColumns, parseCondition, parseKeys, parseSortKeys } from '../../api/verbs/column-text.js';
import { derive, limited, nameOf, orEmptyWith } from '../../api/verbs/relations.js';
import type { Expr, Relation } from '../../query/ast/syntax.js';
import { wrongCall } from '../call.js';
import { action } from '../workspace.js';

const HEAD_ROWS = 10;

/** A step that leaves an empty file as it is, whatever columns it asks for. */
function unlessEmpty(input: Relation, build: (input: Relation, names: string[]) => Relation): Relation {
  return derive(input, (analyzed, names) => {
    const step = build(analyzed, names);
    return names.length === 0 ? analyzed : step;
  });
}

export const cat = action((space) => space.write(space.input(space.call.operands)));

export const head = action((space) => {
  const { call } = space;
  // `head -5`, as the shell's own head takes it.
  const dashed = call.operands.find((word) => /^-\d{1,15}$/.test(word));
  const count = call.wholeNumber('rows') ?? (dashed ? Number(dashed.slice(1)) : HEAD_ROWS);
  const files = call.operands.filter((word) => word !== dashed);
  return space.write(limited(space.input(files), count), { maxRows: count });
});

export const select = action((space) => {
  const [text, ...files] = space.call.operands;
  const build = (input: Relation, names: string[]): Relation => {
    const columns = parseColumns([text], names);
    return { kind: 'select', input: orEmptyWith(input, names, columns), columns };
  };
  return space.write(derive(space.input(files), build));
});

export const filter = action((space) => {
  const [text, ...files] = space.call.operands;
  const build = (input: Relation, names: string[]): Relation => ({
    kind: 'filter',
    input,
    condition: parseCondition(text, names),
  });
  return space.write(unlessEmpty(space.input(files), build));
});

export const sort = action((space) => {
  const { call } = space;
  const count = call.wholeNumber('rows');
  const build = (input: Relation, names: string[]): Relation => {
    const all = names.map((name) => ({ expr: nameOf(name), descending: false, nullsFirst: true }));
    return { kind: 'sort', input, order: call.has('by') ? parseSortKeys(call.texts('by'), names) : all };
  };
  return space.write(limited(unlessEmpty(space.input(call.operands), build), count), { maxRows: count });
});

function columnName(expr: Expr): string {
  if (expr.kind === 'name' && expr.parts.length === 1) return expr.parts[0];
  throw wrongCall('distinct --by takes the names of columns. To compute one, pipe from select');
}

export const distinct = action((space) => {
  const { call } = space;
  const build = (input: Relation, names: string[]): Relation => ({
    kind: 'distinct',
    input,
    on: parseKeys(call.texts('by'), names).map(columnName),
  });
  return space.write(unlessEmpty(space.input(call.operands), build));
});
