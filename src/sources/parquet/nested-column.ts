// Lists, maps and structs, put together from the levels of their leaves. Their cells are JS values.
import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { type CellReader, cellReader, vectorOfCells } from '../../vectors/cells.js';
import type { Vector } from '../../vectors/vector.js';
import type { EntryReader } from './chunk-reader.js';
import type { ColumnDecoder } from './flat-column.js';
import { LeafOutput } from './leaf-output.js';
import type { LeafReaders } from './leaf-readers.js';
import type { ColumnShape, GroupShape } from './shapes.js';
import { variantText } from './variant.js';

/** Roughly what an entry takes as a JS value, with its place in a list or a struct. */
const ENTRY_BYTES = 48;
const MAX_RUN_ENTRIES = 4096;

const OWN_PROPERTY = { enumerable: true, writable: true, configurable: true };

const misaligned = (): Error => new Error('the parts of a nested column do not line up');

/** The entries of one leaf that are decoded and not yet in a row. */
class LeafQueue {
  readonly definitions: number[] = [];
  readonly repetitions: number[] = [];
  readonly values: unknown[] = [];
  at = 0;
  bytes = 0;
  /** How many rows start among the entries. */
  private started = 0;
  private lastStart = 0;
  private readonly cellAt: CellReader;
  private readonly output = new LeafOutput();

  constructor(
    readonly chunk: EntryReader,
    private readonly maxBytes: number,
  ) {
    this.cellAt = cellReader(chunk.leaf.type);
  }

  /** The last row may go on in the next run. */
  get rows(): number {
    const { leaf, leftInChunk } = this.chunk;
    return leaf.repetition === 0 || leftInChunk === 0 ? this.started : Math.max(0, this.started - 1);
  }

  async fill(rows: number): Promise<void> {
    const { chunk, maxBytes } = this;
    while (this.rows === 0 || (this.rows < rows && this.bytes < maxBytes && chunk.leftInChunk > 0)) {
      if (chunk.leftInPage === 0) await chunk.nextPage();
      this.append(chunk.read(Math.min(MAX_RUN_ENTRIES, Math.ceil(maxBytes / ENTRY_BYTES)), maxBytes));
      if (this.values.length - this.lastStart > LIMITS.recordBytes) {
        const problem = `a row has over ${LIMITS.recordBytes} values of \`${chunk.leaf.element.name}\``;
        throw new SpillwayError('LIMIT_EXCEEDED', problem);
      }
    }
  }

  /** Forgets the entries of the `rows` that have been put together, and returns their size. */
  drop(rows: number): number {
    const bytes = (this.bytes * this.at) / this.values.length;
    for (const list of [this.definitions, this.repetitions, this.values]) list.splice(0, this.at);
    this.bytes -= bytes;
    this.started -= rows;
    this.lastStart -= this.at;
    this.at = 0;
    return bytes;
  }

  private append(entries: number): void {
    const { values, definitions, repetitions, levelsAt, leaf } = this.chunk;
    const isDense = values.count === entries;
    const vector = values.count > 0 && leaf.type.kind !== 'null' ? leaf.decode(values, this.output) : undefined;
    for (let i = 0, next = 0; i < entries; i++) {
      const definition = isDense ? leaf.definition : definitions[levelsAt + i];
      const repetition = leaf.repetition > 0 ? repetitions[levelsAt + i] : 0;
      if (repetition === 0) {
        this.started++;
        this.lastStart = this.values.length;
      }
      this.definitions.push(definition);
      this.repetitions.push(repetition);
      this.values.push(vector && definition === leaf.definition ? this.cellAt(vector, next++) : null);
    }
    this.bytes += ENTRY_BYTES * entries + (leaf.width > 0 ? leaf.width * values.count : values.size);
  }
}

export class NestedColumn implements ColumnDecoder {
  length = 0;
  bytes = 0;
  private queues: LeafQueue[] = [];

  /** `maxBytes` is for each leaf. */
  constructor(
    private readonly shape: GroupShape,
    private readonly maxBytes: number,
    private readonly onRepeatedKey: () => void,
  ) {}

  start(readers: LeafReaders): void {
    const { firstLeaf, leafEnd } = this.shape;
    this.queues = Array.from(
      { length: leafEnd - firstLeaf },
      (_, i) => new LeafQueue(readers.get(firstLeaf + i), this.maxBytes),
    );
  }

  async prepare(rows: number): Promise<void> {
    for (const queue of this.queues) await queue.fill(rows);
  }

  read(rows: number): Vector {
    const { queues, shape } = this;
    const length = queues.reduce((fewest, queue) => Math.min(fewest, queue.rows), rows);
    const values: unknown[] = [];
    for (let row = 0; row < length; row++) {
      for (const { repetitions, at } of queues) if (repetitions[at] !== 0) throw misaligned();
      values.push(this.next(shape));
    }
    for (const { repetitions, at } of queues) if (at < repetitions.length && repetitions[at] !== 0) throw misaligned();
    this.length = length;
    this.bytes = queues.reduce((sum, queue) => sum + queue.drop(length), 0);
    return vectorOfCells(values, shape.type);
  }

  finish(): void {
    if (this.queues.some(({ values, chunk }) => values.length + chunk.leftInChunk > 0)) throw misaligned();
  }

  private next(shape: ColumnShape): unknown {
    const queue = this.queues[shape.firstLeaf - this.shape.firstLeaf];
    if (queue.at === queue.values.length) throw misaligned();
    if (shape.kind === 'leaf') return queue.values[queue.at++];
    const definition = queue.definitions[queue.at];
    if (definition < shape.definition) {
      this.skip(shape, definition);
      return null;
    }
    const { kind, parts, names } = shape;
    if (kind === 'struct' || kind === 'variant') {
      const struct: Record<string, unknown> = {};
      for (let i = 0; i < parts.length; i++) {
        if (names[i] === '__proto__') Object.defineProperty(struct, names[i], OWN_PROPERTY);
        struct[names[i]] = this.next(parts[i]);
      }
      return kind === 'struct' ? struct : variantText(struct);
    }
    const items: unknown[] = [];
    if (definition === shape.definition) this.skip(shape, definition);
    else {
      do items.push(kind === 'list' ? this.next(parts[0]) : [this.next(parts[0]), this.next(parts[1])]);
      while (queue.at < queue.values.length && queue.repetitions[queue.at] === shape.repetition + 1);
    }
    if (kind === 'list') return items;
    const map = new Map(items as [unknown, unknown][]);
    if (map.size < items.length) this.onRepeatedKey();
    return map;
  }

  /** A null or an empty list is one entry in each leaf below it. */
  private skip({ firstLeaf, leafEnd }: GroupShape, definition: number): void {
    for (let leaf = firstLeaf; leaf < leafEnd; leaf++) {
      const queue = this.queues[leaf - this.shape.firstLeaf];
      if (queue.definitions[queue.at++] !== definition) throw misaligned();
    }
  }
}
