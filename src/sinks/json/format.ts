// JSON Lines, and one JSON array.

import type { Batches } from '../../base/batches.js';
import { uniqueNames } from '../../base/names.js';
import type { Task } from '../../execution/task.js';
import type { DataType, Field } from '../../types/data-type.js';
import { zoneOf } from '../../types/entries/timestamp.js';
import { jsonText } from '../../types/json-text.js';
import { traitsOf } from '../../types/table.js';
import { formatIsoInstant } from '../../types/time-text.js';
import { cellReader } from '../../vectors/cells.js';
import type { Encoder, OutputFormat } from '../encoder.js';
import type { WriteOptions } from '../options.js';
import { RecordShape } from '../record-shape.js';
import type { CellFormatter } from '../text/formatters.js';
import { cellFormatter, hasPattern } from '../text/formatters.js';
import type { CellPlan, RowPlan } from '../text/row-writer.js';
import { rowEncoder } from '../text/row-writer.js';
import { bytesOf, lineEncoder } from '../text/text-encoder.js';

/** Makes a JSON array of rows that each start with a comma and a line break. */
function jsonArray<B>(encode: Encoder<B>['encode']): Encoder<B> {
  return {
    header: bytesOf('['),
    splittable: false,
    async *encode(batches: Batches<B>, task: Task): AsyncGenerator<Uint8Array> {
      let isEmpty = true;
      for await (const chunk of encode(batches, task)) {
        if (chunk.length > 0) yield isEmpty ? chunk.subarray(1) : chunk;
        isEmpty &&= chunk.length === 0;
      }
      yield bytesOf(isEmpty ? ']\n' : '\n]\n');
    },
  };
}

/** Doubles and timestamps are spelled as the kernel spells them, which is not as they are inside nested values. */
function jsonFormatter(type: DataType, options: WriteOptions): CellFormatter {
  const text = cellFormatter(type, options);
  if (hasPattern(type, options)) return (vector, row) => JSON.stringify(text(vector, row));
  const [read, zone] = [cellReader(type), zoneOf(type)];
  if (type.kind === 'timestamp') return (vector, row) => `"${formatIsoInstant(read(vector, row) as bigint, zone)}"`;
  const { json } = traitsOf(type);
  return (vector, row) => {
    const cell = read(vector, row);
    return type.kind === 'double' && Number.isFinite(cell) ? text(vector, row) : json(cell);
  };
}

function jsonPlan(fields: readonly Field[], [open, close]: [string, string], options: WriteOptions): RowPlan {
  const names = uniqueNames(fields.map(({ name }) => name));
  const cells = fields.map(({ type }, i): CellPlan => {
    return {
      before: `${i > 0 ? ',' : `${open}{`}${JSON.stringify(names[i])}:`,
      direct: hasPattern(type, options) ? undefined : type,
      text: jsonFormatter(type, options),
      nullText: 'null',
    };
  });
  return { cells, after: `${cells.length > 0 ? '' : `${open}{`}}${close}`, delimiter: 0 };
}

function recordJson({ columns }: WriteOptions): (record: unknown) => string {
  if (!columns) return (record) => jsonText(record);
  const shape = new RecordShape(columns);
  return (record) => jsonText(new Map(shape.cells(record).map((cell, i) => [columns[i], cell])));
}

export const jsonLinesOutput: OutputFormat = {
  columns: (fields, options) => rowEncoder('', jsonPlan(fields, ['', options.lineSep ?? '\n'], options)),
  records(options) {
    const json = recordJson(options);
    const { lineSep = '\n' } = options;
    return lineEncoder((record) => json(record) + lineSep);
  },
};

export const jsonArrayOutput: OutputFormat = {
  columns: (fields, options) => jsonArray(rowEncoder('', jsonPlan(fields, [',\n', ''], options)).encode),
  records(options) {
    const json = recordJson(options);
    return jsonArray(lineEncoder((record) => `,\n${json(record)}`).encode);
  },
};
