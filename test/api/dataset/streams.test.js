import { once } from 'node:events';
import stream, { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  compose,
  filter,
  flatMap,
  join,
  keyBy,
  map,
  mapAsync,
  mapPartitions,
  parseCsv,
  reduceByKey,
  Spillway,
  scanByKey,
  sortBy,
} from 'spillway';
import { chain, flushable, many, none } from 'stream-chain';
import t from 'tap';
import { add, generate, piped, sorted, watched } from '../../support/operators.js';
import { openFiles, whenSteady } from '../../support/resources.js';

const sw = new Spillway();
const FAILURE = new Error('the cause');
const causeOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error,
  );
const doubling = () => new Transform({ objectMode: true, transform: (x, _, done) => done(null, 2 * x) });
const webIncrement = () => new TransformStream({ transform: (x, output) => output.enqueue(x + 1) });
const stalled = () => new Writable({ objectMode: true, write() {} });

t.test('every count from 0 to 100 comes through', async (t) => {
  const counts = [];
  for (let n = 0; n <= 100; n++) counts.push((await piped(generate(n), map(String), sortBy(Number))).length);
  t.strictSame(counts, [...generate(101)]);
});

t.test("a slow source's records are not held back", async (t) => {
  const stages = [
    keyBy(() => 'k'),
    join([['k', 1]]),
    scanByKey(0, (n) => n + 1),
    mapAsync(async ([, n]) => n),
    doubling(),
  ];
  const fused = compose(...stages, (x) => -x);
  const output = fused[Symbol.asyncIterator]();
  for (const expected of [-2, -4, -6]) {
    fused.write('row');
    t.equal((await output.next()).value, expected);
  }
  fused.end();
  t.ok((await output.next()).done);
});

t.test('results wait for a stalled sink, and destroying it frees them', async (t) => {
  const before = openFiles();
  let made = 0;
  const fused = compose(
    keyBy((x) => x),
    reduceByKey(add),
    map(() => ++made),
    { memory: '64KB' },
  );
  const sink = stalled();
  const done = pipeline(Readable.from(generate(20_000)), fused, sink);
  await once(fused, 'readable');
  t.ok((await whenSteady(() => made)) < 3000);
  sink.destroy(FAILURE);
  t.equal(await causeOf(done), FAILURE);
  if (!fused.closed) await new Promise((resolve) => fused.once('close', resolve));
  t.equal(openFiles(), before);
});

t.test('an abort reaches a Transform that is stalled or idle', async (t) => {
  for (const source of [Readable.from(generate(Infinity)), new PassThrough({ objectMode: true })]) {
    const controller = new AbortController();
    const done = pipeline(source, compose(map(String, { signal: controller.signal })), stalled());
    await whenSteady(() => source.readableLength);
    controller.abort(FAILURE);
    t.strictSame([await causeOf(done), source.destroyed], [FAILURE, true]);
  }
});

t.test('an endless flatMap is pulled, not collected', async (t) => {
  let isClosed = false;
  function* endless() {
    try {
      yield* generate(Infinity);
    } finally {
      isClosed = true;
    }
  }
  t.strictSame([await sw.parallelize([1]).flatMap(endless).take(3), isClosed], [[0, 1, 2], true]);
  const barren = new Spillway({ signal: AbortSignal.timeout(1) })
    .parallelize([1])
    .flatMap(endless)
    .filter(() => false);
  await t.rejects(barren.count(), { name: 'TimeoutError' });
});

t.test('null is an ordinary value between fused operators', async (t) => {
  t.strictSame(
    await piped(
      [1],
      compose(
        map(() => null),
        flatMap((x) => [x, undefined]),
        map(String),
      ),
    ),
    ['null', 'undefined'],
  );
  await t.rejects(
    piped(
      [1],
      compose(
        map(() => null),
        doubling(),
      ),
    ),
    { code: 'NULL_RECORD' },
  );
});

t.test('compose is one job, under the options of its stages', async (t) => {
  const { stats, options } = watched({ memory: '64KB' });
  const fused = compose(
    keyBy((x) => x),
    compose(
      reduceByKey(add, options),
      filter(([key]) => key < 2),
    ),
  );
  t.strictSame(sorted(await piped(generate(5000), fused)), [
    [0, 0],
    [1, 1],
  ]);
  t.ok(stats.spills > 0 && stats.rows === 5000);
  const capped = sw.from(generate(5000)).through(keyBy(String), reduceByKey(add, { memory: '64KB', maxSpill: '1KB' }));
  await t.rejects(capped.count(), { code: 'SPILL_LIMIT' });
});

t.test('through takes streams of other kinds', async (t) => {
  const numbers = sw.parallelize([1, 2, 3], 2);
  const mixed = numbers.through(doubling(), webIncrement(), map(String));
  t.strictSame(await mixed.collect(), ['3', '5', '7']);
  await t.rejects(mixed.collect(), { code: 'SOURCE_CONSUMED' });
  t.strictSame(
    await piped(
      ['k\na', '\nb\n'],
      compose(
        parseCsv(),
        map(({ k }) => k),
      ),
    ),
    ['a', 'b'],
  );
  t.strictSame(await sw.from(generate(Infinity)).through(doubling(), webIncrement()).take(2), [1, 3]);

  const fail = () => {
    throw FAILURE;
  };
  const failing = [
    new Transform({ objectMode: true, transform: (_, __, done) => done(FAILURE) }),
    new TransformStream({ transform: fail }),
    fail,
  ];
  for (const stage of failing) t.equal(await causeOf(numbers.through(stage).collect()), FAILURE);
  for (const stage of [doubling(), webIncrement(), String])
    t.equal(await causeOf(numbers.map(fail).through(stage).collect()), FAILURE);
});

t.test('stream-chain, both ways', async (t) => {
  const chained = sw.parallelize([1, 2, 3], 2).through(
    (x) => (x === 2 ? none : many([x, x])),
    async (x) => 10 * x,
    function* (x) {
      yield x + 1;
    },
    flushable((x) => (x === none ? 'end' : x)),
  );
  for (const _ of ['once', 'again']) t.strictSame(await chained.collect(), [11, 11, 31, 31, 'end']);
  const ours = chain([Readable.from(generate(3000)), (x) => [x % 2, 1], reduceByKey(add), ([, count]) => count]);
  t.strictSame(await ours.toArray(), [1500, 1500]);
});

t.test("Node's compose, pipe and web streams", async (t) => {
  t.strictSame(
    await piped(
      [3, 1, 2],
      stream.compose(
        sortBy((x) => x),
        doubling(),
      ),
    ),
    [2, 4, 6],
  );
  t.strictSame(await Readable.from([1, 2]).pipe(map(String)).toArray(), ['1', '2']);
  const web = sw
    .parallelize([2, 1])
    .toWebStream()
    .pipeThrough(Transform.toWeb(sortBy((x) => x)));
  t.strictSame(await sw.from(web).collect(), [1, 2]);

  const source = new PassThrough({ objectMode: true });
  source.write('a');
  const reader = sw.from(source).toWebStream().getReader();
  t.equal((await reader.read()).value, 'a');
  await reader.cancel();
  t.ok(source.destroyed);
});

t.test('a job may end before its input', async (t) => {
  const firstOnly = mapPartitions(async (records) => [(await records.next()).value]);
  t.strictSame(await piped(generate(5000), firstOnly), [0]);
});

t.test('the other side may be a stream, and is closed with the Transform', async (t) => {
  t.strictSame(await piped([['k', 1]], join(Readable.from([['k', 2]]))), [['k', [1, 2]]]);
  const other = new PassThrough({ objectMode: true });
  await once(compose(join(other)).destroy(), 'close');
  t.ok(other.destroyed);
});

t.test('an iterator ends its job on return or abort, even between records', async (t) => {
  for (const isAborted of [false, true]) {
    const controller = new AbortController();
    const source = new PassThrough({ objectMode: true });
    const records = new Spillway({ signal: controller.signal }).from(source)[Symbol.asyncIterator]();
    source.write('a');
    await records.next();
    const waiting = records.next().catch((error) => error);
    if (isAborted) controller.abort(FAILURE);
    else await records.return();
    t.strictSame([await waiting, source.destroyed], [isAborted ? FAILURE : { done: true, value: undefined }, true]);
  }
});
