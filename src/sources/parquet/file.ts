// One Parquet file, read through hyparquet.

import { open } from 'node:fs/promises';
import {
  type AsyncBuffer,
  type ColumnChunk,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
} from 'hyparquet';
import { SpillwayError } from '../../base/errors.js';
import type { SpillFile } from '../../execution/spill-space.js';
import { type Input, readError } from '../../storage/inputs.js';
import type { DataType, Field } from '../../types/data-type.js';
import { vectorOf } from '../../vectors/values.js';
import type { Vector } from '../../vectors/vector.js';
import { convertWith, PARSERS, type Reading, readingOf, unlabelWholeDecimals } from './types.js';

export interface RowGroup {
  readonly rowStart: number;
  readonly rowEnd: number;
  readonly bytes: number;
}

export const VECTOR_ROWS = 2048;

type Bytes = AsyncBuffer & { close(): unknown };

async function bytesOf(source: Input | SpillFile): Promise<Bytes> {
  const byteLength = source.size ?? 0;
  const checked = (read: (start: number, end: number) => Promise<Uint8Array<ArrayBuffer>>): AsyncBuffer['slice'] => {
    return async (start, end = byteLength) => {
      if (!(start >= 0 && start <= end && end <= byteLength)) throw new Error('an offset lies outside the file');
      return (await read(start, end)).buffer;
    };
  };
  if (!('path' in source))
    return { byteLength, slice: checked(async (start, end) => source.read(start, end)), close() {} };
  const file = await open(source.path).catch((error: unknown) => Promise.reject(readError(source.name, error)));
  const read = async (start: number, end: number): Promise<Uint8Array<ArrayBuffer>> => {
    const { buffer, bytesRead } = await file.read(new Uint8Array(end - start), 0, end - start, start);
    if (bytesRead < end - start) throw new Error('the file ends early');
    return buffer;
  };
  return { byteLength, slice: checked(read), close: () => file.close() };
}

function damaged(name: string, error: unknown): SpillwayError {
  if (error instanceof SpillwayError)
    return new SpillwayError(error.code, `${name}: ${error.message}`, { cause: error });
  const cause = error instanceof Error ? error.message.replace(/^parquet /, '') : String(error);
  return new SpillwayError('BAD_FILE', `${name} cannot be read as Parquet: ${cause}`, { cause: error });
}

/**
 * DuckDB's delta encoding gives an unsigned 32-bit value 33 bits, of which hyparquet reads 32 without a word. Values
 * below 2^31 are not affected.
 */
function refuseMisread(metadata: FileMetaData, column: string): void {
  const isUnsigned = (name: string | undefined): boolean =>
    metadata.schema.some((element) => element.name === name && element.converted_type === 'UINT_32');
  const isAtRisk = ({ meta_data: chunk }: ColumnChunk): boolean => {
    if (chunk?.path_in_schema[0] !== column || !chunk.encodings.includes('DELTA_BINARY_PACKED')) return false;
    return isUnsigned(chunk.path_in_schema.at(-1)) && !(Number(chunk.statistics?.max_value ?? -1) >>> 0 < 2 ** 31);
  };
  if (!metadata.created_by?.includes('DuckDB') || !metadata.row_groups.some(({ columns }) => columns.some(isAtRisk)))
    return;
  const advice = 'Write it as BIGINT, or with Parquet version 1';
  throw new SpillwayError(
    'UNSUPPORTED',
    `column \`${column}\` holds large unsigned integers in an encoding that cannot be read. ${advice}`,
  );
}

export class ParquetFile {
  readonly fields: Field[];
  readonly groups: RowGroup[] = [];
  private readonly readings: Reading[];

  private constructor(
    private readonly name: string,
    private readonly bytes: Bytes,
    readonly metadata: FileMetaData,
  ) {
    unlabelWholeDecimals(metadata.schema);
    const { children } = parquetSchema(metadata);
    this.readings = children.map((child) => readingOf(child));
    this.fields = children.map(({ element }, i) => ({
      name: element.name,
      type: this.readings[i].type,
      nullable: true,
    }));
    for (const { num_rows: rows, columns } of metadata.row_groups) {
      const rowStart = this.groups.at(-1)?.rowEnd ?? 0;
      const size = columns.reduce((sum, chunk) => sum + Number(chunk.meta_data?.total_compressed_size ?? 0), 0);
      this.groups.push({ rowStart, rowEnd: rowStart + Number(rows), bytes: size });
    }
  }

  /** `metadata` may be given if it is known from an earlier opening. */
  static async open(name: string, source: Input | SpillFile, metadata?: FileMetaData): Promise<ParquetFile> {
    const bytes = await bytesOf(source);
    try {
      return new ParquetFile(name, bytes, metadata ?? (await parquetMetadataAsync(bytes, { geoparquet: false })));
    } catch (error) {
      await bytes.close();
      throw damaged(name, error);
    }
  }

  /**
   * Some rows of the column at `position`, or of nulls for -1, as vectors of `type` with `VECTOR_ROWS` rows each.
   * Those are far smaller than the JS values that hyparquet gives, of which only one column's are alive at a time.
   */
  async decode(position: number, type: DataType, rowStart: number, rowEnd: number): Promise<Vector[]> {
    try {
      const data = position < 0 ? [] : await this.values(this.fields[position].name, rowStart, rowEnd);
      const vectors: Vector[] = [];
      for (let from = 0; from < rowEnd - rowStart; from += VECTOR_ROWS) {
        const values = new Array<unknown>(Math.min(VECTOR_ROWS, rowEnd - rowStart - from)).fill(null);
        for (let i = 0; position >= 0 && i < values.length; i++)
          values[i] = convertWith(this.readings[position], data[from + i]);
        vectors.push(vectorOf(values, type));
      }
      return vectors;
    } catch (error) {
      throw damaged(this.name, error);
    }
  }

  private async values(column: string, rowStart: number, rowEnd: number): Promise<ArrayLike<unknown>> {
    const { metadata, bytes: file } = this;
    const { compressors } = await import('hyparquet-compressors');
    if (rowStart === 0) refuseMisread(metadata, column);
    const scan = await parquetScan({ file, metadata, compressors, parsers: PARSERS, rowStart, rowEnd });
    const data = await scan.readColumn({ column, rowStart, rowEnd });
    if (data.length !== rowEnd - rowStart) throw new Error('a column has too few values');
    return data;
  }

  async close(): Promise<void> {
    await this.bytes.close();
  }
}
