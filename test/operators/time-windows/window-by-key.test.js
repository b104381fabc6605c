import assert from 'node:assert/strict';
import { once } from 'node:events';
import fc from 'fast-check';
import { Spillway, scanByKey, windowByKey } from 'spillway';
import t from 'tap';
import { add, append, concat, generate, piped, sorted, watched } from '../../support/operators.js';
import { seeded } from '../../support/random.js';
import { openFiles } from '../../support/resources.js';

const LISTING = { zero: [], seqOp: append, combOp: concat };
const time = (value) => value;
const windowsOf = (times, options) =>
  piped(
    times.map((value) => ['k', value]),
    windowByKey(LISTING, { time, ...options }),
  );
const spans = (windows) => windows.map(({ start, end, value }) => `${start}..${end}: ${value}`);

function model(pairs, { size, slide, late }) {
  const results = new Map();
  const missed = [];
  let watermark = -Infinity;
  for (const [key, at] of pairs) {
    let isLate = false;
    for (let start = Math.floor(at / slide) * slide + 0; start + size > at; start -= slide) {
      const id = `${start} ${key}`;
      if (start + size <= watermark) isLate = true;
      else if (results.has(id)) results.get(id).value.push(at);
      else results.set(id, { start, end: start + size, key, value: [at] });
    }
    if (isLate) missed.push([key, at]);
    watermark = Math.max(watermark, at - late);
  }
  return { windows: [...results.values()], missed };
}

t.test('windows equal a model, at any budget and chunk size', async (t) => {
  let spilled = 0;
  const setting = fc.record({
    seed: fc.nat(),
    slide: fc.constantFrom(7, 100, 900),
    overlap: fc.constantFrom(1, 1, 2.5),
    late: fc.constantFrom(0, 30, 700, Infinity),
    keys: fc.constantFrom(3, 2000),
    slices: fc.integer({ min: 1, max: 60 }),
    memory: fc.constantFrom('64KB', '64KB', '256MB'),
  });
  const property = fc.asyncProperty(setting, async ({ seed, slide, overlap, late, keys, slices, memory }) => {
    const random = seeded(seed);
    const pairs = [...generate(1500, (i) => [random.int(keys), i - 300 - random.int(random() < 0.1 ? 1000 : 20)])];
    const shape = { size: Math.floor(slide * overlap), slide, late };
    const { stats, options } = watched({ memory });
    const missed = [];
    const before = openFiles();
    const input = new Spillway(options).parallelize(pairs, slices);
    const windows = [];
    await input.windowByKey(LISTING, { ...shape, time, onLate: (pair) => missed.push(pair) }).forEach((window) => {
      if (windows.push(window) % 100 === 0) assert.ok(openFiles() <= before + 5);
    });
    const expected = model(pairs, shape);
    assert.deepEqual([sorted(windows), missed], [sorted(expected.windows), expected.missed]);
    assert.equal(stats.lateRows, missed.length);
    assert.ok(windows.every(({ start }, i) => i === 0 || start >= windows[i - 1].start));
    spilled += Math.sign(stats.spills);
  });
  await fc.assert(property, { seed: 1, numRuns: 8 * Number(process.env.PROPERTY_RUNS ?? 3), endOnFailure: true });
  t.ok(spilled >= 5);
});

t.test('a window comes out when the watermark reaches its end', async (t) => {
  const windows = windowByKey(add, { size: '1s', late: '500ms', time });
  for (const at of [100, 1499, 900, 1500]) windows.write(['k', at]);
  t.strictSame(await once(windows, 'data'), [{ start: 0, end: 1000, key: 'k', value: 1000 }]);
  windows.destroy();
});

t.test('by arrival time, a window closes though nothing more comes', async (t) => {
  const windows = windowByKey(add, { size: 20 });
  const written = Date.now();
  windows.write(['k', 5]);
  const [{ start, end, value }] = await once(windows, 'data');
  t.strictSame([end - start, value, end > written, Date.now() >= end], [20, 5, true, true]);
  await once(windows.destroy(), 'close');
});

t.test('late rows give a warning unless they are routed', async (t) => {
  const warnings = [];
  const windows = await windowsOf([5, 10, 9, 8], { size: 10, onWarning: (message) => warnings.push(message) });
  t.strictSame(spans(windows), ['0..10: 5', '10..20: 10']);
  t.match(warnings, [/late \(--late\)/, /^2 rows/]);
  await t.rejects(windowsOf([10, 9], { size: 10, onLate: async () => JSON.parse('{') }), SyntaxError);
});

t.test('times and durations', async (t) => {
  const times = [new Date('2024-03-01T12:00:59Z'), '2024-03-01 12:01:29'];
  const [{ start, value }] = await windowsOf(times, { size: '1m30s' });
  t.strictSame([start, value], [Date.parse('2024-03-01T12:00:00Z'), times]);
  for (const bad of [null, Number.NaN, 'noon', new Date(Number.NaN), 1e18]) {
    await t.rejects(windowsOf([bad], { size: 10 }), { code: 'BAD_VALUE' });
  }
  for (const bad of [{}, { size: '10' }, { size: '1M' }, { size: 5, slide: 6 }, { size: 5, late: 1 }]) {
    t.throws(() => windowByKey(add, bad), { code: 'INVALID_ARGUMENT' });
  }
});

t.test('overlapping windows do not share a state', async (t) => {
  const merge = (a, b) => Object.assign(a, { n: a.n + b.n });
  const pairs = [5, 6].map((at) => ['k', { at, n: 1 }]);
  const windows = await piped(pairs, windowByKey(merge, { size: 10, slide: 5, time: ({ at }) => at }));
  t.strictSame(
    windows.map(({ value }) => value.n),
    [2, 2],
  );
});

t.test('scanByKey emits each state as it was then', async (t) => {
  const lists = await piped(
    [
      ['a', 1],
      ['b', 2],
      ['a', 3],
    ],
    scanByKey([], append),
  );
  t.strictSame(lists, [
    ['a', [1]],
    ['b', [2]],
    ['a', [1, 3]],
  ]);
});

t.test('scanByKey pages states of any size to disk and back', async (t) => {
  const { stats, options } = watched({ memory: '64KB' });
  const random = seeded(5);
  const pairs = [...generate(4000, () => [random.int(300), 'x'.repeat(random() < 0.01 ? 9000 : random.int(40))])];
  const lengths = new Map();
  const expected = pairs.map(([key, text]) => lengths.set(key, (lengths.get(key) ?? 0) + text.length).get(key));
  const scanned = new Spillway(options).parallelize(pairs).scanByKey('', add);
  assert.deepEqual(await scanned.map(([, text]) => text.length).collect(), expected);
  t.ok(stats.spills > 10);
});
