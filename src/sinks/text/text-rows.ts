// Rows as strings, for the formats that people read.

import type { Batches } from '../../base/batches.js';
import type { Field } from '../../types/data-type.js';
import { isNumeric } from '../../types/data-type.js';
import { plainText } from '../../types/json-text.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { WriteOptions } from '../options.js';
import { RecordShape } from '../record-shape.js';
import { cellFormatter } from './formatters.js';
import { mapBatches } from './text-encoder.js';

export type TextRow = readonly (string | null)[];

export interface TextColumn {
  readonly name: string;
  readonly isNumeric: boolean;
}

/** Rows whose text is made only when it is asked for. */
export interface TextBatch {
  readonly length: number;
  row(index: number): TextRow;
}

export const textColumns = (fields: readonly Field[]): TextColumn[] =>
  fields.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));

export function textBatches(
  batches: Batches<ColumnBatch>,
  fields: readonly Field[],
  options: WriteOptions,
): Batches<TextBatch> {
  const texts = fields.map(({ type }) => cellFormatter(type, options));
  return mapBatches(batches, ({ length, columns }) => ({
    length,
    row: (row) => columns.map((vector, i) => (vector.nulls?.[row] ? null : texts[i](vector, row))),
  }));
}

/** Rows of text, and the columns that the first record shows. */
export function recordTexts(
  batches: Batches<unknown[]>,
  options: WriteOptions,
): { batches: Batches<TextBatch>; columns(): TextColumn[] } {
  const shape = new RecordShape(options.columns);
  const columns: TextColumn[] = options.columns?.map((name) => ({ name, isNumeric: false })) ?? [];
  let seen = 0;
  const textsOf = (record: unknown): (string | null)[] => {
    const cells = shape.cells(record);
    for (; seen < cells.length; seen++) {
      columns[seen] = {
        name: shape.names?.[seen] ?? `_${seen + 1}`,
        isNumeric: /number|bigint/.test(typeof cells[seen]),
      };
    }
    return Array.from(cells, plainText);
  };
  return {
    columns: () => columns,
    batches: mapBatches(batches, (batch) => ({
      length: batch.length,
      row: (index) => textsOf(batch[index]),
    })),
  };
}
