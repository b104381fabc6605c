import type { Catalog, Relation } from '../../query/ast/syntax.js';
import type { Session } from '../dataset/session.js';

/** What DataFrames need of their Spillway. */
export interface FrameHost extends Session {
  readonly views: Map<string, Relation>;
  readonly functions: Catalog['functions'];
  readonly seed: number;
}

/** A DataFrame, as the functions behind its methods see it. */
export interface FrameQuery {
  readonly session: FrameHost;
  readonly relation: Relation;
}
