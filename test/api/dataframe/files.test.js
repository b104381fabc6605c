import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Spillway } from 'spillway';
import { col, desc, sum } from 'spillway/functions';
import t from 'tap';
import { folderWith, ROOT, start } from '../../support/cli.js';
import { printed, refuses, sortedRows, written } from '../../support/frames.js';

const sw = new Spillway();
const PRICES = 'k,price,code,day\nb,12.50,007,2024-01-02\na,NA,7,2024-01-01\nc,1e2,08,\nb,12.5,007,2024-01-02\n';
/** More whole numbers than a sample holds. */
const afterSample = (...last) =>
  `k,v\n${'padding-padding-padding,1\n'.repeat(50_000)}${last.map((v) => `z,${v}\n`).join('')}`;
const folder = folderWith(t, {
  'prices.csv': PRICES,
  'names.csv': 'k,weight\na,1.0\nb,+2\n',
  'odd.csv': 'Bf. Nr.,a,A,*x\n1,2,3,4\n',
  'widening.csv': afterSample('2.5', '-0.75', '9007199254740993'),
  'stray.csv': afterSample('abc'),
});
const read = (name, options) => sw.read.csv(join(folder, name), options);

t.test('an untouched field is written as it was read', async (t) => {
  const df = read('prices.csv');
  t.equal(await written(df), PRICES);
  t.equal(await written(df.where('price < 50').select(col('price').as('p'), 'code').limit(1)), 'p,code\n12.50,007\n');
  t.equal(await written(df.orderBy(desc('price')).select('price')), 'price\n1e2\n12.50\n12.5\nNA\n');
  t.equal(await written(df.select('price').distinct().orderBy('price')), 'price\nNA\n12.50\n1e2\n');
  t.equal(await written(df.dropDuplicates('k').orderBy('k').select('k', 'price')), 'k,price\na,NA\nb,12.50\nc,1e2\n');
  t.equal(
    await written(df.join(read('names.csv'), 'k', 'left').orderBy('k').select('price', 'weight')),
    'price,weight\nNA,1.0\n12.50,+2\n12.5,+2\n1e2,\n',
  );
  t.equal(
    await written(df.select('price').limit(1).union(read('names.csv').select('weight'))),
    'price\n12.50\n1.0\n+2\n',
  );
  t.match(await written(df.select('price', 'k'), { format: 'table' }), /^12\.50 {2}b\n {3}NA {2}a\n/m);
  t.match(await written(read('stray.csv').where("k = 'z'")), 'z,abc', 'and is not even parsed');
});

t.test('any other is written in its type', async (t) => {
  const prices = (options) => read('prices.csv', options).select('price').limit(2);
  t.equal(await written(prices().selectExpr('price + 0 AS p', 'price')), 'p,price\n12.5,12.50\n,NA\n');
  t.equal(await written(prices(), { nullValue: '?' }), 'price\n12.5\n?\n');
  t.equal(await written(prices({ schema: 'price double' }).limit(1)), 'price\n12.5\n');
  t.equal(await written(prices(), { format: 'jsonl' }), '{"price":12.5}\n{"price":null}\n');
  t.equal(await written(read('prices.csv').select('day').limit(1), { dateFormat: 'd/M/yy' }), 'day\n2/1/24\n');
});

t.test('a column that widens is never truncated', async (t) => {
  read('widening.csv').createOrReplaceTempView('w');
  const big = 9007199254740993n;
  const expected = {
    v: [2.5, -0.75, big],
    'v + 1': [3.5, 0.25, big + 1n],
    '-v * 2': [-5, 1.5, -2n * big],
    'v % 2': [0.5, -0.75, 1],
    'v div 2': [1, 0, Number(big / 2n)],
    'abs(v)': [2.5, 0.75, big],
    'round(v)': [3, -1, big],
    'round(v, 1)': [2.5, -0.8, big],
    'floor(v)': [2, -1, big],
    'ceil(v)': [3, 0, big],
    'CAST(v AS BIGINT)': [2, 0, big],
    'string(v)': ['2.5', '-0.75', `${big}`],
    'boolean(v)': [true, true, true],
    "v = '2.5'": [true, false, false],
    'v IN (2, 0, 9007199254740992)': [false, false, false],
    'coalesce(v, 0L)': [2.5, -0.75, big],
    'greatest(v, 2)': [2.5, 2, big],
    'array(v, 1)[0]': [2.5, -0.75, big],
  };
  const rows = await sw.sql(`SELECT ${Object.keys(expected)} FROM w WHERE k = 'z'`).collect({ arrays: true });
  for (const [i, [text, values]] of Object.entries(expected).entries())
    t.strictSame(
      rows.map((row) => row[i]),
      values,
      text,
    );
  t.strictSame(await sortedRows(sw.sql('SELECT sum(v), min(v), max(v), count(DISTINCT v) FROM w WHERE v < 3')), [
    [50_001.75, -0.75, 2.5, 3],
  ]);
  t.strictSame(await sortedRows(sw.sql('SELECT v FROM w WHERE v < 0 UNION SELECT 5L')), [[-0.75], [5]]);
  t.equal(await sw.sql('SELECT * FROM w JOIN range(2, 4) ON v = id').count(), 0);
  await refuses(t, () => sw.sql('SELECT v & 1 FROM w'), 'TYPE_MISMATCH', /2\.5/);
  await refuses(t, () => read('stray.csv').agg(sum('v')), 'BAD_VALUE', /abc/);
});

t.test('names with dots, and names that differ only in case', async (t) => {
  const df = read('odd.csv');
  t.strictSame(await df.select('Bf. Nr.', '`bf. nr.`', 'a', 'A', '*x').collect({ arrays: true }), [[1, 1, 2, 3, 4]]);
  t.strictSame(await df.groupBy('Bf. Nr.').sum('A').columns(), ['Bf. Nr.', 'sum(A)']);
});

t.test('SQL reads files, and write reaches every format', async (t) => {
  const df = sw.sql(`SELECT k, price, day FROM '${join(folder, 'prices.csv')}'`);
  for (const name of ['out.parquet', 'out.tsv.gz']) {
    await df.write.save(join(folder, name));
    t.strictSame(await sw.read.load(join(folder, name)).collect(), await df.collect(), name);
  }
  await df.select('k').limit(1).write.json(join(folder, 'out.json'));
  t.equal(readFileSync(join(folder, 'out.json'), 'utf8'), '{"k":"b"}\n');
  t.equal(await sw.sql(`SELECT _c0 FROM csv.\`${join(folder, 'names.csv')}\``, { read: { header: false } }).count(), 3);
  await refuses(t, () => sw.sql('SELECT * FROM prices.csv'), 'UNKNOWN_TABLE', /FROM 'prices.csv'/);
  await refuses(t, () => read('missing.csv'), 'FILE_NOT_FOUND');
});

t.test('each action sees the file as it is then', async (t) => {
  const df = read('changing.csv');
  for (const rows of [1, 3]) {
    writeFileSync(join(folder, 'changing.csv'), `a\n${'x\n'.repeat(rows)}`);
    t.equal(await df.count(), rows);
  }
});

t.test('the plan reads only what it needs, filters first and keeps a top-k', async (t) => {
  const joined = read('prices.csv').join(read('names.csv'), 'k').where('price > 1 AND weight < 5');
  const df = joined.rollup('k').agg(sum('price').as('total')).orderBy('total').limit(2);
  t.equal(
    await printed(() => df.explain()),
    `== Physical Plan ==
Limit 2
+- Top 2 by total
   +- Aggregate [sum(price)] by k, grouping_id()
      +- Expand each row to 2
         +- Compute k
            +- Hash join inner on (k = k)
               :- Filter (price > 1)
               :  +- Scan csv [k, price]
               +- Filter (weight < 5)
                  +- Scan csv [k, weight]

`,
  );
});

t.test('standard input is never silently empty the second time', async (t) => {
  const run = async (code) => {
    const script = `import { Spillway } from 'spillway'; const sw = new Spillway({ memory: '64KB' }); ${code}`;
    const { child, ended } = start(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT });
    child.stdin.end(PRICES);
    const { stdout, stderr } = await ended;
    return stdout + stderr;
  };
  const sql = (text) => run(`await sw.sql(${JSON.stringify(text)}).write.csv('-')`);
  const results = await Promise.all([
    sql('SELECT k, price FROM stdin WHERE price > (SELECT avg(price) FROM stdin)'),
    sql("SELECT x.price, y.price AS other FROM stdin x JOIN '-' y USING (code) WHERE x.k = 'c'"),
    sql('SELECT (SELECT count(*) FROM stdin, stdin) AS n FROM stdin LIMIT 1'),
    run("const df = sw.read.csv('-').groupBy().pivot('k').sum('price'); await df.columns(); await df.write.csv('-')"),
    run("const df = sw.read.csv('-'); await df.count(); await df.count().catch((error) => console.log(error.code))"),
  ]);
  t.strictSame(results, [
    'k,price\nc,1e2\n',
    'price,other\n1e2,1e2\n',
    'n\n16\n',
    'a,b,c\n,25.0,100.0\n',
    'SOURCE_CONSUMED\n',
  ]);
});
