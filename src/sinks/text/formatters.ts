// Values as JS strings, for the paths on which a string for each is affordable.

import { MS_PER_DAY } from '../../types/calendar.js';
import type { DataType } from '../../types/data-type.js';
import { compilePattern } from '../../types/date-patterns.js';
import { jsonText } from '../../types/json-text.js';
import { formatDate, formatDouble, formatTimestamp } from '../../types/text-forms.js';
import { valueAt } from '../../vectors/values.js';
import type { Vector } from '../../vectors/vector.js';
import type { WriteOptions } from '../options.js';

export type CellFormatter = (vector: Vector, row: number) => string;

/** The text of a row that is not null. */
export function cellFormatter(type: DataType, { dateFormat, timestampFormat }: WriteOptions): CellFormatter {
  const ofNumber =
    (format: (x: number) => string): CellFormatter =>
    (vector, row) =>
      // A table is given untouched CSV fields as the text that was read.
      vector.kind === 'number' ? format(vector.values[row]) : String(valueAt(vector, type, row));
  switch (type.kind) {
    case 'double':
      return ofNumber(formatDouble);
    case 'date': {
      const pattern = dateFormat && compilePattern(dateFormat);
      return ofNumber(pattern ? (days) => pattern.format(days * MS_PER_DAY) : formatDate);
    }
    case 'timestamp':
      return ofNumber(timestampFormat ? compilePattern(timestampFormat).format : formatTimestamp);
    case 'array':
    case 'map':
    case 'struct':
      return (vector, row) => jsonText(valueAt(vector, type, row), type);
    default:
      return (vector, row) => String(valueAt(vector, type, row));
  }
}

export const hasPattern = ({ kind }: DataType, options: WriteOptions): boolean =>
  (kind === 'date' && !!options.dateFormat) || (kind === 'timestamp' && !!options.timestampFormat);
