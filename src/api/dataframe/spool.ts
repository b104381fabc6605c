// Column batches kept in a Dataset's cache, for input that is read twice and can be read only once.

import type { Operator } from '../../execution/task.js';
import { columnsOf, mapChildren } from '../../query/logical/bound.js';
import { expressionsOf, mapExpressions, mapInputs, queryNodes, subqueriesOf } from '../../query/logical/logical.js';
import type { Bound, Logical, Query, ScanNode } from '../../query/logical/nodes.js';
import { type Plan, pipe, scan } from '../../runtime/plan.js';
import { RowDecoder } from '../../shuffle/codecs/row-decoder.js';
import { RowEncoder } from '../../shuffle/codecs/row-encoder.js';
import type { ColumnRequest } from '../../sources/format.js';
import { type TableLayout, tableSource } from '../../sources/table.js';
import type { DataType } from '../../types/data-type.js';
import { type ColumnBatch, vectorKind } from '../../vectors/vector.js';
import type { Dataset } from '../dataset/dataset.js';
import type { Session } from '../dataset/session.js';

/** Encoded rows, and where each starts and ends. */
type Chunk = [Uint8Array, Int32Array, Int32Array];

const CHUNK_BYTES = 8192;

const toChunks: Operator<ColumnBatch, Chunk[]> = async function* (batches) {
  const encoder = new RowEncoder('payload');
  for await (const { columns, length } of batches) {
    const { bytes, starts, ends } = encoder.encode(columns, length);
    const chunks: Chunk[] = [];
    for (let from = 0, to = 1; to <= length; to++) {
      if (to < length && ends[to] - starts[from] <= CHUNK_BYTES) continue;
      const base = starts[from];
      const within = (offsets: Int32Array): Int32Array => offsets.slice(from, to).map((offset) => offset - base);
      chunks.push([new Uint8Array(bytes.subarray(base, ends[to - 1])), within(starts), within(ends)]);
      from = to;
    }
    yield chunks;
  }
};

/** Filled when it is first read. */
export class Spool {
  private readonly chunks: Dataset<Chunk>;

  constructor(
    session: Session,
    private readonly types: readonly DataType[],
    build: () => Promise<Plan<ColumnBatch>>,
  ) {
    this.chunks = session.dataset(async () => pipe(await build(), toChunks)).cache();
  }

  /** Gives what makes a plan of some of the columns, or of all. */
  async plan(): Promise<(positions?: readonly number[]) => Plan<ColumnBatch>> {
    const [stored, kinds] = [await this.chunks.plan(), this.types.map(vectorKind)];
    return (positions = [...kinds.keys()]) =>
      pipe(stored, async function* (batches) {
        const decoder = new RowDecoder(kinds);
        for await (const chunks of batches) {
          for (const [data, starts, ends] of chunks) {
            const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
            const columns = decoder.decode({ bytes, starts, ends }, starts.length);
            yield { length: starts.length, columns: positions.map((position) => columns[position]) };
          }
        }
      });
  }

  release(): void {
    this.chunks.unpersist();
  }
}

export type SpoolMaker = (types: readonly DataType[], build: () => Promise<Plan<ColumnBatch>>) => Spool;

/** The columns that a query mentions, which is nearly those that it reads. */
function mentionedIds({ columns }: Query, nodes: readonly Logical[]): Set<number> {
  const mentions = nodes.flatMap((node): readonly Bound[] =>
    node.kind === 'union'
      ? node.inputs.flatMap(({ values }) => values)
      : [...expressionsOf(node), ...subqueriesOf(node).flatMap(({ results }) => results)],
  );
  return new Set(columnsOf([...columns, ...mentions]).map(({ id }) => id));
}

/** Has the scans of an input that can be read only once share a spool, where it would be read again. */
export async function shareScans(query: Query, withText: boolean, makeSpool: SpoolMaker): Promise<Logical> {
  const nodes = queryNodes(query.root);
  const scans = nodes.filter((node): node is ScanNode => node.kind === 'scan' && node.oneShot === true && !node.spool);
  // A long IN subquery is run more than once.
  const isRerun = (node: ScanNode): boolean =>
    nodes.flatMap(subqueriesOf).some(({ mode, plan }) => mode === 'in' && queryNodes(plan).includes(node));
  const spools = new Map<TableLayout, ScanNode['spool']>();
  for (const node of scans) {
    const same = scans.filter(({ layout }) => layout === node.layout);
    if (spools.has(node.layout) || (same.length === 1 && !isRerun(node))) continue;
    const ids = mentionedIds(query, nodes);
    const indexes = [...node.columns.keys()].filter((index) => same.some(({ columns }) => ids.has(columns[index].id)));
    const requests: ColumnRequest[] = indexes.map((index) => ({ index, asText: false }));
    if (withText)
      for (const index of indexes) if (node.verbatim.includes(index)) requests.push({ index, asText: true });
    const types = requests.map(
      ({ index, asText }): DataType => (asText ? { kind: 'string' } : node.columns[index].type),
    );
    const planOf = await makeSpool(types, async () => scan(tableSource(node.layout, requests))).plan();
    const positionOf = ({ index, asText }: ColumnRequest): number =>
      requests.findIndex((each) => each.index === index && each.asText === asText);
    spools.set(node.layout, (wanted) => planOf(wanted.map(positionOf)));
  }
  const inBound = (bound: Bound): Bound => {
    const node = mapChildren(bound, inBound);
    return node.kind === 'subquery' ? { ...node, plan: inPlan(node.plan) } : node;
  };
  const inPlan = (node: Logical): Logical =>
    node.kind === 'scan'
      ? { ...node, spool: node.spool ?? spools.get(node.layout) }
      : mapExpressions(mapInputs(node, inPlan), inBound);
  return spools.size > 0 ? inPlan(query.root) : query.root;
}
