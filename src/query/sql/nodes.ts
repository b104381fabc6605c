import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import type { JoinType } from '../../shuffle/join/join-types.js';
import { literalOf } from '../ast/literal.js';
import type { CallExpr, Expr, GroupItem, Relation, SelectRelation, SortKey } from '../ast/syntax.js';
import { callOf, callSite } from '../ast/syntax.js';
import { pointAt } from './caret.js';
import { string } from './literals.js';

export type Statement =
  | { readonly kind: 'query'; readonly query: Relation }
  | { readonly kind: 'create'; readonly name: string; readonly replace: boolean; readonly query: Relation }
  | { readonly kind: 'drop'; readonly name: string; readonly optional: boolean };

/** Values for `?` markers, in order, or for `:name` markers, by name. */
export type Parameters = readonly unknown[] | Readonly<Record<string, unknown>>;

export class ParseState {
  private depth = 0;
  private positionals = 0;

  constructor(
    private readonly text: string,
    private readonly args: Parameters = [],
  ) {}

  enter(): boolean {
    // The statement and its innermost expression are not nested in anything.
    if (++this.depth <= LIMITS.nesting + 2) return true;
    throw new SpillwayError(
      'LIMIT_EXCEEDED',
      `The SQL is nested more than ${LIMITS.nesting} deep. Split it with WITH.`,
    );
  }

  leave(): boolean {
    this.depth--;
    return true;
  }

  parameter(name?: string): Expr {
    const key = name ?? String(this.positionals++);
    if (Object.hasOwn(this.args, key)) return literalOf(Reflect.get(this.args, key));
    const marker = name === undefined ? `number ${this.positionals}` : `:${name}`;
    throw new SpillwayError('INVALID_QUERY', `The parameter ${marker} has no value. Pass one in \`args\`.`);
  }

  refuse(what: string, offset: number, hint?: string): never {
    const { place, excerpt } = pointAt(this.text, offset);
    throw new SpillwayError('UNSUPPORTED', `${what} is not supported (${place}).${hint ? ` ${hint}` : ''}\n${excerpt}`);
  }
}

/** The first word; or for CREATE and DROP, the words up to the kind of thing. */
export function statementName(words: string[]): string {
  const kind = /^(create|drop)$/.test(words[0])
    ? words.findIndex((word) => /^(view|table|function|schema|database|index)$/.test(word))
    : 0;
  return words
    .slice(0, Math.max(0, kind) + 1)
    .join(' ')
    .toUpperCase();
}

export function aliased(input: Relation, alias: { name?: string; columns: string[] | null } | null): Relation {
  if (!alias || (alias.name === undefined && !alias.columns)) return input;
  return { kind: 'alias', input, name: alias.name, columns: alias.columns ?? undefined };
}

type Grouping = Pick<SelectRelation, 'groupBy' | 'keys'>;

interface SelectSyntax {
  distinct: boolean;
  columns: Expr[];
  from: Relation | null;
  where: Expr | null;
  groupBy: Grouping | null;
  having: Expr | null;
}

export function selectQuery({ distinct, columns, from, where, groupBy, having }: SelectSyntax): Relation {
  let input: Relation = from ?? { kind: 'values', rows: [[]] };
  if (where) input = { kind: 'filter', input, condition: where };
  input = { kind: 'select', input, columns, ...groupBy, having: having ?? undefined, ordinals: true };
  return distinct ? { kind: 'distinct', input } : input;
}

/** `suffix` is WITH ROLLUP, WITH CUBE or GROUPING SETS after a list of keys. */
export function groupBy(items: GroupItem[], suffix: { kind: 'rollup' | 'cube' | 'sets' } | null): Grouping {
  if (!suffix) return { groupBy: items };
  const keys = items.flatMap((item) => {
    if (item.kind === 'list') return item.exprs;
    throw new SpillwayError('INVALID_QUERY', 'ROLLUP, CUBE and GROUPING SETS cannot be both in a list and after it.');
  });
  return { groupBy: [{ items, ...suffix }], keys };
}

export function values(rows: Expr[]): Relation {
  return { kind: 'values', rows: rows.map(itemsOf) };
}

export function joinStep(
  type: JoinType | 'cross',
  right: Relation,
  criteria: { on?: Expr; using?: string[] } | null = null,
  natural: boolean = false,
): ((left: Relation) => Relation) | undefined {
  if (natural && (criteria || type === 'cross')) return undefined;
  const match = natural ? { using: 'natural' as const } : criteria;
  return (left) => ({ kind: 'join', left, right, type: type === 'cross' ? 'inner' : type, ...match });
}

interface SetStep {
  word: string;
  all: boolean;
  term: Relation;
}

export function finishQuery(
  head: Relation,
  steps: SetStep[],
  order: SortKey[] | null,
  count: Expr | null,
  offset: Expr | null,
): Relation {
  let input = combine(head, steps);
  if (order) input = { kind: 'sort', input, order, sql: true };
  return count || offset ? { kind: 'limit', input, count: count ?? undefined, offset: offset ?? undefined } : input;
}

/** INTERSECT binds tighter than UNION and EXCEPT. A run of like steps is one node, however long. */
function combine(head: Relation, steps: SetStep[]): Relation {
  const loose: SetStep[] = [{ word: '', all: false, term: head }];
  for (const step of steps) {
    const last = loose[loose.length - 1];
    if (step.word === 'intersect') last.term = { kind: 'intersect', inputs: [last.term, step.term] };
    else loose.push(step);
  }
  let inputs = [loose[0].term];
  for (let i = 1; i < loose.length; i++) {
    const { word, all, term } = loose[i];
    inputs.push(term);
    if (loose[i + 1]?.word === word && loose[i + 1].all === all) continue;
    const input: Relation = { kind: word === 'union' ? 'union' : 'except', inputs };
    inputs = [word === 'union' && !all ? { kind: 'distinct', input } : input];
  }
  return inputs[0];
}

export function sortKey(expr: Expr, direction: string | null, nulls: string | null): SortKey {
  const descending = /^d/i.test(direction ?? '');
  return { expr, descending, nullsFirst: nulls ? nulls.toLowerCase() === 'first' : !descending };
}

export function chain(name: string, args: Expr[]): Expr {
  return args.length === 1 ? args[0] : { kind: 'call', name, args };
}

export function negated(expr: Expr, not: boolean): Expr {
  return not ? callOf('not', expr) : expr;
}

/** `(a, b)` is a struct, unless the clause around it takes it as a list. */
export function tuple(items: Expr[]): Expr {
  return chain('()', items);
}

export function itemsOf(expr: Expr): readonly Expr[] {
  return expr.kind === 'call' && expr.name === '()' ? expr.args : [expr];
}

export function isQuery(items: Expr[]): boolean {
  return items.length === 1 && items[0].kind === 'subquery' && items[0].mode === 'scalar';
}

export function subquery(mode: 'scalar' | 'exists' | 'in', query: Relation, ...args: Expr[]): Expr {
  return { kind: 'subquery', mode, query, args };
}

export function inList(value: Expr, items: Expr[]): Expr {
  const [first] = items;
  if (first.kind === 'subquery' && isQuery(items)) return subquery('in', first.query, value);
  return { kind: 'call', name: 'in', args: [value, ...items] };
}

/** NOT belongs to each pattern: `NOT LIKE ALL` holds if none matches. */
export function likeMany(name: string, quantifier: string, value: Expr, patterns: Expr[], not: boolean): Expr {
  const args = patterns.map((pattern) => negated(callOf(name, value, pattern), not));
  if (args.length === 1) return args[0];
  return { kind: 'call', name: quantifier.toLowerCase() === 'all' ? 'and' : 'or', args, shared: value };
}

const PRECEDENCE = new Map(
  ['= == <> != < <= > >= <=>', '|', '^', '&', '<< >> >>>', '+ - ||', '* / % div'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level]),
  ),
);

export function applyOperators(head: Expr, tail: [string, Expr][]): Expr {
  const operands = [head];
  const waiting: string[] = [];
  const reduceDownTo = (level: number): void => {
    while ((PRECEDENCE.get(waiting[waiting.length - 1]) ?? -1) >= level) {
      const [left, right] = operands.splice(-2);
      operands.push(binary(waiting.splice(-1)[0], left, right));
    }
  };
  for (const [operator, operand] of tail) {
    reduceDownTo(PRECEDENCE.get(operator) ?? 0);
    waiting.push(operator);
    operands.push(operand);
  }
  reduceDownTo(0);
  return operands[0];
}

function binary(operator: string, left: Expr, right: Expr): Expr {
  if (operator === '<>' || operator === '!=') return callOf('not', callOf('=', left, right));
  return callOf(operator === '==' ? '=' : operator === '||' ? 'concat' : operator, left, right);
}

export function applySigns(signs: string[], value: Expr): Expr {
  return signs.reduceRight((expr, sign) => callOf(sign === '~' ? sign : `unary${sign}`, expr), value);
}

export function caseExpr(subject: Expr | null, branches: [Expr, Expr][], otherwise: Expr | null): Expr {
  const args = branches.flatMap(([test, result]) => [subject ? callOf('=', subject, test) : test, result]);
  return { kind: 'call', name: 'case', args: otherwise ? [...args, otherwise] : args, shared: subject ?? undefined };
}

export function trim(side: string | null, first: Expr | null, second: Expr | null): Expr {
  const name = /^l/i.test(side ?? '') ? 'ltrim' : /^t/i.test(side ?? '') ? 'rtrim' : 'trim';
  return callOf(name, ...[first, second].filter((arg) => arg !== null));
}

interface CallClauses {
  quantifier: string | null;
  within: SortKey | null;
  filter: Expr | null;
  ignoreNulls: boolean | null;
}

/** With three arguments, these take a unit first, as a bare word. */
const TAKES_UNIT = new Set('dateadd date_add datediff date_diff timediff'.split(' '));

function plainCall(name: string, args: Expr[]): CallExpr {
  const [first, ...rest] = args;
  if (!first) return callSite(name);
  if (!TAKES_UNIT.has(name) || rest.length !== 2 || first.kind !== 'name') return { kind: 'call', name, args };
  const unit = string(first.parts.join('.'));
  return callOf(name.endsWith('add') ? 'timestampadd' : 'timestampdiff', unit, ...rest);
}

export function functionCall(name: string, args: Expr[], clauses: CallClauses): Expr {
  return {
    ...plainCall(name.toLowerCase(), args),
    distinct: clauses.quantifier === 'distinct',
    within: clauses.within ?? undefined,
    filter: clauses.filter ?? undefined,
    ignoreNulls: clauses.ignoreNulls ?? undefined,
  };
}
