import type { Batches } from '../../base/batches.js';
import type { Task } from '../../execution/task.js';
import { combining } from '../../shuffle/combine/combining.js';
import type { Exchange } from '../../shuffle/exchange.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { type Aggregation, ColumnFold } from './column-fold.js';

/** GROUP BY. With no keys it gives exactly one row, and with no aggregates it is DISTINCT. */
export function aggregateColumns(aggregation: Aggregation): Exchange<ColumnBatch, ColumnBatch> {
  const exchange = combining((task) => new ColumnFold(aggregation, task));
  if (aggregation.keys.length > 0) return exchange;

  async function* atLeastOneRow(results: Batches<ColumnBatch>, task: Task): Batches<ColumnBatch> {
    let isEmpty = true;
    for await (const batch of results) {
      isEmpty = false;
      yield batch;
    }
    if (isEmpty) yield new ColumnFold(aggregation, task).finishEmpty();
  }

  return {
    ...exchange,
    partitions: 1,
    read: (partition, task) => atLeastOneRow(exchange.read(partition, task), task),
    whole: (inputs, task) => atLeastOneRow(exchange.whole(inputs, task), task),
  };
}
