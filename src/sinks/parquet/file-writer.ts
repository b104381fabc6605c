// Column batches as a Parquet file.
import { BATCH_BYTES, type Batches } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reservation } from '../../execution/budget.js';
import { PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { parquetKernels } from '../../sources/parquet/kernel.js';
import { MAGIC } from '../../sources/parquet/metadata.js';
import type { Field } from '../../types/data-type.js';
import { type ColumnBatch, sliceBatch } from '../../vectors/vector.js';
import { ChunkEncoder } from './chunk-encoder.js';
import { FOOTER_BYTES, FooterWriter } from './footer.js';
import { OutputBuffer } from './output-buffer.js';
import { GroupBuilder, type PendingGroup, SegmentReader } from './row-group.js';
import { type OutputSchema, outputSchema } from './schema.js';

const MAX_GROUP_ROWS = 100_000;
const MIN_GROUP_BYTES = 2 * 2 ** 20;
const MAX_GROUP_BYTES = 32 * 2 ** 20;
/** With less for each column, the footer would rival the data. A group of thousands of columns waits on disk. */
const MIN_CHUNK_BYTES = 16 * 1024;
/** A group is held once as it is gathered, and its largest column twice more as it is encoded. */
const BUDGET_SHARE = 1 / 6;

export const groupBytesFor = ({ limit }: Reservation): number =>
  Math.max(MIN_GROUP_BYTES, Math.min(MAX_GROUP_BYTES, limit * BUDGET_SHARE));

class FileWriter {
  private readonly out = new OutputBuffer();
  private readonly kernel = parquetKernels.acquire();
  private readonly encoder: ChunkEncoder;
  private readonly builder: GroupBuilder;
  private readonly footer: FooterWriter;
  private readonly groupBytes: number;
  private readonly runBytes: number;
  private store: PageStore;
  private readonly held = { group: 0, segments: 0, kernel: 0 };

  constructor(
    private readonly schema: OutputSchema,
    private readonly reservation: Reservation,
    private readonly task: Task,
  ) {
    this.groupBytes = groupBytesFor(reservation);
    this.runBytes = Math.min(2 * BATCH_BYTES, Math.max(BATCH_BYTES / 2, 256 * schema.leaves.length));
    this.encoder = new ChunkEncoder(this.kernel, this.out, (bytes) => this.hold('kernel', bytes));
    // A segment is copied to a page on its way to the store.
    this.builder = new GroupBuilder(schema, this.runBytes, (bytes) => this.hold('segments', 2 * bytes));
    this.footer = new FooterWriter(schema, task);
    this.store = this.newStore();
    this.out.write(Buffer.from(MAGIC));
  }

  async *write(batches: Batches<ColumnBatch>): AsyncGenerator<Uint8Array> {
    const { builder, schema, out } = this;
    // A file has one schema, so if that may depend on the last row, no group can be written before it.
    const mustWait = schema.leaves.some(({ widening }) => widening !== undefined);
    const waiting: PendingGroup[] = [];
    for await (const batch of batches) {
      for (let from = 0; from < batch.length; ) {
        const to = Math.min(batch.length, from + MAX_GROUP_ROWS - builder.group.rows);
        builder.add(sliceBatch(batch, from, to), this.store);
        from = to;
        if (!this.isGroupFull()) continue;
        waiting.push(builder.take(this.store));
        if (mustWait) continue;
        yield* this.writeGroups(waiting.splice(0));
        this.store.close();
        this.store = this.newStore();
      }
    }
    if (builder.group.rows > 0) waiting.push(builder.take(this.store));
    builder.free();
    yield* this.writeGroups(waiting);
    for (const piece of this.footer.pieces()) {
      out.write(piece);
      yield* out.takeFull();
    }
    yield* out.takeAll();
  }

  close(): void {
    this.store.close();
    this.footer.close();
    parquetKernels.release(this.kernel);
  }

  private hold(part: keyof typeof this.held, bytes: number): void {
    const { held } = this;
    held[part] = Math.max(held[part], bytes);
    this.reservation.resize(FOOTER_BYTES + held.group + held.segments + held.kernel);
  }

  private newStore(): PageStore {
    // A group's last batch takes it past its size.
    const allowance = this.groupBytes + 4 * BATCH_BYTES;
    this.hold('group', allowance);
    return new PageStore(this.task, allowance);
  }

  private isGroupFull(): boolean {
    const { group, largestLeaf } = this.builder;
    const bytes = Math.max(this.groupBytes, MIN_CHUNK_BYTES * this.schema.leaves.length);
    return group.rows === MAX_GROUP_ROWS || group.bytes >= bytes || largestLeaf >= this.groupBytes;
  }

  private async *writeGroups(groups: readonly PendingGroup[]): AsyncGenerator<Uint8Array> {
    const { footer, out } = this;
    for (const group of groups) {
      const segments = new SegmentReader(group);
      footer.startGroup();
      for (const leaf of this.schema.leaves) {
        const pages = this.encoder.encode(leaf, group, segments);
        let step = pages.next();
        for (; !step.done; step = pages.next()) {
          yield* out.takeFull();
          await yieldToEventLoop(this.task);
        }
        footer.addChunk(step.value);
      }
      footer.endGroup(group.rows);
      segments.free();
      await yieldToEventLoop(this.task);
    }
  }
}

/** `isSettled` says that the types were found from all the values, so that none can widen. */
export async function* writeParquetFile(
  fields: readonly Field[],
  batches: Batches<ColumnBatch>,
  task: Task,
  isSettled: boolean = false,
): AsyncGenerator<Uint8Array> {
  const schema = outputSchema(fields, isSettled);
  const reservation = task.budget.reserveFixed('Parquet writer');
  let writer: FileWriter | undefined;
  try {
    writer = new FileWriter(schema, reservation, task);
    yield* writer.write(batches);
  } finally {
    writer?.close();
    reservation.release();
  }
}
