// Filters and computed columns, evaluated together within a bounded amount of memory.

import { BATCH_BYTES } from '../../../base/batches.js';
import { clamp } from '../../../base/clamp.js';
import { atLeast, NO_INTS } from '../../../base/scratch.js';
import type { Reservation } from '../../../execution/budget.js';
import { splitPoints } from '../../../vectors/batch-size.js';
import { type ColumnBatch, type NumberVector, sliceBatch, type Vector, vectorKind } from '../../../vectors/vector.js';
import type { Bound, ColumnRef, Definition } from '../../logical/nodes.js';
import { compile, layoutOf } from './compile.js';
import { Frame } from './frame.js';
import { flat } from './kernels.js';

/** Adds a column, or keeps the rows for which a condition is true. */
export type Instruction = Definition | { readonly condition: Bound };

export interface Program {
  readonly input: readonly ColumnRef[];
  readonly instructions: readonly Instruction[];
  readonly outputs: readonly Bound[];
}

/** Shared among the parts of the expressions: for their vectors of fixed width, and for their text and nested values. */
const FIXED_BYTES = 4 * BATCH_BYTES;
const VARIABLE_BYTES = 4 * BATCH_BYTES;
/** A double and a null mark. */
const ROW_BYTES = 9;
const MIN_ROWS = 8;

/** One run of a program. It owns its buffers, which `reservation` is kept in step with. */
export class ProgramRun {
  private readonly steps: ((frame: Frame) => void)[];
  private readonly outputs: ((frame: Frame, skip: null) => Vector)[];
  /** The outputs that make a batch larger: all but the input's own columns, once each. */
  private readonly added: number[];
  private readonly frame: Frame;
  private readonly rowBytes: number;
  private readonly maxRows: number;
  private reservedRows = 0;
  /** How many rows the next frame may have. It falls when values are long, as what is cut off is computed again. */
  private frameRows: number;

  constructor({ input, instructions, outputs }: Program, reservation?: Reservation) {
    const layout = layoutOf(input);
    const untouched = new Set(layout.keys());
    let width = input.length;
    this.steps = instructions.map((instruction) => {
      if ('condition' in instruction) return filterStep(flat(compile(instruction.condition, layout)));
      const evaluate = compile(instruction.value, layout);
      layout.set(instruction.column.id, width++);
      return (frame) => frame.add(evaluate(frame, null));
    });
    this.outputs = outputs.map((output) => flat(compile(output, layout)));
    this.added = outputs.flatMap((output, i) => (output.kind === 'column' && untouched.delete(output.id) ? [] : [i]));

    const roots = [...instructions.map((each) => ('condition' in each ? each.condition : each.value)), ...outputs];
    const { vectors, variable } = countBuffers(roots);
    this.rowBytes = ROW_BYTES * (vectors + (instructions.some((each) => 'condition' in each) ? input.length : 0));
    this.frameRows = this.maxRows = clamp(Math.floor(FIXED_BYTES / this.rowBytes), MIN_ROWS, 2 ** 30);
    const share = Math.min(BATCH_BYTES, VARIABLE_BYTES / variable);
    this.frame = new Frame(share, (change) => reservation?.resize(reservation.size + change));
  }

  /** The outputs for the rows of `batch` that the filters keep, in batches that are lent and bounded in bytes. */
  *evaluate(batch: ColumnBatch): Generator<ColumnBatch, void> {
    const { frame } = this;
    for (let from = 0; from < batch.length; from += frame.covered) {
      const rows = Math.min(batch.length - from, this.frameRows);
      if (rows > this.reservedRows) frame.charge((rows - this.reservedRows) * this.rowBytes);
      this.reservedRows = Math.max(rows, this.reservedRows);
      const result = this.evaluateFrame(sliceBatch(batch, from, from + rows));
      const wanted = frame.covered < rows ? frame.covered * 0.75 : this.frameRows * 1.0625;
      this.frameRows = Math.min(this.maxRows, Math.ceil(wanted));
      if (result.length === 0) continue;
      let start = 0;
      for (const end of splitPoints({ length: result.length, columns: this.added.map((i) => result.columns[i]) })) {
        yield sliceBatch(result, start, end);
        start = end;
      }
    }
  }

  private evaluateFrame(batch: ColumnBatch): ColumnBatch {
    const { frame } = this;
    frame.start(batch);
    for (const step of this.steps) {
      step(frame);
      if (frame.length === 0) return { length: 0, columns: [] };
    }
    const columns = this.outputs.map((output) => output(frame, null));
    return { length: frame.length, columns };
  }
}

/** How many vectors the expressions may make, and how many of those have values of any length. */
function countBuffers(roots: readonly Bound[]): { vectors: number; variable: number } {
  const counts = { vectors: 0, variable: 0 };
  const visit = (bound: Bound): void => {
    if (bound.kind === 'column') return;
    counts.vectors += 1;
    if (bound.kind !== 'call') return;
    if (vectorKind(bound.type) !== 'number') counts.variable += 1;
    bound.args.forEach(visit);
  };
  roots.forEach(visit);
  return counts;
}

function filterStep(test: (frame: Frame, skip: null) => NumberVector): (frame: Frame) => void {
  let rows: Int32Array = NO_INTS;
  return (frame) => {
    const truths = test(frame, null);
    rows = atLeast(rows, frame.length);
    frame.select(rows, trueRows(truths, frame.length, rows));
  };
}

function trueRows({ values, nulls }: NumberVector, length: number, rows: Int32Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    rows[count] = i;
    count += values[i] !== 0 && !nulls?.[i] ? 1 : 0;
  }
  return count;
}
