// IN over a list of constants.

import { compareBytes, viewOf } from '../../base/slices.js';
import type { Cell } from '../../types/cells.js';
import type { DataType } from '../../types/data-type.js';
import type { BytesLayout, NumberLayout } from '../../types/entry.js';
import { traitsOf } from '../../types/table.js';
import { NumberOutput } from '../../vectors/builders.js';
import { vectorOfCells } from '../../vectors/cells.js';
import type { NumberVector, TextVector, Vector } from '../../vectors/vector.js';
import type { Kernel } from './evaluate/kernels.js';

type Search<V> = (vector: V, out: Float64Array, length: number) => void;

function numberSearch(cells: readonly Cell[], { value, rest, read }: NumberLayout): Search<NumberVector> {
  const nearest = new Set(cells.map(value));
  const exact = new Set(cells);
  const hasRests = rest && cells.some((cell) => rest(cell) !== 0);
  return (vector, out, length) => {
    const { values } = vector;
    for (let i = 0; i < length; i++) out[i] = nearest.has(values[i]) ? 1 : 0;
    if (!hasRests && !vector.rest) return;
    for (let i = 0; i < length; i++) if (out[i]) out[i] = exact.has(read(values[i], vector.rest?.[i] ?? 0)) ? 1 : 0;
  };
}

/** A binary search, by length and then by bytes. */
function textSearch(cells: readonly Cell[], type: DataType, { write, encoding }: BytesLayout): Search<TextVector> {
  const sorted = cells
    .map((cell) => ({ cell, bytes: Buffer.from(write(cell), encoding) }))
    .sort(({ bytes: a }, { bytes: b }) => a.length - b.length || a.compare(b));
  const list = vectorOfCells(
    sorted.map(({ cell }) => cell),
    type,
  ) as TextVector;
  const listView = viewOf(list.bytes);
  return ({ bytes, starts, ends }, out, length) => {
    const view = viewOf(bytes);
    for (let i = 0; i < length; i++) {
      let order = 1;
      for (let low = 0, high = sorted.length; low < high && order !== 0; ) {
        const middle = (low + high) >>> 1;
        const from = list.starts[middle];
        const to = list.ends[middle];
        order = ends[i] - starts[i] - (to - from) || compareBytes(view, starts[i], ends[i], listView, from, to);
        if (order < 0) high = middle;
        else low = middle + 1;
      }
      out[i] = order === 0 ? 1 : 0;
    }
  };
}

/** For a type that is not nested. */
export function memberKernel(cells: readonly Cell[], type: DataType): Kernel {
  const layout = traitsOf(type).layout as NumberLayout | BytesLayout;
  const known = cells.filter((cell) => cell !== null);
  const search = (
    layout.vector === 'text' ? textSearch(known, type, layout) : numberSearch(known, layout)
  ) as Search<Vector>;
  const output = new NumberOutput();
  return ([vector], length, nulls) => {
    const out = output.start(length, nulls);
    search(vector, out, length);
    // What is not found may yet be the null.
    if (known.length < cells.length) for (let i = 0; i < length; i++) if (out[i] === 0) output.set(i, null);
    return output.finish();
  };
}
