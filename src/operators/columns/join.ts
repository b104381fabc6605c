import { BATCH_BYTES } from '../../base/batches.js';
import { atLeast } from '../../base/scratch.js';
import { RowDecoder } from '../../shuffle/codecs/row-decoder.js';
import { RowEncoder } from '../../shuffle/codecs/row-encoder.js';
import { LONE_NULL_TAG, NULL_TAG } from '../../shuffle/codecs/row-format.js';
import type { Exchange } from '../../shuffle/exchange.js';
import type { JoinType } from '../../shuffle/join/join-types.js';
import { JOIN_RULES } from '../../shuffle/join/join-types.js';
import { type JoinDecoder, joining } from '../../shuffle/join/joining.js';
import type { JoinedRows } from '../../shuffle/join/probe.js';
import type { DataType } from '../../types/data-type.js';
import { type ColumnBatch, type NumberVector, vectorKind } from '../../vectors/vector.js';

/** At eight bytes each, a few batches' worth: fewer would make a wide table's batches too short to be quick. */
const MAX_DECODED_CELLS = BATCH_BYTES / 2;

export interface ColumnJoin {
  /** The types of the columns that each side carries through. Columns after those are used as keys only. */
  readonly left: readonly DataType[];
  readonly right: readonly DataType[];
  /** Columns that must be equal. Nulls match only where `nullSafe`. With no keys, all rows are candidates. */
  readonly keys: readonly { readonly left: number; readonly right: number; readonly nullSafe: boolean }[];
  readonly type: JoinType;
  /** Called once per task, for a function that tests candidate rows (left columns, then right) for the rest of the condition. */
  readonly residual?: () => (candidates: ColumnBatch) => NumberVector;
}

/** Outputs the left columns, then the right ones; for a semi or anti join, the left ones alone. */
export function joinColumns(join: ColumnJoin): Exchange<ColumnBatch, ColumnBatch> {
  return joining({
    type: join.type,
    encoder(side) {
      const name = side === 0 ? 'left' : 'right';
      const keys = new RowEncoder(
        'key',
        join.keys.map(({ nullSafe }) => (nullSafe || side === 0 ? NULL_TAG : LONE_NULL_TAG)),
      );
      const payloads = new RowEncoder('payload');
      return {
        keys: ({ columns, length }) =>
          keys.encode(
            join.keys.map((key) => columns[key[name]]),
            length,
          ),
        payloads: ({ columns, length }) => payloads.encode(columns.slice(0, join[name].length), length),
      };
    },
    decoder: () => columnDecoder(join),
  });
}

function columnDecoder(join: ColumnJoin): JoinDecoder<ColumnBatch> {
  const [lefts, rights] = [join.left, join.right].map((types) => new RowDecoder(types.map(vectorKind)));
  const leftOnly = ({ count, left }: JoinedRows): ColumnBatch => ({
    length: count,
    columns: lefts.decode(left, count),
  });
  const both = ({ count, left, right }: JoinedRows): ColumnBatch => ({
    length: count,
    columns: [...lefts.decode(left, count), ...rights.decode(right, count)],
  });
  const decode = JOIN_RULES[join.type].pairs ? both : leftOnly;
  const test = join.residual?.();
  const maxRows = Math.ceil(MAX_DECODED_CELLS / (1 + join.left.length + join.right.length));
  if (!test) return { decode, maxRows };

  let passed: Uint8Array = new Uint8Array(0);
  function residual(candidates: JoinedRows, { values, nulls }: NumberVector): Uint8Array {
    passed = atLeast(passed, candidates.count);
    for (let i = 0; i < candidates.count; i++) passed[i] = Number(values[i] !== 0 && !nulls?.[i]);
    return passed;
  }
  return { decode, maxRows, residual: (candidates) => residual(candidates, test(both(candidates))) };
}
