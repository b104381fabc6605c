import { deserialize, serialize } from 'node:v8';
import t from 'tap';
import { prepareOutput } from '#src/api/dataframe/jobs.js';
import { Spillway } from '#src/api/spillway.js';
import { udf } from '#src/functions.js';
import { planFromRecipe } from '#src/query/planner/recipe.js';
import { run } from '#src/runtime/run.js';

const sw = new Spillway();
const CSV = { format: 'csv', options: {} };

t.test('a recipe is plain data that gives the same bytes', async (t) => {
  const query = `SELECT id % 2 AS k, count(DISTINCT id), max(map('a', 9007199254740993)['a']), collect_list(DATE '2020-01-01')[0]
    FROM range(10) WHERE id IN (SELECT id * 3 FROM range(9)) GROUP BY CUBE(k) ORDER BY 1`;
  const { recipe, header } = await prepareOutput(sw.sql(query), CSV);
  const chunks = [];
  for await (const chunk of run(await planFromRecipe(deserialize(serialize(recipe))), sw.settings))
    chunks.push(Buffer.from(chunk));
  t.match(Buffer.from(header).toString(), /^k,count\(DISTINCT id\),/);
  t.equal(
    Buffer.concat(chunks).toString(),
    [',4', '0,2', '1,2'].map((start) => `${start},9007199254740993,2020-01-01\n`).join(''),
  );
});

t.test('a plan that holds a closure has none', async (t) => {
  t.equal((await prepareOutput(sw.range(1).select(udf(String)('id')), CSV)).recipe, undefined);
  t.equal((await prepareOutput(sw.createDataFrame(sw.parallelize([1]), 'a int'), CSV)).recipe, undefined);
});
