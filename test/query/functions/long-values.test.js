// Expressions that make long values or many columns, and so are evaluated a few rows at a time.
import { Spillway } from 'spillway';
import t from 'tap';

const LONG = 300_000;
const ROWS = 1500;
const isLong = (id) => id >= 1100 && id % 20 === 0;
const ids = Array.from({ length: ROWS }, (_, id) => id);
const SIZE = `if(id >= 1100 AND id % 20 = 0, ${LONG}, 2)`;

/** The most text that any batch of the query's `v` holds. */
async function largestBatch(sw, text) {
  let largest = 0;
  for await (const rows of sw.sql(text).rdd.lineage.batches()) largest = Math.max(largest, JSON.stringify(rows).length);
  return largest;
}

for (const memory of ['256MB', '64KB']) {
  const sw = new Spillway({ memory });
  sw.udf.register('filler', (size) => 'x'.repeat(size), 'string');

  for (const value of [
    `repeat('x', ${SIZE})`,
    `lpad('', ${SIZE}, 'x')`,
    `upper(concat('', filler(${SIZE})))`,
    `coalesce(nullif(repeat('x', ${SIZE}), 'xx'), 'yy')`,
    `if(${SIZE} = 2, 'xx', repeat('x', ${LONG}))`,
    `array(repeat('x', ${SIZE}), 'y')[0]`,
  ]) {
    await t.test(`${value} at ${memory}`, async (t) => {
      const rows = await sw
        .sql(
          `SELECT id, length(v) FROM (SELECT id, ${value} v FROM range(${ROWS}) WHERE id % 3 > 0) WHERE v <> string(id)`,
        )
        .collect({ arrays: true });
      t.strictSame(
        rows,
        ids.filter((id) => id % 3 > 0).map((id) => [id, isLong(id) ? LONG : 2]),
      );
      t.ok((await largestBatch(sw, `SELECT ${value} v FROM range(${ROWS})`)) < 2 ** 21);
    });
  }
}

await t.test('a function of the user is called once for each row, though a later one cuts batches short', async (t) => {
  const sw = new Spillway();
  const calls = [];
  sw.udf.register('seen', (id) => calls.push(id), 'int');
  const rows = await sw
    .sql(`SELECT seen(id), length(repeat('x', ${SIZE})) FROM range(${ROWS})`)
    .collect({ arrays: true });
  t.strictSame(calls, ids);
  t.strictSame(
    rows,
    ids.map((id) => [id + 1, isLong(id) ? LONG : 2]),
  );
});

await t.test('seeded random numbers do not depend on where batches end', async (t) => {
  const sw = new Spillway();
  const draws = async (other) =>
    (await sw.sql(`SELECT rand(7) r, ${other} FROM range(${ROWS})`).collect()).map(({ r }) => r);
  const plain = await draws('1');
  t.strictSame(await draws(`length(repeat('x', ${SIZE}))`), plain);
  t.equal(new Set(plain).size, ROWS);
  t.ok(Math.abs(plain.filter((r) => r < 0.25).length / ROWS - 0.25) < 0.04);
});

await t.test('a join tests all its candidates', async (t) => {
  const text = `SELECT id FROM range(${ROWS}) JOIN VALUES ('x') t(s) ON length(repeat(s, ${SIZE})) > 2 ORDER BY id`;
  t.strictSame((await new Spillway().sql(text).collect({ arrays: true })).flat(), ids.filter(isLong));
});

await t.test('a function of a dictionary is computed only for the entries that rows use', async (t) => {
  const text =
    "SELECT sum(int(CASE WHEN id < 0 THEN 'no' WHEN id % 2 = 0 THEN '1' WHEN id < 50 THEN '10' END)) FROM range(100)";
  t.strictSame(await new Spillway().sql(text).collect({ arrays: true }), [[300]]);
});

await t.test('thousands of computed columns', async (t) => {
  const columns = Array.from({ length: 2000 }, (_, i) => `${i % 2 ? `id + ${i}` : `concat(id, '-${i}')`} c${i}`);
  const rows = await new Spillway().sql(`SELECT ${columns} FROM range(300)`).collect({ arrays: true });
  t.equal(rows.length, 300);
  t.ok(rows.every((row, id) => row.every((value, i) => value === (i % 2 ? id + i : `${id}-${i}`))));
});
