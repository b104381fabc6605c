import { HyperLogLog } from '../../aggregates/hyperloglog.js';
import type { Combiners } from '../../aggregates/object-states.js';

/** Spark's two forms: a relative standard error, or the precisions `p` and `sp`. */
export function sketching([first = 0.05, sp]: readonly number[]): Combiners<unknown, HyperLogLog> {
  const model = sp === undefined && first < 1 ? HyperLogLog.withError(first) : new HyperLogLog(first, sp);
  return {
    create: (value) => new HyperLogLog(model.p, model.sp).add(value),
    add: (sketch, value) => sketch.add(value),
    merge: (sketch, later) => sketch.merge(later),
  };
}
