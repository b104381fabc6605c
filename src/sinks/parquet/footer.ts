// The footer. With many columns it can be larger than the budget, so its row groups wait as bytes, on disk if need be.
import { readPages } from '../../execution/page-reader.js';
import { type Chain, PAGE_HEADER, PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { ARROW_SCHEMA_KEY } from '../../sources/parquet/arrow-schema.js';
import {
  COLUMN_CHUNK,
  FILE_FIELD,
  GROUP_FIELD,
  KEY_VALUE,
  MAGIC,
  NO_FIELDS,
  SCHEMA_ELEMENT,
} from '../../sources/parquet/metadata.js';
import {
  I32,
  I64,
  type ThriftType,
  thriftList,
  thriftStruct,
  UTF8_TEXT,
  WIRE,
  writeFieldHeader,
  writeListHeader,
} from '../../sources/parquet/thrift.js';
import { arrowSchemaOf } from './arrow-fields.js';
import type { ChunkMetadata } from './chunk-encoder.js';
import { type OutputSchema, schemaElements } from './schema.js';

export const FOOTER_BYTES = 2 ** 20;
const PAGE_BYTES = 32 * 1024;
const COLUMN_ORDER = thriftStruct({ byType: [1, NO_FIELDS] });

function writeField<T>(out: number[], previousId: number, id: number, type: ThriftType<T>, value: T): void {
  writeFieldHeader(out, previousId, id, type.wire);
  type.write(out, value);
}

export class FooterWriter {
  private readonly store: PageStore;
  private readonly chain: Chain;
  private pending: number[] = [];
  private groups = 0;
  private rows = 0;
  private groupBytes = 0;

  constructor(
    private readonly schema: OutputSchema,
    task: Task,
  ) {
    this.store = new PageStore(task, FOOTER_BYTES);
    this.chain = this.store.newChain();
  }

  startGroup(): void {
    writeFieldHeader(this.pending, 0, GROUP_FIELD.chunks, WIRE.list);
    writeListHeader(this.pending, WIRE.struct, this.schema.leaves.length);
    this.groupBytes = 0;
  }

  addChunk(chunk: ChunkMetadata): void {
    COLUMN_CHUNK.write(this.pending, chunk);
    this.groupBytes += chunk.meta?.uncompressedBytes ?? 0;
    if (this.pending.length < PAGE_BYTES) return;
    const page = Buffer.allocUnsafe(PAGE_HEADER + this.pending.length);
    page.set(this.pending, PAGE_HEADER);
    this.store.append(this.chain, page, 0);
    this.pending = [];
  }

  endGroup(rows: number): void {
    writeField(this.pending, GROUP_FIELD.chunks, GROUP_FIELD.uncompressedBytes, I64, this.groupBytes);
    writeField(this.pending, GROUP_FIELD.uncompressedBytes, GROUP_FIELD.rows, I64, rows);
    this.pending.push(WIRE.stop);
    this.groups += 1;
    this.rows += rows;
  }

  /** The rest of the file. Each piece is valid until the next is asked for. */
  *pieces(): Generator<Uint8Array> {
    const { pending, schema, chain } = this;
    const { version, schema: elements, rows, rowGroups, keyValues, createdBy, columnOrders } = FILE_FIELD;
    const head: number[] = [];
    writeField(head, 0, version, I32, 2);
    writeField(head, version, elements, thriftList(SCHEMA_ELEMENT), schemaElements(schema));
    writeField(head, elements, rows, I64, this.rows);
    writeFieldHeader(head, rows, rowGroups, WIRE.list);
    writeListHeader(head, WIRE.struct, this.groups);
    yield Uint8Array.from(head);
    for (const page of readPages([chain])) yield page.subarray(PAGE_HEADER);
    const arrow = arrowSchemaOf(schema);
    if (arrow)
      writeField(pending, rowGroups, keyValues, thriftList(KEY_VALUE), [{ key: ARROW_SCHEMA_KEY, value: arrow }]);
    writeField(pending, arrow ? keyValues : rowGroups, createdBy, UTF8_TEXT, 'spillway');
    writeField(
      pending,
      createdBy,
      columnOrders,
      thriftList(COLUMN_ORDER),
      schema.leaves.map(() => ({ byType: {} })),
    );
    pending.push(WIRE.stop);
    yield Uint8Array.from(pending);
    const tail = Buffer.from(`    ${MAGIC}`);
    tail.writeUInt32LE(head.length + chain.bytes - chain.pages * PAGE_HEADER + pending.length);
    yield tail;
  }

  close(): void {
    this.store.close();
  }
}
