import type { Aggregator, States } from '../../aggregates/aggregator.js';
import { NumberBank } from '../../aggregates/number-bank.js';
import { atLeast } from '../../base/scratch.js';
import type { Slices } from '../../base/slices.js';
import type { Task } from '../../execution/task.js';
import { RowDecoder } from '../../shuffle/codecs/row-decoder.js';
import { RowEncoder } from '../../shuffle/codecs/row-encoder.js';
import type { Fold } from '../../shuffle/combine/state-table.js';
import { type Encoded, encoded } from '../../shuffle/record-batch.js';
import type { DataType } from '../../types/data-type.js';
import { BatchPicker, pickInts } from '../../vectors/selection.js';
import { type ColumnBatch, type NumberVector, sliceBatch, vectorKind } from '../../vectors/vector.js';

export interface ColumnAggregate {
  readonly aggregator: Aggregator;
  /** The input columns that are its arguments. */
  readonly inputs: readonly number[];
  /** A boolean input column: only rows where it is true are added. */
  readonly filter?: number;
}

export interface Aggregation {
  /** The types of the first input columns, which are the keys. */
  readonly keys: readonly DataType[];
  readonly aggregates: readonly ColumnAggregate[];
}

/** The states of this many rows stay in the cache until every aggregate has had its turn. */
const WARM_ROWS = 1024;

/** Folds column batches into batches of the keys, then one column per aggregate. */
export class ColumnFold implements Fold<ColumnBatch, ColumnBatch> {
  readonly isOnHeap: boolean;
  private readonly states: States[];
  private readonly bank = new NumberBank();
  private readonly keyEncoder = new RowEncoder('key');
  private readonly stateEncoder = new RowEncoder('payload');
  private readonly keyDecoder: RowDecoder;
  private readonly stateDecoder: RowDecoder;
  private readonly picker = new BatchPicker();
  private passedRows: Int32Array = new Int32Array(0);
  private passedGroups: Int32Array = new Int32Array(0);

  constructor(
    private readonly aggregation: Aggregation,
    task: Task,
  ) {
    this.states = aggregation.aggregates.map(({ aggregator }) => aggregator.create(task, this.bank));
    this.isOnHeap = aggregation.aggregates.some(({ aggregator }) => aggregator.saved.includes('object'));
    this.keyDecoder = new RowDecoder(aggregation.keys.map(vectorKind));
    this.stateDecoder = new RowDecoder(aggregation.aggregates.flatMap(({ aggregator }) => aggregator.saved));
  }

  length(batch: ColumnBatch): number {
    return batch.length;
  }

  slice(batch: ColumnBatch, from: number, to: number): ColumnBatch {
    return sliceBatch(batch, from, to);
  }

  keys({ columns, length }: ColumnBatch): Encoded {
    return this.keyEncoder.encode(columns.slice(0, this.aggregation.keys.length), length);
  }

  add(batch: ColumnBatch, groups: Int32Array, size: number): void {
    for (const states of this.states) states.resize(size);
    if (this.bank.fitsCache || size <= batch.length) {
      this.addRows(batch, groups);
      return;
    }
    for (let from = 0; from < batch.length; from += WARM_ROWS) {
      const rows = sliceBatch(batch, from, Math.min(batch.length, from + WARM_ROWS));
      this.bank.warmUp(groups.subarray(from), rows.length);
      this.addRows(rows, groups.subarray(from));
    }
  }

  merge(saved: Slices, count: number, groups: Int32Array, size: number): void {
    const vectors = this.stateDecoder.decode(saved, count);
    for (const states of this.states) states.resize(size);
    if (!this.bank.fitsCache) this.bank.warmUp(groups, count);
    let next = 0;
    for (const [i, { aggregator }] of this.aggregation.aggregates.entries()) {
      this.states[i].merge(vectors.slice(next, next + aggregator.saved.length), groups, count);
      next += aggregator.saved.length;
    }
  }

  save(from: number, to: number): Slices {
    return this.stateEncoder.encode(
      this.states.flatMap((states) => states.save(from, to)),
      to - from,
    );
  }

  finish(keys: Slices, from: number, to: number): ColumnBatch {
    const results = this.states.map((states) => states.finish(from, to));
    return { length: to - from, columns: [...this.keyDecoder.decode(keys, to - from), ...results] };
  }

  /** The one row that an aggregation with no keys gives for no input. */
  finishEmpty(): ColumnBatch {
    for (const states of this.states) states.resize(1);
    return this.finish(encoded(1, Buffer.alloc(0), Int32Array.of(0), Int32Array.of(0)), 0, 1);
  }

  bytes(): number {
    return this.states.reduce((sum, states) => sum + states.bytes(), 0);
  }

  clear(): void {
    for (const states of this.states) states.clear();
  }

  offload(): void {
    for (const states of this.states) states.offload?.();
  }

  dispose(): void {
    for (const states of this.states) states.dispose();
  }

  private addRows({ columns, length }: ColumnBatch, groups: Int32Array): void {
    for (const [i, { inputs, filter }] of this.aggregation.aggregates.entries()) {
      const vectors = inputs.map((input) => columns[input]);
      if (filter === undefined) this.states[i].add(vectors, groups, length);
      else this.addWhere(columns[filter] as NumberVector, this.states[i], { length, columns: vectors }, groups);
    }
  }

  private addWhere({ values, nulls }: NumberVector, states: States, inputs: ColumnBatch, groups: Int32Array): void {
    this.passedRows = atLeast(this.passedRows, inputs.length);
    const rows = this.passedRows;
    let count = 0;
    for (let i = 0; i < inputs.length; i++) {
      if (values[i] !== 0 && (nulls === null || nulls[i] === 0)) rows[count++] = i;
    }
    this.passedGroups = pickInts(groups, rows, count, atLeast(this.passedGroups, count));
    states.add(this.picker.pick(inputs, rows, count).columns, this.passedGroups, count);
  }
}
