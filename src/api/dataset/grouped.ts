import type { JobOptions } from '../../execution/settings.js';
import { combineByKey, reducing } from '../../operators/pairs/combine-by-key.js';
import type { GroupFunction } from '../../operators/pairs/map-groups.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import type { Dataset } from './dataset.js';
import type { Tupled } from './lineage.js';
import { shuffleOptions } from './options.js';
import type { Keyed, Rest } from './pairs.js';

/** Records grouped by a key, as `dataset.groupByKey(keyOf)` gives them. */
export class KeyValueGroupedDataset<K, V> {
  readonly #pairs: Keyed<K, V>;

  /** @internal */
  constructor(pairs: Keyed<K, V>) {
    this.#pairs = pairs;
  }

  /** One record for each key. The values are a view, on disk when large, that is valid during the call. */
  mapGroups<U>(fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>, ...rest: Rest<V>): Dataset<U> {
    return this.#pairs.mapGroups<K, V, U>(fn, ...rest);
  }

  flatMapGroups<U>(fn: GroupFunction<K, V, Iterable<Tupled<U>>>, ...rest: Rest<V>): Dataset<U> {
    return this.#pairs.flatMapGroups<K, V, U>(fn, ...rest);
  }

  reduceGroups(fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    const options = shuffleOptions('reduceGroups', rest);
    return this.#pairs.shuffled(
      combineByKey('reduceGroups', reducing('reduceGroups', fn, options.codec), options.codec),
      options,
    );
  }

  mapValues<U>(fn: (value: V) => Tupled<U>): KeyValueGroupedDataset<K, U> {
    return new KeyValueGroupedDataset<K, U>(this.#pairs.mapValues<K, V, U>(fn));
  }

  count(options?: JobOptions): Dataset<Pair<K, number>> {
    return this.#pairs.keyCounts(options);
  }

  /** Each key once. */
  keys(): Dataset<K> {
    return this.count().keys();
  }
}
