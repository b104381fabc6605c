import type { Cell } from '../../types/cells.js';
import type { ColumnRef, Logical } from './nodes.js';

/**
 * The only way by which planning runs a job, and supplied by the API. It is used for subqueries, and for the values of
 * a pivot that lists none.
 */
export interface JobRunner {
  /** The budget, of which a result may take a small part. */
  readonly memory: number;
  /** The values of one column of a small result. */
  cells(plan: Logical, column: ColumnRef): Promise<Cell[]>;
  /** `plan` itself if it can be run twice. Otherwise a copy of its `columns`, which `holder` keeps for later actions. */
  rereadable(plan: Logical, columns: readonly ColumnRef[], holder: { copy?: object }): Promise<Logical>;
}
