// Single values: between vectors, cells and the JS values that users see.

import type { Cell } from '../types/cells.js';
import { type DataType, isTemporal, TIMESTAMP } from '../types/data-type.js';
import { valueAt, vectorOf } from './values.js';
import type { Vector } from './vector.js';

export function cellAt(vector: Vector, type: DataType, row: number): Cell {
  if (vector.kind !== 'number' || !isTemporal(type)) return valueAt(vector, type, row);
  return vector.nulls?.[row] ? null : vector.values[row];
}

export function vectorOfCells(cells: readonly Cell[], type: DataType): Vector {
  // A timestamp is taken as the number that it is, where a date would be divided.
  return vectorOf(cells, type.kind === 'date' ? TIMESTAMP : type);
}
