// Resolves the names in an expression and works out its type.

import { SpillwayError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { DataType } from '../../types/data-type.js';
import { BOOLEAN, INT, isTemporal, LONG } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import { inSessionZone } from '../../types/widening.js';
import type { Spelling } from '../ast/naming.js';
import { exprText, fieldNames } from '../ast/naming.js';
import { type CallExpr, callOf, type Expr, type NameExpr, type SubqueryExpr } from '../ast/syntax.js';
import { flatten } from '../ast/walk.js';
import { asCondition, bytesOrText, comparable, wrongType } from '../functions/coercion.js';
import { comparands } from '../functions/comparison.js';
import type { Clock } from '../functions/define.js';
import { checkArity, invalidQuery } from '../functions/define.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import { sharing } from '../functions/internal.js';
import { struct } from '../functions/nested.js';
import { isConstant, isRepeatable } from '../functions/properties.js';
import { SCALAR_FUNCTIONS } from '../functions/registry.js';
import { sessionCast, sessionLiteral } from '../functions/times/define-time.js';
import { aggregateCall, call, hasAggregate, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';
import type { UserAggregate, UserFunction } from '../user-functions.js';
import { AGGREGATE_FUNCTIONS, TAKES_IGNORE_NULLS, TAKES_WITHIN_GROUP } from './aggregates.js';
import { columnAt, find, type Match, matchedValue, nameText, type Scope, sameName, unknownColumn } from './scope.js';
import { expandStars } from './stars.js';

/** Longer than the limit on nesting, as `a + b + c + …` is a tree as deep as it is long. */
const MAX_DEPTH = 600;

const WINDOW_FUNCTIONS = new Set(
  'row_number rank dense_rank percent_rank cume_dist ntile lag lead nth_value'.split(' '),
);
const GENERATORS = new Set('explode explode_outer posexplode posexplode_outer inline stack'.split(' '));

/** What a name means if no column has it. */
const BARE_FUNCTIONS = new Map([
  ['current_date', 'current_date'],
  ['current_timestamp', 'current_timestamp'],
  ['grouping__id', 'grouping_id'],
]);

/** What binding needs to know of the query around an expression. */
export interface BindContext {
  readonly outerScopes: readonly Scope[];
  readonly clock: Clock;
  readonly forms?: JsForms;
  readonly seed: number;
  userFunction(name: string): UserFunction | UserAggregate | undefined;
}

/** What a name stands for, and how a column's name then shows it. */
export interface Resolution {
  readonly value: Bound;
  readonly spelling: Spelling;
}

export interface BindOptions {
  /** Where the expression stands, for error messages. */
  readonly clause: string;
  readonly allowsAggregates?: boolean;
  /** Resolves a name outside aggregate calls, in place of the scope. */
  readonly lookUp?: (name: NameExpr) => Resolution | undefined;
  /** The scope whose names are suggested for an unknown one, if not the binder's own. */
  readonly visible?: Scope;
}

export class Binder {
  private depth = 0;
  private aggregateDepth = 0;
  /** The shared operands of the calls that are being bound. */
  private readonly shared = new Map<Expr, Bound>();

  constructor(
    private readonly context: BindContext,
    private readonly scope: Scope,
    private readonly subqueries: ReadonlyMap<Expr, Scope>,
    private readonly options: BindOptions,
    /** Of the expressions that have been bound. */
    readonly spellings: Map<Expr, Spelling> = new Map(),
  ) {}

  with(options: BindOptions): Binder {
    return new Binder(this.context, this.scope, this.subqueries, options, this.spellings);
  }

  bind(expr: Expr): Bound {
    if (++this.depth > MAX_DEPTH) {
      throw new SpillwayError(
        'LIMIT_EXCEEDED',
        `An expression is more than ${MAX_DEPTH} operations deep. Compute it in steps.`,
      );
    }
    const bound = this.shared.get(expr) ?? this.bindNode(expr);
    this.depth--;
    return bound;
  }

  condition(expr: Expr): Bound {
    return asCondition(this.bind(expr), this.options.clause);
  }

  private bindNode(expr: Expr): Bound {
    switch (expr.kind) {
      case 'literal':
        return sessionLiteral(expr.value, expr.type, this.context.clock);
      case 'position':
        return columnAt(this.scope, expr.index).ref;
      case 'name':
        return this.name(expr);
      case 'alias':
        return this.bind(expr.args[0]);
      case 'cast':
        return bytesOrText([this.bind(expr.args[0])], ([value]) =>
          sessionCast(value, expr.type, expr.lenient === true, this.context.clock),
        );
      case 'call': {
        const bound = expr.shared ? this.callSharing(expr, expr.shared) : this.call(expr);
        if (!expr.args.some(({ kind }) => kind === 'interval')) this.noteCall(expr, bound);
        return bound;
      }
      case 'subquery':
        return this.subquery(expr);
      case 'star':
        throw invalidQuery('* stands only in a select list or as the argument of a function.');
      case 'interval':
        if (expr.parts.length === 1) return this.bindNode(expr.parts[0]);
        throw new SpillwayError(
          'UNSUPPORTED',
          'An INTERVAL that mixes months with days can only be added to or subtracted from a date or a timestamp.',
        );
    }
  }

  private name(expr: NameExpr): Bound {
    const { lookUp } = this.options;
    const found = lookUp && this.aggregateDepth === 0 ? lookUp(expr) : resolveName(this.scope, expr);
    if (found) {
      this.spellings.set(expr, found.spelling);
      return found.value;
    }
    const bare = BARE_FUNCTIONS.get(nameText(expr).toLowerCase());
    if (bare) {
      this.spellings.set(expr, { text: `${bare}()`, name: bare === 'grouping_id' ? 'grouping__id' : `${bare}()` });
      return this.call(callOf(bare));
    }
    if (this.context.outerScopes.some((outer) => find(outer, expr))) {
      const problem = `\`${nameText(expr)}\` belongs to the outer query`;
      throw new SpillwayError('UNSUPPORTED', `A correlated subquery is not supported: ${problem}. Write it as a join.`);
    }
    if (expr.origin && find(this.scope, { ...expr, origin: undefined })) {
      throw new SpillwayError(
        'UNKNOWN_COLUMN',
        `\`${nameText(expr)}\` was taken from a DataFrame whose column is not in this one.`,
      );
    }
    throw unknownColumn(nameText(expr), (this.options.visible ?? this.scope).columns);
  }

  private callSharing(expr: CallExpr, shared: Expr): Bound {
    const operand = this.bind(shared);
    this.shared.set(shared, operand);
    const bound = this.call(expr);
    this.shared.delete(shared);
    return evaluatingOnce([operand], bound);
  }

  /** A volatile function takes a constant seed. Without one, it gets the same one each time that it is analyzed. */
  private seedOf({ name, site = 0 }: CallExpr, [given]: readonly Bound[]): Bound {
    if (!given) return literal(this.context.seed + site, LONG);
    if (!isConstant(given)) throw wrongType(name, 'a constant as its seed', given);
    return literal(evaluateConstant(given) ?? 0, given.type.kind === 'null' ? LONG : given.type);
  }

  private call(expr: CallExpr): Bound {
    const { name } = expr;
    const user = expr.user ?? this.context.userFunction(name);
    if (user ? user.kind === 'aggregate' : AGGREGATE_FUNCTIONS.has(name)) return this.aggregate({ ...expr, user });
    const shifts = name === '+' || name === '-' ? inSeparateShifts(expr) : undefined;
    if (shifts) return this.call(shifts);
    const exprs = /^(\w+|\(\))$/.test(name) ? this.expanded(expr.args) : expr.args;
    const args = (name === 'and' || name === 'or' ? flatten(expr) : exprs).map((arg) => this.bind(arg));
    const scalar = SCALAR_FUNCTIONS.get(name);
    if (!scalar && !user && !/^(\(\)|grouping|grouping_id)$/.test(name)) throw this.unknownFunction(name);
    if (expr.distinct || expr.filter || expr.within || expr.ignoreNulls !== undefined) {
      throw invalidQuery(`${name} is not an aggregate, so it takes no DISTINCT, FILTER, WITHIN GROUP or IGNORE NULLS.`);
    }
    if (user?.kind === 'scalar')
      return { ...call('udf', args, this.resultOf(user), true), user, forms: this.context.forms };
    if (name === 'struct' || name === '()') return struct(distinctNames(fieldNames(exprs, this.spellings), name), args);
    checkArity(name, scalar?.arity ?? (name === 'grouping' ? [1, 1] : [0, Infinity]), args.length);
    if (scalar) {
      const operands = scalar.volatile ? [this.seedOf(expr, args)] : args;
      return evaluatingOnce(
        operands,
        bytesOrText(operands, (given) => scalar.bind(given, name, this.context.clock)),
      );
    }
    this.checkAggregateAllowed(name);
    return call(name, args, name === 'grouping' ? INT : LONG, false);
  }

  private resultOf({ returns }: UserFunction | UserAggregate): DataType {
    return inSessionZone(returns, this.context.clock.timeZone);
  }

  /** Arguments, with each `*` expanded. */
  private expanded(args: readonly Expr[]): readonly Expr[] {
    return expandStars(this.scope, args, (star, columns) =>
      this.spellings.set(star, { text: columns.map((column) => exprText(column)).join(', ') }),
    );
  }

  /** An operator whose arguments turn out to make it a function is named after that. */
  private noteCall(expr: CallExpr, bound: Bound): void {
    if (bound.kind !== 'call' || !['+', '-', '[]'].includes(expr.name)) return;
    const isShift = bound.name === expr.name && expr.name !== '[]' && isTemporal(bound.type);
    if (bound.name === expr.name && !isShift) return;
    const args = expr.args.map((arg) => exprText(arg, this.spellings));
    const between = isShift ? ` ${expr.name} ` : bound.name === '.' ? '.' : undefined;
    this.spellings.set(expr, { text: between ? args.join(between) : `${bound.name}(${args.join(', ')})` });
  }

  private unknownFunction(name: string): SpillwayError {
    if (WINDOW_FUNCTIONS.has(name) || GENERATORS.has(name)) {
      return new SpillwayError(
        'UNSUPPORTED',
        `The ${GENERATORS.has(name) ? 'generator' : 'window'} function ${name} is not supported.`,
      );
    }
    const known = [...SCALAR_FUNCTIONS.keys(), ...AGGREGATE_FUNCTIONS.keys()].filter((each) => /^\w+$/.test(each));
    return new SpillwayError('UNKNOWN_FUNCTION', `There is no function \`${name}\`.${didYouMean(name, known)}`);
  }

  private checkAggregateAllowed(name: string): void {
    if (this.aggregateDepth > 0) throw invalidQuery(`${name} cannot be used inside another aggregate. Use a subquery.`);
    if (this.options.allowsAggregates) return;
    const hint = this.options.clause === 'WHERE' ? ' Use HAVING, or aggregate first.' : '';
    throw invalidQuery(`The aggregate ${name} cannot be used in ${this.options.clause}.${hint}`);
  }

  private aggregate(expr: CallExpr): Bound {
    const { name, user, within, ignoreNulls, distinct = false } = expr;
    this.checkAggregateAllowed(name);
    if (TAKES_WITHIN_GROUP.has(name) !== (within !== undefined)) {
      throw invalidQuery(`${name} ${within ? 'does not take' : 'needs'} WITHIN GROUP (ORDER BY …).`);
    }
    if (ignoreNulls && !TAKES_IGNORE_NULLS.has(name)) throw invalidQuery(`${name} does not take IGNORE NULLS.`);
    this.aggregateDepth++;
    const [first] = expr.args;
    const countsRows = name === 'count' && !distinct && expr.args.length === 1 && first.kind === 'star';
    if (countsRows && (first.qualifier || first.except))
      throw invalidQuery('count takes a plain *, or the columns that must not be null.');
    const exprs = countsRows ? [] : this.expanded(within ? [within.expr, ...expr.args] : expr.args);
    const args = countsRows ? [literal(1, INT)] : exprs.map((arg) => this.bind(arg));
    const filter = expr.filter && asCondition(this.bind(expr.filter), 'FILTER');
    this.aggregateDepth--;
    if (distinct) for (const arg of args) comparable(arg, 'DISTINCT');
    const builtIn = AGGREGATE_FUNCTIONS.get(name);
    if (user?.kind === 'aggregate')
      return aggregateCall(name, args, this.resultOf(user), { distinct, filter, user, forms: this.context.forms });
    if (!builtIn) throw this.unknownFunction(name);
    checkArity(name, builtIn.arity, args.length);
    return bytesOrText(args, (given) =>
      builtIn.bind({ name, args: given, distinct, filter, ignoreNulls, descending: within?.descending }),
    );
  }

  private subquery(expr: SubqueryExpr): Bound {
    const { mode } = expr;
    const inner = this.subqueries.get(expr);
    if (!inner) throw invalidQuery(`A subquery cannot be used in ${this.options.clause}.`);
    const base = { kind: 'subquery', mode, plan: inner.plan, args: [], type: BOOLEAN, nullable: true } as const;
    if (mode === 'exists') return { ...base, results: [literal(true, BOOLEAN)], nullable: false };
    const [operand] = expr.args;
    const operands =
      inner.columns.length > 1 && operand?.kind === 'call' && operand.name === '()' ? operand.args : expr.args;
    if (inner.columns.length !== Math.max(1, operands.length)) {
      throw invalidQuery(
        `This subquery must give ${operands.length > 1 ? `${operands.length} columns` : 'one column'}, not ${inner.columns.length}.`,
      );
    }
    const refs = inner.columns.map(({ ref }) => ref);
    if (mode === 'scalar') return { ...base, results: refs, type: refs[0].type };
    const pairs = operands.map((each, i) => comparands([this.bind(each), comparable(refs[i], 'IN')], 'IN'));
    return { ...base, args: pairs.map(([value]) => value), results: pairs.map(([, result]) => result) };
  }
}

/** A time plus `INTERVAL 1 MONTH 1 DAY` is that time plus the month, plus the day. */
function inSeparateShifts({ name, args }: CallExpr): CallExpr | undefined {
  const [time, by] = name === '+' && args[0].kind === 'interval' ? args.toReversed() : args;
  if (by.kind !== 'interval' || by.parts.length === 1) return undefined;
  return callOf(name, callOf(name, time, by.parts[0]), by.parts[1]);
}

export function resolveName(scope: Scope, expr: NameExpr, root?: Scope): Resolution | undefined {
  const match = find(scope, expr, root);
  return match && { value: matchedValue(match), spelling: spellingOf(expr, match) };
}

function spellingOf({ whole, parts }: NameExpr, { column, path }: Match): Spelling {
  if (whole !== undefined && sameName(whole, column.name)) return { text: whole, name: whole };
  return { text: parts.slice(-path.length - 1).join('.') };
}

/** BETWEEN, NULLIF and the like are bound as calls that repeat an operand, which not every operand can bear. */
function evaluatingOnce(operands: readonly Bound[], bound: Bound): Bound {
  return sharing(operands, bound, (operand) => !isRepeatable(operand));
}

function distinctNames(names: string[], form: string): string[] {
  return form === '()' && new Set(names).size < names.length ? names.map((_, i) => `col${i + 1}`) : names;
}

export function forbidAggregates(bound: Bound, clause: string): Bound {
  if (hasAggregate(bound)) throw invalidQuery(`An aggregate cannot be used in ${clause}.`);
  return bound;
}
