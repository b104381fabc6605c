import { discard, grown } from '../base/growth.js';
import { Sizer } from '../base/size-of.js';
import { type ObjectVector, objectVector, type Vector } from '../vectors/vector.js';
import type { States } from './aggregator.js';

/** The three functions of Spark's `combineByKey`. Each may change its first argument and return it. */
export interface Combiners<V, C> {
  create(value: V): C;
  add(state: C, value: V): C;
  merge(state: C, later: C): C;
}

const BYTES_PER_STATE = 32;
/** A state is measured again after this many updates for each value that the last measurement looked at. */
const UPDATES_PER_VISIT = 1 / 4;
// In place of a wait: there is no state yet; it is to be measured after this batch; and that, for the first time.
const EMPTY = -1;
const DUE = 2 ** 29;
const DUE_FIRST = DUE + 1;

/** States that are JS values, folded by JS functions. An empty state is null in the vectors that it gives. */
export class ObjectStates<V, C> implements States {
  private states: C[] = [];
  private heap = 0;
  private readonly due: number[] = [];
  private readonly sizer = new Sizer();
  /** For each state: its estimated size, the growth assumed per update, and the updates until it is measured. */
  private sizes: Float64Array = new Float64Array(0);
  private rates: Float64Array = new Float64Array(0);
  private waits: Int32Array = new Int32Array(0);

  constructor(private readonly combiners: Combiners<V, C>) {}

  resize(size: number): void {
    const { states } = this;
    if (size === states.length) return;
    this.sizes = grown(this.sizes, size).fill(0, states.length, size);
    this.rates = grown(this.rates, size).fill(0, states.length, size);
    this.waits = grown(this.waits, size).fill(EMPTY, states.length, size);
    while (states.length < size) states.push(undefined as C);
  }

  /** Rows that the input marks as null are passed over. */
  add([input]: readonly Vector[], groups: Int32Array, count: number): void {
    const { states, waits } = this;
    const { create, add } = this.combiners;
    const { values, nulls } = input as ObjectVector;
    for (let i = 0; i < count; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      const group = groups[i];
      const wait = waits[group];
      states[group] = wait === EMPTY ? create(values[i] as V) : add(states[group], values[i] as V);
      if (wait <= 0) this.markDue(group);
      else if (wait < DUE) this.assume(group, this.rates[group], 1);
    }
    this.measureDue();
  }

  merge([saved]: readonly Vector[], groups: Int32Array, count: number): void {
    const { states, waits, sizer } = this;
    const { merge } = this.combiners;
    const { values, nulls } = saved as ObjectVector;
    for (let i = 0; i < count; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      const group = groups[i];
      const later = values[i] as C;
      if (waits[group] > 0 && waits[group] < DUE) this.assume(group, sizer.sizeOf(later), sizer.visits);
      states[group] = waits[group] === EMPTY ? later : merge(states[group], later);
      if (waits[group] <= 0) this.markDue(group);
    }
    this.measureDue();
  }

  save(from: number, to: number): ObjectVector[] {
    return [this.finish(from, to)];
  }

  finish(from: number, to: number): ObjectVector {
    const waits = this.waits.subarray(from, to);
    const nulls = waits.includes(EMPTY) ? Uint8Array.from(waits, (wait) => Number(wait === EMPTY)) : null;
    return objectVector(this.states.slice(from, to), nulls);
  }

  bytes(): number {
    return this.heap + BYTES_PER_STATE * this.states.length;
  }

  clear(): void {
    this.states = [];
    this.heap = 0;
  }

  dispose(): void {
    this.clear();
    for (const array of [this.sizes, this.rates, this.waits]) discard(array);
  }

  private markDue(group: number): void {
    this.waits[group] = this.waits[group] === EMPTY ? DUE_FIRST : DUE;
    this.due.push(group);
  }

  /** Once for the whole batch, since the budget is looked at only after it. */
  private measureDue(): void {
    for (let group = this.due.pop(); group !== undefined; group = this.due.pop()) this.measure(group);
  }

  private measure(group: number): void {
    const size = this.sizer.sizeOf(this.states[group]);
    const growth = size - this.sizes[group];
    const wait = Math.floor(this.sizer.visits * UPDATES_PER_VISIT);
    // What the assumed rate missed since the last measurement corrects it. A state's first size is not growth.
    if (this.waits[group] !== DUE_FIRST) this.rates[group] = Math.max(0, this.rates[group] + growth / (wait + 1));
    this.heap += growth;
    this.sizes[group] = size;
    this.waits[group] = wait;
  }

  private assume(group: number, growth: number, updates: number): void {
    this.heap += growth;
    this.sizes[group] += growth;
    this.waits[group] = Math.max(0, this.waits[group] - updates);
  }
}
