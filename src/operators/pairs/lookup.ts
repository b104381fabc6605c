import { compareBytes } from '../../base/slices.js';
import type { Operator } from '../../execution/task.js';
import { ValueEncoder } from '../../shuffle/codecs/value-encoder.js';
import { eachRecord } from '../records/map.js';
import type { Pairs } from './pair-encoding.js';
import { assertPair } from './pair-fold.js';

/** The values of the pairs whose key equals `key`, as the shuffle compares keys. */
export function lookup<K, V>(key: K): Operator<Pairs<K, V>, V[]> {
  const keys = new ValueEncoder('key', 'lookup');
  keys.write(key);
  const end = keys.length;
  return eachRecord((pair, output) => {
    assertPair(pair, 'lookup');
    keys.length = end;
    keys.write(pair[0]);
    return compareBytes(keys.view, 0, end, keys.view, end, keys.length) === 0 && output.add(pair[1], 0);
  });
}
