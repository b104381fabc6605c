// The jobs of Spark's tutorials, and the figures published with the public data.
import { avg, col, count, max, mean } from 'spillway/functions';
import t from 'tap';
import { dataPath, needsData } from '../../support/data.js';
import { printed, rounded, sessions, sortedRows } from '../../support/frames.js';

const SCORES = Object.entries({ Math: [85, 92, 78], Science: [88, 95, 82], English: [90, 87, 91] }).flatMap(
  ([subject, scores]) => ['Alice', 'Bob', 'Charlie'].map((name, i) => [subject, name, scores[i]]),
);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const scoresOf = (rows) => Array.from(rows, (row) => row.score);

for (const [memory, sw] of sessions()) {
  t.test(`GroupedData on the customers at ${memory}`, needsData, async (t) => {
    const df = sw.read.csv(dataPath('customers.csv'));
    const asked = { Age: 'mean', 'Annual Income (k$)': 'max', 'Spending Score (1-100)': 'count' };
    const [female, male] = [38.098214285714285, 39.80681818181818];
    const byMap = df.groupBy('Genre').agg(asked);
    t.strictSame(await byMap.columns(), [
      'Genre',
      'avg(Age)',
      'max(Annual Income (k$))',
      'count(Spending Score (1-100))',
    ]);
    t.strictSame(await sortedRows(byMap), [
      ['Female', female, 126, 112],
      ['Male', male, 137, 88],
    ]);
    const asText = sw.read.csv(dataPath('customers.csv'), { inferSchema: false }).groupBy('Genre').agg(asked);
    t.strictSame(await sortedRows(asText), [
      ['Female', female, '99', 112],
      ['Male', male, '99', 88],
    ]);
    t.strictSame(
      await df
        .groupBy('Genre')
        .agg(mean(df.col('Age')))
        .columns(),
      ['Genre', 'avg(Age)'],
    );

    const grouped = df.select(col('Age').cast('int').alias('age'), 'Genre').groupBy('Genre');
    for (const [frame, name, figures] of [
      [grouped.count(), 'count', [112, 88]],
      [grouped.avg('age'), 'avg(age)', [female, male]],
      [grouped.mean(), 'avg(age)', [female, male]],
      [grouped.max(), 'max(age)', [68, 70]],
      [grouped.min(), 'min(age)', [18, 18]],
      [grouped.sum(), 'sum(age)', [4267, 3503]],
    ]) {
      t.strictSame(await frame.orderBy('Genre').collect(), [
        { Genre: 'Female', [name]: figures[0] },
        { Genre: 'Male', [name]: figures[1] },
      ]);
    }
  });

  t.test(`the weather at New York's airports at ${memory}`, needsData, async (t) => {
    const [weather, airports] = ['weather', 'airports'].map((name) =>
      sw.read.csv(dataPath('nycflights13', `${name}.csv`)),
    );
    const joined = weather.join(airports, col('origin').eq(col('faa')));
    const rows = await sortedRows(joined.groupBy('origin', 'name').agg(avg('temp'), count('temp'), count('*')));
    t.strictSame(rounded(rows[0]), rounded(['EWR', 'Newark Liberty Intl', 55.546552516662835, 8702, 8703]));
    t.strictSame(rounded(rows.slice(1).map((row) => row[2])), rounded([54.47215024121295, 55.76260509993108]));
  });

  t.test(`a grouped map at ${memory}`, async (t) => {
    const df = sw.createDataFrame(
      [
        [1, 10],
        [1, 21],
        [2, 34],
        [2, 56],
        [2, 19],
      ],
      ['id', 'v'],
    );
    const scaled = df.groupBy('id').apply((rows) => {
      const middle = sum(rows.map(({ v }) => v)) / rows.length;
      const deviation = Math.sqrt(sum(rows.map(({ v }) => (v - middle) ** 2)) / (rows.length - 1));
      return rows.map((row) => ({ ...row, v: (row.v - middle) / deviation }));
    });
    const values = (await scaled.orderBy('id').collect()).map(({ v }) => v);
    t.strictSame(
      rounded(values),
      rounded([-Math.SQRT1_2, Math.SQRT1_2, -0.125380396490799, 1.0567776275653045, -0.9313972310745059]),
    );
    const sizes = df.groupBy(col('id').mod(2)).apply(([odd], rows) => [[odd, rows.length]], 'odd int, n int');
    t.strictSame(await sortedRows(sizes), [
      [0, 3],
      [1, 2],
    ]);
  });

  t.test(`joins at ${memory}`, async (t) => {
    const df1 = sw.createDataFrame(
      [
        [8, 'bat'],
        [64, 'mouse'],
        [-27, 'horse'],
      ],
      ['number', 'word'],
    );
    const df2 = sw.createDataFrame(
      [
        [8, 'a'],
        [62, 'b'],
        [-23, 'c'],
      ],
      ['number', 'r'],
    );
    const joined = (how) => df1.as('t1').join(df2.as('t2'), df1.col('number').eq(df2.col('number')), how);
    t.strictSame(await sortedRows(joined('left').selectExpr('t1.number', 'word', 'r')), [
      [-27, 'horse', null],
      [64, 'mouse', null],
      [8, 'bat', 'a'],
    ]);
    const sizes = {
      'inner cross semi leftsemi left_semi': 1,
      'anti leftanti LEFT_ANTI': 2,
      'left left_outer leftouter right right_outer rightouter': 3,
      'full outer full_outer fullouter': 5,
    };
    for (const [spellings, size] of Object.entries(sizes)) {
      for (const how of spellings.split(' ')) t.equal(await joined(how).count(), size, how);
    }
  });

  t.test(`agg, printSchema and show at ${memory}`, async (t) => {
    const df = sw.createDataFrame(
      [
        ['aaa', 1, 2],
        ['bbb', 3, 4],
        ['ccc', 3, 5],
        ['bbb', 4, 6],
      ],
      ['key1', 'key2', 'key3'],
    );
    const grouped = df.groupBy('key1');
    const result = grouped.agg(count('key1'), max('key2'), avg('key3')).orderBy('key1');
    t.equal(
      await printed(() => result.printSchema()),
      `root
 |-- key1: string (nullable = true)
 |-- count(key1): long (nullable = false)
 |-- max(key2): long (nullable = true)
 |-- avg(key3): double (nullable = true)

`,
    );
    t.equal(
      await printed(() => result.show()),
      `+----+-----------+---------+---------+
|key1|count(key1)|max(key2)|avg(key3)|
+----+-----------+---------+---------+
| aaa|          1|        1|      2.0|
| bbb|          2|        4|      5.0|
| ccc|          1|        3|      5.0|
+----+-----------+---------+---------+

`,
    );
    const pairs = [
      ['key1', 'count'],
      ['key2', 'max'],
      ['key3', 'avg'],
    ];
    for (const frame of [grouped.agg(...pairs), grouped.agg(pairs), grouped.agg(Object.fromEntries(pairs))]) {
      t.strictSame(await frame.orderBy('key1').collect(), await result.collect());
    }
  });

  t.test(`mapGroups at ${memory}`, async (t) => {
    const subjects = sw.createDataFrame(SCORES, ['subject', 'name', 'score']).groupByKey((row) => row.subject);
    const job = (fn) =>
      subjects
        .mapGroups((subject, rows) => [subject, fn(rows)])
        .toDF('subject', 'result')
        .orderBy('subject');
    const results = async (fn) => (await job(fn).collect()).map(({ result }) => result);
    const meanOf = (rows) => sum(scoresOf(rows)) / 3;
    t.strictSame(await results(meanOf), [268 / 3, 85, 265 / 3]);
    t.strictSame(await results((rows) => [...rows].reduce((a, b) => (b.score > a.score ? b : a)).name), [
      'Charlie',
      'Bob',
      'Bob',
    ]);
    const grades = (rows) =>
      [9, 8, 7, 6].map((tens) => scoresOf(rows).filter((score) => Math.floor(score / 10) === tens).length);
    t.strictSame(await results(grades), [
      [2, 1, 0, 0],
      [1, 1, 1, 0],
      [1, 2, 0, 0],
    ]);
    const deviation = (rows) => Math.sqrt(sum(scoresOf(rows).map((score) => (score - meanOf(rows)) ** 2)) / 3);
    t.strictSame(rounded(await results(deviation)), rounded([1.699673171197595, 5.715476066494082, 5.312459150169742]));
    const summary = (rows) =>
      new Map([
        ['mean', meanOf(rows)],
        ['median', scoresOf(rows).sort()[1]],
      ]);
    t.strictSame(
      (await results(summary)).map((map) => map.get('median')),
      [90, 85, 88],
    );
    t.match(await printed(() => job(summary).show({ truncate: false })), '|Math   |{mean -> 85.0, median -> 85.0} ');
    const report = job(
      (rows) =>
        `Students: ${Array.from(rows, ({ name }) => name)
          .reverse()
          .join(', ')}`,
    );
    t.match(await printed(() => report.show({ truncate: false })), '|Science|Students: Charlie, Bob, Alice|');
  });
}
