import { Spillway } from 'spillway';
import * as functions from 'spillway/functions';
import t from 'tap';
import { printed, refuses, sortedRows, written } from '../../support/frames.js';

const { col, count, expr, lit, sum } = functions;
const sw = new Spillway();
const df = sw.createDataFrame(
  [
    [1, 'a long piece of text, to be cut'],
    [null, '漢字\n'],
  ],
  ['id', 'text'],
);

t.test('show', async (t) => {
  const shown = (...args) => printed(() => df.show(...args));
  const rule = '+----+--------------------+\n';
  t.equal(
    await shown(),
    `${rule}|  id|                text|\n${rule}|   1|a long piece of t...|\n|NULL|              漢字\\n|\n${rule}\n`,
  );
  t.equal(await shown(1, 4), '+---+----+\n| id|text|\n+---+----+\n|  1|a...|\n+---+----+\nonly showing top 1 row\n');
  t.equal(
    await shown({ numRows: 1, truncate: 6, vertical: true }),
    '-RECORD 0------\n id   | 1      \n text | a l... \nonly showing top 1 row\n',
  );
  t.match(await shown(false), '|1   |a long piece of text, to be cut|');
  await refuses(t, () => df.show({ rows: 1 }), 'INVALID_ARGUMENT', /numRows/);
});

t.test('printSchema of nested types', async (t) => {
  const nested = sw.createDataFrame([], 'a array<struct<x: int>>, m map<string, date>');
  t.equal(
    await printed(() => nested.printSchema()),
    `root
 |-- a: array (nullable = true)
 |    |-- element: struct (containsNull = true)
 |    |    |-- x: integer (nullable = true)
 |-- m: map (nullable = true)
 |    |-- key: string
 |    |-- value: date (valueContainsNull = true)

`,
  );
});

t.test('actions stop reading when they have enough', async (t) => {
  const endless = sw.range(2 ** 52).where(col('id').mod(2).eq(1));
  t.strictSame(await endless.take(2), [{ id: 1 }, { id: 3 }]);
  t.strictSame(await endless.first(), { id: 1 });
  for await (const { id } of endless) if (id > 5000) break;
  t.equal(await endless.limit(0).isEmpty(), true);
  const aborted = new Spillway({ signal: AbortSignal.timeout(20), threads: 1 });
  await t.rejects(
    aborted
      .range(2 ** 52)
      .agg(count('*'))
      .collect(),
    { name: 'TimeoutError' },
  );
});

t.test('the result is the same on one thread and on three', async (t) => {
  const query = `SELECT k, sum(n), first(n) FROM (SELECT id % 1000 k, id n FROM range(1100000) WHERE id % 7 = 0)
    JOIN range(900) r ON k = r.id WHERE n > (SELECT 5) GROUP BY ROLLUP(k) ORDER BY 1`;
  const [alone, shared] = await Promise.all([1, 3].map((threads) => written(new Spillway({ threads }).sql(query))));
  t.equal(alone.split('\n').length, 903);
  t.equal(shared, alone);
});

t.test('long chains of steps', async (t) => {
  const times = (length, step, start) => Array.from({ length }).reduce((frame, _, i) => step(frame, i), start);
  const one = sw.range(1);
  t.strictSame(await times(1000, (frame) => frame.withColumn('id', col('id').plus(1)), one).collect(), [{ id: 1000 }]);
  t.equal(await times(1000, (frame, i) => frame.where(col('id').lt(i + 1)), one).count(), 1);
  t.equal(await times(1000, (frame) => frame.union(one), one).count(), 1001);
  t.equal(
    await sw
      .range(10)
      .where(times(10_000, (test, i) => test.or(col('id').eq(-i)), lit(false)))
      .count(),
    1,
  );
  t.equal((await one.select(times(10_000, (test) => test.and(true), lit(true))).collect({ arrays: true }))[0][0], true);
  await refuses(t, () => times(1000, (frame) => frame.distinct(), one), 'LIMIT_EXCEEDED');
  await refuses(t, () => one.select(times(10_000, (total) => total.plus(1), lit(1))), 'LIMIT_EXCEEDED');
});

t.test('pivot values are limited, and many of them are quick', async (t) => {
  const grouped = sw.range(10_001).groupBy(col('id').mod(2));
  await refuses(t, () => grouped.pivot('id').count(), 'LIMIT_EXCEEDED', /maxValues/);
  const [even] = await sortedRows(grouped.pivot('id', undefined, { maxValues: 10_001 }).count());
  t.strictSame([even.length, ...even.slice(-3)], [10_002, 1, null, 1]);
});

t.test('tables are joined in an order that gives each a key', async (t) => {
  const query = sw.sql(
    'SELECT a.id FROM range(9) a, range(9) b, range(9) c WHERE b.id = c.id + 1 AND string(a.id) = c.id AND b.id % 4 = 0',
  );
  t.notMatch(await printed(() => query.explain()), /Loop join/);
  t.strictSame(await sortedRows(query), [[3], [7]]);
});

t.test('a subquery that becomes a join keeps sorted rows in order', async (t) => {
  const sorted = new Spillway({ memory: '64KB' }).range(6000).orderBy(col('id').desc());
  const evens = Array.from({ length: 3000 }, (_, i) => 5998 - 2 * i).join();
  for (const test of ['id IN (SELECT id * 2 FROM range(6000))', '(id, 1) IN (SELECT id * 2, 1 FROM range(6000))']) {
    t.equal((await sorted.where(test).collect({ arrays: true })).join(), evens, test);
  }
});

t.test('self-joins', async (t) => {
  const ids = sw.range(3);
  const later = ids.where('id > 0');
  t.strictSame(await sortedRows(ids.join(later, ids.col('id').lt(later.col('id'))).select(later.col('id'))), [
    [1],
    [2],
    [2],
  ]);
  await refuses(t, () => ids.join(ids, ids.col('id').lt(ids.col('id'))), 'AMBIGUOUS_COLUMN', /alias/);
});

t.test('mistakes are named', async (t) => {
  await refuses(t, () => df.select('txt'), 'UNKNOWN_COLUMN', /Did you mean `text`/);
  await refuses(t, () => df.select(1), 'INVALID_ARGUMENT', /lit\(\)/);
  await refuses(t, () => df.where((row) => row.id), 'INVALID_ARGUMENT', /udf/);
  await refuses(t, () => df.where(col('id') > 1), 'INVALID_ARGUMENT', /JS operators/);
  await refuses(t, () => df.select(col('id').desc()), 'INVALID_ARGUMENT', /orderBy/);
  await refuses(t, () => df.join(df, 'id', 'lefty'), 'INVALID_ARGUMENT', /`left`/);
  await refuses(t, () => df.groupBy('id').agg({ text: 'maxx' }), 'UNKNOWN_FUNCTION', /`max`/);
  await refuses(t, () => df.select('text', sum('id')), 'UNGROUPED_COLUMN', /`text`/);
  await refuses(t, () => df.select(col('text').cast('int')), 'CAST_FAILED', /'a long.*`text`.*try_cast/);
  await refuses(t, () => df.select(expr('id + 9223372036854775807')), 'OVERFLOW', /id \+ 9223372036854775807/);
  await refuses(t, () => df.limit(1.5), 'TYPE_MISMATCH');
  await refuses(t, () => sw.read.csv('a.csv', { haeder: false }), 'INVALID_ARGUMENT', /header/);
});

t.test('every exported function is one that SQL knows', async (t) => {
  const own = /^(col|column|lit|expr|udf|udaf|when|asc.*|desc.*)$/;
  for (const [name, make] of Object.entries(functions).filter(([name]) => !own.test(name))) {
    const code = await df
      .select(make('id', 'id'))
      .columns()
      .then(
        () => undefined,
        (error) => error.code ?? error,
      );
    if (![undefined, 'INVALID_QUERY', 'TYPE_MISMATCH', 'CAST_FAILED'].includes(code)) t.fail(`${name}: ${code}`);
  }
  t.pass('all were found');
});
