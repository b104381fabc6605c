import { SpillwayError } from '../../base/errors.js';
import type { Operator } from '../../execution/task.js';
import { BatchPicker } from '../../vectors/selection.js';
import { type ColumnBatch, type NumberVector, numberVector } from '../../vectors/vector.js';
import { type Aggregation, ColumnFold } from '../columns/column-fold.js';
import { isTime, type WindowDurations, windowed, windowShape } from './windowing.js';

export { type ColumnRunning, runningColumns } from './running-totals.js';

export interface ColumnWindow extends WindowDurations {
  readonly aggregation: Aggregation;
  /** The input column of each row's timestamp. Without it, rows are timed as they arrive. */
  readonly time?: number;
  /** Is lent the input rows that missed a window, and is awaited. Without it, there is a warning. */
  readonly onLate?: (rows: ColumnBatch) => unknown;
}

/** GROUP BY within windows, over a gathered input. Outputs the window's start and end, the keys, then the results. */
export function windowColumns({
  aggregation,
  time,
  onLate,
  ...durations
}: ColumnWindow): Operator<ColumnBatch, ColumnBatch> {
  return windowed<ColumnBatch, ColumnBatch, ColumnBatch>(windowShape(durations, time !== undefined), (task) => {
    const picker = new BatchPicker();
    return {
      createFold: () => new ColumnFold(aggregation, task),
      length: ({ length }) => length,
      times: time === undefined ? undefined : ({ columns, length }) => timesOf(columns[time] as NumberVector, length),
      pick: (batch, rows) => picker.pick(batch, Int32Array.from(rows), rows.length),
      label: ({ length, columns }, ...edges) => ({
        length,
        columns: [...edges.map((edge) => numberVector(new Float64Array(length).fill(edge))), ...columns],
      }),
      onLate,
    };
  });
}

function timesOf({ values, nulls }: NumberVector, length: number): Float64Array {
  for (let row = 0; row < length; row++) {
    if (!nulls?.[row] && isTime(values[row])) continue;
    const problem = `a row's time is ${nulls?.[row] ? 'null' : values[row]}, so it is in no window`;
    throw new SpillwayError('BAD_VALUE', `${problem}; filter such rows out, or give them a time with coalesce`);
  }
  return values;
}
