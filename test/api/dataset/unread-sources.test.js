// A job that ends or fails leaves no source open, even one that it never began to read.
import assert from 'node:assert/strict';
import { join as joinPath } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Subject } from 'rxjs';
import * as spillway from 'spillway';
import { fromObservable } from 'spillway/rxjs';
import t from 'tap';
import { scratchDir } from '../../support/data.js';
import { add } from '../../support/operators.js';

const transforms = { ...spillway };
const { Spillway, compose, join, writeCsv } = spillway;
const sw = new Spillway();
const nowhere = joinPath(scratchDir(t), 'no', 'such', 'out.csv');
const signal = AbortSignal.abort(new Error('stop'));
const PAIRS = [['a', 1]];

/** A source that never yields, with the means to tell whether it was closed. */
function watched(make) {
  let isClosed = false;
  const source = make(() => {
    isClosed = true;
    return { done: true };
  });
  return { source, isClosed: () => isClosed };
}

const never = () => new Promise(() => {});
const SOURCES = {
  'Node stream': (close) => new PassThrough({ objectMode: true }).on('close', close),
  'web stream': (close) => new ReadableStream({ cancel: close }),
  'async iterator': (close) => ({
    next: never,
    return: async () => close(),
    [Symbol.asyncIterator]() {
      return this;
    },
  }),
  generator(close) {
    const generator = (function* () {
      try {
        for (;;) yield PAIRS[0];
      } finally {
        close();
      }
    })();
    generator.next();
    return generator;
  },
};

const ACTIONS = {
  ...Object.fromEntries(
    'collect count first isEmpty min max stats sum mean variance stdev countApproxDistinct countByValue countByKey collectAsMap'
      .split(' ')
      .map((name) => [name, []]),
  ),
  take: [1],
  top: [1],
  takeOrdered: [1],
  lookup: ['a'],
  forEach: [add],
  reduce: [add],
  fold: [0, add],
  aggregate: [0, add, add],
  saveAsTextFile: [nowhere],
  saveAsCsv: [nowhere],
  saveAsJsonl: [nowhere],
};

const BINARY =
  'join leftOuterJoin rightOuterJoin fullOuterJoin cogroup subtractByKey cartesian intersection subtract union';
const intoNowhere = (...stages) => pipeline(new PassThrough({ objectMode: true }), ...stages, writeCsv(nowhere));

const FAILURES = {
  'no output folder': (source) => sw.from(source).map(String).saveAsCsv(nowhere),
  'a bad write option': (source) => sw.from(source).saveAsCsv(nowhere, { delimter: ';' }),
  'a bad argument': (source) => sw.from(source).take(-1),
  'a bad job option': (source) => sw.from(source).count({ singal: signal }),
  'a missing file before it': (source) => sw.textFile(nowhere).union(source).count(),
  'a missing file on the other side': (source) => sw.from(source).join(sw.textFile(nowhere)).count(),
  'a cache in between': (source) => sw.from(source).cache().saveAsCsv(nowhere),
  'another Spillway in between': (source) => sw.from(new Spillway().from(source)).saveAsCsv(nowhere),
  'a loop': (source) => new Spillway({ signal }).from(source)[Symbol.asyncIterator]().next(),
  toStream: (source) => new Spillway({ signal }).from(source).toStream().toArray(),
  toWebStream: (source) => new Spillway({ signal }).from(source).toWebStream().getReader().read(),
  'a Transform in compose': (source) => intoNowhere(compose(join(source))),
  'a Transform in through': (source) => sw.from(PAIRS).through(join(source)).saveAsCsv(nowhere),
  'a Transform over a Dataset': (source) => intoNowhere(join(sw.from(source).distinct())),
};
for (const [name, args] of Object.entries(ACTIONS)) {
  FAILURES[`${name}, aborted`] = (source) => new Spillway({ signal }).from(source)[name](...args);
}
for (const name of BINARY.split(' ')) {
  FAILURES[`the method ${name}`] = (source) => sw.from(PAIRS)[name](source).saveAsCsv(nowhere);
  FAILURES[`the Transform ${name}`] = (source) => {
    const transform = transforms[name](source);
    return new Promise((_, reject) => transform.on('error', reject).destroy(new Error('stop')));
  };
}

const ENDINGS = {
  'a loop left at once': (source) => sw.from(source)[Symbol.asyncIterator]().return(),
  'an unread Node stream': (source) => new Promise((done) => sw.from(source).toStream().on('close', done).destroy()),
  'an unread web stream': (source) => sw.from(source).toWebStream().cancel(),
};

for (const [kind, make] of Object.entries(SOURCES)) {
  t.test(`a ${kind} is closed when its job fails`, async () => {
    for (const [name, run] of Object.entries(FAILURES)) {
      const { source, isClosed } = watched(make);
      await assert.rejects(run(source), (error) => !(error instanceof TypeError), name);
      if (/Transform (in compose|over)/.test(name)) await new Promise(setImmediate);
      assert.ok(isClosed(), name);
    }
  });

  t.test(`a ${kind} is closed when its job ends without it`, async () => {
    for (const [name, run] of Object.entries(ENDINGS)) {
      const { source, isClosed } = watched(make);
      await run(source);
      assert.ok(isClosed(), name);
    }
  });

  t.test(`a ${kind} that was closed is not then read as empty`, async (t) => {
    const dataset = sw.from(watched(make).source);
    await t.rejects(dataset.saveAsCsv(nowhere));
    await t.rejects(dataset.count(), { code: 'SOURCE_CONSUMED', message: /closed when an earlier job/ });
  });
}

t.test("other libraries' stages, and a subscription, are closed too", async (t) => {
  const [duplex, web, subject] = [new PassThrough(), new TransformStream(), new Subject()];
  await t.rejects(fromObservable(subject).through(duplex, web).saveAsCsv(nowhere));
  t.strictSame([duplex.destroyed, subject.observed], [true, false]);
  t.strictSame(await web.readable.getReader().read(), { done: true, value: undefined });
});

t.test('what a later action or a running one needs stays open', async (t) => {
  const cached = sw.from(Readable.from([2, 3])).cache();
  t.strictSame([await sw.from([1]).union(cached).first(), await cached.collect()], [1, [2, 3]]);

  const joined = sw.from([1]).union(Readable.from([2, 3]));
  t.strictSame([await joined.first(), await joined.collect()], [1, [1, 2, 3]]);

  const shared = sw.from(Readable.from([1, 2]));
  t.equal(await shared.getNumPartitions(), 1);
  const [counted, failed] = await Promise.allSettled([shared.count(), shared.take(-1)]);
  t.strictSame([failed.status, counted.value], ['rejected', 2]);

  const reusable = sw.from(new Set([1, 2]));
  await t.rejects(reusable.saveAsCsv(nowhere));
  t.equal(await reusable.count(), 2);
});
