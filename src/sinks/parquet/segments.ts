// A segment is one leaf's part of one batch: a header, its levels at two bytes each, and its plain values.
import { SpillwayError } from '../../base/errors.js';
import { grown } from '../../base/growth.js';
import { viewOf } from '../../base/slices.js';
import { cellAt, vectorOfCells } from '../../vectors/cells.js';
import { type NumberVector, type TextVector, type Vector, vectorKind } from '../../vectors/vector.js';
import { Misfit } from './plain-values.js';
import { type LeafNode, leavesOf, type OutputNode } from './schema.js';
import { type LeafEntries, nullInRequired, shred } from './shred.js';
import { timestampRangeError } from './widening.js';

/** The offsets of the header's words. Definitions are left out if every entry has a value. */
export const SEGMENT = { size: 0, entries: 4, present: 8, isWider: 12, levels: 16 } as const;

function textBytes({ starts, ends, nulls }: TextVector, length: number): number {
  let bytes = 0;
  for (let row = 0; row < length; row++) if (!nulls?.[row]) bytes += ends[row] - starts[row];
  return bytes;
}

/** Appends segments to one buffer. */
export class SegmentWriter {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = viewOf(this.bytes);
  size = 0;

  /** `reserve` is told the buffer's size before it grows. */
  constructor(private readonly reserve: (bytes: number) => void) {}

  /** Adds a segment for each of the column's leaves. */
  addColumn(column: OutputNode, vector: Vector, length: number): void {
    if (!column.parts && vector.kind === vectorKind(column.type)) {
      this.addFlat(column, vector, length);
      return;
    }
    const rows = Array.from({ length }, (_, row) => cellAt(vector, column.type, row));
    for (const [i, entries] of shred(column, rows).entries()) this.addEntries(leavesOf(column)[i], entries);
  }

  private addFlat(leaf: LeafNode, given: Vector, length: number): void {
    const vector = leaf.writer.prepare?.(given, length) ?? given;
    const { nulls } = vector;
    let present = length;
    if (nulls) for (let row = 0; row < length; row++) present -= nulls[row];
    let at = this.start(leaf, vector, length, length, present);
    if (nulls && present < length) {
      if (leaf.isRequired) throw nullInRequired(leaf);
      const { view } = this;
      for (let row = 0; row < length; row++, at += 2) view.setUint16(at, 1 - nulls[row], true);
    }
    this.finish(leaf, vector, length, at);
  }

  private addEntries(leaf: LeafNode, { definitions, repetitions, cells }: LeafEntries): void {
    const given = vectorOfCells(cells, leaf.type);
    const vector = leaf.writer.prepare?.(given, cells.length) ?? given;
    let at = this.start(leaf, vector, cells.length, definitions.length, cells.length);
    const { view } = this;
    for (const levels of [
      leaf.repetition > 0 ? repetitions : [],
      cells.length < definitions.length ? definitions : [],
    ]) {
      for (let i = 0; i < levels.length; i++, at += 2) view.setUint16(at, levels[i], true);
    }
    this.finish(leaf, vector, cells.length, at);
  }

  /** Makes room, and returns where the levels go. */
  private start(leaf: LeafNode, vector: Vector, length: number, entries: number, present: number): number {
    const text = leaf.width === 0 && vector.kind === 'text' ? textBytes(vector, length) : 0;
    const end = this.size + SEGMENT.levels + 4 * entries + present * leaf.writer.room + text;
    if (end > this.bytes.length) {
      this.reserve(Math.max(end, 2 * this.bytes.length));
      this.bytes = grown(this.bytes, end);
      this.view = viewOf(this.bytes);
    }
    this.view.setUint32(this.size + SEGMENT.entries, entries, true);
    this.view.setUint32(this.size + SEGMENT.present, present, true);
    return this.size + SEGMENT.levels;
  }

  private finish(leaf: LeafNode, vector: Vector, length: number, at: number): void {
    const { view, size } = this;
    const { widening, path, type } = leaf;
    const needsWider = widening?.needsWider(vector as NumberVector, length) ?? false;
    const isWider = widening?.waitsWider(vector as NumberVector, length, needsWider, path[0]) ?? false;
    if (widening && needsWider) leaf.writer = widening.wider;
    const writer = !widening ? leaf.writer : isWider ? widening.wider : widening.narrower;
    try {
      this.size = writer.write(vector as never, length, view, at);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      if (type.kind === 'timestamp') throw timestampRangeError(path[0]);
      const problem = `Column \`${path[0]}\` has a value that its Parquet type, ${writer.element.physical}, cannot hold`;
      throw new SpillwayError('BAD_VALUE', `${problem}. Cast it to the type that it should have`);
    }
    view.setUint32(size + SEGMENT.size, this.size - size, true);
    view.setUint32(size + SEGMENT.isWider, Number(isWider), true);
  }
}
