// SQL fragments from a command line, in which a column may be named without backticks, whatever its name holds.
import { SpillwayError } from '../../base/errors.js';
import type { Expr, SortKey } from '../../query/ast/syntax.js';
import { allExprs } from '../../query/ast/walk.js';
import { parseSql } from '../../query/sql/parse.js';

const WORD_CHARACTER = /[\p{L}\p{N}_]/u;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const QUOTED = /^(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`)/s;
/** What may follow a name that is a whole item of a list. */
const ITEM_END = /^(?:\s+as\s+(?:`[^`]*`|[^\s,]+)|(?:\s+(?:asc|desc))?(?:\s+nulls\s+(?:first|last))?)\s*(?:,|$)/i;

const backticked = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** Whether a name such as `a-b` or `2024` could also be meant as an expression. */
function isExpression(name: string, known: ReadonlySet<string>): boolean {
  try {
    const parts = [...allExprs([parseSql('LoneExpression', name)])];
    return parts.every(
      (expr) => expr.kind !== 'alias' && (expr.kind !== 'name' || known.has(expr.parts[0].toLowerCase())),
    );
  } catch (error) {
    if (error instanceof SpillwayError) return !/\p{L}/u.test(name);
    throw error;
  }
}

/**
 * Puts backticks round the names of columns. Where a list holds columns, a whole item that is a name is that column.
 * Elsewhere a name is taken for one only if it could mean nothing else.
 */
function withBackticks(text: string, names: readonly string[], listsColumns: boolean): string {
  const known = new Set(names.map((name) => name.toLowerCase()));
  const lengths = [...new Set(names.map(({ length }) => length))].filter(Boolean).sort((a, b) => b - a);
  let result = '';
  let depth = 0;
  let startsItem = listsColumns;
  for (let at = 0; at < text.length; ) {
    const rest = text.slice(at);
    const fits = (length: number): boolean => {
      const [name, after] = [rest.slice(0, length), rest.slice(length)];
      if (!known.has(name.toLowerCase())) return false;
      if (startsItem && ITEM_END.test(after)) return true;
      return !WORD_CHARACTER.test(after[0] ?? '') && !PLAIN_NAME.test(name) && !isExpression(name, known);
    };
    const name = rest.slice(0, lengths.find(fits) ?? 0);
    const token = name || (QUOTED.exec(rest) ?? /^(?:[\p{L}\p{N}_]+|.)/su.exec(rest) ?? [rest])[0];
    result += name ? backticked(token) : token;
    at += token.length;
    if (!name && /^[([]$/.test(token)) depth++;
    if (!name && /^[)\]]$/.test(token)) depth--;
    if (token.trim()) startsItem = listsColumns && !name && token === ',' && depth === 0;
  }
  return result;
}

export function parseColumns(texts: readonly string[], names: readonly string[]): Expr[] {
  return texts.flatMap((text) => parseSql('LoneSelectList', withBackticks(text, names, true)));
}

/** A constant key would do nothing. So a number is a position from 1, as in SQL, and quoted text is a name. */
function keyOf(expr: Expr, names: readonly string[]): Expr {
  if (expr.kind !== 'literal') return expr;
  const name = expr.type.kind === 'int' ? names[Number(expr.value) - 1] : undefined;
  if (name !== undefined) return { kind: 'name', parts: [name] };
  if (typeof expr.value === 'string') return { kind: 'name', parts: [expr.value] };
  if (names.length === 0) return expr;
  throw new SpillwayError(
    'UNKNOWN_COLUMN',
    `There is no column ${expr.value}. Positions go from 1 to ${names.length}.`,
  );
}

/** What to group or join by. */
export function parseKeys(texts: readonly string[], names: readonly string[]): Expr[] {
  return parseColumns(texts, names).map((expr) => keyOf(expr, names));
}

export function parseSortKeys(texts: readonly string[], names: readonly string[]): SortKey[] {
  const keys = texts.flatMap((text) => parseSql('LoneSortKeys', withBackticks(text, names, true)));
  return keys.map((key) => ({ ...key, expr: keyOf(key.expr, names) }));
}

export function parseAggregates(text: string, names: readonly string[]): Expr[] {
  return parseSql('LoneSelectList', withBackticks(text, names, false));
}

export function parseCondition(text: string, names: readonly string[]): Expr {
  return parseSql('LoneExpression', withBackticks(text, names, true));
}
