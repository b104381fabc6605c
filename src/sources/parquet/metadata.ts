// The structs of Parquet's footer and page headers, as far as they are used here.
import {
  BLOB,
  FLAG,
  I8,
  I32,
  I64,
  type ThriftValue,
  thriftEnum,
  thriftList,
  thriftStruct,
  UTF8_TEXT,
} from './thrift.js';

export const MAGIC = 'PAR1';

const PHYSICAL_TYPE = thriftEnum([
  'BOOLEAN',
  'INT32',
  'INT64',
  'INT96',
  'FLOAT',
  'DOUBLE',
  'BYTE_ARRAY',
  'FIXED_LEN_BYTE_ARRAY',
]);

const CONVERTED_TYPE = thriftEnum([
  'UTF8',
  'MAP',
  'MAP_KEY_VALUE',
  'LIST',
  'ENUM',
  'DECIMAL',
  'DATE',
  'TIME_MILLIS',
  'TIME_MICROS',
  'TIMESTAMP_MILLIS',
  'TIMESTAMP_MICROS',
  'UINT_8',
  'UINT_16',
  'UINT_32',
  'UINT_64',
  'INT_8',
  'INT_16',
  'INT_32',
  'INT_64',
  'JSON',
  'BSON',
  'INTERVAL',
]);

const ENCODING = thriftEnum([
  'PLAIN',
  'GROUP_VAR_INT',
  'PLAIN_DICTIONARY',
  'RLE',
  'BIT_PACKED',
  'DELTA_BINARY_PACKED',
  'DELTA_LENGTH_BYTE_ARRAY',
  'DELTA_BYTE_ARRAY',
  'RLE_DICTIONARY',
  'BYTE_STREAM_SPLIT',
  'ALP',
]);

const CODEC = thriftEnum(['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZO', 'BROTLI', 'LZ4', 'ZSTD', 'LZ4_RAW']);

export const NO_FIELDS = thriftStruct({});

const TIME_TYPE = thriftStruct({
  isAdjustedToUTC: [1, FLAG],
  unit: [2, thriftStruct({ millis: [1, NO_FIELDS], micros: [2, NO_FIELDS], nanos: [3, NO_FIELDS] })],
});

/** A union: one member is set, or none for a type that is not known here. */
const LOGICAL_TYPE = thriftStruct({
  string: [1, NO_FIELDS],
  map: [2, NO_FIELDS],
  list: [3, NO_FIELDS],
  enum: [4, NO_FIELDS],
  decimal: [5, thriftStruct({ scale: [1, I32], precision: [2, I32] })],
  date: [6, NO_FIELDS],
  time: [7, TIME_TYPE],
  timestamp: [8, TIME_TYPE],
  integer: [10, thriftStruct({ bitWidth: [1, I8], isSigned: [2, FLAG] })],
  null: [11, NO_FIELDS],
  json: [12, NO_FIELDS],
  bson: [13, NO_FIELDS],
  uuid: [14, NO_FIELDS],
  float16: [15, NO_FIELDS],
  variant: [16, NO_FIELDS],
  geometry: [17, NO_FIELDS],
  geography: [18, NO_FIELDS],
});

export const SCHEMA_ELEMENT = thriftStruct({
  physical: [1, PHYSICAL_TYPE],
  length: [2, I32],
  repetition: [3, thriftEnum(['REQUIRED', 'OPTIONAL', 'REPEATED'])],
  name: [4, UTF8_TEXT],
  childCount: [5, I32],
  converted: [6, CONVERTED_TYPE],
  scale: [7, I32],
  precision: [8, I32],
  logical: [10, LOGICAL_TYPE],
});

const CHUNK_EXTENT = {
  codec: [4, CODEC],
  entries: [5, I64],
  uncompressedBytes: [6, I64],
  compressedBytes: [7, I64],
  dataOffset: [9, I64],
  dictionaryOffset: [11, I64],
} as const;

/** What a reader needs of a column chunk. */
export const CHUNK_LOCATION = thriftStruct({ otherFile: [1, UTF8_TEXT], meta: [3, thriftStruct(CHUNK_EXTENT)] });

export const COLUMN_CHUNK = thriftStruct({
  fileOffset: [2, I64],
  meta: [
    3,
    thriftStruct({
      physical: [1, PHYSICAL_TYPE],
      encodings: [2, thriftList(ENCODING)],
      path: [3, thriftList(UTF8_TEXT)],
      ...CHUNK_EXTENT,
      statistics: [12, thriftStruct({ nullCount: [3, I64], max: [5, BLOB], min: [6, BLOB] })],
    }),
  ],
});

export const PAGE_HEADER_STRUCT = thriftStruct({
  type: [1, thriftEnum(['DATA_PAGE', 'INDEX_PAGE', 'DICTIONARY_PAGE', 'DATA_PAGE_V2'])],
  uncompressedBytes: [2, I32],
  compressedBytes: [3, I32],
  crc: [4, I32],
  data: [
    5,
    thriftStruct({
      entries: [1, I32],
      encoding: [2, ENCODING],
      definitionEncoding: [3, ENCODING],
      repetitionEncoding: [4, ENCODING],
    }),
  ],
  dictionary: [7, thriftStruct({ entries: [1, I32], encoding: [2, ENCODING] })],
  dataV2: [
    8,
    thriftStruct({
      entries: [1, I32],
      encoding: [4, ENCODING],
      definitionBytes: [5, I32],
      repetitionBytes: [6, I32],
      isCompressed: [7, FLAG],
    }),
  ],
});

export const KEY_VALUE = thriftStruct({ key: [1, UTF8_TEXT], value: [2, UTF8_TEXT] });

/** The fields of the two structs that may be too large to hold, and so are read and written a field at a time. */
export const FILE_FIELD = {
  version: 1,
  schema: 2,
  rows: 3,
  rowGroups: 4,
  keyValues: 5,
  createdBy: 6,
  columnOrders: 7,
} as const;
export const GROUP_FIELD = { chunks: 1, uncompressedBytes: 2, rows: 3 } as const;

export type SchemaElement = ThriftValue<typeof SCHEMA_ELEMENT>;
export type PageHeader = ThriftValue<typeof PAGE_HEADER_STRUCT>;
export type ValueEncoding = ThriftValue<typeof ENCODING>;
export type CompressionCodec = ThriftValue<typeof CODEC>;

const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };

/** The bytes of one decoded value, or 0 where each has a length of its own. A boolean is decoded to a byte. */
export function widthOf({ name, physical = 'unknown', length = 0 }: SchemaElement): number {
  if (physical === 'unknown' || (physical === 'FIXED_LEN_BYTE_ARRAY' && length <= 0))
    throw new Error(`column \`${name}\` has no valid type`);
  return physical === 'FIXED_LEN_BYTE_ARRAY' ? length : WIDTHS[physical];
}

/** A count or a size from the metadata. */
export function checkedSize(value: number | undefined, what: string, most: number = Number.MAX_SAFE_INTEGER): number {
  if (value !== undefined && value >= 0 && value <= most) return value;
  throw new Error(value === undefined ? `${what} is missing` : `${what} is given as ${value}, which cannot be right`);
}

export const bitWidthOf = (max: number): number => 32 - Math.clz32(max);
