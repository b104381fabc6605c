import { Sizer } from '../base/size-of.js';
import type { DataType } from '../types/data-type.js';
import type { BytesLayout, Cell, NumberLayout } from '../types/entry.js';
import { traitsOf } from '../types/table.js';
import { NumberOutput } from './builders.js';
import { vectorOfCells } from './cells.js';
import { type Allowance, TextBuilder } from './text-builder.js';
import type { NullMask, Vector } from './vector.js';

/**
 * Asks `cellOf` for each row that is not marked in `nulls`, until the allowance is spent. Undefined counts as null.
 * The vector is valid until the next call.
 */
export type CellBuilder = (
  length: number,
  nulls: NullMask,
  allowance: Allowance,
  cellOf: (row: number) => Cell,
) => Vector;

export function cellBuilder(type: DataType): CellBuilder {
  const { layout } = traitsOf(type);
  switch (layout.vector) {
    case 'number':
      return numberBuilder(layout);
    case 'text':
      return bytesBuilder(layout);
    case 'object':
      return objectBuilder(type);
  }
}

function numberBuilder({ value, rest }: NumberLayout): CellBuilder {
  const output = new NumberOutput();
  return (length, nulls, _, cellOf) => {
    const out = output.start(length, nulls);
    for (let row = 0; row < length; row++) {
      if (nulls?.[row]) continue;
      const cell = cellOf(row) ?? null;
      if (cell === null) output.set(row, null);
      else {
        out[row] = value(cell);
        if (rest) output.setRest(row, rest(cell));
      }
    }
    return output.finish();
  };
}

function bytesBuilder({ write, encoding }: BytesLayout): CellBuilder {
  const text = new TextBuilder();
  return (length, nulls, allowance, cellOf) => {
    text.start(length, nulls, allowance);
    for (let row = 0; row < length; row++) {
      if (!nulls?.[row]) {
        const cell = cellOf(row) ?? null;
        if (cell === null) text.setNull();
        else text.write(write(cell), encoding);
      }
      if (!text.endRow()) break;
    }
    return text.finish();
  };
}

const sizer = new Sizer();

function objectBuilder(type: DataType): CellBuilder {
  let charged = 0;
  return (length, nulls, allowance, cellOf) => {
    const cells: Cell[] = [];
    let bytes = 0;
    for (let row = 0; row < length && bytes <= allowance.bytes; row++) {
      cells.push(nulls?.[row] ? null : (cellOf(row) ?? null));
      bytes += sizer.sizeOf(cells[row]);
    }
    allowance.charge(bytes - charged);
    charged = bytes;
    if (cells.length < length) allowance.cut(cells.length);
    return vectorOfCells(cells, type);
  };
}
