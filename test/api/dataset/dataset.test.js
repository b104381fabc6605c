import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Spillway } from 'spillway';
import t from 'tap';
import { scratchDir } from '../../support/data.js';
import { add, generate, sorted } from '../../support/operators.js';

const sw = new Spillway();
const upTo = (count, slices) => sw.parallelize(generate(count), slices);
const layout = async (dataset) => (await dataset.glom().collect()).join(' ');

t.test('actions', async (t) => {
  const words = sw.parallelize(['pear', 'fig', 'apple', 'fig', 'melon'], 3);
  const length = (word) => word.length;
  t.strictSame([await words.count(), await words.first(), await words.isEmpty()], [5, 'pear', false]);
  t.strictSame([await words.take(0), await words.take(2)], [[], ['pear', 'fig']]);
  t.strictSame([await words.min(), await words.max(), await words.max(length)], ['apple', 'pear', 'apple']);
  t.strictSame(
    [await words.top(2), await words.takeOrdered(3, length)],
    [
      ['pear', 'melon'],
      ['fig', 'fig', 'pear'],
    ],
  );
  t.strictSame(await words.top(0), []);
  t.equal(await words.fold('>', add), '>pearfigapplefigmelon');
  t.equal((await words.countByValue()).get('fig'), 2);
  t.strictSame(
    await words.keyBy(length).collectAsMap(),
    new Map([
      [4, 'pear'],
      [3, 'fig'],
      [5, 'melon'],
    ]),
  );
  t.strictSame(await words.keyBy(length).lookup(5), ['apple', 'melon']);
  const seen = [];
  await words.forEach(async (word) => {
    await new Promise(setImmediate);
    seen.push(word);
  });
  t.strictSame(seen, await words.collect());
});

t.test('statistics', async (t) => {
  const stats = await sw.parallelize([1e9 + 1, 1e9 + 2, 1e9 + 3]).stats();
  t.has(stats, { count: 3, mean: 1e9 + 2, min: 1e9 + 1, max: 1e9 + 3, sampleVariance: 1, variance: 2 / 3 });
  t.equal(await sw.parallelize([1e100, 1, -1e100]).sum(), 1);
  t.equal(await sw.parallelize([Infinity, 1]).sum(), Infinity);
  t.strictSame([await upTo(0).sum(), await upTo(0).mean(), await upTo(0).countApproxDistinct()], [0, Number.NaN, 0]);
});

t.test('partitions', async (t) => {
  t.equal(await layout(upTo(7, 3)), '0,1 2,3 4,5,6');
  t.equal(await layout(upTo(8, 4).coalesce(2)), '0,1,2,3 4,5,6,7');
  t.equal(await layout(upTo(5, 2).repartition(3)), '0,3 1,4 2');
  t.equal(await layout(upTo(2, 2).union(upTo(2), [9]).cache()), '0 1 0,1 9');
  const pairs = upTo(100, 4).keyBy((x) => x % 10);
  const counts = [pairs, pairs.reduceByKey(add, 5), pairs.join(pairs, 3), pairs.partitionBy(7), pairs.coalesce(9)];
  t.strictSame(await Promise.all(counts.map((dataset) => dataset.getNumPartitions())), [4, 5, 3, 7, 4]);
  t.strictSame(sorted(await pairs.reduceByKey(add, 5).collect()), sorted(await pairs.reduceByKey(add).collect()));
  const homes = pairs.partitionBy(7).mapPartitionsWithIndex(async function* (index, records) {
    for await (const [key] of records) yield [key, index];
  });
  t.equal(await homes.distinct().count(), 10, 'each key is in one partition');
});

t.test('a sample depends on its seed alone', async (t) => {
  for (const [replace, fraction] of [
    [false, 0.1],
    [true, 2.5],
  ]) {
    const picked = await upTo(5000).sample(replace, fraction, 42).collect();
    t.equal(`${await upTo(5000, 13).sample(replace, fraction, 42).collect()}`, `${picked}`);
    t.not(`${await upTo(5000).sample(replace, fraction, 43).collect()}`, `${picked}`);
    t.ok(Math.abs(picked.length - 5000 * fraction) < 4 * Math.sqrt(5000 * fraction));
  }
});

t.test('sort order', async (t) => {
  const rows = sw.parallelize([
    ['b', 1],
    ['a', 2],
    ['b', 3],
    ['a', 4],
  ]);
  t.equal((await rows.sortByKey().collect()).join(' '), 'a,2 a,4 b,1 b,3');
  t.equal((await rows.sortByKey({ ascending: false }).collect()).join(' '), 'b,1 b,3 a,2 a,4');
  t.equal((await rows.sortBy(([key, value]) => [key, -value], true, 2).collect()).join(' '), 'a,4 a,2 b,3 b,1');
});

t.test('cogroup takes several sides', async (t) => {
  const grouped = sw.parallelize([['k', 1]]).cogroup([['k', 2]], [['j', 3]]);
  t.strictSame(sorted(await grouped.collect()), [
    ['j', [[], [], [3]]],
    ['k', [[1], [2], []]],
  ]);
});

t.test('mapAsync', async (t) => {
  let running = 0;
  let most = 0;
  async function slowerFirst(x) {
    most = Math.max(most, ++running);
    for (let turn = 0; turn < 20 - x; turn++) await new Promise(setImmediate);
    running -= 1;
    return x;
  }
  const inOrder = await upTo(20).collect();
  t.strictSame(await upTo(20).mapAsync(slowerFirst, { concurrency: 3 }).collect(), inOrder);
  t.equal(most, 3);
  t.strictSame(
    await upTo(20).mapAsync(slowerFirst, { concurrency: 20, ordered: false }).collect(),
    inOrder.toReversed(),
  );

  let cancelled = 0;
  const hanging = (x, { signal }) =>
    x === 0 ? x : new Promise(() => signal.addEventListener('abort', () => cancelled++));
  t.strictSame([await upTo(3).mapAsync(hanging).first(), cancelled], [0, 2]);
});

t.test('an async mapGroups keeps its view until it has finished', async (t) => {
  const sums = upTo(6)
    .groupByKey((x) => x % 2)
    .mapGroups(async (_, values) => {
      await new Promise(setImmediate);
      return [...values].reduce(add);
    });
  t.strictSame(sorted(await sums.collect()), [6, 9]);
});

t.test('files', async (t) => {
  const folder = scratchDir(t);
  const path = (name) => join(folder, name);
  const rows = sw.parallelize(
    [
      { k: 'a,b', v: 1 },
      { k: 'c', v: null },
    ],
    2,
  );
  await rows.saveAsCsv(path('rows.csv'));
  await rows.saveAsJsonl(path('rows.jsonl.gz'));
  await upTo(1000).saveAsTextFile(path('numbers.txt'));
  t.equal(readFileSync(path('rows.csv'), 'utf8'), 'k,v\n"a,b",1\nc,\n');
  t.equal(`${gunzipSync(readFileSync(path('rows.jsonl.gz')))}`, '{"k":"a,b","v":1}\n{"k":"c","v":null}\n');
  t.strictSame(await sw.csvFile(path('rows.csv')).first(), { k: 'a,b', v: '1' });
  const lines = sw.textFile(path('numbers.txt'), 4);
  t.strictSame([await lines.getNumPartitions(), await lines.map(Number).sum()], [4, 499_500]);

  writeFileSync(path('kept.csv'), 'earlier');
  const failing = upTo(5000).map((x) => (x < 4000 ? x : JSON.parse('{')));
  await t.rejects(failing.saveAsCsv(path('kept.csv')), SyntaxError);
  t.strictSame([readFileSync(path('kept.csv'), 'utf8'), readdirSync(folder).length], ['earlier', 4]);
});

t.test('a synchronous function gets a whole partition, from disk if need be', async (t) => {
  const numbers = Array.from({ length: 40_000 }, (_, i) => i);
  for (const memory of ['256MB', '64KB']) {
    let spills;
    const halves = new Spillway({ memory, onProgress: (progress) => (spills = progress.spills) }).parallelize(
      numbers,
      2,
    );
    t.strictSame(await halves.mapPartitionsWithIndex((index, records) => [[index, [...records].length]]).collect(), [
      [0, 20_000],
      [1, 20_000],
    ]);
    const copied = halves.mapPartitions(function* (records) {
      yield* records;
    });
    t.equal((await copied.collect()).join(), numbers.join());
    t.equal(spills > 0, memory === '64KB');
  }
});
