// Parquet files for tests: from another writer, or built here a page at a time.
import { statSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { ParquetFile } from '#src/sources/parquet/file.js';
import { COLUMN_CHUNK, PAGE_HEADER_STRUCT, SCHEMA_ELEMENT } from '#src/sources/parquet/metadata.js';
import { I32, I64, thriftList, thriftStruct } from '#src/sources/parquet/thrift.js';
import { cellAt } from '#src/vectors/cells.js';
import { testContext } from './tables.js';

export const peerFile = (columnData, options = {}) => Buffer.from(parquetWriteBuffer({ columnData, ...options }));

/** Each way in which a scan can be short of memory. */
export const LIMITS = {
  roomy: undefined,
  'pages on disk': { pages: 0, dictionaries: 2 ** 24, stagedDictionary: 2 ** 24 },
  staged: { pages: 2 ** 24, dictionaries: 0, stagedDictionary: 2 ** 24 },
  'staged from disk': { pages: 0, dictionaries: 0, stagedDictionary: 2 ** 24 },
  'dictionaries on disk': { pages: 0, dictionaries: 0, stagedDictionary: 0 },
};

/** Calls `visit` with each batch of a file. */
export async function scanFile(path, limits, visit, task = testContext()) {
  const file = new ParquetFile(path, { name: path, path, size: statSync(path).size });
  try {
    const { fields, groups } = file.describe();
    const columns = fields.map(({ type }, position) => ({ position, type }));
    for await (const batch of file.read(groups, columns, task, limits)) visit(batch, columns);
  } finally {
    file.close();
  }
}

/** A file's rows, as arrays of cells. */
export async function cellsOf(path, limits, task) {
  const rows = [];
  const add = ({ length, columns }, fields) => {
    for (let row = 0; row < length; row++) rows.push(columns.map((vector, i) => cellAt(vector, fields[i].type, row)));
  };
  await scanFile(path, limits, add, task);
  return rows;
}

const GROUP = thriftStruct({ chunks: [1, thriftList(COLUMN_CHUNK)], bytes: [2, I64], rows: [3, I64] });
const FOOTER = thriftStruct({
  version: [1, I32],
  schema: [2, thriftList(SCHEMA_ELEMENT)],
  rows: [3, I64],
  groups: [4, thriftList(GROUP)],
});

function encoded(type, value) {
  const out = [];
  type.write(out, value);
  return Buffer.from(out);
}

/** A data page of required values. `header` overrides what would be right. */
export function dataPage(entries, stored, size = stored.length, header = {}) {
  const data = { entries, encoding: 'PLAIN', definitionEncoding: 'RLE', repetitionEncoding: 'RLE' };
  const fields = { type: 'DATA_PAGE', uncompressedBytes: size, compressedBytes: stored.length, data, ...header };
  return Buffer.concat([encoded(PAGE_HEADER_STRUCT, fields), stored]);
}

/** A file of one row group. Each column is `{ element, pages, codec }`, and is required unless it says otherwise. */
export function builtFile(rows, columns) {
  let offset = 4;
  const chunks = columns.map(({ element, pages, codec = 'UNCOMPRESSED' }) => {
    const [dataOffset, compressedBytes] = [offset, Buffer.concat(pages).length];
    offset += compressedBytes;
    return {
      fileOffset: 0,
      meta: {
        physical: element.physical,
        path: [element.name ?? 'v'],
        codec,
        entries: rows,
        compressedBytes,
        dataOffset,
      },
    };
  });
  const leaves = columns.map(({ element }) => ({ name: 'v', repetition: 'REQUIRED', ...element }));
  const schema = [{ name: 'schema', childCount: columns.length }, ...leaves];
  const footer = encoded(FOOTER, { version: 2, schema, rows, groups: [{ chunks, bytes: 0, rows }] });
  const tail = Buffer.from('    PAR1');
  tail.writeUInt32LE(footer.length);
  return Buffer.concat([Buffer.from('PAR1'), ...columns.flatMap(({ pages }) => pages), footer, tail]);
}

export function plainByteArrays(values) {
  const lengthOf = (bytes) => Buffer.from(Uint32Array.of(bytes.length).buffer);
  return Buffer.concat(values.map((value) => Buffer.from(value)).flatMap((bytes) => [lengthOf(bytes), bytes]));
}
