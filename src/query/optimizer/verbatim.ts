// A column that nothing computes on the way from a CSV file can be written out as it was read: `12.50`, `NA`.
import { STRING } from '../../types/data-type.js';
import { literal } from '../logical/bound.js';
import { planNodes } from '../logical/logical.js';
import type { Bound, ColumnRef, Logical } from '../logical/nodes.js';

/** The text of a column as it was read. It goes by the column's id, negated. */
export function textOf(column: ColumnRef): ColumnRef {
  return { ...column, id: -column.id, type: STRING, nullable: true };
}

export const isText = (column: ColumnRef): boolean => column.id < 0;

/** The column that a union or a DISTINCT passes on, but for the cast that brings the sides of a union to one type. */
function sourceOf(value: Bound): Bound {
  const isPassedOn = (value.kind === 'call' && value.name === 'cast') || value.kind === 'aggregate';
  return isPassedOn ? value.args[0] : value;
}

export function textFrom(value: Bound): Bound {
  const source = sourceOf(value);
  return source.kind === 'column' ? textOf(source) : literal(null, STRING);
}

/** The ids of the columns whose text can be asked for. */
export function verbatimIds(root: Logical): Set<number> {
  const ids = new Set<number>();
  const hasText = (value: Bound): boolean => {
    const source = sourceOf(value);
    return source.kind === 'column' && ids.has(source.id);
  };
  const isPadding = (value: Bound): boolean => value.kind === 'literal' && value.value === null;
  for (const node of planNodes(root).reverse()) {
    if (node.kind === 'scan') for (const position of node.verbatim) ids.add(node.columns[position].id);
    if (node.kind === 'aggregate' && node.picksRows) {
      for (const { column, value } of [...node.keys, ...node.results]) if (hasText(value)) ids.add(column.id);
    }
    if (node.kind !== 'union') continue;
    for (const [i, { id }] of node.columns.entries()) {
      if (node.inputs.every(({ values }) => hasText(values[i]) || isPadding(values[i]))) ids.add(id);
    }
  }
  return ids;
}
