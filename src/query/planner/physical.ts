// The steps of a plan that runs.
import type { Plan } from '../../runtime/plan.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { ColumnMaker } from '../logical/logical.js';
import type { Bound, ColumnRef, Logical } from '../logical/nodes.js';

/** A step as `explain` shows it. */
export interface Outline {
  label(): string;
  readonly inputs: readonly Outline[];
}

export interface Planned extends Outline {
  readonly plan: Plan<ColumnBatch>;
}

export interface PhysicalNode extends Planned {
  /** What its batches hold: at least the columns that were asked for. */
  readonly columns: readonly ColumnRef[];
}

/** What a logical plan refers to but cannot hold, being plain data. */
export interface PlanResources {
  /** The plans of external nodes, by slot. */
  readonly externals?: readonly Plan<ColumnBatch>[];
  /** Awaited after each set of running totals. */
  readonly onSnapshotEnd?: () => unknown;
}

/** What the planning of one step needs for its inputs. */
export interface InputPlanner {
  readonly maker: ColumnMaker;
  readonly resources: PlanResources;
  /** A plan whose batches hold exactly `values`, in order. */
  values(node: Logical, values: readonly Bound[]): Planned;
  /** `wanted` holds no column twice. */
  stage(node: Logical, wanted: readonly ColumnRef[]): PhysicalNode;
}

export function outlineText({ label, inputs }: Outline, indent: string = ''): string {
  const lines = inputs.map((input, i) => {
    const isLast = i === inputs.length - 1;
    return `${indent}${isLast ? '+-' : ':-'} ${outlineText(input, `${indent}${isLast ? ' ' : ':'}  `)}`;
  });
  return `${label()}\n${lines.join('')}`;
}
