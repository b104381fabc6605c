// Calls that the habits of Node, Spark and RxJS suggest: each works, or says what to write.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { parquetMetadata } from 'hyparquet';
import { of } from 'rxjs';
import * as spillway from 'spillway';
import t from 'tap';
import { scratchDir } from '../../support/data.js';
import { add, generate } from '../../support/operators.js';

const { Spillway, countByKey, groupByKey, parseCsv, readCsv, readLines, readParquet, writeCsv, writeParquet } =
  spillway;
const sw = new Spillway();
const pairs = sw.parallelize([['a', 1]]);
const dir = scratchDir(t);
const footerOf = (path) => parquetMetadata(new Uint8Array(readFileSync(path)).buffer);

t.test('a call of another shape is told the right one', async (t) => {
  const calls = [
    [() => pairs.aggregateByKey(() => [], add, add), /not a function; each key gets a copy/],
    [() => pairs.scanByKey(add, 0), /scanByKey: the zero comes first/],
    [() => pairs.windowByKey({ size: '1s', zero: 0 }), /second argument must be options with a size/],
    [() => pairs.windowByKey(0, add, add, { size: '1s' }), /\{ zero, seqOp, combOp \}/],
    [() => groupByKey(String), /keyBy\(fn\) before mapGroups/],
    [() => pairs.mapGroups((_, values) => 1 / values.length).collect(), /use values\.size/],
    [() => pairs.through(() => new PassThrough()).collect(), /pass the Transform itself/],
    [() => pairs.through(() => countByKey()).collect(), /pass the Transform itself/],
    [() => pairs.collect({ memory: '1MB' }), /new Spillway\(\{ memory \}\)/],
    [() => pairs.count({ singal: null }), /Did you mean `signal`/],
    [() => sw.from(of(1)), /fromObservable/],
    [() => sw.from(Promise.resolve([])), /await it first/],
    [() => sw.textFile(new PassThrough()), /readLines take a Node or web stream/],
    [() => readCsv(Buffer.from('a')), /Readable\.from\(\[bytes\]\)/],
    [() => readCsv('a.csv', { columns: ['a'] }), /names .* or select .*, not columns/],
    [() => writeCsv('a.csv', { header: ['a'] }), /option columns, not header/],
  ];
  for (const [call, message] of calls) await t.rejects(async () => call(), { code: 'INVALID_ARGUMENT', message });
});

t.test('an action heeds a signal of its own', async (t) => {
  const numbers = sw.parallelize([1, 2]);
  const options = { signal: AbortSignal.abort(new Error('stop')) };
  const actions = [
    ['collect'],
    ['count'],
    ['first'],
    ['isEmpty'],
    ['sum'],
    ['stats'],
    ['take', 1],
    ['forEach', add],
    ['reduce', add],
  ];
  for (const [name, ...args] of actions) await t.rejects(numbers[name](...args, options), { message: 'stop' }, name);
  t.equal(await numbers.sum({}), 3);
});

t.test('a signal that has fired fails a reader or writer', async (t) => {
  const signal = AbortSignal.abort();
  const aborted = { name: 'AbortError' };
  await t.rejects(readLines(Readable.from(['a']), { signal }).toArray(), aborted);
  await t.rejects(pipeline(Readable.from(['a']), parseCsv({ signal }), new PassThrough()), aborted);
  await t.rejects(pipeline(Readable.from(['a']), writeCsv(join(dir, 'never.csv'), { signal })), aborted);
  t.throws(() => readFileSync(join(dir, 'never.csv')), { code: 'ENOENT' });
});

t.test('file URLs and web streams are inputs and destinations', async (t) => {
  const url = pathToFileURL(join(dir, 'a b.tsv'));
  await pipeline(readCsv(new Response('k,v\na,1\n').body), writeCsv(url));
  t.strictSame(await readLines(url).toArray(), ['k\tv', 'a\t1']);
  const { readable, writable } = new TransformStream();
  const [text] = await Promise.all([new Response(readable).text(), sw.csvFile([url]).saveAsJsonl(writable)]);
  t.equal(text, '{"k":"a","v":"1"}\n');
});

t.test('a smaller budget makes smaller Parquet row groups', async (t) => {
  const input = join(dir, 'wide.csv');
  writeFileSync(input, ['text', ...generate(6000, (i) => `${'x'.repeat(1000)}${i}`)].join('\n'));
  async function groupsAt(memory) {
    const path = join(dir, `${memory}.parquet`);
    await new Spillway({ memory, threads: 1 }).read.csv(input).write.parquet(path);
    return footerOf(path).row_groups.length;
  }
  t.equal(await groupsAt('256MB'), 1);
  t.ok((await groupsAt('16MB')) > 1);
});

t.test('a Parquet writer keeps no long text as a bound', async (t) => {
  const path = join(dir, 'long.parquet');
  const rows = [{ short: 'a', long: 'b'.repeat(5000) }];
  await pipeline(Readable.from(rows), writeParquet(path));
  const bounds = footerOf(path).row_groups[0].columns.map((column) => column.meta_data.statistics.min_value);
  t.strictSame(bounds, ['a', undefined]);
  t.strictSame(await readParquet(path).toArray(), rows);
});

const append = (list, items) => {
  list.push(...items);
  return list;
};

t.test('a combiner that is made of a value may be changed in place', async (t) => {
  const shared = { items: [1] };
  const input = sw.parallelize(['a', 'b', 'a']).map((key) => [key, shared]);
  const ofMember = input.combineByKey(
    (value) => value.items,
    (list, value) => append(list, value.items),
    append,
  );
  const ofValue = input.mapValues((value) => value.items).combineByKey((items) => items, append, append);
  for (const lists of [ofMember, ofValue]) t.strictSame(await lists.sortByKey().values().collect(), [[1, 1], [1]]);
  t.strictSame(shared, { items: [1] });
});

t.test('sliding windows share no part of a state', async (t) => {
  const events = sw.parallelize([600, 1200]).map((at) => ['a', { at, items: [at] }]);
  const aggregator = {
    createCombiner: ({ items }) => ({ items }),
    mergeValue: (state, { items }) => ({ items: append(state.items, items) }),
    mergeCombiners: (state, { items }) => ({ items: append(state.items, items) }),
  };
  const windows = events.windowByKey(aggregator, { size: 1000, slide: 500, time: ({ at }) => at });
  t.strictSame(await windows.map(({ value }) => value.items).collect(), [[600], [600, 1200], [1200]]);
});
