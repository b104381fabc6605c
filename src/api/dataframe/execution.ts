// One action on a DataFrame: from the relation as it was written to batches.

import type { Batches } from '../../base/batches.js';
import type { Task } from '../../execution/task.js';
import { standaloneTask } from '../../execution/task.js';
import { Analysis } from '../../query/analyzer/analyzer.js';
import { queryOf, type Scope } from '../../query/analyzer/scope.js';
import type { Relation } from '../../query/ast/syntax.js';
import { subexpressions } from '../../query/logical/bound.js';
import { ColumnMaker, expressionsOf, planNodes, queryNodes } from '../../query/logical/logical.js';
import type { ColumnRef, Logical, Query } from '../../query/logical/nodes.js';
import { checkDepth, optimize } from '../../query/optimizer/optimize.js';
import { resolveSubqueries } from '../../query/optimizer/subqueries.js';
import { textOf, verbatimIds } from '../../query/optimizer/verbatim.js';
import { type FrameRecipe, type Output, planQuery } from '../../query/planner/recipe.js';
import type { Plan } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { TableLayout } from '../../sources/table.js';
import type { Cell } from '../../types/cells.js';
import { isTemporal } from '../../types/data-type.js';
import { cellAt } from '../../vectors/cells.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { FrameHost } from './host.js';
import { Spool, shareScans } from './spool.js';

/** Spools that outlive an action, for as long as the step that owns them can be used. */
const keptSpools = new WeakMap<object, Spool>();

export class Execution {
  readonly maker = new ColumnMaker();
  /** The files that are open, so that a table that is used twice is sampled once. */
  readonly layouts = new Map<object, Promise<TableLayout>>();
  readonly startedAt = Date.now();
  /** How many relations have been analyzed. */
  steps = 0;
  private readonly spools: Spool[] = [];

  constructor(readonly session: FrameHost) {}

  get memory(): number {
    return this.session.settings.memory;
  }

  /** For what is read or written outside a job, such as a file's sample. */
  get task(): Task {
    return standaloneTask(this.session.settings);
  }

  async analyze(relation: Relation): Promise<Scope> {
    this.session.settings.signal?.throwIfAborted();
    return new Analysis(this).analyze(relation);
  }

  async prepare(relation: Relation, output?: Output): Promise<FrameRecipe> {
    return this.recipeOf(queryOf(await this.analyze(relation)), output);
  }

  /** Runs the subqueries, and optimizes what is left. */
  async recipeOf(query: Query, output?: Output): Promise<FrameRecipe> {
    checkDepth(query.root);
    const keepsText =
      output !== undefined && ['csv', 'tsv', 'table'].includes(output.format) && output.options.nullValue === undefined;
    const shared = await shareScans(query, keepsText, (types, build) => {
      this.spools.push(new Spool(this.session, types, build));
      return this.spools[this.spools.length - 1];
    });
    const root = optimize(await resolveSubqueries(shared, this));
    const columns = keepsText ? asRead(query.columns, verbatimIds(root), output) : query.columns;
    return { kind: 'frame', plan: { root, columns, fields: query.fields, nextId: this.maker.nextId }, output };
  }

  batches(recipe: FrameRecipe): Batches<ColumnBatch> {
    return run(planQuery(recipe.plan).plan, this.session.settings, portable(recipe));
  }

  /** The values of one column of a small result. */
  async cells(root: Logical, column: ColumnRef): Promise<Cell[]> {
    const cells: Cell[] = [];
    for await (const { columns, length } of this.batches(
      await this.recipeOf({ root, columns: [column], fields: [] }),
    )) {
      for (let row = 0; row < length; row++) cells.push(cellAt(columns[0], column.type, row));
    }
    return cells;
  }

  /** `root` itself if it can be run twice; otherwise a copy of its `columns`, which is kept for `owner`. */
  async rereadable(owner: object, root: Logical, columns: readonly ColumnRef[]): Promise<Logical> {
    if (!queryNodes(root).some((node) => 'oneShot' in node && node.oneShot)) return root;
    const build = async (): Promise<Plan<ColumnBatch>> =>
      planQuery((await this.recipeOf({ root, columns, fields: [] })).plan).plan;
    const spool =
      keptSpools.get(owner) ??
      new Spool(
        this.session,
        columns.map(({ type }) => type),
        build,
      );
    keptSpools.set(owner, spool);
    return { kind: 'external', label: 'Spool', columns, plan: (await spool.plan())() };
  }

  close(): void {
    for (const spool of this.spools) spool.release();
  }
}

function asRead(columns: readonly ColumnRef[], verbatim: ReadonlySet<number>, { options }: Output): ColumnRef[] {
  const hasPattern = (options.dateFormat ?? options.timestampFormat) !== undefined;
  return columns.map((column) =>
    verbatim.has(column.id) && !(hasPattern && isTemporal(column.type)) ? textOf(column) : column,
  );
}

/** The recipe, if it is plain data that another thread or machine can build the plan from. */
export function portable(recipe: FrameRecipe): FrameRecipe | undefined {
  const isLocal = (node: Logical): boolean =>
    node.kind === 'external' ||
    (node.kind === 'aggregate' && node.streaming !== undefined) ||
    (node.kind === 'scan' && node.oneShot === true) ||
    subexpressions(expressionsOf(node)).some((bound) => 'user' in bound && bound.user !== undefined);
  return planNodes(recipe.plan.root).some(isLocal) ? undefined : recipe;
}
