// The name that Spark gives to a result column that has no alias.

import { cellText } from '../../types/cells.js';
import { typeName } from '../../types/type-names.js';
import type { CallExpr, Expr } from './syntax.js';
import { flatten } from './walk.js';

/** How an expression is shown, and the name of its column if that is not the usual one. */
export interface Spelling {
  readonly text: string;
  readonly name?: string;
}

/** What binding found that the syntax does not show, such as whether `t.a` is a table's column or a struct's field. */
export type Spellings = ReadonlyMap<Expr, Spelling>;

const AS_WRITTEN: Spellings = new Map();

const INFIX = new Set('+ - * / % div = < <= > >= <=> & | ^'.split(' '));
const UPPER_CASE = new Set(
  `sqrt cbrt exp expm1 sin cos tan asin acos atan atan2 sinh cosh tanh hypot degrees radians log10 log2 log1p log
  power signum ceil floor pi e regexp_like`.split(/\s+/),
);
const HIDES_OPTION = new Set('first first_value last last_value any_value approx_count_distinct'.split(' '));
const RENAMED = new Map(Object.entries({ array_agg: 'collect_list', random: 'rand', dateadd: 'date_add' }));
const PATTERN = 'yyyy-MM-dd HH:mm:ss';

/** The arguments that Spark fills in, by position. */
const DEFAULTS = new Map<string, readonly string[]>(
  Object.entries({
    round: ['', '0'],
    bround: ['', '0'],
    substring: ['', '', '2147483647'],
    substr: ['', '', '2147483647'],
    locate: ['', '', '1'],
    position: ['', '', '1'],
    lpad: ['', '', ' '],
    rpad: ['', '', ' '],
    replace: ['', '', ''],
    split: ['', '', '-1'],
    regexp_extract: ['', '', '1'],
    regexp_extract_all: ['', '', '1'],
    regexp_replace: ['', '', '', '1'],
    sort_array: ['', 'true'],
    months_between: ['', '', 'true'],
    unix_timestamp: ['', PATTERN],
    to_unix_timestamp: ['', PATTERN],
    from_unixtime: ['', PATTERN],
    percentile: ['', '', '1'],
    approx_percentile: ['', '', '10000'],
    percentile_approx: ['', '', '10000'],
  }),
);

const trimmed = (name: string, side: string) => (args: string[]) =>
  args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args[0]} FROM ${args[1]})`;

/** Spark's parser makes a balanced tree of a chain. */
function balanced(args: string[], operator: string): string {
  if (args.length === 1) return args[0];
  const middle = Math.ceil(args.length / 2);
  return `(${balanced(args.slice(0, middle), operator)} ${operator} ${balanced(args.slice(middle), operator)})`;
}

function caseText(args: string[]): string {
  const word = (i: number): string => (i % 2 === 1 ? 'THEN' : i === args.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${args.map((arg, i) => `${word(i)} ${arg}`).join(' ')} END`;
}

type Form = (args: string[], call: CallExpr, spellings: Spellings) => string;

const FORMS = new Map<string, Form>(
  Object.entries({
    and: (args) => balanced(args, 'AND'),
    or: (args) => balanced(args, 'OR'),
    not: ([value]) => `(NOT ${value})`,
    isnull: ([value]) => `(${value} IS NULL)`,
    isnotnull: ([value]) => `(${value} IS NOT NULL)`,
    in: ([value, ...items]) => `(${value} IN (${items.join(', ')}))`,
    like: ([value, pattern, escaper]) => `${value} LIKE ${pattern}${escaper ? ` ESCAPE '${escaper}'` : ''}`,
    rlike: (args) => `RLIKE(${args.join(', ')})`,
    case: caseText,
    if: (args) => `(IF(${args.join(', ')}))`,
    'unary-': ([value]) => `(- ${value})`,
    'unary+': ([value]) => `(+ ${value})`,
    positive: ([value]) => `(+ ${value})`,
    '~': ([value]) => `~${value}`,
    '<<': ([value, bits]) => `(${value} << ${bits})`,
    '>>': ([value, bits]) => `(${value} >> ${bits})`,
    '>>>': ([value, bits]) => `(${value} >>> ${bits})`,
    '[]': ([holder, key]) => `${holder}[${key}]`,
    '.': ([holder, field]) => `${holder}.${field}`,
    '()': (args, call, spellings) =>
      `named_struct(${fieldNames(call.args, spellings)
        .map((name, i) => `${name}, ${args[i]}`)
        .join(', ')})`,
    extract: ([field, value]) => `extract(${field} FROM ${value})`,
    log: (args) => (args.length === 1 ? `LOG(E(), ${args[0]})` : `LOG(${args.join(', ')})`),
    trim: trimmed('trim', 'BOTH'),
    ltrim: trimmed('ltrim', 'LEADING'),
    rtrim: trimmed('rtrim', 'TRAILING'),
  } satisfies Record<string, Form>),
);

const CAST_FUNCTIONS = new Set(
  'boolean tinyint smallint int bigint float double decimal string binary date timestamp'.split(' '),
);

function callText(call: CallExpr, spellings: Spellings): string {
  const textOf = (expr: Expr): string => exprText(expr, spellings);
  const { name, distinct, filter, within, user } = call;
  const operands = name === 'and' || name === 'or' ? flatten(call) : [];
  // Following the nesting of so long a chain could exhaust the stack.
  if (operands.length > 100) return balanced(operands.map(textOf), name.toUpperCase());
  const countsRows = name === 'count' && call.args.length === 1 && call.args[0].kind === 'star' && !distinct;
  const args = countsRows ? ['1'] : call.args.slice(0, HIDES_OPTION.has(name) ? 1 : undefined).map(textOf);
  const form = user ? undefined : FORMS.get(name);
  if (form) return form(args, call, spellings);
  if ((name === '+' || name === '-') && call.args.filter(({ kind }) => kind === 'interval').length === 1)
    return call.args.map((arg, i) => (arg.kind === 'interval' ? arg.text : args[i])).join(` ${name} `);
  if (INFIX.has(name)) return `(${args.join(` ${name} `)})`;
  if (CAST_FUNCTIONS.has(name) && !user) return args[0];
  const all = [...args, ...(DEFAULTS.get(name)?.slice(args.length) ?? [])].join(', ');
  const order = within ? ` WITHIN GROUP (ORDER BY ${textOf(within.expr)}${within.descending ? ' DESC' : ''})` : '';
  const condition = filter ? ` FILTER (WHERE ${textOf(filter)})` : '';
  const shown = UPPER_CASE.has(name) ? name.toUpperCase() : (RENAMED.get(name) ?? name);
  return `${shown}(${distinct ? 'DISTINCT ' : ''}${all})${order}${condition}`;
}

export function exprText(expr: Expr, spellings: Spellings = AS_WRITTEN): string {
  const spelling = spellings.get(expr);
  if (spelling) return spelling.text;
  switch (expr.kind) {
    case 'name':
      return expr.parts.join('.');
    case 'position':
      return expr.name;
    case 'star':
      return '*';
    case 'interval':
      return expr.parts.length === 1 ? exprText(expr.parts[0]) : expr.text;
    case 'alias':
      return `${exprText(expr.args[0], spellings)} AS ${expr.name}`;
    case 'cast':
      return `${expr.lenient ? 'TRY_' : ''}CAST(${exprText(expr.args[0], spellings)} AS ${typeName(expr.type).toUpperCase()})`;
    case 'subquery':
      return expr.mode === 'in'
        ? `(${exprText(expr.args[0], spellings)} IN (listquery()))`
        : `${expr.mode === 'scalar' ? 'scalarsubquery' : 'exists'}()`;
    case 'call':
      return callText(expr, spellings);
    case 'literal': {
      const text = cellText(expr.value, expr.type, 'NULL');
      return expr.type.kind === 'date' || expr.type.kind === 'timestamp'
        ? `${expr.type.kind.toUpperCase()} '${text}'`
        : text;
    }
  }
}

/** The name that an expression has of itself, if it has one. */
function ownName(expr: Expr, spellings: Spellings): string | undefined {
  if (expr.kind === 'alias' || expr.kind === 'position') return expr.name;
  return expr.kind === 'name' ? (spellings.get(expr)?.name ?? expr.parts.at(-1)) : undefined;
}

export function columnName(expr: Expr, spellings: Spellings = AS_WRITTEN): string {
  let inner = expr.kind === 'cast' ? expr.args[0] : expr;
  while (inner.kind === 'cast' && inner.keepsName) [inner] = inner.args;
  return ownName(inner, spellings) ?? exprText(expr, spellings);
}

export function fieldNames(exprs: readonly Expr[], spellings: Spellings): string[] {
  return exprs.map((expr, i) => ownName(expr, spellings) ?? `col${i + 1}`);
}
