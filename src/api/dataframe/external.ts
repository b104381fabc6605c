import type { Relation, RowsRelation } from '../../query/ast/syntax.js';
import type { Plan } from '../../runtime/plan.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';

/** What an `external` relation refers to: rows that something outside the query makes. */
export interface ExternalSource {
  /** Called for each use in each action. A source that turns out to be small may give its rows. */
  open(): Promise<ExternalTable | RowsRelation>;
}

export interface ExternalTable {
  readonly kind: 'external';
  /** What `explain` calls it. */
  readonly label: string;
  readonly fields: readonly Field[];
  readonly plan: Plan<ColumnBatch>;
  /** Whether it can be read only once. */
  readonly oneShot?: boolean;
}

export function externalRelation(source: ExternalSource): Relation {
  return { kind: 'external', source };
}
