import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { readParquet } from 'spillway';
import t from 'tap';
import { openStream, streamInput } from '#src/api/streams/record-stream.js';
import { openParquet, parquetSource } from '#src/sources/parquet/table.js';
import { fails, folderWith, prints, ROOT, shell } from '../../support/cli.js';
import { peerFile } from '../../support/parquet.js';
import { openFiles, whenSteady } from '../../support/resources.js';
import { testContext } from '../../support/tables.js';

const data = Array.from({ length: 20_000 }, (_, i) => Math.sin(i));
const cwd = folderWith(t, { 'a.parquet': peerFile([{ name: 'x', data, type: 'DOUBLE' }], { codec: 'UNCOMPRESSED' }) });

t.test('Parquet on standard input obeys the limits on temporary files', async (t) => {
  await prints(t, 'cat a.parquet | spillway count --tmp-dir . --max-spill 200KB', 'count / 20000', { cwd });
  await fails(t, 'cat a.parquet | spillway count --tmp-dir missing', 1, /cannot spill to \S*missing/, { cwd });
  await fails(t, 'cat a.parquet | spillway count --max-spill 100KB', 1, /more than 100 KiB of spill space/, { cwd });
});

t.test('the job that reads the copy counts it as its own', async (t) => {
  const [sampling, job] = [testContext(), testContext()];
  const stream = createReadStream(join(cwd, 'a.parquet'));
  const open = () => openStream(stream, {}, sampling);
  const table = await openParquet({ inputs: [streamInput(stream)], open, settings: { maxColumns: 1 }, task: sampling });
  const source = parquetSource(table, [0]);
  const [split] = await source.splits(Infinity);
  const usages = new Set();
  for await (const _ of source.read(split, job)) usages.add(`${sampling.spill.usage[0]} ${job.spill.usage[0]}`);
  t.strictSame([[...usages], job.spill.usage[0]], [[`0 ${statSync(stream.path).size}`], 0n]);
});

t.test('readParquet copies a stream to the folder that TMPDIR names', async (t) => {
  const script = "for await (const _ of (await import('spillway')).readParquet(process.stdin));";
  const { stderr } = await shell(`TMPDIR=${cwd}/missing node --input-type=module -e "${script}" < ${cwd}/a.parquet`, {
    cwd: ROOT,
  });
  t.match(stderr, /cannot spill to \S*missing/);
});

t.test('a stream that is read as Parquet leaves no file open', async (t) => {
  const before = openFiles();
  const rows = () => readParquet(createReadStream(join(cwd, 'a.parquet')));
  t.equal((await rows().toArray()).length, data.length);
  t.strictSame(await rows().take(1).toArray(), [{ x: 0 }]);
  t.equal(await whenSteady(openFiles), before);
});
