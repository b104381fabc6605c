// Between vectors and cells, by each type's layout.

import type { DataType } from '../types/data-type.js';
import type { BytesLayout, Cell, NumberLayout } from '../types/entry.js';
import type { Whole } from '../types/longs.js';
import { joinLong } from '../types/longs.js';
import { traitsOf } from '../types/table.js';
import {
  type NullMask,
  type NumberVector,
  numberVector,
  type ObjectVector,
  objectVector,
  type TextVector,
  textVector,
  type Vector,
} from './vector.js';

export type CellReader = (vector: Vector, row: number) => Cell;

/** Reads the vectors of one type. */
export function cellReader(type: DataType): CellReader {
  const { layout } = traitsOf(type);
  switch (layout.vector) {
    case 'number':
      return (vector, row) => {
        const { values, rest, nulls } = vector as NumberVector;
        return nulls?.[row] ? null : layout.read(values[row], rest ? rest[row] : 0);
      };
    case 'text':
      return (vector, row) => {
        const { bytes, starts, ends, nulls } = vector as TextVector;
        return nulls?.[row] ? null : layout.read(bytes, starts[row], ends[row]);
      };
    case 'object':
      return (vector, row) => (vector.nulls?.[row] ? null : (vector as ObjectVector).values[row]);
  }
}

/** For a cell here and there. A loop should take a `cellReader`. */
export function cellAt(vector: Vector, type: DataType, row: number): Cell {
  if (vector.nulls?.[row]) return null;
  if (vector.kind === 'object') return vector.values[row];
  const { layout } = traitsOf(type);
  if (vector.kind === 'number') return (layout as NumberLayout).read(vector.values[row], vector.rest?.[row] ?? 0);
  const [start, end] = [vector.starts[row], vector.ends[row]];
  // A column of any type may come as the text that was read.
  return layout.vector === 'text' ? layout.read(vector.bytes, start, end) : vector.bytes.toString('utf8', start, end);
}

const isAbsent = (cell: Cell): boolean => cell === null || cell === undefined;

/** A new vector. Undefined counts as null. */
export function vectorOfCells(cells: readonly Cell[], type: DataType): Vector {
  const { layout } = traitsOf(type);
  let nulls: NullMask = null;
  for (let row = 0; row < cells.length; row++) {
    if (!isAbsent(cells[row])) continue;
    nulls ??= new Uint8Array(cells.length);
    nulls[row] = 1;
  }
  switch (layout.vector) {
    case 'number':
      return numbersOf(cells, layout, nulls);
    case 'text':
      return bytesOf(cells, layout, nulls);
    case 'object':
      return objectVector(cells, nulls);
  }
}

function numbersOf(cells: readonly Cell[], layout: NumberLayout, nulls: NullMask): Vector {
  const values = new Float64Array(cells.length);
  let rests: Float64Array | null = null;
  for (let row = 0; row < cells.length; row++) {
    if (nulls?.[row]) continue;
    values[row] = layout.value(cells[row]);
    const rest = layout.rest ? layout.rest(cells[row]) : 0;
    if (rest === 0) continue;
    rests ??= new Float64Array(cells.length);
    rests[row] = rest;
  }
  return numberVector(values, nulls, rests);
}

function bytesOf(cells: readonly Cell[], { write, encoding }: BytesLayout, nulls: NullMask): Vector {
  const texts = cells.map((cell) => (isAbsent(cell) ? '' : write(cell)));
  const joined = texts.join('');
  const isBytewise = Buffer.byteLength(joined, encoding) === joined.length;
  const offsets = new Int32Array(texts.length + 1);
  for (let row = 0; row < texts.length; row++)
    offsets[row + 1] = offsets[row] + (isBytewise ? texts[row].length : Buffer.byteLength(texts[row], encoding));
  const bytes = Buffer.allocUnsafe(offsets[texts.length]);
  if (isBytewise) bytes.write(joined, 'latin1');
  // One at a time, or lone surrogates at the ends of neighbours would pair up.
  else for (let row = 0; row < texts.length; row++) bytes.write(texts[row], offsets[row], encoding);
  return textVector(bytes, offsets, offsets.subarray(1), nulls);
}

export function longAt({ values, rest }: NumberVector, row: number): Whole {
  return joinLong(values[row], rest ? rest[row] : 0);
}
