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
  /** The fields of the rows that it holds. */
  fields: readonly Field[] | undefined;
  private rows: PlanCache<ColumnBatch> | undefined;

  constructor(
    private readonly session: FrameHost,
    private readonly build: () => Promise<Plan<ColumnBatch>>,
  ) {}

  get isInUse(): boolean {
    return this.isOn && this.session.allowsCaching;
  }

  plan(fields: readonly Field[]): Plan<ColumnBatch> {
    this.fields = fields;
    this.rows ??= new PlanCache(this.build, this.session.settings, columnPages(fields.map(({ type }) => type)));
    return this.rows.plan();
  }

  release(): void {
    this.rows?.drop();
    this.rows = this.fields = undefined;
    this.isOn = false;
  }
}

export function cacheOf(relation: Relation): FrameCache | undefined {
  return relation.kind === 'cached' ? (relation.cache as FrameCache) : undefined;
}
