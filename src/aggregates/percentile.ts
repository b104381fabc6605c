import { discard, grown } from '../base/growth.js';
import { viewOf } from '../base/slices.js';
import { type Chain, PAGE_HEADER, PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';
import { type DataType, DOUBLE } from '../types/data-type.js';
import { cellAt } from '../vectors/cells.js';
import { vectorOf } from '../vectors/values.js';
import {
  type NumberVector,
  numberVector,
  objectVector,
  type TextVector,
  textVector,
  type Vector,
} from '../vectors/vector.js';
import type { Aggregator, States } from './aggregator.js';
import { selectInMemory, selectOnDisk } from './order-statistics.js';

export interface PercentileOptions {
  /** From 0 to 1. An array of fractions gives an array of results. */
  readonly fractions: number | readonly number[];
  /** Gives the first value at or past each fraction, as this type, instead of interpolating a double. */
  readonly discrete?: DataType;
}

/** Exact percentiles of a number column. The state is every value; a group that outgrows memory is ranked on disk. */
export function percentile(options: PercentileOptions): Aggregator {
  return { saved: ['text'], create: (task) => new PercentileStates(options, task) };
}

/** The log, its copy in group order, and that again as saved rows. */
const BYTES_PER_VALUE = 28;
const PAGE_VALUES = 8192;

class PercentileStates implements States {
  private size = 0;
  /** Values and their groups, as they came. */
  private length = 0;
  private values: Float64Array = new Float64Array(0);
  private owners: Int32Array = new Int32Array(0);
  /** The same values by group, and where each group's bytes start; made when first needed. */
  private grouped: Float64Array = new Float64Array(0);
  private offsets: Int32Array = new Int32Array(0);
  private isGrouped = false;
  private disk: { store: PageStore; chain: Chain } | undefined;

  constructor(
    private readonly options: PercentileOptions,
    private readonly task: Task,
  ) {}

  resize(size: number): void {
    this.size = size;
    this.isGrouped = false;
  }

  add([input]: readonly Vector[], groups: Int32Array, count: number): void {
    this.reserve(count);
    const { values, owners } = this;
    const { values: added, nulls } = input as NumberVector;
    let { length } = this;
    for (let i = 0; i < count; i++) {
      values[length] = added[i];
      owners[length] = groups[i];
      length += nulls === null ? 1 : 1 - nulls[i];
    }
    this.length = length;
  }

  merge([saved]: readonly Vector[], groups: Int32Array, count: number): void {
    const { bytes, starts, ends } = saved as TextVector;
    const view = viewOf(bytes);
    for (let i = 0; i < count; i++) {
      this.reserve((ends[i] - starts[i]) / 8);
      for (let at = starts[i]; at < ends[i]; at += 8) {
        this.values[this.length] = view.getFloat64(at, true);
        this.owners[this.length++] = groups[i];
      }
    }
  }

  save(from: number, to: number): Vector[] {
    this.group();
    return [
      textVector(Buffer.from(this.grouped.buffer), this.offsets.subarray(from, to), this.offsets.subarray(from + 1)),
    ];
  }

  finish(from: number, to: number): Vector {
    if (this.disk) this.offload();
    this.group();
    const { fractions, discrete } = this.options;
    const results = Array.from({ length: to - from }, (_, i) => this.percentilesOf(from + i, [fractions].flat()));
    const first = vectorOf(
      results.map((result) => result?.[0]),
      DOUBLE,
    );
    if (typeof fractions === 'number') return first;
    const typed = (result: number[]): unknown[] =>
      result.map((value) => cellAt(numberVector(Float64Array.of(value)), discrete ?? DOUBLE, 0));
    return objectVector(
      results.map((result) => result && typed(result)),
      first.nulls,
    );
  }

  bytes(): number {
    return BYTES_PER_VALUE * this.length + 4 * this.size;
  }

  clear(): void {
    this.size = this.length = 0;
    this.disk?.store.close();
    this.disk = undefined;
  }

  offload(): void {
    if (!this.disk) {
      const store = new PageStore(this.task, 0);
      this.disk = { store, chain: store.newChain() };
    }
    for (let from = 0; from < this.length; from += PAGE_VALUES) {
      const count = Math.min(PAGE_VALUES, this.length - from);
      const page = Buffer.concat([Buffer.alloc(PAGE_HEADER), Buffer.from(this.values.buffer, 8 * from, 8 * count)]);
      this.disk.store.append(this.disk.chain, page, count);
    }
    this.length = 0;
  }

  dispose(): void {
    this.clear();
    for (const array of [this.values, this.owners, this.grouped]) discard(array);
  }

  private reserve(count: number): void {
    this.values = grown(this.values, this.length + count);
    this.owners = grown(this.owners, this.length + count);
  }

  /** A counting sort by group. */
  private group(): void {
    if (this.isGrouped) return;
    this.isGrouped = true;
    this.grouped = grown(this.grouped, this.length);
    this.offsets = grown(this.offsets, this.size + 2).fill(0, 0, this.size + 2);
    const { values, owners, grouped, offsets, length, size } = this;
    for (let i = 0; i < length; i++) offsets[owners[i] + 2] += 8;
    for (let group = 0; group < size; group++) offsets[group + 2] += offsets[group + 1];
    for (let i = 0; i < length; i++) {
      grouped[offsets[owners[i] + 1] >> 3] = values[i];
      offsets[owners[i] + 1] += 8;
    }
  }

  private percentilesOf(group: number, fractions: readonly number[]): number[] | null {
    const chain = this.disk?.chain;
    const values = this.grouped.subarray(this.offsets[group] / 8, this.offsets[group + 1] / 8);
    const count = chain ? chain.records : values.length;
    if (count === 0) return null;
    const select = (rank: number): number => (chain ? selectOnDisk(chain, rank) : selectInMemory(values, rank));
    return fractions.map((fraction) => {
      if (this.options.discrete) return select(Math.max(0, Math.ceil(fraction * count) - 1));
      const position = fraction * (count - 1);
      const [below, above] = [Math.floor(position), Math.ceil(position)];
      const lower = select(below);
      const upper = below === above ? lower : select(above);
      return lower === upper ? lower : (above - position) * lower + (position - below) * upper;
    });
  }
}
