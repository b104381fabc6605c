import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  createReadStream,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { readCsv, writeCsv, writeJson, writeJsonl } from 'spillway';
import t from 'tap';
import { scratchDir } from '../support/data.js';

const onLinux = { skip: existsSync('/dev/full') ? false : 'needs Linux' };
const write = (records, writer) => pipeline(Readable.from(records), writer);
const contentOf = (path) => readFileSync(path, 'utf8');

function earlierFile(t) {
  const folder = scratchDir(t);
  const path = join(folder, 'out.csv');
  writeFileSync(path, 'k\nearlier\n');
  return { folder, path };
}

const runScript = (script, ...args) =>
  spawn(process.execPath, ['--input-type=module', '-e', `import { writeCsv } from 'spillway'; ${script}`, ...args]);

async function until(condition) {
  while (!condition()) await setTimeout(5);
}

t.test('a file is replaced through its link, keeps its mode, and may be the input', async (t) => {
  const { folder, path } = earlierFile(t);
  const link = join(folder, 'link.csv');
  chmodSync(path, 0o640);
  symlinkSync('out.csv', link);
  await pipeline(
    readCsv(link).map(({ k }) => ({ k, n: 1 })),
    writeCsv(link),
  );
  t.strictSame(
    [contentOf(path), statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()],
    ['k,n\nearlier,1\n', 0o640, true],
  );
  await write([{ a: 1 }, { a: 2 }], writeJson(join(folder, 'a.json.gz')));
  t.equal(String(gunzipSync(readFileSync(join(folder, 'a.json.gz')))), '[\n{"a":1},\n{"a":2}\n]\n');
});

t.test('after a failure the earlier file is untouched and nothing else is left', async (t) => {
  const { folder, path } = earlierFile(t);
  const own = new Error('mine');
  async function* failing() {
    for (let i = 0; i < 5000; i++) yield [i];
    throw own;
  }
  for (const gzip of [false, true]) await t.rejects(write(failing(), writeCsv(path, { gzip })), own);
  await t.rejects(write([{ a: 1 }, { b: 2 }], writeCsv(path)), { code: 'BAD_ROW' });
  t.strictSame([readdirSync(folder), contentOf(path)], [['out.csv'], 'k\nearlier\n']);

  const stopper = new AbortController();
  writeCsv(path, { signal: stopper.signal })
    .on('error', () => {})
    .write([1]);
  await until(() => readdirSync(folder).length === 2);
  stopper.abort();
  t.strictSame(readdirSync(folder), ['out.csv'], 'an abort removes the file at once');
  await t.rejects(write([1], writeCsv(join(folder, 'no/such.csv'))), {
    code: 'WRITE_FAILED',
    message: /folder does not exist/,
  });
  await t.rejects(write([1], writeCsv(folder)), { code: 'WRITE_FAILED' });
});

t.test('an exit leaves nothing; what a kill leaves, the next run reclaims', async (t) => {
  const { folder, path } = earlierFile(t);
  const start = () =>
    runScript('writeCsv(process.argv[1]).write([1]); process.stdin.on("data", () => process.exit())', path);
  const [killed, live] = [start(), start()];
  await until(() => readdirSync(folder).length === 3);
  killed.kill('SIGKILL');
  await once(killed, 'exit');
  await write([[2]], writeCsv(path));
  t.match(readdirSync(folder).sort(), { length: 2, 0: new RegExp(`-${live.pid}-`) });
  live.stdin.write('go');
  await once(live, 'exit');
  t.strictSame([readdirSync(folder), contentOf(path)], [['out.csv'], '2\n']);
});

t.test('pipes and devices', onLinux, async (t) => {
  const path = join(scratchDir(t), 'fifo');
  execFileSync('mkfifo', [path]);
  await t.rejects(write([1], writeCsv(path, { signal: AbortSignal.timeout(30) })), { name: 'AbortError' });
  const [received] = await Promise.all([text(createReadStream(path)), write([[1, 2]], writeCsv(path))]);
  t.equal(received, '1,2\n');
  await t.resolves(write([1], writeCsv('/dev/null')));
  await t.rejects(write([1], writeCsv('/dev/full')), { code: 'WRITE_FAILED', message: /no space left/ });
});

t.test('standard output is left open, and a closed pipe keeps its code', async (t) => {
  const start = "import { pipeline } from 'node:stream/promises';";
  t.equal(
    await text(runScript(`${start} await pipeline([[1]], writeCsv(process.stdout)); console.log('after')`).stdout),
    '1\nafter\n',
  );
  const endless = runScript(
    `${start} await pipeline(function* () { for (;;) yield [1]; }, writeCsv('-')).catch((e) => console.error(e.code))`,
  );
  endless.stdout.once('data', () => endless.stdout.destroy());
  t.equal(await text(endless.stderr), 'EPIPE\n');
});

t.test('a stream gets each record as it comes, and can hold the source back', async (t) => {
  const target = new PassThrough();
  const writer = writeJsonl(target);
  writer.write({ a: 1 });
  t.equal(String(await once(target, 'data')), '{"a":1}\n');
  await Promise.all([once(target, 'end'), once(writer.end(), 'finish')]);

  let made = 0;
  const stalled = new Writable({ write() {} });
  const endless = new Readable({ objectMode: true, read: () => endless.push([made++]) });
  const writing = pipeline(endless, writeCsv(stalled));
  await setTimeout(100);
  t.ok(made < 20_000, `${made} records`);
  const own = new Error('mine');
  stalled.destroy(own);
  await t.rejects(writing, own);
});
