// Between vectors and the JS values that users see.
import { cellToValue, valueToCell } from '../types/cells.js';
import type { DataType } from '../types/data-type.js';
import type { JsForms } from '../types/entry.js';
import { joinLong, type Whole } from '../types/longs.js';
import { cellAt, vectorOfCells } from './cells.js';
import { type NumberVector, type Vector, vectorKind } from './vector.js';

export function longAt({ values, rest }: NumberVector, row: number): Whole {
  return joinLong(values[row], rest ? rest[row] : 0);
}

export function valueAt(vector: Vector, type: DataType, row: number, forms?: JsForms): unknown {
  const cell = cellAt(vector, type, row);
  return vector.kind === vectorKind(type) ? cellToValue(cell, type, forms) : cell;
}

/** A new vector of values that are already of `type`, or null or undefined. */
export function vectorOf(values: readonly unknown[], type: DataType): Vector {
  return vectorOfCells(
    values.map((value) => valueToCell(value, type)),
    type,
  );
}
