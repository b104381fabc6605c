// Types that a sample cannot tell, and text that only looks like numbers.

import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { Spillway } from '#src/index.js';
import { saver } from '../support/tables.js';

const save = saver(t);
const SMALL = { sampleSize: 1000 };
const PADDING = 'p'.repeat(40);
const csv = (blank, values, rows = 2000) =>
  `k,v\n${[...Array(rows).fill(blank), ...values].map((v) => `${PADDING},${v}\n`).join('')}`;
const jsonl = (blank, values) =>
  [...Array(2000).fill(blank), ...values].map((v) => `{"k":"${PADDING}","v":${v}}\n`).join('');

function session(path, options) {
  const warnings = [];
  const sw = new Spillway({ onWarning: (message) => warnings.push(message) });
  const df = sw.read.load(path, { ...SMALL, ...options });
  df.createOrReplaceTempView('t');
  return { df, warnings, first: async (sql) => Object.values(await sw.sql(sql).first())[0] };
}

let pipes = 0;
/** A named pipe that pauses before its second part. */
function slowPipe(first, second) {
  const path = join(save.folder, `pipe${pipes++}`);
  execFileSync('mkfifo', [path]);
  const stream = createWriteStream(path).on('error', () => {});
  stream.write(first, () => setTimeout(600).then(() => stream.end(second)));
  return path;
}

t.test('a column that is empty through the sample is decided by what follows', async (t) => {
  for (const [name, text] of [
    ['empty.csv', csv('', [9, 100, 25])],
    ['words.csv', csv('NA', [9, 100, 25])],
    ['null.jsonl', jsonl('null', [9, 100, 25])],
    ['words.jsonl', jsonl('"NA"', [9, 100, 25])],
  ]) {
    const { df, first, warnings } = session(save(text, name));
    t.equal(await first('SELECT max(v) FROM t'), 100, name);
    t.equal(await first('SELECT count(v) FROM t'), 3);
    t.equal(await first('SELECT (SELECT max(w) FROM (SELECT v AS w FROM t UNION ALL SELECT v FROM t))'), 100);
    t.equal(await first('SELECT typeof(v) FROM t'), 'bigint');
    t.equal((await df.dtypes())[1][1], 'bigint');
    t.strictSame([(await df.first()).v, (await df.collect()).at(-1).v], [null, 25]);
    t.equal((await df.fillna(0).select('v').first()).v, 0);
    t.strictSame(await df.groupBy().sum().collect(), [{ 'sum(v)': 134 }]);
    t.strictSame(await df.groupBy().pivot('v').count().columns(), ['null', '9', '25', '100']);
    const cached = df.cache();
    for (let i = 0; i < 2; i++) t.equal((await cached.orderBy('v').collect()).at(-1).v, 100);
    t.strictSame(warnings, []);
  }
});

t.test('of any type, at any depth, and in any file', async (t) => {
  const first = (text, name, sql) => session(save(text, name)).first(sql);
  t.equal(await first(csv('', ['true']), 'a.csv', 'SELECT count(*) FROM t WHERE v'), 1);
  t.strictSame(await first(csv('', ['2024-03-01']), 'a.csv', 'SELECT max(v) FROM t'), new Date('2024-03-01'));
  t.equal(await first(csv('NA', ['DE']), 'a.csv', 'SELECT count(v) FROM t'), 2001);
  t.equal(await first(csv('', []), 'a.csv', 'SELECT max(v) FROM t'), null);
  t.equal(
    await first(jsonl('{"a":null,"b":1}', ['{"a":9}', '{"a":100}']), 'a.jsonl', 'SELECT max(v.a) + min(v.b) FROM t'),
    101,
  );
  t.equal(await first(jsonl('[]', ['[9]', '[100]']), 'a.jsonl', 'SELECT max(get(v, 0)) FROM t'), 100);
  t.equal(await first(jsonl('null', ['{"a":9}', '{"a":100}']), 'a.jsonl', 'SELECT max(v.a) FROM t'), 100);
  const files = [save(csv('', []), 'b1.csv'), save('k\nx\n', 'b2.csv'), save(csv('', [9, 100]), 'b3.csv')];
  t.equal(await session(files).first('SELECT max(v) FROM t'), 100);
});

t.test('a file is read further only for a type that is needed', async (t) => {
  // Whatever reads as far as the last byte fails.
  const { df, first } = session(save(Buffer.concat([Buffer.from(csv('', [], 60_000)), Buffer.of(0xff)])));
  t.strictSame(await df.columns(), ['k', 'v']);
  t.strictSame(await df.first(), { k: PADDING, v: null });
  t.equal(await first(`SELECT k FROM t WHERE k = '${PADDING}'`), PADDING);
  await t.rejects(df.schema(), { code: 'BAD_ENCODING' });
});

t.test('a slow pipe', { skip: process.platform === 'win32' }, async (t) => {
  for (const [head, rest] of [
    ['k,v\na,\nb,NA\n', 'c,9\nd,100\ne,25\n'],
    ['{"k":"a","v":null}\n{"k":"b"}\n', '{"v":9}\n{"v":100}\n{"v":25}\n'],
  ]) {
    const [waiting, filtering, showing] = [0, 1, 2].map(() => session(slowPipe(head, rest)));
    const [greatest, , rows] = await Promise.all([
      waiting.first('SELECT max(v) FROM t'),
      t.rejects(filtering.df.filter("v > '5'").collect(), {
        code: 'AMBIGUOUS_VALUE',
        message: /line \d: column `v` holds '?9.*--schema/,
      }),
      showing.df.collect(),
    ]);
    t.equal(greatest, 100);
    t.equal(rows.length, 5);
    t.match(showing.warnings, [/column `v` holds '?9.*read as text.*--schema/]);
  }
  const { df, warnings } = session(slowPipe('k,v\na,\nb,\n', 'c,x\nd,9\n'));
  t.strictSame([await df.filter("v = 'x'").collect(), warnings], [[{ k: 'c', v: 'x' }], []]);
});

t.test('ordering text that looks like numbers or dates says so, unless the orders agree', async (t) => {
  const said = async (text, sql, options, name) => {
    const { first, warnings } = session(save(text, name), options);
    await first(sql);
    return warnings.filter((message) => /`v` is ordered as text.*--schema/.test(message)).length;
  };
  const hours = csv('', ['09', 10, 9, 100], 0);
  for (const sql of [
    'SELECT max(v) FROM t',
    'SELECT k FROM t ORDER BY v',
    'SELECT max_by(k, v) FROM t',
    "SELECT count(*) FROM t WHERE v > '9'",
    "SELECT min(w) FROM (SELECT coalesce(v, '0') w FROM t GROUP BY 1)",
  ])
    t.equal(await said(hours, sql), 1, sql);
  for (const sql of [
    'SELECT count(DISTINCT v) FROM t',
    'SELECT max(int(v)) FROM t',
    "SELECT max(lpad(v, 3, '0')) FROM t",
  ])
    t.equal(await said(hours, sql), 0, sql);
  const MAX = 'SELECT max(v) FROM t';
  t.equal(await said(hours, MAX, { schema: 'v string' }), 0);
  t.equal(await said(csv('', [9, 100], 0), MAX, { inferSchema: false }), 1);
  t.equal(await said(csv('09', [100]), MAX), 1, 'past the sample');
  for (const [count, ...values] of [
    [1, '9', '100'],
    [1, '-1', '-2'],
    [1, '$9', '$10'],
    [1, '01/02/2024', '02/01/2024'],
    [1, 'Mar 5, 2024', 'Apr 5, 2024'],
    [1, '2024-03-01T10:00:00+01:00', '2024-03-01T10:30:00+02:00'],
    [0, '2024-03-01T10:00:00+01:00', '2024-03-02T10:30:00+01:00'],
    [0, '04109', '02108'],
    [0, '9', '100', 'nine'],
  ]) {
    t.equal(await said(values.map((v) => JSON.stringify({ v })).join('\n'), MAX, {}, 'a.jsonl'), count, String(values));
  }
});

t.test('a cast does not settle what marks mean', async (t) => {
  const path = save('town;n;p\nx;1.234;2,50\ny;12.500;3,75\nz;980;1,00\n');
  for (const value of ['n', 'cast(n AS DOUBLE)', 'try_cast(trim(n) AS DECIMAL(9,3))', 'n + 1'])
    await t.rejects(session(path).first(`SELECT sum(${value}) FROM t`), {
      code: 'AMBIGUOUS_VALUE',
      message: /line 2: .*'1.234'.*--thousands/,
    });
  t.equal(await session(path, { thousands: '.' }).first('SELECT sum(n) FROM t'), 14_714);
  t.equal(await session(path).first("SELECT sum(int(replace(n, '.', ''))) FROM t"), 14_714);
  const declared = session(path, { schema: 'n double' });
  await declared.first('SELECT sum(n) FROM t');
  t.match(declared.warnings, [/'1.234'.*--thousands/]);
  const late = session(save(csv('5', ['1.234']).replaceAll(',', ';')));
  await late.first('SELECT sum(v) FROM t');
  t.match(late.warnings, [/line 2002: .*'1.234'.*--thousands/]);
});

t.test('a zone that comes after the sample is not lost in silence', async (t) => {
  const { df, warnings } = session(save(csv('2024-03-01 10:00', ['2024-03-01T10:00+01:00'])));
  await df.collect();
  t.strictSame(warnings, []);
  await df.write.parquet(join(save.folder, 'times.parquet'));
  t.match(warnings, [/line 2002: .*timestamp_ltz/]);
});

t.test('digits that a double cannot keep are warned of', async (t) => {
  const said = async (text, name, options) => {
    const { first, warnings } = session(save(text, name), options);
    await first('SELECT max(v) FROM t');
    return warnings;
  };
  for (const value of ['12345678901234567.89', '1.0000000000000000000000000000000000001']) {
    for (const [text, name] of [
      [csv(value, [], 20), 'a.csv'],
      [csv('1.5', [value]), 'a.csv'],
      [csv('1', [value]), 'a.csv'],
      [jsonl(value, []), 'a.jsonl'],
    ])
      t.match(await said(text, name), [/`v` holds '1.*rounded.*decimal\(38,\d+\) with schema/]);
  }
  t.strictSame(
    await said(csv('0.012345678901234568', ['1.500000000000000000000', '1.234567890123456789e-3']), 'a.csv'),
    [],
  );
  t.strictSame(await said(csv('12345678901234567.89', []), 'a.csv', { schema: 'v double' }), []);
});

t.test('a message names the schema where the first rows were not enough', async (t) => {
  const { first } = session(save(`${jsonl('1', [])}{"late":1}\n`, 'a.jsonl'));
  await t.rejects(first('SELECT max(late) FROM t'), { code: 'UNKNOWN_COLUMN', message: /first rows.*--schema/ });
  if (process.platform === 'win32') return;
  const slow = session(slowPipe('k,v\na,NA\n', 'b,9\n'));
  await t.rejects(slow.first('SELECT v * 2 FROM t'), { code: 'AMBIGUOUS_VALUE', message: /--schema/ });
});
