// Spark's tutorial jobs, with the answers that Spark gives.
import { countApproxDistinctByKey, Spillway } from 'spillway';
import t from 'tap';
import { dataPath, needsData } from '../../support/data.js';
import { add, append, concat, generate, piped, sorted, TRANSFORMS } from '../../support/operators.js';

const NUMBERS = [1, 2, 3, 4, 5, 6];
const parity = (x) => (x % 2 === 0 ? 'even' : 'odd');
const LISTS = { even: [2, 4, 6], odd: [1, 3, 5] };
const SUMS = { even: 12, odd: 9 };

const SCORES = Object.entries({ Math: [85, 92, 78], Science: [88, 95, 82], English: [90, 87, 91] }).flatMap(
  ([subject, scores]) => scores.map((score, i) => ({ subject, name: ['Alice', 'Bob', 'Charlie'][i], score })),
);
const scoresOf = (rows) => Array.from(rows, ({ score }) => score);
const meanOf = (rows) => scoresOf(rows).reduce(add) / rows.size;

for (const memory of ['256MB', '64KB']) {
  const sw = new Spillway({ memory });

  t.test(`pairs at ${memory}`, async (t) => {
    const numbers = sw.parallelize(NUMBERS, 2);
    const kv = numbers.keyBy(parity);
    for (const [input, name, args, expected] of [
      [numbers, 'groupBy', [parity], LISTS],
      [kv, 'groupByKey', [], LISTS],
      [kv, 'reduceByKey', [add], SUMS],
      [kv, 'foldByKey', [0, add], SUMS],
      [kv, 'aggregateByKey', [[], append, concat], LISTS],
      [kv, 'combineByKey', [(x) => [x], append, concat], LISTS],
    ]) {
      t.strictSame(Object.fromEntries(await input[name](...args).collect()), expected, name);
      t.strictSame(Object.fromEntries(await piped(input, TRANSFORMS[name](...args, { memory }))), expected, name);
    }
    const letters = sw.parallelize(['b', 'a', 'c']).map((x) => [x, 1]);
    t.equal(JSON.stringify(await letters.sortByKey().collect()), '[["a",1],["b",1],["c",1]]');
  });

  t.test(`distinct counts at ${memory}`, async (t) => {
    const thousands = sw
      .parallelize(
        generate(10_000, (i) => i + 1),
        100,
      )
      .map((x) => x % 1000);
    const abc = sw.parallelize(['A', 'B', 'C']).cartesian(thousands);
    const each = (count) => ({ A: count, B: count, C: count });
    t.strictSame(Object.fromEntries(await abc.distinct().countByKey()), each(1000));
    t.strictSame(Object.fromEntries(await abc.countApproxDistinctByKey(4, 0).collect()), each(1213));
    t.strictSame(Object.fromEntries(await piped(abc.toStream(), countApproxDistinctByKey(4, 0))), each(1213));
    t.equal(await thousands.countApproxDistinct(4, 0), 1213);
    t.equal(await thousands.countApproxDistinct(0.01), 1000);
  });

  t.test(`mapGroups at ${memory}`, async (t) => {
    const subjects = sw.parallelize(SCORES, 2).groupByKey((row) => row.subject);
    async function each(fn) {
      const {
        Math: math,
        Science,
        English,
      } = Object.fromEntries(await subjects.mapGroups((key, rows) => [key, fn(rows)]).collect());
      return [math, Science, English];
    }
    const best = (rows) => [...rows].reduce((a, b) => (b.score > a.score ? b : a));
    const bands = (rows) =>
      [0, 1, 2, 3].map(
        (band) => scoresOf(rows).filter((score) => Math.min(3, 9 - Math.floor(score / 10)) === band).length,
      );
    function deviation(rows) {
      const mean = meanOf(rows);
      return Math.sqrt(scoresOf(rows).reduce((sum, score) => sum + (score - mean) ** 2, 0) / rows.size);
    }
    t.strictSame(await each(meanOf), [85, 265 / 3, 268 / 3]);
    t.strictSame(await each((rows) => `${best(rows).name} ${best(rows).score}`), ['Bob 92', 'Bob 95', 'Charlie 91']);
    t.strictSame(await each((rows) => bands(rows).join()), ['1,1,1,0', '1,2,0,0', '2,1,0,0']);
    const prepended = (rows) => Array.from(rows, ({ name }) => name).reduce((names, name) => `${name}, ${names}`);
    t.strictSame(await each(prepended), Array(3).fill('Charlie, Bob, Alice'));
    t.strictSame(await each(deviation), [5.715476066494082, 5.312459150169742, 1.699673171197595]);
    const summaries = await each((rows) => new Map([['median', scoresOf(rows).sort()[1]]]));
    t.strictSame(
      summaries.map((summary) => summary.get('median')),
      [85, 88, 90],
    );
    t.strictSame(sorted(await subjects.count().collect()).join(' '), 'English,3 Math,3 Science,3');
    t.strictSame(sorted(await subjects.keys().collect()), ['English', 'Math', 'Science']);
    const totals = subjects.mapValues(({ score }) => score).reduceGroups(add);
    t.strictSame(Object.fromEntries(await totals.collect()), { Math: 255, Science: 265, English: 268 });
    t.equal(await subjects.flatMapGroups((_, rows) => rows).count(), 9);
  });
}

t.test('KDD Cup 1999', needsData, async (t) => {
  const rows = new Spillway().textFile(dataPath('kdd99', 'kddcup.data_10_percent.gz')).map((line) => line.split(','));
  const durations = rows.map((row) => [row[41], Number(row[0])]).cache();
  const normal = durations.filter(([label]) => label === 'normal.').values();
  t.equal(await normal.reduce(add), 21075991);
  t.equal((await normal.reduce(add)) / (await normal.count()), 216.65732231336992);
  const [sum, count] = await normal.aggregate(
    [0, 0],
    ([total, n], duration) => [total + duration, n + 1],
    (a, b) => [a[0] + b[0], a[1] + b[1]],
  );
  t.equal(sum / count, 216.65732231336992);
  const totals = await durations.reduceByKey(add).collectAsMap();
  t.strictSame([totals.size, totals.get('portsweep.')], [23, 1991911]);
  const [[label, row]] = await rows.keyBy((fields) => fields[41]).take(1);
  t.strictSame([label, row.length], ['normal.', 42]);
  const counts = await durations.countByKey();
  t.strictSame([counts.get('smurf.'), counts.get('normal.')], [280790, 97278]);
  durations.unpersist();
});
