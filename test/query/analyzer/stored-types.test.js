// Parquet's bytes and whole decimals stand wherever text and whole numbers do.
import { join } from 'node:path';
import { Spillway } from 'spillway';
import t from 'tap';

const sw = new Spillway();

t.test('fillna and describe take a file’s bytes for text', async (t) => {
  const path = join(t.testdir(), 'bytes.parquet');
  await sw.sql("SELECT CAST(s AS BINARY) b FROM VALUES ('12'), (NULL) t(s)").write.parquet(path);
  const frame = sw.read.parquet(path);
  t.strictSame(await frame.fillna('x').collect(), [{ b: '12' }, { b: 'x' }]);
  t.strictSame(
    (await frame.describe().collect()).map(({ b }) => b),
    ['1', '12.0', null, '12', '12'],
  );
});

t.test('a decimal with no places counts rows', async (t) => {
  t.equal(await sw.sql('SELECT * FROM range(ceil(8.5)) LIMIT floor(2.5) OFFSET floor(7.5)').count(), 2);
  await t.rejects(sw.sql('SELECT 1 LIMIT 2.0').count(), { code: 'TYPE_MISMATCH' });
});
