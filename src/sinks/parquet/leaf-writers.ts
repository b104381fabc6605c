// How each scalar type is stored: as its file had it, or else in the form that most readers know.
import { SpillwayError } from '../../base/errors.js';
import { annotationOf } from '../../sources/parquet/annotations.js';
import { wholeLayoutOf } from '../../sources/parquet/decimals.js';
import { type SchemaElement, widthOf } from '../../sources/parquet/metadata.js';
import { storedAs } from '../../sources/parquet/stored.js';
import { type DataType, type DecimalType, isNested, isZoned, STRING } from '../../types/data-type.js';
import { decimalWidth } from '../../types/entries/decimal.js';
import { traitsOf } from '../../types/table.js';
import { cellReader, vectorOfCells } from '../../vectors/cells.js';
import type { Vector } from '../../vectors/vector.js';
import {
  decimalWriter,
  fixedBytesWriter,
  type PlainWriter,
  timestampWriter,
  timeWriter,
  writeBooleans,
  writeByteArrays,
  writeDoubles,
  writeFloats,
  writeHalves,
  writeInt32,
  writeInt64,
  writeInt96,
  writeUuids,
} from './plain-values.js';

/** How a chunk's least and greatest values are found. As in src/kernels/parquet/chunk.ts. */
export const SORT_ORDER = {
  none: 0,
  int32: 1,
  uint32: 2,
  int64: 3,
  uint64: 4,
  float: 5,
  double: 6,
  bytes: 7,
  signedBytes: 8,
} as const;

export interface LeafWriter {
  readonly element: SchemaElement;
  readonly order: number;
  readonly write: PlainWriter<never>;
  /** The most that a value takes, besides the bytes that it has in a text vector. */
  readonly room: number;
  /** For a type that Parquet lacks: its vectors as those that `write` takes. */
  prepare?(vector: Vector, length: number): Vector;
}

const MAX_DECIMAL_BYTES = 32;
const TEXT_ELEMENT: SchemaElement = { physical: 'BYTE_ARRAY', converted: 'UTF8', logical: { string: {} } };

export function timestampElement(type: DataType, unit: 'micros' | 'nanos'): SchemaElement {
  const isAdjustedToUTC = isZoned(type);
  const converted = isAdjustedToUTC && unit === 'micros' ? 'TIMESTAMP_MICROS' : undefined;
  return { physical: 'INT64', converted, logical: { timestamp: { isAdjustedToUTC, unit: { [unit]: {} } } } };
}

function decimalElement({ precision, scale }: DecimalType): SchemaElement {
  const annotations: SchemaElement = {
    converted: 'DECIMAL',
    scale,
    precision,
    logical: { decimal: { scale, precision } },
  };
  if (precision <= 18) return { physical: precision <= 9 ? 'INT32' : 'INT64', ...annotations };
  return { physical: 'FIXED_LEN_BYTE_ARRAY', length: Math.ceil((precision * Math.log2(10) + 1) / 8), ...annotations };
}

/** Undefined for a type that is written as its text. */
function usualElement(type: DataType): SchemaElement | undefined {
  switch (type.kind) {
    case 'null':
      return { physical: 'INT32', logical: { null: {} } };
    case 'boolean':
      return { physical: 'BOOLEAN' };
    case 'int':
      return { physical: 'INT32' };
    case 'long':
      return { physical: 'INT64' };
    case 'double':
      return { physical: 'DOUBLE' };
    case 'decimal':
      return decimalElement(type);
    case 'string':
      return TEXT_ELEMENT;
    case 'binary':
      return { physical: 'BYTE_ARRAY' };
    case 'date':
      return { physical: 'INT32', converted: 'DATE', logical: { date: {} } };
    case 'timestamp':
      return timestampElement(type, 'micros');
    default:
      return undefined;
  }
}

function orderOf(element: SchemaElement): number {
  const { kind } = annotationOf(element);
  if (kind === 'null' || kind === 'float16' || element.converted === 'INTERVAL') return SORT_ORDER.none;
  switch (element.physical) {
    case 'INT32':
      return kind === 'unsigned' ? SORT_ORDER.uint32 : SORT_ORDER.int32;
    case 'INT64':
      return kind === 'unsigned' ? SORT_ORDER.uint64 : SORT_ORDER.int64;
    case 'FLOAT':
      return SORT_ORDER.float;
    case 'DOUBLE':
      return SORT_ORDER.double;
    case 'INT96':
      return SORT_ORDER.none;
    default:
      if (kind !== 'decimal') return SORT_ORDER.bytes;
      return element.physical === 'BYTE_ARRAY' ? SORT_ORDER.none : SORT_ORDER.signedBytes;
  }
}

function plainWriterOf(type: DataType, element: SchemaElement): PlainWriter<never> {
  const [annotation, width] = [annotationOf(element), widthOf(element)];
  const { physical } = element;
  if (annotation.kind === 'timestamp') return timestampWriter(annotation.perMs);
  if (annotation.kind === 'time') return timeWriter(width, annotation.perMs);
  if (annotation.kind === 'uuid') return writeUuids;
  if (annotation.kind === 'float16') return writeHalves;
  if (type.kind === 'decimal' && (decimalWidth(type) > 0 || (physical !== 'INT32' && physical !== 'INT64')))
    return decimalWriter(decimalWidth(type) > 0, wholeLayoutOf(element), width || MAX_DECIMAL_BYTES, width === 0);
  switch (physical) {
    case 'BOOLEAN':
      return writeBooleans;
    case 'INT32':
      return writeInt32;
    case 'INT64':
      return writeInt64;
    case 'INT96':
      return writeInt96;
    case 'FLOAT':
      return writeFloats;
    case 'DOUBLE':
      return writeDoubles;
    default:
      return width > 0 ? fixedBytesWriter(width) : writeByteArrays;
  }
}

export function elementWriter(type: DataType, element: SchemaElement): LeafWriter {
  const room = widthOf(element) || (type.kind === 'decimal' ? 4 + MAX_DECIMAL_BYTES : 4);
  return { element, order: orderOf(element), write: plainWriterOf(type, element), room };
}

export function leafWriterOf(type: DataType): LeafWriter {
  if (isNested(type)) throw new SpillwayError('UNSUPPORTED', 'Parquet cannot hold a struct with no fields');
  const element = storedAs(type)?.element ?? usualElement(type);
  if (element) return elementWriter(type, element);
  const [cellAt, traits] = [cellReader(type), traitsOf(type)];
  const textAt = (vector: Vector, row: number): string | null =>
    vector.nulls?.[row] ? null : traits.fileText(cellAt(vector, row));
  return {
    ...elementWriter(STRING, TEXT_ELEMENT),
    prepare: (vector, length) =>
      vectorOfCells(
        Array.from({ length }, (_, row) => textAt(vector, row)),
        STRING,
      ),
  };
}
