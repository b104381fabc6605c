// What the analyzer needs from outside the query. The API supplies it for each action.

import type { TableLayout } from '../../sources/table.js';
import type { Field } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import type { Catalog, ReadRelation, Reference, RowsRelation } from '../ast/syntax.js';
import type { Clock } from '../functions/define.js';
import type { JobRunner } from '../logical/job-runner.js';
import type { ColumnMaker } from '../logical/logical.js';
import type { ExternalNode, Query } from '../logical/nodes.js';

export interface OpenedFiles {
  readonly layout: TableLayout;
  /** Whether they can be read only once, as a pipe can. */
  readonly oneShot: boolean;
}

export interface OpenedExternal extends Pick<ExternalNode, 'kind' | 'label' | 'slot' | 'oneShot'> {
  readonly fields: readonly Field[];
}

export interface Environment {
  readonly maker: ColumnMaker;
  /** The views and functions that are seen outside any SQL statement. */
  readonly catalog: Catalog;
  readonly clock: Clock;
  /** How values reach the user's functions. */
  readonly forms?: JsForms;
  /** What the seeds of `rand()` calls are made from. */
  readonly seed: number;
  readonly runner: JobRunner;
  openFiles(relation: ReadRelation): Promise<OpenedFiles>;
  /** A source that turns out to be small may give its rows. */
  openExternal(source: Reference): Promise<OpenedExternal | RowsRelation>;
  /** Undefined if the cache is not in use. */
  openCache(cache: Reference, input: Query): Promise<OpenedExternal | undefined>;
}
