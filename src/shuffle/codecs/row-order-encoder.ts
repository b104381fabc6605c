import type { DataType } from '../../types/data-type.js';
import type { Vector } from '../../vectors/vector.js';
import type { Encoded } from '../record-batch.js';
import { ColumnKernel, KIND } from './column-kernel.js';
import { OrderEncoder } from './order-encoder.js';
import { objectBytes } from './row-encoder.js';

export interface SortColumn {
  readonly column: number;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Writes rows as bytes that compare in the order asked for, and of which none is a prefix of another. */
export class RowOrderEncoder {
  private readonly kernel = new ColumnKernel('encodeOrder');
  private readonly objectEncoders: OrderEncoder[];

  constructor(
    private readonly order: readonly SortColumn[],
    private readonly types: readonly DataType[],
  ) {
    this.objectEncoders = order.map(() => new OrderEncoder('orderBy', true));
  }

  encode(columns: readonly Vector[], count: number): Encoded {
    const described = this.order.map(({ column, descending, nullsFirst }, i) => {
      const vector = columns[column];
      return {
        vector: vector.kind === 'object' ? objectBytes(vector, count, this.objectEncoders[i]) : vector,
        kind: sortKeyKind(this.types[column], vector),
        nullByte: nullsFirst ? 0 : 0xff,
        flag: descending,
      };
    });
    return this.kernel.encode(described, count);
  }
}

/** The general form for a layout is always right. The types named here have one that is shorter or quicker. */
function sortKeyKind({ kind }: DataType, vector: Vector): number {
  if (vector.kind === 'object') return KIND.ordered;
  if (vector.kind === 'text') return kind === 'string' ? KIND.texts : KIND.bytes;
  if (kind === 'long') return KIND.longs;
  return ['boolean', 'int', 'double', 'date'].includes(kind) ? KIND.numbers : KIND.withRest;
}
