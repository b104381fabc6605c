// One action on a DataFrame: from the relation as it was written to a plan that runs.

import { standaloneTask } from '../../execution/task.js';
import { columnPages } from '../../operators/columns/column-pages.js';
import { analyze } from '../../query/analyzer/analyzer.js';
import type { Environment, OpenedExternal, OpenedFiles } from '../../query/analyzer/environment.js';
import type { Scope } from '../../query/analyzer/scope.js';
import { queryOf } from '../../query/analyzer/scope.js';
import type { Catalog, ReadRelation, Reference, Relation, RowsRelation } from '../../query/ast/syntax.js';
import { allRelations, inspectsTypes } from '../../query/ast/walk.js';
import type { Clock } from '../../query/functions/define.js';
import type { JobRunner } from '../../query/logical/job-runner.js';
import { ColumnMaker, queryNodes } from '../../query/logical/logical.js';
import type { ColumnRef, Logical, Query } from '../../query/logical/nodes.js';
import type { ResultForm } from '../../query/optimizer/column-uses.js';
import { withUses } from '../../query/optimizer/column-uses.js';
import { checkDepth, optimize } from '../../query/optimizer/optimize.js';
import { drawRandomColumns } from '../../query/optimizer/random-columns.js';
import { shareScans } from '../../query/optimizer/shared-scans.js';
import { resolveSubqueries } from '../../query/optimizer/subqueries.js';
import { withVerbatimText } from '../../query/optimizer/verbatim.js';
import type { FrameRecipe, Output } from '../../query/planner/recipe.js';
import { isPortable, planQuery } from '../../query/planner/recipe.js';
import { PlanCache } from '../../runtime/cache.js';
import type { Plan } from '../../runtime/plan.js';
import { scan } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { TableLayout } from '../../sources/table.js';
import { tableSource } from '../../sources/table.js';
import type { Cell } from '../../types/cells.js';
import type { Field } from '../../types/data-type.js';
import { isTemporal } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import { cellAt } from '../../vectors/cells.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { FrameCache } from './cached.js';
import type { ExternalSource } from './external.js';
import type { FileSamples } from './files.js';
import type { FrameHost } from './host.js';
import { UndecidedTypes } from './undecided-types.js';

/** It opens whatever the relation refers to for the analyzer, and runs the jobs that planning needs. */
export class Execution implements Environment, JobRunner {
  readonly maker = new ColumnMaker();
  private readonly startedAt = Date.now();
  /** The plans of the query's external nodes, by slot. */
  readonly externals: Plan<ColumnBatch>[] = [];
  private readonly layouts = new Map<Reference, Map<string, Promise<TableLayout>>>();
  private readonly copies: PlanCache<ColumnBatch>[] = [];

  private readonly types: UndecidedTypes;

  constructor(private readonly session: FrameHost) {
    this.types = new UndecidedTypes(session.settings);
  }

  get catalog(): Catalog {
    return { views: this.session.views, functions: this.session.functions };
  }

  get clock(): Clock {
    return { now: this.startedAt, timeZone: this.session.settings.timeZone };
  }

  get seed(): number {
    return this.session.seed;
  }

  get forms(): JsForms | undefined {
    return this.session.settings.forms;
  }

  get runner(): JobRunner {
    return this;
  }

  get memory(): number {
    return this.session.settings.memory;
  }

  /** Enough for names. A column that has shown no value may still be text. */
  analyze(relation: Relation): Promise<Scope> {
    this.session.settings.signal?.throwIfAborted();
    return this.types.retry(() => analyze(relation, this));
  }

  /** The result's fields, with the types that a job would give them. */
  fields(relation: Relation): Promise<readonly Field[]> {
    return this.withQuery(relation, async (query) => {
      await this.types.require(query, 'schema');
      return query.fields;
    });
  }

  recipe(relation: Relation, output?: Output, form: ResultForm = formOf(output)): Promise<FrameRecipe> {
    return this.withQuery(relation, (query) => this.recipeOf(query, output, form));
  }

  private withQuery<T>(relation: Relation, work: (query: Query) => Promise<T>): Promise<T> {
    this.session.settings.signal?.throwIfAborted();
    return this.types.retry(async () => {
      const query = queryOf(await analyze(relation, this));
      if (allRelations(relation, this.catalog, ({ kind }) => kind !== 'cached').some(inspectsTypes))
        await this.types.requireAll();
      return work(query);
    });
  }

  /** Runs the subqueries, and optimizes what is left. */
  private async recipeOf(given: Query, output?: Output, form: ResultForm = 'values'): Promise<FrameRecipe> {
    const { maker } = this;
    checkDepth(given.root);
    const typed = { ...given, root: withUses(given.root, await this.types.require(given, form)) };
    const query = output ? asRead(typed, maker, output) : typed;
    const shared = shareScans(query, maker, (layout, requests, types) => {
      const copy = new PlanCache(
        async () => scan(tableSource(layout, requests)),
        this.session.settings,
        columnPages(types),
      );
      this.copies.push(copy);
      return this.slotOf(copy.plan());
    });
    const root = optimize(drawRandomColumns(await resolveSubqueries(shared, maker, this), maker));
    return { kind: 'frame', plan: { ...query, root, nextId: maker.nextId }, output };
  }

  async openFiles(relation: ReadRelation): Promise<OpenedFiles> {
    const current = this.layouts.get(relation.samples) ?? new Map();
    this.layouts.set(relation.samples, current);
    const options = { ...relation.options, timeZone: relation.options.timeZone ?? this.session.settings.timeZone };
    const files = await (relation.samples as FileSamples).open(
      { ...relation, options },
      current,
      standaloneTask(this.session.settings),
    );
    return this.types.add(files);
  }

  async openExternal(source: Reference): Promise<OpenedExternal | RowsRelation> {
    const opened = await (source as ExternalSource).open();
    return opened.kind === 'rows' ? opened : { ...opened, slot: this.slotOf(opened.plan) };
  }

  async openCache(reference: Reference, input: Query): Promise<OpenedExternal | undefined> {
    const cache = reference as FrameCache;
    if (!cache.isInUse) return undefined;
    if (!cache.fields) await this.types.require(input, 'schema', true);
    const fields = cache.fields ?? input.fields;
    return { kind: 'external', label: 'Cache', fields, slot: this.slotOf(cache.plan(fields)) };
  }

  async cells(root: Logical, column: ColumnRef): Promise<Cell[]> {
    const recipe = await this.recipeOf({ root, columns: [column], fields: [] });
    const { plan } = planQuery(recipe.plan, this);
    const cells: Cell[] = [];
    for await (const { columns, length } of run(plan, this.session.settings, isPortable(recipe) ? recipe : undefined)) {
      for (let row = 0; row < length; row++) cells.push(cellAt(columns[0], column.type, row));
    }
    return cells;
  }

  async rereadable(root: Logical, columns: readonly ColumnRef[], holder: { copy?: Reference }): Promise<Logical> {
    if (!queryNodes(root).some((node) => 'oneShot' in node && node.oneShot)) return root;
    await this.types.require({ root, columns, fields: [] }, 'values', true);
    const build = async (): Promise<Plan<ColumnBatch>> =>
      planQuery((await this.recipeOf({ root, columns, fields: [] })).plan, this).plan;
    holder.copy ??= new PlanCache(build, this.session.settings, columnPages(columns.map(({ type }) => type)));
    return {
      kind: 'external',
      label: 'Stored rows',
      columns,
      slot: this.slotOf((holder.copy as PlanCache<ColumnBatch>).plan()),
    };
  }

  /** Frees what was stored to read an input twice. */
  close(): void {
    for (const copy of this.copies) copy.drop();
  }

  private slotOf(plan: Plan<ColumnBatch>): number {
    return this.externals.push(plan) - 1;
  }
}

const writesAsRead = ({ format, options }: Output): boolean =>
  ['csv', 'tsv', 'table'].includes(format) && options.nullValue === undefined;

function formOf(output: Output | undefined): ResultForm {
  return output?.format === 'parquet' ? 'schema' : output && writesAsRead(output) ? 'text' : 'values';
}

/** Has untouched CSV columns written as they were read, unless an option says how to write them. */
function asRead(query: Query, maker: ColumnMaker, output: Output): Query {
  if (!writesAsRead(output)) return query;
  const { options } = output;
  const hasPattern = (options.dateFormat ?? options.timestampFormat) !== undefined;
  return withVerbatimText(query, maker, ({ type }) => !(hasPattern && isTemporal(type)));
}
