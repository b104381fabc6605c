// Arrow's writers keep their own schema in the footer, for what Parquet's cannot say: a time zone's name, a duration,
// a category. None of it changes how a value is read here, but it is handed on with a column that is not touched.
import { type FlatTable, readFlatBuffer, type TableKind, writeFlatBuffer } from './flatbuffers.js';

export const ARROW_SCHEMA_KEY = 'ARROW:schema';

/** The members of Arrow's union of types, of those that a Parquet schema implies. */
export const ARROW_TYPE = {
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  list: 12,
  struct: 13,
  fixedBinary: 15,
  map: 17,
} as const;

export type ArrowField = readonly [
  name: string | null,
  nullable: number | null,
  typeId: number | null,
  type: FlatTable | null,
  dictionary: FlatTable | null,
  children: readonly ArrowField[] | null,
  metadata: FlatTable | null,
];

const INT: TableKind = ['int', 'byte'];
const [INTERVAL, FIXED_LIST, DURATION] = [11, 16, 18];

/** The types that have parameters. */
const TYPE_TABLES: Record<number, TableKind> = {
  [ARROW_TYPE.int]: INT,
  [ARROW_TYPE.float]: ['short'],
  [ARROW_TYPE.decimal]: ['int', 'int', 'int'],
  [ARROW_TYPE.date]: ['short'],
  [ARROW_TYPE.time]: ['short', 'int'],
  [ARROW_TYPE.timestamp]: ['short', 'text'],
  [ARROW_TYPE.fixedBinary]: ['int'],
  [ARROW_TYPE.map]: ['byte'],
  [INTERVAL]: ['short'],
  [FIXED_LIST]: ['int'],
  [DURATION]: ['short'],
};

const FIELD: TableKind = [
  'text',
  'byte',
  'byte',
  (earlier) => TYPE_TABLES[earlier[2] as number] ?? [],
  ['long', INT, 'byte'],
  { listOf: () => FIELD },
  { listOf: () => ['text', 'text'] },
];
/** Its version, the kind of its header, and the header: a schema's byte order and fields. */
const MESSAGE: TableKind = ['short', 'byte', ['short', { listOf: () => FIELD }]];
const [VERSION_5, SCHEMA_HEADER, CONTINUATION] = [4, 1, -1];
const IMPLIED_TYPES = new Set<number | null>(Object.values(ARROW_TYPE));

function saysMore([, , typeId, type, dictionary, children, metadata]: ArrowField): boolean {
  const [first = null, second = null, third = null] = type ?? [];
  if (!IMPLIED_TYPES.has(typeId) || dictionary || metadata?.length || children?.some(saysMore)) return true;
  if (typeId === ARROW_TYPE.timestamp) return second !== null && second !== 'UTC';
  if (typeId === ARROW_TYPE.decimal) return third !== null && third !== 128;
  // By default a date is in milliseconds, and a map's keys are not sorted.
  return typeId === ARROW_TYPE.date ? first !== 0 : typeId === ARROW_TYPE.map && first === 1;
}

/** For each of a file's `count` columns, its Arrow field if that says more than Parquet's schema does. */
export function decodeArrowSchema(base64: string, count: number): (ArrowField | undefined)[] {
  const bytes = Buffer.from(base64, 'base64');
  try {
    const [, , schema] = readFlatBuffer(bytes.subarray(bytes.readInt32LE(0) === CONTINUATION ? 8 : 4), MESSAGE);
    const fields = ((schema as FlatTable | null)?.[1] ?? []) as readonly ArrowField[];
    return fields.length === count ? fields.map((field) => (saysMore(field) ? field : undefined)) : [];
  } catch (error) {
    // The values do not depend on it, so a damaged one is only left behind.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

export function encodeArrowSchema(fields: readonly ArrowField[]): string {
  let dictionaries = 0;
  // Columns from two files may have the same number for their dictionaries.
  const renumbered = ([name, nullable, typeId, type, dictionary, children, metadata]: ArrowField): ArrowField => [
    name,
    nullable,
    typeId,
    type,
    dictionary?.with(0, dictionaries++) ?? null,
    children?.map(renumbered) ?? [],
    metadata,
  ];
  const message = writeFlatBuffer([VERSION_5, SCHEMA_HEADER, [null, fields.map(renumbered)]], MESSAGE);
  return Buffer.concat([Buffer.from(Int32Array.of(CONTINUATION, message.length).buffer), message]).toString('base64');
}
