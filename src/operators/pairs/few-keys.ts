import { atLeast } from '../../base/scratch.js';
import { isObject, isPair } from '../arguments.js';

/** With fewer rows than this for each key, looking keys up costs more than encoding them all. */
const MIN_ROWS_PER_KEY = 4;
/** Batches that go untried after one with too many keys. */
const PAUSE = 64;

/** Finds the distinct keys of a batch of pairs, so that each is encoded and looked up once. */
export class FewKeys<K> {
  /** By row, the position of its key among those that `find` gave. */
  private positions: Int32Array = new Int32Array(0);
  private paused = 0;

  /** In order of first appearance; or nothing, unless they are few and all primitive, which a Map compares as we do. */
  find(pairs: readonly Readonly<[K, unknown]>[]): K[] | undefined {
    if (this.paused-- > 0) return undefined;
    this.paused = PAUSE;
    this.positions = atLeast(this.positions, pairs.length);
    const { positions } = this;
    const found = new Map<K, number>();
    for (let row = 0; row < pairs.length; row++) {
      const pair = pairs[row];
      if (!isPair(pair)) return undefined;
      let position = found.get(pair[0]);
      if (position === undefined) {
        position = found.size;
        if (isObject(pair[0]) || position * MIN_ROWS_PER_KEY > pairs.length) return undefined;
        found.set(pair[0], position);
      }
      positions[row] = position;
    }
    this.paused = 0;
    return [...found.keys()];
  }

  /** From the groups of the keys that were found last, those of their `count` rows. */
  groupsOfRows(groups: Int32Array, count: number): Int32Array {
    const { positions } = this;
    for (let row = 0; row < count; row++) positions[row] = groups[positions[row]];
    return positions;
  }
}
