// Random values through the codecs, and damaged bytes through their decoders.
import assert from 'node:assert/strict';
import { HyperLogLog } from '#src/aggregates/hyperloglog.js';
import { SpillwayError } from '#src/base/errors.js';
import { OrderEncoder } from '#src/shuffle/codecs/order-encoder.js';
import { RowDecoder } from '#src/shuffle/codecs/row-decoder.js';
import { RowEncoder } from '#src/shuffle/codecs/row-encoder.js';
import { decodeValue } from '#src/shuffle/codecs/value-decoder.js';
import { ValueEncoder } from '#src/shuffle/codecs/value-encoder.js';
import { DOUBLE, LONG, STRING } from '#src/types/data-type.js';
import { seeded } from '../support/random.js';
import { valueAt, vectorOf } from '../support/vectors.js';

const NUMBERS = [
  0,
  -0,
  1,
  -1,
  127,
  128,
  247,
  248,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 53,
  0.1,
  5e-324,
  Infinity,
  -Infinity,
];
const PIECES = [
  '',
  'a',
  ',',
  '1',
  '\0',
  '\x7f',
  '\xfd',
  '\xfe',
  'é',
  '😀',
  '\uffff',
  '__proto__',
  'x'.repeat(62),
  'y'.repeat(246),
];
const LONE_SURROGATES = ['\ud83d', '\ude00'];

const number = (random) => (random() < 0.6 ? random.pick(NUMBERS) : (random() - 0.5) * 10 ** random.int(20));
const bigint = (random) =>
  BigInt(random.int(5) - 2) * 2n ** BigInt(random.pick([0, 53, 61, 80, 1100])) + BigInt(random.int(600) - 300);
const text = (random, pieces = [...PIECES, ...LONE_SURROGATES]) => several(random, () => random.pick(pieces)).join('');
const several = (random, make) => Array.from({ length: random.int(4) }, make);

function anyValue(random, asKey, depth = 0) {
  const child = () => anyValue(random, asKey, depth + 1);
  const makers = [
    () => number(random),
    () => text(random),
    () => bigint(random),
    () => random.pick([null, undefined, true, false, Number.NaN]),
    () => new Date(random.int(3) * 1e12),
    () => Buffer.from(several(random, () => random.int(3))),
    () => random.pick([Float64Array, Int16Array]).from(several(random, () => random.int(3))),
    () => several(random, child),
    () => Object.fromEntries(several(random, () => [text(random), child()])),
    () => new Map(several(random, () => [child(), child()])),
    () => new Set(several(random, child)),
  ];
  return makers[random.int(depth > 2 ? 7 : asKey ? 9 : 11)]();
}

/** The same key, spelled with one zero. */
function normalized(value) {
  if (Array.isArray(value)) return value.map(normalized);
  if (value && Object.getPrototypeOf(value) === Object.prototype) {
    return Object.fromEntries(
      Object.entries(value)
        .reverse()
        .map(([name, item]) => [name, normalized(item)]),
    );
  }
  return value === 0 ? 0 : value;
}

const encoders = { value: new ValueEncoder('value', 'fuzz'), key: new ValueEncoder('key', 'fuzz') };
const order = new OrderEncoder('fuzz');
const rowEncoder = new RowEncoder('payload');
const rowDecoder = new RowDecoder(['number', 'text', 'number']);

function encode(mode, value) {
  const { bytes, ends } = encoders[mode].each(1, () => encoders[mode].write(value));
  return Buffer.from(bytes.subarray(0, ends[0]));
}

const decode = (bytes) => decodeValue(bytes, 0, bytes.length);

function survivesDamage(random, bytes, read) {
  for (let hits = 1 + random.int(3); hits > 0; hits--)
    bytes[random.int(bytes.length)] = random.int(random.pick([20, 256]));
  try {
    read(random() < 0.3 ? bytes.subarray(0, random.int(bytes.length)) : bytes);
  } catch (error) {
    if (!(error instanceof SpillwayError)) throw error;
  }
}

const CHECKS = [
  function valuesComeBack(random) {
    const value = anyValue(random, false);
    assert.deepEqual(decode(encode('value', value)), value);
    survivesDamage(random, encode('value', value), decode);
  },
  // What can be decoded is injective.
  function keysAreCanonicalAndInjective(random) {
    const key = anyValue(random, true);
    assert.deepEqual(encode('key', key), encode('key', normalized(key)));
    assert.deepEqual(decode(encode('key', key)), normalized(key));
  },
  function bytesOrderAsValuesDo(random) {
    const make = random() < 0.5 ? text : () => random.pick([number, bigint])(random);
    const [a, b] = [0, 1].map(() => several(random, () => make(random)));
    const differs = a.findIndex((item, i) => item < b[i] || item > b[i]);
    const expected = differs >= 0 ? (a[differs] < b[differs] ? -1 : 1) : Math.sign(a.length - b.length);
    assert.equal(Math.sign(order.compare(a, b)), expected);
  },
  function rowsComeBack(random) {
    const long = () => BigInt.asIntN(64, bigint(random));
    const columns = [() => number(random), () => text(random, PIECES), long].map((make) =>
      [0, 1, 2].map(() => (random() < 0.2 ? null : make())),
    );
    const types = [DOUBLE, STRING, LONG];
    const decoded = rowDecoder.decode(
      rowEncoder.encode(
        columns.map((values, j) => vectorOf(values, types[j])),
        3,
      ),
      3,
    );
    const actual = decoded.map((vector, j) => [0, 1, 2].map((row) => valueAt(vector, types[j], row)));
    assert.deepEqual([actual[0], actual[1], actual[2].map(String)], [columns[0], columns[1], columns[2].map(String)]);
  },
  function sketchesComeBack(random) {
    const sketch = new HyperLogLog(4 + random.int(4), random.pick([0, 10, 25, 32]));
    for (let count = random.int(30); count > 0; count--) sketch.add(random.int(1000));
    assert.deepEqual(HyperLogLog.deserialize(sketch.serialize()), sketch);
    survivesDamage(random, sketch.serialize(), (bytes) => HyperLogLog.deserialize(bytes).estimate());
  },
];

export async function fuzz(seed, runs) {
  const random = seeded(seed);
  for (let run = 0; run < runs; run++) CHECKS[run % CHECKS.length](random);
}
