import { Batcher } from '../../base/batcher.js';
import { SpillwayError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { type Codec, PairCodec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { type Decode, grouping, type KeyGroup } from '../../shuffle/group/grouping.js';
import { assertFunction, invalid, isPromise, iterable } from '../arguments.js';
import { flattened } from '../records/flat-map.js';
import { keyOfGroup, type Pairs, pairEncoder } from './pair-encoding.js';

/** The values of one key, in input order. It may be iterated any number of times, but only during the call. */
export interface GroupValues<V> extends Iterable<V> {
  readonly size: number;
}

export type GroupFunction<K, V, R> = (key: K, values: GroupValues<V>) => R;

export function mapGroups<K, V, U>(
  fn: GroupFunction<K, V, U | PromiseLike<U>>,
  codec?: Codec<V>,
): Exchange<Pairs<K, V>, U[]> {
  const operator = 'mapGroups';
  assertFunction(fn, operator);
  return grouping({
    encoder: () => pairEncoder(operator, codec),
    async *emit(groups, task) {
      const output = new Batcher<U>();
      for (const [key, view] of views<K, V>(groups, operator, codec)) {
        const result = fn(key, view);
        // What was awaited may be slow, so it is not held back for a batch to fill.
        if (isPromise(result)) output.add((await result) as U);
        else if (!output.add(result as U)) continue;
        yield output.take();
        await yieldToEventLoop(task);
      }
      if (!output.isEmpty) yield output.take();
    },
  });
}

/** The call lasts until its result has been read to the end, so a generator may stream from the view. */
export function flatMapGroups<K, V, U>(
  fn: GroupFunction<K, V, Iterable<U>>,
  codec?: Codec<V>,
): Exchange<Pairs<K, V>, U[]> {
  const operator = 'flatMapGroups';
  assertFunction(fn, operator);
  const expand = ([key, view]: [K, GroupValues<V>]): Iterable<U> => iterable(fn(key, view), operator);
  return grouping({
    encoder: () => pairEncoder(operator, codec),
    emit: (groups, task) => flattened(views<K, V>(groups, operator, codec), expand, new Batcher(), task),
  });
}

/** Each view expires when the next is asked for. */
function* views<K, V>(
  groups: Iterable<KeyGroup>,
  operator: string,
  codec?: Codec<V>,
): Generator<[K, GroupView<V>], void> {
  const pairs = new PairCodec<K, V>(operator, codec);
  for (const group of groups) {
    const view = new GroupView(group, pairs.decodeValue, operator);
    try {
      yield [keyOfGroup(pairs, group), view];
    } finally {
      view.expire();
    }
  }
}

class GroupView<V> implements GroupValues<V> {
  #group: KeyGroup | undefined;
  #size: number | undefined;
  readonly #decode: Decode<V>;
  readonly #operator: string;

  constructor(group: KeyGroup, decode: Decode<V>, operator: string) {
    this.#group = group;
    this.#decode = decode;
    this.#operator = operator;
  }

  get size(): number {
    this.#size ??= this.#live().measure(0).count;
    return this.#size;
  }

  /** Were it undefined, `sum / values.length` would quietly be NaN. */
  get length(): never {
    throw invalid(this.#operator, 'the values of a group are a view, not an array; use values.size, or [...values]');
  }

  [Symbol.iterator](): IterableIterator<V> {
    const values = this.#live().values(0, this.#decode);
    const iterator: IterableIterator<V> = {
      next: () => this.#live() && values.next(),
      [Symbol.iterator]: () => iterator,
    };
    return iterator;
  }

  /** So that a view that was returned as a result is not written out as `{}`. */
  toJSON(): V[] {
    return [...this];
  }

  expire(): void {
    this.#group = undefined;
  }

  #live(): KeyGroup {
    if (this.#group) return this.#group;
    const problem = 'the values of a group were used after its function had returned';
    throw new SpillwayError('GROUP_EXPIRED', `${this.#operator}: ${problem}; copy what you keep, as in [...values]`);
  }
}
