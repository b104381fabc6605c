// Values as JS strings, for the paths on which a string for each is affordable.

import { MS_PER_DAY } from '../../types/calendar.js';
import type { DataType } from '../../types/data-type.js';
import { STRING } from '../../types/data-type.js';
import { compilePattern } from '../../types/date-patterns.js';
import { zoneOf } from '../../types/entries/timestamp.js';
import type { Cell } from '../../types/entry.js';
import { millisOf, nanosOf } from '../../types/nanos.js';
import { traitsOf } from '../../types/table.js';
import { cellAt, cellReader } from '../../vectors/cells.js';
import type { Vector } from '../../vectors/vector.js';
import type { WriteOptions } from '../options.js';

export type CellFormatter = (vector: Vector, row: number) => string;

function patternFormatter(
  type: DataType,
  { dateFormat, timestampFormat }: WriteOptions,
): ((cell: Cell) => string) | undefined {
  const pattern = type.kind === 'date' ? dateFormat : type.kind === 'timestamp' ? timestampFormat : undefined;
  if (!pattern) return undefined;
  const [{ format }, zone] = [compilePattern(pattern), zoneOf(type)];
  if (type.kind === 'date') return (days) => format((days as number) * MS_PER_DAY);
  return (cell) => format(millisOf(cell as bigint), nanosOf(cell as bigint), zone);
}

/** The text of a row that is not null. */
export function cellFormatter(type: DataType, options: WriteOptions): CellFormatter {
  const traits = traitsOf(type);
  const read = cellReader(type);
  const format = patternFormatter(type, options) ?? traits.fileText;
  // A table is given untouched CSV fields as the text that was read.
  return (vector, row) =>
    vector.kind === traits.layout.vector ? format(read(vector, row)) : (cellAt(vector, STRING, row) as string);
}

export const hasPattern = ({ kind }: DataType, options: WriteOptions): boolean =>
  (kind === 'date' && !!options.dateFormat) || (kind === 'timestamp' && !!options.timestampFormat);
