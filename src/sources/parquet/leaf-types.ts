// Each of Parquet's primitive and logical types as one of ours.
import { MS_PER_DAY } from '../../types/calendar.js';
import {
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  LOCAL_TIMESTAMP,
  LONG,
  NULL,
  STRING,
  scaleOf,
  TIMESTAMP,
  ZONED_TIMESTAMP,
} from '../../types/data-type.js';
import { decimalToDouble } from '../../types/decimals.js';
import { cellAt, vectorOfCells } from '../../vectors/cells.js';
import { numberVector, objectVector, type Vector } from '../../vectors/vector.js';
import { annotationOf } from './annotations.js';
import { asVector, byteArraysOf, decodeText, decodeUuids, slicesOf } from './bytes.js';
import { decimalDecoder } from './decimals.js';
import type { PhysicalValues } from './encodings/values.js';
import type { LeafOutput } from './leaf-output.js';
import { type SchemaElement, widthOf } from './metadata.js';
import {
  decodeBooleans,
  decodeDoubles,
  decodeFloats,
  decodeHalves,
  decodeInt32,
  decodeInt64,
  decodeUint32,
} from './numbers.js';
import { decodeInt96, timeDecoder, timestampDecoder } from './times.js';
import { geometryText } from './variant.js';

export interface LeafType {
  readonly type: DataType;
  /** A vector without nulls. */
  decode(values: PhysicalValues, out: LeafOutput): Vector;
}

const UINT64_DIGITS = 20;

function physicalLeafType(element: SchemaElement): LeafType {
  const width = widthOf(element);
  switch (element.physical) {
    case 'BOOLEAN':
      return { type: BOOLEAN, decode: decodeBooleans };
    case 'INT32':
      return { type: INT, decode: decodeInt32 };
    case 'INT64':
      return { type: LONG, decode: decodeInt64 };
    case 'INT96':
      return { type: TIMESTAMP, decode: decodeInt96 };
    case 'FLOAT':
      return { type: DOUBLE, decode: decodeFloats };
    case 'DOUBLE':
      return { type: DOUBLE, decode: decodeDoubles };
    default:
      return { type: BINARY, decode: (values, out) => asVector(slicesOf(values, width, out)) };
  }
}

function decimalLeafType(element: SchemaElement, precision: number, scale: number): LeafType {
  const type = decimalType(precision, scale);
  return { type, decode: decimalDecoder(element, type) };
}

export function leafTypeOf(element: SchemaElement): LeafType {
  const annotation = annotationOf(element);
  const width = widthOf(element);
  switch (annotation.kind) {
    case 'none':
      return physicalLeafType(element);
    case 'null':
      return { type: NULL, decode: () => objectVector([]) };
    case 'text':
      return { type: STRING, decode: (values, out) => decodeText(slicesOf(values, width, out)) };
    case 'decimal':
      return decimalLeafType(element, annotation.precision, annotation.scale);
    case 'date':
      return { type: DATE, decode: decodeInt32 };
    case 'timestamp':
      return { type: annotation.isUtc ? ZONED_TIMESTAMP : LOCAL_TIMESTAMP, decode: timestampDecoder(annotation.perMs) };
    case 'time':
      return { type: STRING, decode: timeDecoder(width === 4 ? decodeInt32 : decodeInt64, annotation.perMs) };
    case 'unsigned':
      if (annotation.bits === 64) return decimalLeafType(element, UINT64_DIGITS, 0);
      return annotation.bits === 32 ? { type: LONG, decode: decodeUint32 } : physicalLeafType(element);
    case 'float16':
      return { type: DOUBLE, decode: decodeHalves };
    case 'uuid':
      return { type: STRING, decode: decodeUuids };
    case 'geometry':
      return { type: STRING, decode: (values) => vectorOfCells(byteArraysOf(values, 0).map(geometryText), STRING) };
  }
}

const RAW_BYTES: DataType = { kind: 'array', element: INT };

/** The leaves of a variant as its decoder takes them: bytes as arrays, decimals as doubles and times in milliseconds. */
export function variantLeafType(element: SchemaElement): LeafType {
  const { type, decode } = leafTypeOf(element);
  if (type.kind === 'binary') {
    const arraysOf = (values: PhysicalValues): Uint8Array[] =>
      byteArraysOf(values, widthOf(element)).map((bytes) => new Uint8Array(bytes));
    return { type: RAW_BYTES, decode: (values) => objectVector(arraysOf(values)) };
  }
  const toDouble = DOUBLE_FORMS[type.kind];
  if (!toDouble) return { type, decode };
  return {
    type: DOUBLE,
    decode(values, out) {
      const vector = decode(values, out);
      return numberVector(
        Float64Array.from({ length: values.count }, (_, i) => toDouble(cellAt(vector, type, i) as never, type)),
      );
    },
  };
}

const DOUBLE_FORMS: Partial<Record<DataType['kind'], (cell: never, type: DataType) => number>> = {
  date: (days: number) => days * MS_PER_DAY,
  timestamp: (nanos: bigint) => Number(nanos / 1000n) / 1000,
  decimal: (unscaled: number | bigint, type) => decimalToDouble(unscaled, scaleOf(type)),
};
