// Tables that are not files.

import { BATCH_BYTES, BATCH_ROWS } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { Sizer } from '../../base/size-of.js';
import type { Source } from '../../sources/source.js';
import type { Cell } from '../../types/cells.js';
import type { DataType } from '../../types/data-type.js';
import { vectorOfCells } from '../../vectors/cells.js';
import type { Vector } from '../../vectors/vector.js';
import { type ColumnBatch, numberVector, vectorKind } from '../../vectors/vector.js';
import type { ValuesNode } from '../logical/nodes.js';

interface Span {
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
}

const MAX_SPLITS = 4096;

/** A source of `count` rows. A reader gives a batch of the rows that start at `from`, ending at `to` or sooner. */
function counted(
  count: number,
  rowBytes: number,
  isInput: boolean,
  makeReader: () => (from: number, to: number) => ColumnBatch,
): Source<ColumnBatch, Span> {
  return {
    portable: true,
    size: async () => count * rowBytes,
    async splits(bytes) {
      const rows = Math.max(1, Math.min(count, Math.ceil(Math.max(bytes / rowBytes, count / MAX_SPLITS))));
      return Array.from({ length: Math.max(1, Math.ceil(count / rows)) }, (_, i) => {
        const [from, to] = [i * rows, Math.min(count, (i + 1) * rows)];
        return { from, to, bytes: (to - from) * rowBytes };
      });
    },
    async *read({ from, to }, task) {
      const read = makeReader();
      for (let start = from; start < to; ) {
        const batch = read(start, Math.min(to, start + BATCH_ROWS));
        start += batch.length;
        if (isInput) task.counters.rows += batch.length;
        yield batch;
        await yieldToEventLoop(task);
      }
    },
  };
}

export function rangeSource(start: number, step: number, count: number): Source<ColumnBatch> {
  return counted(count, 8, true, () => {
    const values = new Float64Array(Math.min(count, BATCH_ROWS));
    return (from, to) => {
      for (let i = from; i < to; i++) values[i - from] = start + i * step;
      return { length: to - from, columns: [numberVector(values)] };
    };
  });
}

/** About what a cell takes in a vector, besides its text or its parts. */
export const CELL_BYTES = 9;

export interface CellColumn {
  /** Its position in a row. */
  readonly index: number;
  readonly type: DataType;
}

/** One batch of the rows from `from` on. It ends at `to`, or sooner if it is full. */
export function batchOfCells(
  rows: readonly (readonly Cell[])[],
  columns: readonly CellColumn[],
  from: number,
  to: number,
): ColumnBatch {
  const unbounded = columns.filter(({ type }) => vectorKind(type) !== 'number');
  const sizer = new Sizer();
  let end = from;
  for (let bytes = 0; end < to && bytes < BATCH_BYTES; end++) {
    bytes += CELL_BYTES * columns.length;
    for (const { index } of unbounded) bytes += sizer.sizeOf(rows[end][index]);
  }
  const some = rows.slice(from, end);
  const vectorFor = ({ index, type }: CellColumn): Vector =>
    vectorOfCells(
      some.map((row) => row[index]),
      type,
    );
  return { length: some.length, columns: columns.map(vectorFor) };
}

export function valuesSource({ rows, isGenerated }: ValuesNode, columns: readonly CellColumn[]): Source<ColumnBatch> {
  return counted(
    rows.length,
    8 * Math.max(1, columns.length),
    !isGenerated,
    () => (from, to) => batchOfCells(rows, columns, from, to),
  );
}
