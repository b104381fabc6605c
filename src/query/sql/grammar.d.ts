// Describes the parser that the build makes of grammar.peggy.
import type { Expr, SortKey } from '../ast/syntax.js';
import type { Parameters, Statement } from './nodes.js';

export interface Rules {
  Script: Statement[];
  LoneExpression: Expr;
  LoneSelectList: Expr[];
  LoneSortKeys: SortKey[];
}

export interface ParseFailure extends Error {
  /** Null when the grammar gave a message of its own. */
  readonly expected: readonly { type: string; text?: string; description?: string }[] | null;
  readonly location: { readonly start: { readonly offset: number } };
}

export function parse<R extends keyof Rules>(text: string, options: { startRule: R; args?: Parameters }): Rules[R];
