import assert from 'node:assert/strict';
import t from 'tap';
import { collectList } from '#src/aggregates/collect.js';
import { aggregateColumns } from '#src/operators/columns/aggregate.js';
import { joinColumns } from '#src/operators/columns/join.js';
import { shuffle } from '#src/runtime/plan.js';
import { RowEncoder } from '#src/shuffle/codecs/row-encoder.js';
import { hashKeys } from '#src/shuffle/hash.js';
import { INT, STRING } from '#src/types/data-type.js';
import { MODES, rowsPlan, runPlan } from '../support/engine.js';
import { seeded } from '../support/random.js';
import { vectorOf } from '../support/vectors.js';

const KEYS = 512;
const random = seeded(3);

function hashesOf(keys) {
  const encoded = new RowEncoder('key').encode([vectorOf(keys, STRING)], keys.length);
  return hashKeys(encoded, keys.length, 0, new Int32Array(keys.length));
}

/** The hash mixes in a key's first word, then its second: so for any first word, some second word cancels it. */
function collidingKeys() {
  const times = (word) => BigInt.asUintN(64, word * 0x9e3779b97f4a7c15n);
  const mix = (word) => times(word) ^ (times(word) >> 32n);
  const start = BigInt.asUintN(64, mix(mix(1n)) + times(16n));
  const keys = [];
  for (let n = 0; keys.length < KEYS; n++) {
    // The row format puts 8 plus the length before a text.
    const key = Buffer.from(`\x17${String(n).padEnd(15)}`);
    key.writeBigUInt64LE(times(mix(start ^ key.readBigUInt64LE())), 8);
    if (key.every((byte) => byte < 128)) keys.push(key.toString('latin1', 1));
  }
  return keys;
}

const keys = collidingKeys();
const rows = Array.from({ length: 3000 }, (_, id) => [random.pick(keys), id]);
const byKey = (result) => result.toSorted(([a], [b]) => (a > b) - (a < b));

t.strictSame([new Set(keys).size, new Set(hashesOf(keys)).size], [KEYS, 1], 'hundreds of keys share one hash');

t.test('keys with one hash stay apart when combined', async (t) => {
  const exchange = aggregateColumns({ keys: [STRING], aggregates: [{ aggregator: collectList(INT), inputs: [1] }] });
  const expected = [...new Set(rows.map(([key]) => key))].map((key) => [
    key,
    rows.filter((row) => row[0] === key).map(([, id]) => id),
  ]);
  for (const mode of MODES) {
    const result = await runPlan(
      shuffle([rowsPlan(rows, [STRING, INT])], exchange),
      [STRING, { kind: 'array', element: INT }],
      mode,
    );
    assert.deepEqual(byKey(result.rows), byKey(expected));
    t.equal(result.spills > 0, mode.memory === '64KB');
  }
});

t.test('keys with one hash stay apart when joined', async (t) => {
  const types = [STRING, INT];
  const right = keys.map((key, id) => [key, id]);
  const exchange = joinColumns({
    left: types,
    right: types,
    type: 'inner',
    keys: [{ left: 0, right: 0, nullSafe: false }],
  });
  const expected = rows.map(([key, id]) => [key, id, key, keys.indexOf(key)]);
  for (const mode of MODES) {
    const result = await runPlan(
      shuffle([rowsPlan(rows, types), rowsPlan(right, types)], exchange),
      [...types, ...types],
      mode,
    );
    assert.deepEqual(byKey(result.rows), byKey(expected));
    t.equal(result.spills > 0, mode.memory === '64KB');
  }
});
