import { discard, grown } from '../base/growth.js';
import { viewOf } from '../base/slices.js';
import { type Chain, PAGE_HEADER, PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';
import { type DataType, DOUBLE, widens } from '../types/data-type.js';
import type { Cell, NumberLayout } from '../types/entry.js';
import { traitsOf } from '../types/table.js';
import { vectorOfCells } from '../vectors/cells.js';
import { hasRest, type NumberVector, type TextVector, textVector, type Vector } from '../vectors/vector.js';
import type { Aggregator, States } from './aggregator.js';
import { pairSelector, selectInMemory, selectOnDisk } from './order-statistics.js';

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
  private readonly layout: NumberLayout;
  /** How many doubles a value takes: two if its rest follows it. */
  private readonly width: number;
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
  ) {
    const type = options.discrete ?? DOUBLE;
    this.layout = traitsOf(type).layout as NumberLayout;
    this.width = hasRest(type) && !widens(type) ? 2 : 1;
  }

  resize(size: number): void {
    this.size = size;
    this.isGrouped = false;
  }

  add([input]: readonly Vector[], groups: Int32Array, count: number): void {
    this.reserve(count * this.width);
    const { values, owners, width } = this;
    const { values: added, rest, nulls } = input as NumberVector;
    let { length } = this;
    for (let i = 0; i < count; i++) {
      values[length] = added[i];
      owners[length] = groups[i];
      if (width === 2) {
        values[length + 1] = rest ? rest[i] : 0;
        owners[length + 1] = groups[i];
      }
      length += nulls === null || nulls[i] === 0 ? width : 0;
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
    if (typeof fractions === 'number')
      return vectorOfCells(
        results.map((result) => result?.[0]),
        discrete ?? DOUBLE,
      );
    return vectorOfCells(results, { kind: 'array', element: discrete ?? DOUBLE });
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

  /** Gives a group's value of a rank, and then its rest if that is kept. */
  private selector(values: Float64Array): (rank: number) => number[] {
    const chain = this.disk?.chain;
    if (chain) return (rank) => selectOnDisk(chain, rank, this.width);
    return this.width === 2 ? pairSelector(values) : (rank) => [selectInMemory(values, rank)];
  }

  private percentilesOf(group: number, fractions: readonly number[]): Cell[] | null {
    const values = this.grouped.subarray(this.offsets[group] / 8, this.offsets[group + 1] / 8);
    const count = (this.disk?.chain.records ?? values.length) / this.width;
    if (count === 0 || fractions.length === 0) return null;
    const select = this.selector(values);
    return fractions.map((fraction) => {
      if (this.options.discrete) {
        const [value, rest = 0] = select(Math.max(0, Math.ceil(fraction * count) - 1));
        return this.layout.read(value, rest);
      }
      const position = fraction * (count - 1);
      const [below, above] = [Math.floor(position), Math.ceil(position)];
      const [lower] = select(below);
      const upper = below === above ? lower : select(above)[0];
      return lower === upper ? lower : (above - position) * lower + (position - below) * upper;
    });
  }
}
