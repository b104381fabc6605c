// A query as plain data, and the one function that makes a running plan of it: here, on a thread or on a cluster.

import { gather, type Plan, pipe } from '../../runtime/plan.js';
import type { Encoder, OutputField } from '../../sinks/encoder.js';
import { columnEncoder } from '../../sinks/encoders.js';
import type { WriteFormat, WriteOptions } from '../../sinks/options.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { subexpressions } from '../logical/bound.js';
import { ColumnMaker, expressionsOf, planNodes } from '../logical/logical.js';
import type { Logical, Query } from '../logical/nodes.js';
import type { Planned, PlanResources } from './physical.js';
import { Planner } from './planner.js';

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

export function planQuery({ root, columns, nextId }: FrameRecipe['plan'], resources: PlanResources = {}): Planned {
  return new Planner(new ColumnMaker(nextId), resources).values(root, columns);
}

export function encoderOf({ columns, fields }: Query, { format, options }: Output): Promise<Encoder<ColumnBatch>> {
  // A column may be the text of its field, as it was read. A table still goes by the field's type, to align numbers.
  const written = (field: Field, i: number): OutputField =>
    format === 'table' ? field : { ...field, type: columns[i].type, readAs: field.type };
  return columnEncoder(fields.map(written), format, options);
}

/** Yields column batches; or, with an `output`, its bytes but for the header, which is the caller's to write. */
export async function planFromRecipe({ plan: query, output }: FrameRecipe, resources?: PlanResources): Promise<Plan> {
  const { plan } = planQuery(query, resources);
  if (!output) return plan;
  const encoder = await encoderOf(query, output);
  return pipe(encoder.splittable ? plan : gather(plan), (batches, task) => encoder.encode(batches, task));
}

/** Whether another thread or machine can build the plan from the recipe alone. */
export function isPortable({ plan }: FrameRecipe): boolean {
  const isLocal = (node: Logical): boolean =>
    node.kind === 'external' ||
    (node.kind === 'aggregate' && node.streaming !== undefined) ||
    (node.kind === 'scan' && node.oneShot === true) ||
    subexpressions(expressionsOf(node)).some((bound) => 'user' in bound && bound.user !== undefined);
  return !planNodes(plan.root).some(isLocal);
}
