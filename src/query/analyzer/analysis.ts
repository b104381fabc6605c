import type { DataType } from '../../types/data-type.js';
import type { Expr } from '../ast/syntax.js';
import type { Clock } from '../functions/define.js';
import type { JobRunner } from '../logical/job-runner.js';
import type { ColumnMaker } from '../logical/logical.js';
import type { Literal } from '../logical/nodes.js';
import type { Binder, BindOptions } from './binder.js';
import type { Scope } from './scope.js';

/** What the analysis of one step may use, at its place in the query. */
export interface Analysis {
  readonly maker: ColumnMaker;
  readonly runner: JobRunner;
  readonly clock: Clock;
  isAggregate(expr: Expr): boolean;
  /** A binder for `exprs`. Their subqueries are analyzed first, so that binding itself need not wait for files. */
  binder(scope: Scope, exprs: readonly (Expr | undefined)[], options: BindOptions): Promise<Binder>;
  constant(expr: Expr, clause: string, type?: DataType): Literal;
}
