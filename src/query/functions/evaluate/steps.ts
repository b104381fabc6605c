// The steps that work on one batch at a time. Each run compiles its own expressions, and so owns their buffers.

import { yieldToEventLoop } from '../../../base/event-loop.js';
import type { Reservation } from '../../../execution/budget.js';
import type { Operator } from '../../../execution/task.js';
import { withFixedReservation } from '../../../execution/task.js';
import type { Plan } from '../../../runtime/plan.js';
import { pipe } from '../../../runtime/plan.js';
import { NumberOutput } from '../../../vectors/builders.js';
import { type ColumnBatch, type NumberVector, sliceBatch } from '../../../vectors/vector.js';
import type { Bound, ColumnRef } from '../../logical/nodes.js';
import type { Program } from './program.js';
import { ProgramRun } from './program.js';

export type Step = Operator<ColumnBatch, ColumnBatch>;

type ProgramStep = Step & { readonly program: Program };

/** Runs `program` on the batches of `plan`. If that ends in a program too, the two become one. */
export function withProgram(plan: Plan<ColumnBatch>, program: Program): Plan<ColumnBatch> {
  if (plan.kind === 'pipe' && 'program' in plan.operator) {
    const { input, instructions, outputs } = (plan.operator as ProgramStep).program;
    if (program.input.every(({ id }, i) => outputs[i].kind === 'column' && outputs[i].id === id)) {
      const fused = { ...program, input, instructions: [...instructions, ...program.instructions] };
      return pipe(plan.inputs[0] as Plan<ColumnBatch>, programStep(fused));
    }
  }
  return pipe(plan, programStep(program));
}

function programStep(program: Program): ProgramStep {
  const step: Step = (batches, task) =>
    withFixedReservation(task, 'expressions', async function* (reservation) {
      const run = new ProgramRun(program, reservation);
      for await (const batch of batches) {
        let count = 0;
        for (const result of run.evaluate(batch)) {
          if (count++ > 0) await yieldToEventLoop(task);
          yield result;
        }
      }
    });
  return Object.assign(step, { program });
}

/** Tests whole batches, as a join does its candidate rows. The result is 1 where `condition` is true, and else 0. */
export function rowTest(condition: Bound, input: readonly ColumnRef[]): (batch: ColumnBatch) => NumberVector {
  const run = new ProgramRun({ input, instructions: [], outputs: [condition] });
  const output = new NumberOutput();
  return (batch) => {
    const out = output.start(batch.length, null);
    let row = 0;
    for (const { length, columns } of run.evaluate(batch)) {
      const { values, nulls } = columns[0] as NumberVector;
      for (let i = 0; i < length; i++) out[row++] = nulls?.[i] ? 0 : values[i];
    }
    return output.finish();
  };
}

/** Thousands of grouping sets would otherwise each hold a batch of constants. */
const KEPT_VARIANTS = 32;

/** Yields each batch once for each variant. */
export function expand(input: readonly ColumnRef[], variants: readonly (readonly Bound[])[]): Step {
  return (batches, task) =>
    withFixedReservation(task, 'expressions', async function* (reservation) {
      const start = (outputs: readonly Bound[], held?: Reservation): ProgramRun =>
        new ProgramRun({ input, instructions: [], outputs }, held);
      const kept = variants.slice(0, KEPT_VARIANTS).map((outputs) => start(outputs, reservation));
      for await (const batch of batches) {
        for (const [i, outputs] of variants.entries()) {
          for (const result of (kept[i] ?? start(outputs)).evaluate(batch)) yield result;
          await yieldToEventLoop(task);
        }
      }
    });
}

export function limitRows(offset: number, count: number): Step {
  return async function* (batches) {
    if (count === 0) return;
    let seen = 0;
    for await (const batch of batches) {
      const [from, to] = [Math.max(0, offset - seen), Math.min(batch.length, offset + count - seen)];
      if (from < to) yield sliceBatch(batch, from, to);
      seen += batch.length;
      if (seen >= offset + count) return;
    }
  };
}
