import { join } from 'node:path';
import t from 'tap';
import { Spillway } from '#src/api/spillway.js';
import { openVerbInput } from '#src/api/verbs/input.js';
import { distinctRows } from '#src/api/verbs/rows.js';

t.test('distinct compares maps by their entries, and keeps the first row as it is', async (t) => {
  const sw = new Spillway();
  const path = join(t.testdir(), 'rows.parquet');
  const rows =
    "(map('a', 1, 'b', 2), -0.0D), (map('b', 2, 'a', 1), 0.0D), (map('a', 1), -0.0D), (NULL, 0D), (NULL, 0D)";
  await sw.sql(`SELECT * FROM VALUES ${rows} t(m, x)`).write.parquet(path);
  const found = distinctRows(await openVerbInput(sw, path, {}), []).selectExpr("string(m) || ' ' || string(x)");
  t.strictSame((await found.collect({ arrays: true })).flat().sort(), [null, '{a -> 1, b -> 2} -0.0', '{a -> 1} -0.0']);
});
