// Each of Parquet's primitive and logical types as one of ours.

import { SpillwayError } from '../../base/errors.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import {
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  INT,
  LOCAL_TIMESTAMP,
  LONG,
  NULL,
  STRING,
  TIMESTAMP,
  ZONED_TIMESTAMP,
} from '../../types/data-type.js';
import { NANOS_PER_DAY } from '../../types/nanos.js';
import { formatTimestamp } from '../../types/time-text.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { objectVector, type Vector } from '../../vectors/vector.js';
import { type Annotation, annotationOf } from './annotations.js';
import { byteArraysOf, decodeText, decodeUuids, slicesOf } from './bytes.js';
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
import { geometryText } from './variant.js';

export interface LeafType {
  readonly type: DataType;
  /** A vector without nulls. */
  decode(values: PhysicalValues, out: LeafOutput): Vector;
}

/** The values as whole numbers: little-endian words, or else big-endian bytes. */
function wholesOf(values: PhysicalValues, element: SchemaElement, isSigned: boolean = true): bigint[] {
  const { view, at, count } = values;
  if (element.physical === 'INT32')
    return Array.from({ length: count }, (_, i) => BigInt(view.getInt32(at + 4 * i, true)));
  if (element.physical === 'INT64')
    return Array.from({ length: count }, (_, i) => view[isSigned ? 'getBigInt64' : 'getBigUint64'](at + 8 * i, true));
  return byteArraysOf(values, widthOf(element)).map((bytes) =>
    BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString('hex')}`)),
  );
}

function checkedLongs(element: SchemaElement, isSigned: boolean): LeafType {
  const checked = (whole: bigint): bigint => {
    if (BigInt.asIntN(64, whole) === whole) return whole;
    throw new SpillwayError('BAD_VALUE', `column \`${element.name}\` holds ${whole}, which is beyond 64 bits`);
  };
  return { type: LONG, decode: (values) => vectorOfCells(wholesOf(values, element, isSigned).map(checked), LONG) };
}

function decimalType(element: SchemaElement, scale: number): LeafType {
  if (scale === 0 && element.physical !== 'BYTE_ARRAY') return checkedLongs(element, true);
  const scaled = (whole: bigint): number => Number(whole) / 10 ** scale;
  return { type: DOUBLE, decode: (values) => vectorOfCells(wholesOf(values, element).map(scaled), DOUBLE) };
}

function timestampType(element: SchemaElement, perMs: number, isUtc: boolean): LeafType {
  const [type, unit] = [isUtc ? ZONED_TIMESTAMP : LOCAL_TIMESTAMP, BigInt(1e6 / perMs)];
  return {
    type,
    decode: (values) =>
      vectorOfCells(
        wholesOf(values, element).map((count) => count * unit),
        type,
      ),
  };
}

const JULIAN_DAY_OF_1970 = 2_440_588;

const INT96: LeafType = {
  type: TIMESTAMP,
  decode({ view, at, count }) {
    const timeAt = (start: number): bigint =>
      BigInt(view.getInt32(start + 8, true) - JULIAN_DAY_OF_1970) * NANOS_PER_DAY + view.getBigInt64(start, true);
    return vectorOfCells(
      Array.from({ length: count }, (_, i) => timeAt(at + 12 * i)),
      TIMESTAMP,
    );
  },
};

function textsOf(texts: (values: PhysicalValues) => string[]): LeafType {
  return { type: STRING, decode: (values) => vectorOfCells(texts(values), STRING) };
}

function annotatedType(element: SchemaElement, annotation: Annotation): LeafType | undefined {
  switch (annotation.kind) {
    case 'null':
      return { type: NULL, decode: () => objectVector([]) };
    case 'decimal':
      return decimalType(element, annotation.scale);
    case 'date':
      return { type: DATE, decode: decodeInt32 };
    case 'timestamp':
      return timestampType(element, annotation.perMs, annotation.isUtc);
    case 'time':
      return textsOf((values) =>
        wholesOf(values, element).map((time) => formatTimestamp(time * BigInt(1e6 / annotation.perMs)).slice(11)),
      );
    case 'unsigned':
      if (annotation.bits < 32) return undefined;
      return annotation.bits === 32 ? { type: LONG, decode: decodeUint32 } : checkedLongs(element, false);
    case 'float16':
      return { type: DOUBLE, decode: decodeHalves };
    case 'uuid':
      return { type: STRING, decode: decodeUuids };
    case 'geometry':
      return textsOf((values) => byteArraysOf(values, 0).map(geometryText));
    default:
      return undefined;
  }
}

const PLAIN_TYPES: Partial<Record<string, LeafType>> = {
  BOOLEAN: { type: BOOLEAN, decode: decodeBooleans },
  INT32: { type: INT, decode: decodeInt32 },
  INT64: { type: LONG, decode: decodeInt64 },
  INT96,
  FLOAT: { type: DOUBLE, decode: decodeFloats },
  DOUBLE: { type: DOUBLE, decode: decodeDoubles },
};

export function leafTypeOf(element: SchemaElement): LeafType {
  const known = annotatedType(element, annotationOf(element)) ?? PLAIN_TYPES[element.physical ?? ''];
  const width = widthOf(element);
  return known ?? { type: STRING, decode: (values, out) => decodeText(slicesOf(values, width, out)) };
}

const RAW_BYTES: DataType = { kind: 'array', element: INT };

/** The leaves of a variant, as its decoder takes them: bytes as they are, and dates in milliseconds. */
export function variantLeafType(element: SchemaElement): LeafType {
  const { type, decode } = leafTypeOf(element);
  if (element.physical === 'BYTE_ARRAY' && annotationOf(element).kind === 'none')
    return {
      type: RAW_BYTES,
      decode: (values) => objectVector(byteArraysOf(values, 0).map((bytes) => new Uint8Array(bytes))),
    };
  if (type.kind !== 'date') return { type, decode };
  return {
    type: DOUBLE,
    decode(values, out) {
      const vector = decodeInt32(values, out);
      for (let i = 0; i < values.count; i++) vector.values[i] *= MS_PER_DAY;
      return vector;
    },
  };
}
