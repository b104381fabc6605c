// Aggregates that are given while the input is still open: by window, or as running totals.

import { SpillwayError } from '../../base/errors.js';
import type { Aggregation } from '../../operators/columns/column-fold.js';
import { runningColumns } from '../../operators/time-windows/running-totals.js';
import { windowColumns } from '../../operators/time-windows/window-columns.js';
import type { ColumnBatch, NumberVector } from '../../vectors/vector.js';
import type { Step } from '../functions/evaluate/steps.js';
import type { Streaming } from '../logical/nodes.js';
import type { PlanResources } from './physical.js';

const YEAR_10000 = Date.UTC(10_000, 0);
const LATE_WARNING = 'A row came after its window had closed, and is left out of it. --late keeps windows open longer';

/** Milliseconds that were taken for seconds would give windows a thousandth as long as those asked for. */
async function* refusingMilliseconds(batches: AsyncIterable<ColumnBatch>, time: number): AsyncGenerator<ColumnBatch> {
  for await (const batch of batches) {
    const { values, nulls } = batch.columns[time] as NumberVector;
    if (batch.length > 0 && !nulls?.[0] && values[0] >= YEAR_10000) {
      const advice = "For milliseconds, use --time 'timestamp_millis(COLUMN)'";
      throw new SpillwayError(
        'BAD_VALUE',
        `As seconds since 1970, the time ${values[0] / 1000} is past the year 9999. ${advice}`,
      );
    }
    yield batch;
  }
}

/** `time` is the position of the column that holds each row's time. */
export function streamingOperator(
  streaming: Streaming,
  aggregation: Aggregation,
  time: number | undefined,
  { onSnapshotEnd }: PlanResources,
): Step {
  if (streaming.kind === 'running') return runningColumns({ aggregation, everyMs: streaming.everyMs, onSnapshotEnd });
  return (batches, task) => {
    const fold = windowColumns({ ...streaming.durations, aggregation, time, onLate: () => task.warn(LATE_WARNING) });
    return fold(streaming.isInSeconds && time !== undefined ? refusingMilliseconds(batches, time) : batches, task);
  };
}
