// Vectors from JS values and back, without the checks that a user's values get.
import { MS_PER_DAY } from '#src/types/calendar.js';
import { cellToValue } from '#src/types/cells.js';
import { joinNanos } from '#src/types/nanos.js';
import { cellAt, vectorOfCells } from '#src/vectors/cells.js';
import { vectorKind } from '#src/vectors/vector.js';

/** The cell for a value that is known to be of the type. A date may be given as milliseconds, and a timestamp as its cell. */
function valueToCell(value, type) {
  if (value === null || value === undefined) return null;
  if (type.kind === 'date') return Math.floor(Number(value) / MS_PER_DAY);
  if (type.kind === 'timestamp') return typeof value === 'bigint' ? value : joinNanos(Number(value), 0);
  if (type.kind === 'array') return value.map((item) => valueToCell(item, type.element));
  if (type.kind === 'map') {
    const entries = [...value];
    return new Map(entries.map(([k, v]) => [valueToCell(k, type.key), valueToCell(v, type.value)]));
  }
  if (type.kind !== 'struct') return value;
  return Object.fromEntries(type.fields.map(({ name, type }) => [name, valueToCell(value[name], type)]));
}

export const vectorOf = (values, type) =>
  vectorOfCells(
    values.map((value) => valueToCell(value, type)),
    type,
  );

/** A column that was read as text gives that text. */
export function valueAt(vector, type, row, forms) {
  const cell = cellAt(vector, type, row);
  return vector.kind === vectorKind(type) ? cellToValue(cell, type, forms) : cell;
}
