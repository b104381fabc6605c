import { columnPages } from '../../operators/columns/column-pages.js';
import type { Relation } from '../../query/ast/syntax.js';
import { PlanCache } from '../../runtime/cache.js';
import type { Plan } from '../../runtime/plan.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { FrameHost } from './host.js';

/** What a `cached` relation refers to: the rows of a DataFrame, once an action has stored them. */
export class FrameCache {
  isOn = true;
  private rows: PlanCache<ColumnBatch> | undefined;

  constructor(
    private readonly session: FrameHost,
    private readonly build: () => Promise<Plan<ColumnBatch>>,
  ) {}

  /** Undefined while the cache is off. */
  plan(fields: readonly Field[]): Plan<ColumnBatch> | undefined {
    if (!this.isOn || !this.session.allowsCaching) return undefined;
    this.rows ??= new PlanCache(this.build, this.session.settings, columnPages(fields.map(({ type }) => type)));
    return this.rows.plan();
  }

  release(): void {
    this.rows?.drop();
    this.rows = undefined;
    this.isOn = false;
  }
}

export function cacheOf(relation: Relation): FrameCache | undefined {
  return relation.kind === 'cached' ? (relation.cache as FrameCache) : undefined;
}
