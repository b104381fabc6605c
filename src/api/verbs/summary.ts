// The query of the verb that summarises each column.

import type { Batches } from '../../base/batches.js';
import { pipe } from '../../runtime/plan.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import type { ExternalTable } from '../dataframe/external.js';
import { externalRelation } from '../dataframe/external.js';
import { prepareJob } from '../dataframe/jobs.js';

export type Summary = {
  readonly column: string;
  readonly type: string;
  readonly count: number;
  readonly nulls: number;
  readonly distinct: number | null;
  readonly min: string | null;
  readonly max: string | null;
  readonly mean: number | null;
  readonly stddev: number | null;
};

/** Its rows are `Summary`s, in the order of the columns. */
export function summarized(frame: DataFrame): DataFrame {
  return frame.next({ kind: 'summary', input: frame.relation });
}

/** The same rows, whose batches `observe` is lent as they pass. The job then runs on one thread. */
export function observed(frame: DataFrame, observe: (batch: ColumnBatch) => void): DataFrame {
  async function* tap(batches: Batches<ColumnBatch>): Batches<ColumnBatch> {
    for await (const batch of batches) {
      observe(batch);
      yield batch;
    }
  }
  const open = async (): Promise<ExternalTable> => {
    const { fields, plan } = await prepareJob(frame);
    return { kind: 'external', label: 'Observed', fields, plan: pipe(plan, tap) };
  };
  return frame.next(externalRelation({ open }));
}
