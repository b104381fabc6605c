import type { Catalog, Expr, Relation } from '../../query/ast/syntax.js';
import type { Session } from '../dataset/session.js';

/** What DataFrames need of their Spillway. It brings the SQL parser, which this folder cannot import. */
export interface FrameHost extends Session {
  readonly views: Map<string, Relation>;
  readonly functions: Catalog['functions'];
  parseExpression(text: string): Expr;
}
