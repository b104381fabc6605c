// A query as plain data, and the one function that makes a running plan of it: here, on a thread or on a cluster.

import { gather, type Plan, pipe } from '../../runtime/plan.js';
import type { Encoder } from '../../sinks/encoder.js';
import { columnEncoder } from '../../sinks/encoders.js';
import type { WriteFormat, WriteOptions } from '../../sinks/options.js';
import { type Field, STRING } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { ColumnMaker } from '../logical/logical.js';
import type { Query } from '../logical/nodes.js';
import { isText } from '../optimizer/verbatim.js';
import { type Planned, Planner } from './planner.js';

export interface Output {
  readonly format: WriteFormat;
  readonly options: WriteOptions;
}

export interface FrameRecipe {
  readonly kind: 'frame';
  /** Optimized, and with no subquery left. Ids from `nextId` up are free. */
  readonly plan: Query & { readonly nextId: number };
  readonly output?: Output;
}

export function planQuery({ root, columns, nextId }: FrameRecipe['plan']): Planned {
  return new Planner(new ColumnMaker(nextId)).values(root, columns);
}

export function encoderOf({ columns, fields }: Query, { format, options }: Output): Promise<Encoder<ColumnBatch>> {
  // A table goes by the true type, to align numbers.
  const written = (field: Field, i: number): Field =>
    isText(columns[i]) && format !== 'table' ? { ...field, type: STRING } : field;
  return columnEncoder(fields.map(written), format, options);
}

/** Yields column batches; or, with an `output`, its bytes but for the header, which is the caller's to write. */
export async function planFromRecipe({ plan: query, output }: FrameRecipe): Promise<Plan> {
  const { plan } = planQuery(query);
  if (!output) return plan;
  const encoder = await encoderOf(query, output);
  return pipe(encoder.splittable ? plan : gather(plan), (batches, task) => encoder.encode(batches, task));
}
