// Tables that are not files.
import { BATCH_ROWS } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Source } from '../../sources/source.js';
import type { Cell } from '../../types/cells.js';
import type { DataType } from '../../types/data-type.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { type ColumnBatch, numberVector } from '../../vectors/vector.js';

interface Span {
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
}

const MAX_SPLITS = 4096;

/** A source of `count` rows, any run of which `makeReader`'s function can give. */
function counted(
  count: number,
  rowBytes: number,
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
      for (let start = from; start < to; start += BATCH_ROWS) {
        const batch = read(start, Math.min(to, start + BATCH_ROWS));
        task.counters.rows += batch.length;
        yield batch;
        await yieldToEventLoop(task);
      }
    },
  };
}

export function rangeSource(start: number, step: number, count: number): Source<ColumnBatch> {
  return counted(count, 8, () => {
    const values = new Float64Array(Math.min(count, BATCH_ROWS));
    return (from, to) => {
      for (let i = from; i < to; i++) values[i - from] = start + i * step;
      return { length: to - from, columns: [numberVector(values)] };
    };
  });
}

export function valuesSource(
  rows: readonly (readonly Cell[])[],
  columns: readonly { readonly index: number; readonly type: DataType }[],
): Source<ColumnBatch> {
  return counted(rows.length, 8 * Math.max(1, columns.length), () => (from, to) => {
    const some = rows.slice(from, to);
    return {
      length: to - from,
      columns: columns.map(({ index, type }) =>
        vectorOfCells(
          some.map((row) => row[index]),
          type,
        ),
      ),
    };
  });
}
