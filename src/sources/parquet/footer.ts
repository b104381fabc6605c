// A file's footer. It can be larger than the budget, so a row group's entry is parsed only when the group is read.
import { SpillwayError } from '../../base/errors.js';
import { ByteCursor, type RandomAccess, type WindowPool } from './cursor.js';
import {
  CHUNK_LOCATION,
  type CompressionCodec,
  checkedSize,
  FILE_FIELD,
  GROUP_FIELD,
  MAGIC,
  SCHEMA_ELEMENT,
  type SchemaElement,
} from './metadata.js';
import { I32, I64, readFields, readItems, skipValue, thriftList, UTF8_TEXT, WIRE } from './thrift.js';

export interface RowGroup {
  /** Where its entry in the footer starts. */
  readonly entry: number;
  readonly rows: number;
  /** As stored. */
  readonly bytes: number;
}

/** The pages of one leaf column in one row group. */
export interface ChunkLocation {
  readonly codec: CompressionCodec;
  /** Values, nulls and empty lists together. */
  readonly entries: number;
  readonly start: number;
  readonly end: number;
}

const TAIL_BYTES = 8;
const ENCRYPTED_MAGIC = 'PARE';
/** The window is small, and a long name is too rare to count. */
const FOOTER_WINDOWS: WindowPool = { windowBytes: 64 * 1024, allocate: Buffer.allocUnsafe, free() {} };

const encrypted = (): SpillwayError =>
  new SpillwayError('UNSUPPORTED', 'it is encrypted. Decrypt it with the program that wrote it');

export class Footer {
  private readonly cursor: ByteCursor;
  private readonly start: number;
  private readonly end: number;

  constructor(file: RandomAccess, size: number) {
    const tail = Buffer.alloc(TAIL_BYTES);
    if (size >= MAGIC.length + TAIL_BYTES) file.readAt(size - TAIL_BYTES, tail);
    const magic = tail.toString('latin1', 4);
    if (magic === ENCRYPTED_MAGIC) throw encrypted();
    if (magic !== MAGIC) throw new Error(`it does not end with ${MAGIC}, so it is cut short or in another format`);
    this.end = size - TAIL_BYTES;
    this.start = this.end - checkedSize(tail.readUInt32LE(0), "the footer's length", this.end - MAGIC.length);
    this.cursor = ByteCursor.inFile(file, this.start, this.end, FOOTER_WINDOWS);
  }

  schema(): SchemaElement[] {
    this.seekList(FILE_FIELD.schema, 'schema');
    return thriftList(SCHEMA_ELEMENT).read(this.cursor, WIRE.list);
  }

  /** `counts` says for each leaf column whether it has exactly one entry for each row. */
  rowGroups(counts: readonly boolean[]): RowGroup[] {
    const { cursor } = this;
    const groups: RowGroup[] = [];
    this.seekList(FILE_FIELD.rowGroups, 'list of row groups');
    readItems(cursor, () => {
      const entry = cursor.position;
      let [bytes, fewest, mostExact] = [0, Infinity, 0];
      const rows = this.readGroup(counts.length, (leaf) => {
        const { start, end, entries } = this.readChunk();
        bytes += end - start;
        fewest = Math.min(fewest, entries);
        if (counts[leaf]) mostExact = Math.max(mostExact, entries);
      });
      // A job that only counts rows reads no page, so this is all that vouches for the number.
      if (rows > fewest || rows < mostExact) throw new Error('a row group and its columns differ in length');
      if (rows > 0 && counts.length > 0) groups.push({ entry, rows, bytes });
    });
    return groups;
  }

  /** The value under `key` in the writer's own metadata. To be called straight after `rowGroups`, which it follows. */
  keyValue(key: string): string | undefined {
    const { cursor } = this;
    if (cursor.byte() !== (((FILE_FIELD.keyValues - FILE_FIELD.rowGroups) << 4) | WIRE.list)) return undefined;
    let value: string | undefined;
    readItems(cursor, () => {
      let isWanted = false;
      // Other values may be of any size, so they are passed over unread.
      readFields(cursor, (id, wire) => {
        if (wire !== WIRE.binary || (id !== 1 && !isWanted)) return false;
        if (id === 1) isWanted = UTF8_TEXT.read(cursor, wire) === key;
        else value = UTF8_TEXT.read(cursor, wire);
        return true;
      });
    });
    return value;
  }

  /** Calls `visit` with the chunk of each leaf column that `isWanted`. */
  chunks({ entry }: RowGroup, isWanted: Uint8Array, visit: (leaf: number, chunk: ChunkLocation) => void): void {
    this.cursor.seek(entry, this.end);
    this.readGroup(isWanted.length, (leaf) =>
      isWanted[leaf] ? visit(leaf, this.readChunk()) : skipValue(this.cursor, WIRE.struct),
    );
  }

  /** Moves to a field of the footer without parsing those after it. */
  private seekList(wanted: number, what: string): void {
    const { cursor } = this;
    cursor.seek(this.start, this.end);
    for (let id = 0, header = cursor.byte(); header !== WIRE.stop; header = cursor.byte()) {
      id = header >> 4 === 0 ? I32.read(cursor, WIRE.i16) : id + (header >> 4);
      if (id === wanted && (header & 15) === WIRE.list) return;
      skipValue(cursor, header & 15);
    }
    throw new Error(`its footer has no ${what}`);
  }

  /** Returns the group's number of rows. `visit` must pass over a chunk. */
  private readGroup(leafCount: number, visit: (leaf: number) => void): number {
    const { cursor } = this;
    let rows: number | undefined;
    let chunks = 0;
    readFields(cursor, (id, wire) => {
      if (id === GROUP_FIELD.rows && wire === WIRE.i64) rows = I64.read(cursor, wire);
      else if (id === GROUP_FIELD.chunks && wire === WIRE.list) readItems(cursor, () => visit(chunks++));
      else return false;
      return true;
    });
    if (chunks !== leafCount) throw new Error(`a row group has ${chunks} columns, but the schema has ${leafCount}`);
    return checkedSize(rows, "a row group's length");
  }

  private readChunk(): ChunkLocation {
    const { otherFile, meta } = CHUNK_LOCATION.read(this.cursor, WIRE.struct);
    if (otherFile) throw new SpillwayError('UNSUPPORTED', `its data is in ${otherFile}. Read that file instead`);
    if (!meta) throw new Error('a column has no metadata: it is damaged or encrypted');
    const { codec = 'unknown', dataOffset = 0, dictionaryOffset = 0 } = meta;
    // Some writers give 0 for an offset that they do not have.
    const hasDictionary = dictionaryOffset > 0 && (dictionaryOffset < dataOffset || dataOffset === 0);
    const start = checkedSize(hasDictionary ? dictionaryOffset : dataOffset, "a column's offset", this.start);
    const bytes = checkedSize(meta.compressedBytes, "a column's size", this.end - start);
    return { codec, entries: checkedSize(meta.entries, "a column's length"), start, end: start + bytes };
  }
}
