import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Spillway } from 'spillway';
import { col, expr } from 'spillway/functions';
import t from 'tap';
import { sessions, sortedRows } from '../../support/frames.js';

const sw = new Spillway();
const value = async (text, session = sw) => (await session.sql(text).collect({ arrays: true }))[0][0];

t.test('a row has one number, however often an expression uses it', async (t) => {
  const share = async (condition) => (await value(`SELECT count_if(${condition}) FROM range(20000)`)) / 20000;
  const shares = {
    'rand(1) BETWEEN 0.4 AND 0.5': 0.1,
    'rand() BETWEEN 0.4 AND 0.5': 0.1,
    'nullif(floor(rand() * 2), 0) = 0': 0,
    'CASE floor(rand() * 2) WHEN 0 THEN true WHEN 1 THEN true END': 1,
    "CAST(floor(rand() * 2) AS STRING) LIKE ANY ('0', '1')": 1,
    'rand() = rand()': 0,
  };
  for (const [condition, wanted] of Object.entries(shares))
    t.ok(Math.abs((await share(condition)) - wanted) < 0.015, condition);
});

t.test('a function of the user’s is called once for each row', async (t) => {
  let calls = 0;
  sw.udf.register(
    'seen',
    (id) => {
      calls++;
      return id % 4;
    },
    'int',
  );
  const queries = [
    'SELECT seen(id) BETWEEN 1 AND 2 FROM range(100)',
    'SELECT id FROM range(100) WHERE seen(id) BETWEEN 1 AND 2',
    'SELECT nullif(nullif(seen(id), 1), 2), 1 FROM range(100)',
    'SELECT CASE seen(id) WHEN 0 THEN 1 WHEN 1 THEN 2 WHEN 2 THEN 3 END FROM range(100)',
    "SELECT seen(id) NOT LIKE ALL ('1', '2', '3') FROM range(100)",
    'SELECT sum(id + 1) FILTER (WHERE seen(id) > 0) FROM range(100)',
    'SELECT seen(id), count(DISTINCT id), max(id) FROM range(100) GROUP BY 1',
    'SELECT * FROM (SELECT seen(id) k FROM range(100) GROUP BY 1) WHERE k > 1',
    'SELECT seen(max(id)) a, a + 1 FROM range(100) GROUP BY id',
    'SELECT seen(id) IN (SELECT id + 1 FROM range(11000)) FROM range(100)',
  ];
  for (const text of queries) {
    calls = 0;
    await sw.sql(text).collect();
    t.equal(calls, 100, text);
  }
  t.strictSame(
    await sortedRows(sw.sql('SELECT DISTINCT nullif(seen(id), 1), seen(id) BETWEEN 1 AND 2 FROM range(9)')),
    [
      [null, true],
      [0, false],
      [2, true],
      [3, false],
    ],
  );
});

t.test('each use of a table sees the same numbers', async (t) => {
  const frame = sw.range(5000).withColumn('r', expr('rand()'));
  const [train, test] = [frame.where(col('r').lt(0.8)), frame.where(col('r').geq(0.8))];
  t.equal(await train.join(test, 'id').count(), 0);
  t.equal((await train.count()) + (await test.count()), 5000);
  const halves = 'SELECT id FROM t WHERE r < 0.8 AND id % 2 = 0 INTERSECT SELECT id FROM t WHERE r >= 0.8';
  t.equal(await sw.sql(`WITH t AS (SELECT id, rand() r FROM range(5000)) ${halves}`).count(), 0);
  const sample = sw.range(5000).where('rand() < 0.5');
  t.equal(await sample.where('id >= 100').except(sample).count(), 0);
});

t.test('the numbers do not depend on the budget or the threads', async (t) => {
  const path = join(t.testdir(), 'rows.csv');
  writeFileSync(path, `id,pad\n${Array.from({ length: 9000 }, (_, id) => `${id},${'x'.repeat(1000)}\n`).join('')}`);
  const tables = [
    `'${path}'`,
    `(SELECT id % 3000 id FROM '${path}' GROUP BY 1)`,
    `(SELECT a.id + b.id * 9000 id FROM '${path}' a JOIN range(6000) b ON a.id % 3000 = b.id % 3000)`,
    `(SELECT id FROM (SELECT DISTINCT id FROM '${path}' UNION ALL SELECT 9000) ORDER BY id % 2)`,
  ];
  const all = [new Spillway({ threads: 1 }), new Spillway({ threads: 2 }), sessions()[1][1]];
  for (const table of tables) {
    const sums = [];
    for (const session of all) sums.push(await value(`SELECT sum(id * floor(rand(5) * 1000)) FROM ${table}`, session));
    t.equal(new Set(sums).size, 1, table.replace(path, 'file'));
  }
});

t.test('a random condition leaves a join its keys', async (t) => {
  const count = await value(
    'SELECT count(*) FROM range(30000) a, range(30000) b WHERE rand(3) < 0.5 AND a.id = b.id + 0',
  );
  t.ok(Math.abs(count - 15000) < 400);
});
