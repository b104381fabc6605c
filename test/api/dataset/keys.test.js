import assert from 'node:assert/strict';
import { Spillway } from 'spillway';
import t from 'tap';
import { add, append, concat, generate, sorted, watched } from '../../support/operators.js';

const FILLER = 3000;
const isFiller = (key) => typeof key === 'string' && key.startsWith('filler');

/** Runs `job` on the pairs with enough others between them to force a spill, and leaves those out of the result. */
async function spilling(pairs, job) {
  const { stats, options } = watched({ memory: '64KB' });
  const share = Math.ceil(FILLER / pairs.length);
  const padded = pairs.flatMap((pair, i) => [pair, ...generate(share, (j) => [`filler${i}-${j}`, pair[1]])]);
  const results = await job(new Spillway(options).parallelize(padded)).collect();
  assert.ok(stats.spills > 0);
  return results.filter(([key]) => !isFiller(key));
}

const counted = (keys) =>
  spilling(
    keys.map((key) => [key, 1]),
    (pairs) => pairs.reduceByKey(add),
  );

class Money {
  constructor(cents) {
    this.cents = cents;
  }
  plus(other) {
    this.cents += other.cents;
    return this;
  }
}
const MONEY = { encode: (money) => money.cents, decode: (cents) => new Money(cents) };
const sw = new Spillway();

t.test('keys compare by value', async (t) => {
  t.strictSame(
    new Map(await counted([0, -0, Number.NaN, Number.NaN, null])),
    new Map([
      [0, 2],
      [Number.NaN, 2],
      [null, 1],
    ]),
  );
  const distinct = () => [
    ['a,b', 'c'],
    ['a', 'b,c'],
    1,
    '1',
    1n,
    true,
    [1],
    new Date(1),
    Buffer.of(1),
    { a: 1 },
    undefined,
    '__proto__',
  ];
  const counts = await counted([...distinct(), ...distinct()]);
  t.strictSame(
    counts.map(([, count]) => count),
    Array(distinct().length).fill(2),
  );
  t.strictSame(
    await sw
      .parallelize([
        [{ a: 1, b: 2 }, 'x'],
        [{ a: 1 }, 'y'],
      ])
      .lookup({ b: 2, a: 1 }),
    ['x'],
  );
});

t.test('a key comes back as it was first written', async (t) => {
  const pairs = [
    [{ b: 1, a: 2 }, 1],
    [{ a: 2, b: 1 }, 1],
  ];
  const jobs = {
    reduceByKey: (input) => input.reduceByKey(add),
    groupByKey: (input) => input.groupByKey(),
    mapGroups: (input) => input.mapGroups((key, values) => [key, values.size]),
    cogroup: (input) => input.cogroup([pairs[1]]),
    distinct: (input) => input.distinct(),
  };
  for (const [name, job] of Object.entries(jobs)) {
    t.strictSame(
      (await spilling(pairs, job)).map(([key]) => JSON.stringify(key)),
      ['{"b":1,"a":2}'],
      name,
    );
  }
});

t.test('what is spilled comes back the same', async () => {
  const values = [
    new Map([[1, new Set(['a'])]]),
    new Date(5),
    2n ** 70n,
    Float32Array.of(1.5),
    Number.NaN,
    -0,
    undefined,
    null,
  ];
  const pairs = values.map((value) => ['k', value]);
  assert.deepEqual(await spilling(pairs, (input) => input.groupByKey()), [['k', values]]);
  assert.deepEqual(await spilling(pairs, (input) => input.aggregateByKey([], append, concat)), [['k', values]]);
  assert.deepEqual(await spilling(pairs, (input) => input.sortByKey()), pairs);
  const lasts = values.map((value, i) => [i, value]);
  const kept = await spilling([...lasts, ...lasts], (input) => input.reduceByKey((_, later) => later));
  assert.deepEqual(
    kept.sort(([a], [b]) => a - b),
    lasts,
  );
});

t.test('a zero value is copied for each use', async (t) => {
  const pairs = sw.parallelize([
    ['a', 1],
    ['b', 2],
    ['a', 3],
  ]);
  const zero = [];
  t.strictSame(sorted(await pairs.aggregateByKey(zero, append, concat).collect()), [
    ['a', [1, 3]],
    ['b', [2]],
  ]);
  t.strictSame(await pairs.values().aggregate(zero, append, concat), [1, 2, 3]);
  t.strictSame(zero, []);

  const nested = () => ({ lists: [[]], seen: new Set(), tally: new Map([['all', []]]) });
  const given = nested();
  function note(state, value) {
    for (const list of [state.lists[0], state.tally.get('all')]) list.push(value);
    state.seen.add(value);
    return state;
  }
  const states = await pairs.aggregateByKey(given, note, (a) => a).collectAsMap();
  t.strictSame(states.get('b'), { lists: [[2]], seen: new Set([2]), tally: new Map([['all', [2]]]) });
  t.strictSame(given, nested());
});

t.test('pair joins match null keys', async (t) => {
  const joined = sw
    .parallelize([
      [null, 'a'],
      [1, 'b'],
    ])
    .join([
      [null, 'x'],
      [1, 'y'],
    ]);
  t.strictSame(sorted(await joined.collect()), [
    [1, ['b', 'y']],
    [null, ['a', 'x']],
  ]);
});

t.test('a class instance takes a codec', async () => {
  const pairs = [
    ['k', new Money(1)],
    ['k', new Money(2)],
  ];
  const codec = { codec: MONEY };
  const plus = (a, b) => a.plus(b);
  assert.deepEqual(await spilling(pairs, (input) => input.foldByKey(new Money(0), plus, codec)), [['k', new Money(3)]]);
  assert.deepEqual(await spilling(pairs, (input) => input.groupByKey(codec)), [['k', [new Money(1), new Money(2)]]]);
  assert.deepEqual(await spilling(pairs, (input) => input.sortByKey(codec)), pairs);
  const running = await spilling(pairs, (input) => input.scanByKey(new Money(0), plus, codec));
  assert.deepEqual(running, [
    ['k', new Money(1)],
    ['k', new Money(3)],
  ]);

  const input = sw.parallelize(pairs.slice(0, 1));
  assert.deepEqual(await input.join(input, codec).values().collect(), [[new Money(1), new Money(1)]]);
  assert.deepEqual(
    await input
      .join([['k', 'x']], { codec: [MONEY] })
      .values()
      .collect(),
    [[new Money(1), 'x']],
  );
  assert.deepEqual(await input.values().union(input.values()).distinct(codec).collect(), [new Money(1)]);
  assert.deepEqual(await input.values().cache(codec).collect(), [new Money(1)]);

  const refusal = { code: 'NEEDS_CODEC', message: /instance of Money/ };
  await assert.rejects(input.groupByKey().collect(), refusal);
  await assert.rejects(
    spilling(pairs, (input) => input.reduceByKey((a) => a)),
    refusal,
  );
  assert.throws(() => input.foldByKey(new Money(0), plus), refusal);
});

t.test('a merge that changes its first argument leaves the input as it was', async (t) => {
  for (const make of [() => [1], () => ({ 0: 1 }), () => ({ 0: 1, nested: [] })]) {
    const one = make();
    const merge = (a, b) => Object.assign(a, { 0: a[0] + b[0] });
    const pairs = sw.parallelize(['a', 'a', 'b', 'a']).map((key) => [key, one]);
    const counts = await pairs
      .reduceByKey(merge)
      .mapValues((state) => state[0])
      .collect();
    t.strictSame([sorted(counts).join(' '), (await pairs.values().reduce(merge))[0], one], ['a,3 b,1', 4, make()]);
  }
});
