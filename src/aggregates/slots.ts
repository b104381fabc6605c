import { discard, grown } from '../base/growth.js';
import { Sizer } from '../base/size-of.js';
import { compareBytes, copyBytes, viewOf } from '../base/slices.js';
import { OrderEncoder } from '../shuffle/codecs/order-encoder.js';
import {
  type NumberVector,
  numberVector,
  type ObjectVector,
  objectVector,
  type TextVector,
  textVector,
  type Vector,
} from '../vectors/vector.js';

/** One value for each group, null at first, copied out of the rows of a source vector. */
export abstract class Slots<V extends Vector = Vector> {
  nulls: Uint8Array = new Uint8Array(0);
  protected size = 0;

  static of(kind: Vector['kind']): Slots {
    return new { number: NumberSlots, text: TextSlots, object: ObjectSlots }[kind]();
  }

  resize(size: number): void {
    if (size === this.size) return;
    this.nulls = grown(this.nulls, size).fill(1, this.size, size);
    this.size = size;
  }

  clear(): void {
    this.size = 0;
  }

  /** Chooses the vector that `set` and `compare` take rows from. */
  abstract use(source: V): void;
  /** The row must not be null. */
  abstract set(group: number, row: number): void;
  /** Negative if the row sorts before the group's value, positive if after. Neither may be null. */
  abstract compare(group: number, row: number): number;
  abstract vector(from: number, to: number): V;
  abstract bytes(): number;
  abstract dispose(): void;
}

class NumberSlots extends Slots<NumberVector> {
  private values: Float64Array = new Float64Array(0);
  private rest: Float64Array | null = null;
  private source: NumberVector = numberVector(this.values);

  override resize(size: number): void {
    super.resize(size);
    this.values = grown(this.values, size);
    this.rest &&= grown(this.rest, size);
  }

  use(source: NumberVector): void {
    this.source = source;
    if (source.rest) this.rest ??= new Float64Array(this.values.length);
  }

  set(group: number, row: number): void {
    this.nulls[group] = 0;
    this.values[group] = this.source.values[row];
    if (this.rest !== null) this.rest[group] = this.source.rest?.[row] ?? 0;
  }

  compare(group: number, row: number): number {
    const value = this.source.values[row];
    const held = this.values[group];
    if (value < held) return -1;
    if (value > held) return 1;
    if (value !== held) return Number(Number.isNaN(value)) - Number(Number.isNaN(held));
    return this.rest === null ? 0 : Math.sign((this.source.rest?.[row] ?? 0) - this.rest[group]);
  }

  vector(from: number, to: number): NumberVector {
    return numberVector(this.values.subarray(from, to), this.nulls.subarray(from, to), this.rest?.subarray(from, to));
  }

  bytes(): number {
    return this.size * (this.rest ? 17 : 9);
  }

  dispose(): void {
    discard(this.values);
  }
}

class TextSlots extends Slots<TextVector> {
  private arena: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.arena);
  private used = 0;
  private starts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);
  private capacities: Int32Array = new Int32Array(0);
  private source: TextVector = textVector(this.arena, this.starts, this.ends);
  private sourceView: DataView = this.view;

  override resize(size: number): void {
    this.starts = grown(this.starts, size).fill(0, this.size, size);
    this.ends = grown(this.ends, size).fill(0, this.size, size);
    this.capacities = grown(this.capacities, size).fill(0, this.size, size);
    super.resize(size);
  }

  override clear(): void {
    super.clear();
    this.used = 0;
  }

  use(source: TextVector): void {
    this.source = source;
    this.sourceView = viewOf(source.bytes);
  }

  set(group: number, row: number): void {
    const start = this.source.starts[row];
    const end = this.source.ends[row];
    if (end - start > this.capacities[group]) this.move(group, end - start);
    this.nulls[group] = 0;
    this.ends[group] = copyBytes(this.sourceView, start, end, this.view, this.starts[group]);
  }

  compare(group: number, row: number): number {
    const { starts, ends } = this.source;
    return compareBytes(this.sourceView, starts[row], ends[row], this.view, this.starts[group], this.ends[group]);
  }

  vector(from: number, to: number): TextVector {
    return textVector(
      this.arena,
      this.starts.subarray(from, to),
      this.ends.subarray(from, to),
      this.nulls.subarray(from, to),
    );
  }

  bytes(): number {
    return this.used + 13 * this.size;
  }

  dispose(): void {
    for (const array of [this.arena, this.starts, this.ends, this.capacities]) discard(array);
  }

  /** Doubling a group's room keeps what it leaves behind smaller than what it holds. */
  private move(group: number, length: number): void {
    this.capacities[group] = Math.max(length, 2 * this.capacities[group]);
    this.starts[group] = this.used;
    this.used += this.capacities[group];
    if (this.used <= this.arena.length) return;
    this.arena = grown(this.arena, this.used);
    this.view = viewOf(this.arena);
  }
}

class ObjectSlots extends Slots<ObjectVector> {
  private values: unknown[] = [];
  private heap = 0;
  private source: readonly unknown[] = [];
  private readonly order = new OrderEncoder('min or max', true);
  private readonly sizer = new Sizer();

  override resize(size: number): void {
    super.resize(size);
    while (this.values.length < size) this.values.push(null);
  }

  override clear(): void {
    super.clear();
    this.dispose();
  }

  use(source: ObjectVector): void {
    this.source = source.values;
  }

  set(group: number, row: number): void {
    this.heap += this.sizer.sizeOf(this.source[row]) - this.sizer.sizeOf(this.values[group]);
    this.nulls[group] = 0;
    this.values[group] = this.source[row];
  }

  compare(group: number, row: number): number {
    return this.order.compare(this.source[row], this.values[group]);
  }

  vector(from: number, to: number): ObjectVector {
    return objectVector(this.values.slice(from, to), this.nulls.subarray(from, to));
  }

  bytes(): number {
    return this.heap + 9 * this.size;
  }

  dispose(): void {
    this.values = [];
    this.heap = 0;
  }
}
