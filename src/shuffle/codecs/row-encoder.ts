import { type ObjectVector, type TextVector, textVector, type Vector } from '../../vectors/vector.js';
import type { Encoded } from '../record-batch.js';
import { ColumnKernel, KIND } from './column-kernel.js';
import { NULL_TAG } from './row-format.js';
import { ValueEncoder } from './value-encoder.js';

/** A column of objects as a column of their bytes. */
export function objectBytes(
  { values, nulls }: ObjectVector,
  count: number,
  encoder: Pick<ValueEncoder, 'each' | 'write'>,
): TextVector {
  const { bytes, starts, ends } = encoder.each(count, (row) => encoder.write(nulls?.[row] ? null : values[row]));
  return textVector(bytes, starts, ends, nulls);
}

/** Writes columns as rows of bytes, for RowDecoder. As keys, rows have equal bytes just when their values are equal. */
export class RowEncoder {
  private readonly kernel: ColumnKernel;
  private readonly objectEncoders: ValueEncoder[] = [];

  /** `nullTags` may give a column another tag for its nulls. */
  constructor(
    private readonly role: 'key' | 'payload',
    private readonly nullTags: readonly number[] = [],
  ) {
    this.kernel = new ColumnKernel('encodeRows', role === 'key');
  }

  encode(columns: readonly Vector[], count: number): Encoded {
    const described = columns.map((column, i) => ({
      vector: column.kind === 'object' ? objectBytes(column, count, this.objectEncoder(i)) : column,
      kind: column.kind === 'number' ? KIND.numbers : KIND.texts,
      nullByte: this.nullTags[i] ?? NULL_TAG,
      flag: this.role === 'key',
    }));
    return this.kernel.encode(described, count);
  }

  private objectEncoder(column: number): ValueEncoder {
    this.objectEncoders[column] ??= new ValueEncoder(this.role === 'key' ? 'ordered-key' : 'value', 'DataFrame');
    return this.objectEncoders[column];
  }
}
