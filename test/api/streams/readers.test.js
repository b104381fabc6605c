import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, createWriteStream, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { parseCsv, readCsv, readJson, readJsonl, readLines, readParquet, Spillway, writeParquet } from 'spillway';
import t from 'tap';
import { scratchDir } from '../../support/data.js';

const folder = scratchDir(t);
const onLinux = { skip: existsSync('/proc/self/fd') ? false : 'needs /proc' };
const openFiles = () => readdirSync('/proc/self/fd').length;
const from = (...chunks) => Readable.from(chunks);

function abortedSoon() {
  const stopper = new AbortController();
  setTimeout(20).then(() => stopper.abort());
  return stopper.signal;
}

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

t.test('bytes cut anywhere give the same records', async (t) => {
  const text = '\ufeffk,v\r\né😀,"a\r\n""b"\r\n';
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), gzipSync(text)]) {
    const cuts = [...bytes.keys()].map((at) => [bytes.subarray(0, at), bytes.subarray(at)]);
    cuts.push([...bytes].map((byte) => Buffer.of(byte)));
    const results = await Promise.all(
      cuts.map((chunks) =>
        from(...chunks)
          .pipe(parseCsv())
          .toArray(),
      ),
    );
    t.strictSame(
      results,
      cuts.map(() => [{ k: 'é😀', v: 'a\r\n"b' }]),
    );
  }
  t.strictSame(await readLines(from(...'a\r\n\r😀\nb'.split(''))).toArray(), ['a', '', '😀', 'b']);
  t.type(parseCsv(), Transform);
});

t.test('n rows are n records, with or without a last line break', async (t) => {
  const wrong = [];
  for (let n = 0; n <= 100; n++) {
    for (const text of ['a,1\n'.repeat(n), 'a,1\n'.repeat(n).trimEnd()]) {
      const streams = [
        readLines(from(text)),
        from(text).pipe(parseCsv({ header: false })),
        readCsv(from(`k,v\n${text}`)),
      ];
      for (const stream of streams) if ((await stream.toArray()).length !== n) wrong.push(text);
    }
  }
  t.strictSame(wrong, []);
});

t.test('records', async (t) => {
  const [record] = await readCsv(from('__proto__,constructor,x\n1,007,\n')).toArray();
  t.strictSame(Object.entries(record), [
    ['__proto__', '1'],
    ['constructor', '007'],
    ['x', ''],
  ]);
  t.strictSame(await readCsv(from('a,b,c\n'), { header: false, select: [2, 0] }).toArray(), [['c', 'a']]);
  const paths = [save('1.csv', 'k,v\na,1\n'), save('2.csv', 'v,k\n2,b\n')];
  t.strictSame(await readCsv(paths, { select: ['v'] }).toArray(), [{ v: '1' }, { v: '2' }]);
  t.throws(() => readCsv('a.csv', { nullValue: 'NA' }), { code: 'INVALID_ARGUMENT' });
  t.throws(() => readLines('a.csv', { delimiter: ';' }), { code: 'INVALID_ARGUMENT' });
  t.throws(() => readCsv(5), { code: 'INVALID_ARGUMENT' });
});

t.test('remembered strings are never mistaken for each other', async (t) => {
  const texts = Array.from({ length: 40_000 }, (_, i) => `${'x'.repeat(i % 9)}${(i * 7) % 13}${'x'.repeat(i % 11)}`);
  t.equal((await readCsv(from(texts.join('\n')), { header: false }).toArray()).join(), texts.join());
});

t.test('JSON and Parquet', async (t) => {
  const records = [
    { id: 2n ** 60n + 1n, tags: ['a'] },
    { id: 2, tags: [] },
  ];
  const texts = ['{"id":1152921504606846977,"tags":["a"]}', '{"id":2,"tags":[]}'];
  t.strictSame(await readJsonl(from(texts.join('\n'))).toArray(), records);
  t.strictSame(await readJson(from(...`[${texts}]`)).toArray(), records);
  await t.rejects(readJsonl(from('1\nnull\n')).toArray(), { code: 'NULL_RECORD', message: /line 2/ });
  const path = join(folder, 'a.parquet');
  await pipeline(from(...records), writeParquet(path));
  t.strictSame(await readParquet(path).toArray(), records);
  t.strictSame(await readParquet(createReadStream(path), { select: ['tags'] }).toArray(), [
    { tags: ['a'] },
    { tags: [] },
  ]);
});

t.test('rows come out while the input is still open', async (t) => {
  const cases = [
    [(input) => readCsv(input), 'k,v\na,1\n', 'b,2\n'],
    [(input) => input.pipe(parseCsv({ comment: '#' })), 'k,v\na,1\n', 'b,2\n'],
    [(input) => readLines(input), 'a\n', 'b\n'],
    [(input) => readJsonl(input), '{"k":"a"}\n', '{"k":"b"}\n'],
    [(input) => readJson(input), '[{"k":"a"},', '{"k":"b"},'],
  ];
  for (const [open, ...writes] of cases) {
    const input = new PassThrough();
    const records = open(input)[Symbol.asyncIterator]();
    for (const [i, text] of writes.entries()) {
      input.write(text);
      const { value } = await records.next();
      t.equal(value.k ?? value, 'ab'[i]);
    }
    await records.return();
  }
});

t.test('an endless input is read only as far as it is wanted', async (t) => {
  for (const open of [
    (input) => readCsv(input, { header: false }),
    (input) => input.pipe(parseCsv({ header: false })),
  ]) {
    let made = 0;
    const input = new Readable({ read: () => input.push('a,1\n'.repeat(1000), void made++) });
    const records = open(input);
    await once(records, 'readable');
    await setTimeout(50);
    t.ok(made < 100, `${made} chunks`);
    records.destroy();
    await once(records, 'close');
  }
});

t.test("errors end the stream, and a user's own arrives as it was", async (t) => {
  const own = new Error('mine');
  const failing = new PassThrough();
  const records = readCsv(failing);
  failing.destroy(own);
  await t.rejects(records.toArray(), own);
  await t.rejects(
    pipeline(from('a,b\n1,2\n3\n'), parseCsv(), (rows) => rows.toArray()),
    { code: 'BAD_ROW' },
  );
  await t.rejects(
    pipeline(from('a,b\n3\n', ...Array(99).fill('1,2\n'.repeat(999))), parseCsv(), (rows) => rows.toArray()),
    { code: 'BAD_ROW' },
  );
  await t.rejects(readCsv(join(folder, 'missing.csv')).toArray(), { code: 'FILE_NOT_FOUND' });
  await t.rejects(readCsv(new PassThrough(), { signal: abortedSoon() }).toArray(), { name: 'AbortError' });
});

t.test('no file stays open', onLinux, async (t) => {
  const text = `k,v\n${'a,1\n'.repeat(2e6)}`;
  const paths = [save('big.csv', text), save('big.csv.gz', gzipSync(text)), save('bad.csv', `k,v\n3\n${text}`)];
  const before = openFiles();
  for (const path of paths) {
    const records = readCsv(path).once('data', () => records.destroy());
    await new Promise((resolve) => records.on('error', () => {}).on('close', resolve));
    t.equal(openFiles(), before);
  }
});

t.test('a named pipe is read once, and can be abandoned', onLinux, async (t) => {
  const path = join(folder, 'fifo');
  execFileSync('mkfifo', [path]);
  const frame = new Spillway().read.csv(path);
  createReadStream(save('piped.gz', gzipSync('k,v\na,1\n'))).pipe(createWriteStream(path));
  t.strictSame(await frame.collect(), [{ k: 'a', v: 1 }]);
  await t.rejects(frame.collect(), { code: 'SOURCE_CONSUMED' });
  await t.rejects(readLines(path, { signal: abortedSoon() }).toArray(), { name: 'AbortError' });
});

t.test('thousands of files need few descriptors, and kept strings hold no chunk', onLinux, async (t) => {
  const many = scratchDir(t);
  for (let i = 0; i < 1500; i++) writeFileSync(join(many, `${i}.csv`), `v\n${i}\n`);
  const path = save(
    'keys.csv',
    Array.from({ length: 300 }, (_, i) => `a long enough key ${i},${'x'.repeat(65_536)}\n`).join(''),
  );
  const script = `
    import { readCsv, Spillway } from 'spillway';
    console.log(await new Spillway({ threads: 1 }).read.csv(process.argv[1]).count());
    gc();
    const before = process.memoryUsage().heapUsed;
    const keys = await readCsv(process.argv[2], { header: false }).map(([key]) => key).toArray();
    gc();
    console.log(keys.length, process.memoryUsage().heapUsed - before < 4e6);`;
  const command = [
    '-c',
    'ulimit -n 64; exec "$@"',
    'sh',
    process.execPath,
    '--expose-gc',
    '--input-type=module',
    '-e',
    script,
  ];
  t.equal(execFileSync('sh', [...command, many, path], { encoding: 'utf8' }), '1500\n300 true\n');
});
