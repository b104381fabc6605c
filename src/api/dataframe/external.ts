import type { Relation, RowsRelation } from '../../query/ast/syntax.js';
import { allRelations } from '../../query/ast/walk.js';
import type { Plan } from '../../runtime/plan.js';
import type { Field } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { FrameQuery } from './host.js';

/** What an `external` relation refers to: rows that something outside the query makes. */
export interface ExternalSource {
  /** Called for each use in each action. A source that turns out to be small may give its rows. */
  open(): Promise<ExternalTable | RowsRelation>;
  /** Called as an action begins. What it returns is called as that ends, and closes the streams that were left unread. */
  begin?(): (hasFailed: boolean) => Promise<void>;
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

function sourcesOf({ session, relation }: FrameQuery, entersCaches: boolean): ExternalSource[] {
  const relations = allRelations(relation, session, ({ kind }) => entersCaches || kind !== 'cached');
  return relations.flatMap((each) => (each.kind === 'external' ? (each.source as ExternalSource) : []));
}

/** Begins an action on a DataFrame, and gives the function that ends it, so that it leaves no stream open. */
export function beginAction(frame: FrameQuery): (hasFailed: boolean) => Promise<void> {
  // A later action may still fill a cache, so its input is closed only by a failure.
  const ends = sourcesOf(frame, false).map((source) => source.begin?.());
  return async (hasFailed) => {
    await Promise.all(ends.map((end) => end?.(hasFailed)));
    if (hasFailed) await Promise.all(sourcesOf(frame, true).map((source) => source.begin?.()(true)));
  };
}
