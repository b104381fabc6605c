// The steps that work on one batch at a time. Each run compiles its own expressions, and so owns their buffers.
import { yieldToEventLoop } from '../../../base/event-loop.js';
import { atLeast } from '../../../base/scratch.js';
import type { Operator } from '../../../execution/task.js';
import { BatchPicker } from '../../../vectors/selection.js';
import { type ColumnBatch, type NumberVector, sliceBatch } from '../../../vectors/vector.js';
import type { Bound, ColumnRef, Definition } from '../../logical/nodes.js';
import { compile, layoutOf } from './compile.js';

export type Step = Operator<ColumnBatch, ColumnBatch>;

/** Computes `definitions` in turn, and then yields `values`. */
export function project(
  input: readonly ColumnRef[],
  definitions: readonly Definition[],
  values: readonly Bound[],
): Step {
  const layout = layoutOf([...input, ...definitions.map(({ column }) => column)]);
  return async function* (batches) {
    const steps = definitions.map(({ value }) => compile(value, layout));
    const outputs = values.map((value) => compile(value, layout));
    for await (const { length, columns } of batches) {
      const batch = { length, columns: [...columns] };
      for (const step of steps) batch.columns.push(step(batch, null));
      yield { length, columns: outputs.map((output) => output(batch, null)) };
    }
  };
}

/** Yields the `kept` columns of the rows for which `condition` is true. */
export function filter(input: readonly ColumnRef[], condition: Bound, kept: readonly ColumnRef[]): Step {
  const layout = layoutOf(input);
  return async function* (batches) {
    const [test, picker] = [compile(condition, layout), new BatchPicker()];
    const outputs = kept.map((column) => compile(column, layout));
    let rows: Int32Array = new Int32Array(0);
    for await (const batch of batches) {
      rows = atLeast(rows, batch.length);
      const count = trueRows(test(batch, null) as NumberVector, batch.length, rows);
      const all = { length: batch.length, columns: outputs.map((output) => output(batch, null)) };
      if (count > 0) yield count === batch.length ? all : picker.pick(all, rows, count);
    }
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

/** Yields each batch once for each variant. */
export function expand(input: readonly ColumnRef[], variants: readonly (readonly Bound[])[]): Step {
  const layout = layoutOf(input);
  return async function* (batches, task) {
    // Thousands of grouping sets would otherwise each hold a batch of constants.
    const kept = variants.slice(0, 32).map((values) => values.map((value) => compile(value, layout)));
    for await (const batch of batches) {
      for (const [i, values] of variants.entries()) {
        const outputs = kept[i] ?? values.map((value) => compile(value, layout));
        yield { length: batch.length, columns: outputs.map((output) => output(batch, null)) };
        await yieldToEventLoop(task);
      }
    }
  };
}

export function limit(offset: number, count: number): Step {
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
