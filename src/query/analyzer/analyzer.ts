// From a relation as it was written to a logical plan.

import { preview, SpillwayError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { ReadFormat } from '../../sources/options.js';
import type { DataType } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import type { Catalog, Expr, Relation } from '../ast/syntax.js';
import { allExprs, inputRelations } from '../ast/walk.js';
import { castTo, wrongType } from '../functions/coercion.js';
import type { Clock } from '../functions/define.js';
import { invalidQuery } from '../functions/define.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import { isConstant } from '../functions/properties.js';
import { literal } from '../logical/bound.js';
import type { JobRunner } from '../logical/job-runner.js';
import type { ColumnMaker } from '../logical/logical.js';
import type { Literal } from '../logical/nodes.js';
import type { UserAggregate, UserFunction } from '../user-functions.js';
import { AGGREGATE_FUNCTIONS } from './aggregates.js';
import type { Analysis } from './analysis.js';
import type { BindContext } from './binder.js';
import { Binder, type BindOptions } from './binder.js';
import { analyzeDescribe, analyzeSummary } from './describe.js';
import type { Environment } from './environment.js';
import { analyzeJoin } from './joins.js';
import { analyzeRange, analyzeValues, cachedScope, openedScope, rowCount, scanScope } from './leaves.js';
import { analyzePivot } from './pivot.js';
import { analyzeDropna, reshapedColumns } from './reshaping.js';
import type { Scope, ScopeColumn } from './scope.js';
import { queryOf } from './scope.js';
import { analyzeFilter, analyzeSelect, analyzeSort } from './select.js';
import { analyzeDistinct, analyzeSetOperation } from './sets.js';
import { analyzeStreaming } from './streaming.js';

/** A view or a WITH table is analyzed each time that it is used, so tables that each use the last twice multiply. */
const MAX_RELATIONS = 100_000;

/** What depends on the place in the query. */
interface Place {
  readonly catalog: Catalog;
  /** The innermost WITH table. Each sees those before it, through its own analyzer. */
  readonly table?: { readonly name: string; readonly relation: Relation; readonly analyzer: Analyzer; isUsed?: true };
  readonly outerScopes?: readonly Scope[];
  readonly openViews?: readonly Relation[];
}

const NO_COLUMNS: Scope = { plan: { kind: 'values', columns: [], rows: [[]] }, columns: [] };

export function analyze(relation: Relation, environment: Environment): Promise<Scope> {
  return new Analyzer(environment, { relations: 0 }, { catalog: environment.catalog }).analyze(relation);
}

class Analyzer implements Analysis, BindContext {
  constructor(
    private readonly environment: Environment,
    /** Shared by all places in the query. */
    private readonly count: { relations: number },
    private readonly place: Place,
  ) {}

  get maker(): ColumnMaker {
    return this.environment.maker;
  }

  get runner(): JobRunner {
    return this.environment.runner;
  }

  get forms(): JsForms | undefined {
    return this.environment.forms;
  }

  get clock(): Clock {
    return this.environment.clock;
  }

  get seed(): number {
    return this.environment.seed;
  }

  get outerScopes(): readonly Scope[] {
    return this.place.outerScopes ?? [];
  }

  userFunction(name: string): UserFunction | UserAggregate | undefined {
    return this.place.catalog.functions.get(name);
  }

  isAggregate(expr: Expr): boolean {
    if (expr.kind !== 'call') return false;
    const user = expr.user ?? this.userFunction(expr.name);
    return user ? user.kind === 'aggregate' : AGGREGATE_FUNCTIONS.has(expr.name) || /^grouping(_id)?$/.test(expr.name);
  }

  async binder(scope: Scope, exprs: readonly (Expr | undefined)[], options: BindOptions): Promise<Binder> {
    const subqueries = new Map<Expr, Scope>();
    for (const expr of allExprs(exprs)) {
      if (expr.kind !== 'subquery') continue;
      subqueries.set(expr, await this.at({ outerScopes: [scope, ...this.outerScopes] }).analyze(expr.query));
    }
    return new Binder(this, scope, subqueries, options);
  }

  constant(expr: Expr, clause: string, type?: DataType): Literal {
    const bound = new Binder(this, NO_COLUMNS, new Map(), { clause }).bind(expr);
    if (!isConstant(bound)) throw wrongType(clause, 'a constant', bound);
    return literal(evaluateConstant(castTo(bound, type ?? bound.type)), type ?? bound.type);
  }

  async analyze(relation: Relation): Promise<Scope> {
    // Waiting here unwinds the stack, so a chain of steps may be of any length.
    await undefined;
    if (++this.count.relations > MAX_RELATIONS) {
      throw new SpillwayError(
        'LIMIT_EXCEEDED',
        `The query has more than ${MAX_RELATIONS} steps once its views are written out.`,
      );
    }
    const inputs: Scope[] = [];
    const inner = this.inside(relation);
    for (const input of inputRelations(relation)) inputs.push(await inner.analyze(input));
    // A mistake in a WITH table is reported even if nothing uses it.
    for (let { table } = inner.place; table && table !== this.place.table; { table } = table.analyzer.place) {
      if (!table.isUsed) await table.analyzer.analyze(table.relation);
    }
    return { ...(await this.step(relation, inputs)), lineage: { relation, inputs } };
  }

  private at(change: Partial<Place>): Analyzer {
    return this.anew({ ...this.place, ...change });
  }

  private anew(place: Place): Analyzer {
    return new Analyzer(this.environment, this.count, place);
  }

  private inside(relation: Relation): Analyzer {
    if (relation.kind === 'catalog') return this.anew({ catalog: relation.catalog });
    const { catalog } = this.place;
    if (relation.kind === 'view') return this.at({ catalog: { ...catalog, files: relation.files } });
    if (relation.kind !== 'with') return this;
    const names = new Set<string>();
    return relation.tables.reduce<Analyzer>((analyzer, [given, table]) => {
      const name = given.toLowerCase();
      if (names.has(name)) throw invalidQuery(`WITH defines \`${given}\` twice.`);
      names.add(name);
      return analyzer.at({ table: { name, relation: table, analyzer } });
    }, this);
  }

  private async step(relation: Relation, inputs: Scope[]): Promise<Scope> {
    const { maker, environment } = this;
    const [input] = inputs;
    switch (relation.kind) {
      case 'read':
        return scanScope(this, relation, await environment.openFiles(relation));
      case 'rows':
        return openedScope(this, relation);
      case 'external':
        return openedScope(this, await environment.openExternal(relation.source));
      case 'cached':
        return cachedScope(this, input, await environment.openCache(relation.cache, queryOf(input)));
      case 'table':
        return this.table(relation.name, inputs);
      case 'file':
        return this.file(relation.path, relation.format);
      case 'values':
        return analyzeValues(this, relation.rows);
      case 'range':
        return analyzeRange(this, relation.args);
      case 'select':
        return analyzeSelect(this, relation, input);
      case 'withColumns':
      case 'rename':
      case 'drop':
      case 'fillna':
        return analyzeSelect(this, { columns: reshapedColumns(relation, input) }, input);
      case 'dropna':
        return analyzeDropna(this, input, relation.how, relation.names);
      case 'describe':
        return analyzeDescribe(this, input, relation.names);
      case 'summary':
        return analyzeSummary(this, input);
      case 'streaming':
        return analyzeStreaming(this, relation, input);
      case 'filter':
        return analyzeFilter(this, input, relation.condition);
      case 'sort':
        return analyzeSort(this, input, relation.order, relation.sql);
      case 'limit': {
        const count = rowCount(this, relation.count, 'LIMIT') ?? Infinity;
        const offset = rowCount(this, relation.offset, 'OFFSET') ?? 0;
        return { ...input, plan: { kind: 'limit', input: input.plan, count, offset } };
      }
      case 'distinct':
        return analyzeDistinct(maker, input, relation);
      case 'alias':
        return aliased(input, relation.name, relation.columns);
      case 'join':
        return analyzeJoin(this, relation, input, inputs[1]);
      case 'union':
      case 'intersect':
      case 'except':
        return analyzeSetOperation(maker, relation, inputs);
      case 'pivot':
        return analyzePivot(this, relation, input);
      case 'with':
      case 'view':
      case 'catalog':
        return input;
    }
  }

  /** The scope of a view is added to `inputs`, so that `df.col` finds the DataFrame behind it. */
  private async table(name: string, inputs: Scope[]): Promise<Scope> {
    const key = name.toLowerCase();
    const { catalog, openViews = [] } = this.place;
    const { views } = catalog;
    const known = [...views.keys()];
    for (let { table } = this.place; table; { table } = table.analyzer.place) {
      known.push(table.name);
      if (table.name !== key) continue;
      table.isUsed = true;
      return aliased(await table.analyzer.analyze(table.relation), name);
    }
    const view = views.get(key);
    if (!view && key === 'stdin') return aliased(await this.file('-'), name);
    if (!view) {
      const hint = didYouMean(name, known) || ` To read a file, quote its path: FROM '${name}.csv'.`;
      throw new SpillwayError('UNKNOWN_TABLE', `There is no table or view \`${name}\`.${hint}`);
    }
    if (openViews.includes(view)) throw invalidQuery(`The view \`${name}\` is defined in terms of itself.`);
    inputs.push(await this.anew({ catalog, openViews: [...openViews, view] }).analyze(view));
    return aliased(inputs[0], name);
  }

  private file(path: string, format?: string): Promise<Scope> {
    const { files } = this.place.catalog;
    if (!files) throw invalidQuery(`To read ${preview(path)} in a subquery, use sql().`);
    if (format && !['csv', 'tsv', 'json', 'jsonl', 'parquet'].includes(format)) {
      throw new SpillwayError(
        'UNKNOWN_TABLE',
        `There is no table \`${format}.${path}\`. To read a file, quote its path: FROM '${format}.${path}'.`,
      );
    }
    const options = format ? { ...files.options, format: format as ReadFormat } : files.options;
    return this.analyze({ kind: 'read', paths: [path], options, samples: files.samples });
  }
}

/** Names the table, and perhaps its columns. Whatever was hidden in it is then out of reach. */
function aliased({ plan, columns }: Scope, qualifier?: string, names?: readonly string[]): Scope {
  if (names && names.length !== columns.length) {
    throw invalidQuery(`${names.length} column names are given for ${columns.length} columns.`);
  }
  const rename = ({ ref, identity, name: old }: ScopeColumn, i: number): ScopeColumn => {
    const name = names?.[i] ?? old;
    return { name, qualifier, identity, ref: { ...ref, name } };
  };
  return { plan, columns: columns.map(rename) };
}
