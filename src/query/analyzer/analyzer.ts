// From a relation as it was written to a logical plan.

import type { Execution } from '../../api/dataframe/execution.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { type DataType, isIntegral, LONG } from '../../types/data-type.js';
import { allExprs, type Catalog, type Expr, type Relation } from '../ast/syntax.js';
import { castTo, commonType, wrongType } from '../functions/coercion.js';
import { checkArity, invalidQuery } from '../functions/define.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import { literal } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import type { Literal } from '../logical/nodes.js';
import type { UserAggregate, UserFunction } from '../user-functions.js';
import { AGGREGATE_FUNCTIONS, isConstant } from './aggregates.js';
import { Binder, type BindOptions } from './binder.js';
import { join } from './joins.js';

import { pivot } from './pivot.js';
import { type Scope, scopeOf } from './scope.js';
import { filter, select, sort } from './select.js';
import { combine, distinct } from './sets.js';

/** A view or a WITH table is analyzed each time that it is used, so tables that each use the last twice multiply. */
const MAX_RELATIONS = 100_000;

/** What depends on the place in the query. */
interface Place {
  readonly catalog?: Catalog;
  /** The innermost WITH table. Each sees those before it, through its own analysis. */
  readonly table?: { readonly name: string; readonly relation: Relation; readonly analysis: Analysis; isUsed?: true };
  readonly outerScopes?: readonly Scope[];
  readonly openViews?: readonly Relation[];
}

const NO_COLUMNS: Scope = { plan: { kind: 'values', columns: [], rows: [[]] }, columns: [] };

export class Analysis {
  constructor(
    readonly query: Execution,
    private readonly place: Place = {},
  ) {}

  get maker(): ColumnMaker {
    return this.query.maker;
  }

  get outerScopes(): readonly Scope[] {
    return this.place.outerScopes ?? [];
  }

  userFunction(name: string): UserFunction | UserAggregate | undefined {
    return (this.place.catalog ?? this.query.session).functions.get(name);
  }

  isAggregate(expr: Expr): boolean {
    if (expr.kind !== 'call') return false;
    const user = expr.user ?? this.userFunction(expr.name);
    return user ? user.kind === 'aggregate' : AGGREGATE_FUNCTIONS.has(expr.name) || /^grouping(_id)?$/.test(expr.name);
  }

  /** A binder for `exprs`. Their subqueries are analyzed first, so that binding itself need not wait for files. */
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
    if (++this.query.steps > MAX_RELATIONS) {
      throw new SpillwayError(
        'LIMIT_EXCEEDED',
        `The query has more than ${MAX_RELATIONS} steps once its views are written out.`,
      );
    }
    const inputs: Scope[] = [];
    const inner = this.inside(relation);
    for (const input of inputRelations(relation)) inputs.push(await inner.analyze(input));
    // A mistake in a WITH table is reported even if nothing uses it.
    for (let { table } = inner.place; table && table !== this.place.table; { table } = table.analysis.place) {
      if (!table.isUsed) await table.analysis.analyze(table.relation);
    }
    return { ...(await this.step(relation, inputs)), lineage: { relation, inputs } };
  }

  private at(change: Place): Analysis {
    return new Analysis(this.query, { ...this.place, ...change });
  }

  private inside(relation: Relation): Analysis {
    if (relation.kind === 'catalog') return new Analysis(this.query, { catalog: relation.catalog });
    const { catalog } = this.place;
    if (relation.kind === 'view') return this.at({ catalog: catalog && { ...catalog, file: relation.file } });
    if (relation.kind !== 'with') return this;
    const names = new Set<string>();
    return relation.tables.reduce<Analysis>((analysis, [given, table]) => {
      const name = given.toLowerCase();
      if (names.has(name)) throw invalidQuery(`WITH defines \`${given}\` twice.`);
      names.add(name);
      return analysis.at({ table: { name, relation: table, analysis } });
    }, this);
  }

  private step(relation: Relation, inputs: Scope[]): Scope | Promise<Scope> {
    const [input] = inputs;
    switch (relation.kind) {
      case 'leaf':
        return relation.open(this, inputs);
      case 'table':
        return this.table(relation.name, inputs);
      case 'file':
        return this.file(relation.path, relation.format);
      case 'values':
        return this.values(relation.rows);
      case 'range':
        return this.range(relation.args);
      case 'select':
        return select(this, relation, input);
      case 'filter':
        return filter(this, input, relation.condition);
      case 'sort':
        return sort(this, input, relation.order, relation.sql);
      case 'limit': {
        const [count, offset] = [
          this.rowCount(relation.count, 'LIMIT') ?? Infinity,
          this.rowCount(relation.offset, 'OFFSET') ?? 0,
        ];
        return { ...input, plan: { kind: 'limit', input: input.plan, count, offset } };
      }
      case 'distinct':
        return distinct(this.maker, input, relation.on);
      case 'alias':
        return aliased(input, relation.name, relation.columns);
      case 'join':
        return join(this, relation, input, inputs[1]);
      case 'union':
      case 'intersect':
      case 'except':
        return combine(this.maker, relation, inputs);
      case 'pivot':
        return pivot(this, relation, input);
      case 'with':
      case 'view':
      case 'catalog':
        return input;
      case 'derive':
        return this.analyze(relation.build({ kind: 'leaf', open: () => input }, input));
    }
  }

  /** The scope of a view is added to `inputs`, so that `df.col` finds the DataFrame behind it. */
  private async table(name: string, inputs: Scope[]): Promise<Scope> {
    const key = name.toLowerCase();
    const { catalog, openViews = [] } = this.place;
    const { views } = catalog ?? this.query.session;
    const known = [...views.keys()];
    for (let { table } = this.place; table; { table } = table.analysis.place) {
      known.push(table.name);
      if (table.name !== key) continue;
      table.isUsed = true;
      return aliased(await table.analysis.analyze(table.relation), name);
    }
    const view = views.get(key);
    if (!view && key === 'stdin') return aliased(await this.file('-'), name);
    if (!view) {
      const hint = didYouMean(name, known) || ` To read a file, quote its path: FROM '${name}.csv'.`;
      throw new SpillwayError('UNKNOWN_TABLE', `There is no table or view \`${name}\`.${hint}`);
    }
    if (openViews.includes(view)) throw invalidQuery(`The view \`${name}\` is defined in terms of itself.`);
    inputs.push(await new Analysis(this.query, { catalog, openViews: [...openViews, view] }).analyze(view));
    return aliased(inputs[0], name);
  }

  private file(path: string, format?: string): Promise<Scope> {
    if (!this.place.catalog) throw invalidQuery(`To read ${preview(path)} in a subquery, use sql().`);
    if (format && !['csv', 'tsv', 'json', 'jsonl', 'parquet'].includes(format)) {
      throw new SpillwayError(
        'UNKNOWN_TABLE',
        `There is no table \`${format}.${path}\`. To read a file, quote its path: FROM '${format}.${path}'.`,
      );
    }
    return this.analyze(this.place.catalog.file(path, format));
  }

  private values(exprs: readonly (readonly Expr[])[]): Scope {
    const rows = exprs.map((row, i) => {
      if (row.length === exprs[0].length) return row.map((expr) => this.constant(expr, 'VALUES'));
      throw invalidQuery(`Row ${i + 1} of VALUES has ${row.length} values, but the first has ${exprs[0].length}.`);
    });
    const columns = exprs[0].map((_, i) => {
      const cells = rows.map((row) => row[i]);
      return this.maker.make(`col${i + 1}`, {
        type: commonType(cells, 'VALUES', false),
        nullable: cells.some((cell) => cell.nullable),
      });
    });
    const cells = rows.map((row) => row.map((cell, i) => evaluateConstant(castTo(cell, columns[i].type))));
    return scopeOf({ kind: 'values', columns, rows: cells }, columns);
  }

  private wholeNumber(expr: Expr, clause: string): number {
    const constant = this.constant(expr, clause);
    if (isIntegral(constant.type) && typeof constant.value === 'number') return constant.value;
    throw wrongType(clause, 'a whole number within 2^53', constant);
  }

  private rowCount(expr: Expr | undefined, clause: string): number | undefined {
    const count = expr && this.wholeNumber(expr, clause);
    if (count !== undefined && count < 0) throw invalidQuery(`${clause} cannot be negative, but is ${count}.`);
    return count;
  }

  /** The arguments are an end, or a start, an end, a step and a number of partitions, which makes no difference. */
  private range(args: readonly Expr[]): Scope {
    checkArity('range', [1, 4], args.length);
    const numbers = args.map((arg) => this.wholeNumber(arg, 'range'));
    const [start, end, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
    if (step === 0) throw invalidQuery('The step of a range cannot be 0.');
    if (!Number.isSafeInteger(end - start)) throw invalidQuery('A range cannot span more than 2^53.');
    const columns = [this.maker.make('id', { type: LONG, nullable: false })] as const;
    return scopeOf(
      { kind: 'range', columns, start, step, count: Math.max(0, Math.ceil((end - start) / step)) },
      columns,
    );
  }
}

function inputRelations(relation: Relation): readonly Relation[] {
  if (relation.kind === 'join') return [relation.left, relation.right];
  return 'inputs' in relation ? relation.inputs : 'input' in relation ? [relation.input] : [];
}

/** Names the table, and perhaps its columns. Whatever was hidden in it is then out of reach. */
function aliased({ plan, columns }: Scope, qualifier?: string, names?: readonly string[]): Scope {
  if (names && names.length !== columns.length) {
    throw invalidQuery(`${names.length} column names are given for ${columns.length} columns.`);
  }
  const rename = ({ ref, identity, name: old }: Scope['columns'][0], i: number): Scope['columns'][0] => {
    const name = names?.[i] ?? old;
    return { name, qualifier, identity, ref: { ...ref, name } };
  };
  return { plan, columns: columns.map(rename) };
}
