import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { Spillway } from 'spillway';
import t from 'tap';
import { generate, watched } from '../../support/operators.js';
import { openFiles } from '../../support/resources.js';

const sw = new Spillway();
const ABC = ['a', 'b', 'c'];
const CONSUMED = { code: 'SOURCE_CONSUMED', message: /cache\(\)/ };

const ONE_SHOT = {
  generator: () => generate(3, (i) => ABC[i]),
  async *'async generator'() {
    yield* ABC;
  },
  'Node stream': () => Readable.from(ABC),
  'web stream': () => Readable.toWeb(Readable.from(ABC)),
  readline: () => createInterface({ input: Readable.from(['a\nb\nc\n']) }),
};

for (const [name, open] of Object.entries(ONE_SHOT)) {
  t.test(`a ${name} can be read once, or cached`, async (t) => {
    const once = sw.from(open());
    await new Promise(setImmediate);
    t.strictSame(await once.collect(), ABC);
    await t.rejects(once.count(), CONSUMED);

    const cached = sw.from(open()).cache();
    t.strictSame([await cached.first(), await cached.collect()], ['a', ABC]);
    await t.rejects(cached.unpersist().count(), CONSUMED);

    const reopened = sw.from(open);
    t.equal(await reopened.cartesian(reopened).count(), 9);
  });
}

t.test('collections can be read again', async (t) => {
  for (const source of [ABC, new Set(ABC), sw.parallelize(ABC)]) {
    const dataset = sw.from(source);
    t.strictSame([await dataset.count(), await dataset.collect()], [3, ABC]);
  }
});

t.test('a stream that failed before the action fails the action', async (t) => {
  const stream = createReadStream('no such file');
  const dataset = sw.from(stream);
  await new Promise((resolve) => stream.once('close', resolve));
  await t.rejects(dataset.count(), { code: 'ENOENT' });
});

t.test('take closes a source that has gone quiet', async (t) => {
  const stream = new PassThrough({ objectMode: true });
  stream.write('a');
  t.strictSame([await sw.from(stream).take(1), stream.destroyed], [['a'], true]);
  let cancelled = false;
  const web = new ReadableStream({
    start: (controller) => controller.enqueue('a'),
    cancel: () => {
      cancelled = true;
    },
  });
  t.strictSame([await sw.from(web).take(1), cancelled], [['a'], true]);
});

t.test('a cache is computed once, spills, and is freed by unpersist', async (t) => {
  const { stats, options } = watched({ memory: '64KB' });
  const before = openFiles();
  let calls = 0;
  const source = new Spillway(options).parallelize(generate(5000), 3).map((x) => ({ x, call: calls++ }));
  const derived = source.map(({ x }) => x);
  source.cache();
  await source.forEach((record) => {
    record.x = 0;
  });
  t.strictSame(await Promise.all([derived.sum(), derived.count()]), [12_497_500, 5000]);
  t.strictSame([calls, stats.rows, openFiles() - before], [5000, 5000, Math.sign(before)]);

  let seen = 0;
  for await (const _ of derived) if (++seen === 1) source.unpersist();
  t.strictSame([seen, openFiles()], [5000, before], 'a job that is reading it is not cut short');
  await derived.count();
  t.equal(calls, 10_000);
});

t.test('a fill that fails is not served', async (t) => {
  const before = openFiles();
  let isBroken = true;
  const source = new Spillway({ memory: '64KB' }).parallelize(generate(5000));
  const cached = source.map((x) => (isBroken && x === 4000 ? JSON.parse('{') : x)).cache();
  await t.rejects(cached.count(), SyntaxError);
  t.equal(openFiles(), before);
  isBroken = false;
  t.strictSame(await Promise.all([cached.count(), cached.count()]), [5000, 5000]);
  cached.unpersist();
  t.equal(openFiles(), before);
});
