// An input that can be read only once, such as a pipe, is stored if a query reads it again.

import type { ColumnRequest } from '../../sources/format.js';
import type { TableLayout } from '../../sources/table.js';
import type { DataType } from '../../types/data-type.js';
import { columnsOf } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import { expressionsOf, mapScans, queryNodes, subqueriesOf } from '../logical/logical.js';
import type { Bound, Logical, Query, ScanNode } from '../logical/nodes.js';

/** Has `requests` of a table stored when they are first read, and gives the slot of the plan that reads them back. */
export type ScanStore = (layout: TableLayout, requests: readonly ColumnRequest[], types: readonly DataType[]) => number;

/** The ids of the columns that a query may read. */
function mentionedIds({ columns }: Query, nodes: readonly Logical[]): Set<number> {
  const mentions = nodes.flatMap((node): readonly Bound[] =>
    node.kind === 'union'
      ? node.inputs.flatMap(({ values }) => values)
      : [...expressionsOf(node), ...subqueriesOf(node).flatMap(({ results }) => results)],
  );
  return new Set(columnsOf([...columns, ...mentions]).map(({ id }) => id));
}

/** The scans of each input that can be read only once, if they would read it more often. */
function repeatedScans(nodes: readonly Logical[]): ScanNode[][] {
  const scans = nodes.filter((node): node is ScanNode => node.kind === 'scan' && node.oneShot === true);
  if (scans.length === 0) return [];
  // A long IN subquery is run more than once.
  const rerun = new Set(
    nodes.flatMap(subqueriesOf).flatMap(({ mode, plan }) => (mode === 'in' ? queryNodes(plan) : [])),
  );
  return [...new Set(scans.map(({ layout }) => layout))]
    .map((layout) => scans.filter((node) => node.layout === layout))
    .filter((same) => same.length > 1 || rerun.has(same[0]));
}

const requestKey = ({ index, asText }: ColumnRequest): string => `${index}${asText ? ' text' : ''}`;

export function shareScans(query: Query, maker: ColumnMaker, store: ScanStore): Logical {
  const nodes = queryNodes(query.root);
  const replacements = new Map<Logical, Logical>();
  for (const scans of repeatedScans(nodes)) {
    const ids = mentionedIds(query, nodes);
    const reads = scans.map(
      ({ columns, requests }) =>
        new Map(requests.map((request, i) => [requestKey(request), { request, column: columns[i] }])),
    );
    const stored = [...new Map(reads.flatMap((read) => [...read].filter(([, { column }]) => ids.has(column.id))))];
    const slot = store(
      scans[0].layout,
      stored.map(([, { request }]) => request),
      stored.map(([, { column }]) => column.type),
    );
    for (const [i, node] of scans.entries()) {
      const columns = stored.map(([key, { column }]) => reads[i].get(key)?.column ?? maker.make(column.name, column));
      replacements.set(node, { kind: 'external', label: `Stored ${node.layout.format}`, columns, slot });
    }
  }
  return replacements.size > 0 ? mapScans(query.root, (node) => replacements.get(node) ?? node) : query.root;
}
