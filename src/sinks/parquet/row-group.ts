// Rows on their way to a row group. They come a batch at a time and leave a column at a time, by way of disk if need be.
import { discard } from '../../base/growth.js';
import { copyBytes, viewOf } from '../../base/slices.js';
import { PageBuffer, PageReader } from '../../execution/page-reader.js';
import { type Chain, PAGE_HEADER, type PageStore } from '../../execution/page-store.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { OutputSchema } from './schema.js';
import { SEGMENT, SegmentWriter } from './segments.js';

/** Some batches' segments, ordered by leaf. */
interface SegmentRun {
  readonly batches: number;
  readonly chain: Chain;
}

export interface PendingGroup {
  rows: number;
  bytes: number;
  readonly runs: SegmentRun[];
  /** For each leaf, its entries and the size of its segments. */
  readonly leafEntries: Float64Array;
  readonly leafBytes: Float64Array;
}

/** A page of each run is in memory while a group is encoded. */
const PAGE_BYTES = 32 * 1024;

/** Gathers batches until they are worth a run, however small they are. */
export class GroupBuilder {
  group: PendingGroup;
  /** The size of the group's largest leaf. */
  largestLeaf = 0;
  private readonly segments: SegmentWriter;
  /** For each batch that is in no run yet, where its next segment is. */
  private batchStarts: number[] = [];
  private readonly pageBuffer = new PageBuffer();

  constructor(
    private readonly schema: OutputSchema,
    private readonly runBytes: number,
    reserve: (bytes: number) => void,
  ) {
    this.segments = new SegmentWriter(reserve);
    this.group = this.emptyGroup();
  }

  add({ length, columns }: ColumnBatch, store: PageStore): void {
    const { segments, group, schema } = this;
    const start = segments.size;
    this.batchStarts.push(start);
    for (let i = 0; i < columns.length; i++) segments.addColumn(schema.columns[i], columns[i], length);
    for (let leaf = 0, at = start; at < segments.size; leaf++) {
      const size = segments.view.getUint32(at + SEGMENT.size, true);
      group.leafEntries[leaf] += segments.view.getUint32(at + SEGMENT.entries, true);
      group.leafBytes[leaf] += size;
      this.largestLeaf = Math.max(this.largestLeaf, group.leafBytes[leaf]);
      at += size;
    }
    group.rows += length;
    group.bytes += segments.size - start;
    if (segments.size >= this.runBytes) this.writeRun(store);
  }

  /** Ends the group, and starts another. */
  take(store: PageStore): PendingGroup {
    if (this.batchStarts.length > 0) this.writeRun(store);
    const { group } = this;
    this.group = this.emptyGroup();
    this.largestLeaf = 0;
    return group;
  }

  free(): void {
    discard(this.segments.bytes);
    this.pageBuffer.free();
  }

  private emptyGroup(): PendingGroup {
    const { length } = this.schema.leaves;
    return { rows: 0, bytes: 0, runs: [], leafEntries: new Float64Array(length), leafBytes: new Float64Array(length) };
  }

  private writeRun(store: PageStore): void {
    const { batchStarts, segments } = this;
    const { view } = segments;
    const chain = store.newChain();
    let page = this.pageBuffer.take(PAGE_BYTES);
    let target = viewOf(page);
    let filled = PAGE_HEADER;
    for (let leaf = 0; leaf < this.schema.leaves.length; leaf++) {
      for (let batch = 0; batch < batchStarts.length; batch++) {
        const start = batchStarts[batch];
        const size = view.getUint32(start + SEGMENT.size, true);
        if (filled + size > PAGE_BYTES) {
          if (filled > PAGE_HEADER) store.append(chain, page.subarray(0, filled), 0);
          filled = PAGE_HEADER;
          page = this.pageBuffer.take(Math.max(PAGE_BYTES, filled + size));
          target = viewOf(page);
        }
        filled = copyBytes(view, start, start + size, target, filled);
        batchStarts[batch] += size;
      }
    }
    store.append(chain, page.subarray(0, filled), 0);
    this.group.runs.push({ batches: batchStarts.length, chain });
    this.batchStarts = [];
    segments.size = 0;
  }
}

interface RunCursor {
  readonly batches: number;
  readonly pages: PageReader;
  readonly buffer: PageBuffer;
  page: DataView;
  at: number;
}

/** Gives a group's segments, a leaf at a time. */
export class SegmentReader {
  private readonly runs: RunCursor[];
  /** A page that is over the usual size holds one segment, so no run has to keep it. */
  private readonly large = new PageBuffer();

  constructor({ runs }: PendingGroup) {
    const page = viewOf(Buffer.alloc(0));
    this.runs = runs.map(({ batches, chain }) => ({
      batches,
      pages: new PageReader([chain]),
      buffer: new PageBuffer(),
      page,
      at: 0,
    }));
  }

  /** Calls `visit` with each segment of the next leaf. */
  nextLeaf(visit: (page: DataView, at: number) => void): void {
    for (const run of this.runs) {
      const { pages } = run;
      for (let batch = 0; batch < run.batches; batch++) {
        if (run.at === pages.length) {
          pages.advance();
          run.page = viewOf(pages.read(pages.length > PAGE_BYTES ? this.large : run.buffer));
          run.at = PAGE_HEADER;
        }
        visit(run.page, run.at);
        run.at += run.page.getUint32(run.at + SEGMENT.size, true);
      }
    }
  }

  free(): void {
    this.large.free();
    for (const { buffer } of this.runs) buffer.free();
  }
}
