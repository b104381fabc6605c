import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { Spillway } from 'spillway';
import t from 'tap';
import { scratchDir } from '../../support/data.js';
import { add, generate, watched } from '../../support/operators.js';
import { openFiles } from '../../support/resources.js';

function session(memory) {
  const { stats, options } = watched({ memory });
  return { stats, sw: new Spillway(options) };
}

/** Runs one of the jobs of heap-jobs.js in a process of its own, whose heap is too small for its data. */
function inSmallHeap(job, megabytes = 48) {
  const script = fileURLToPath(new URL('../../support/heap-jobs.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', `--max-old-space-size=${megabytes}`, script, job], {
      env: { ...process.env, NODE_OPTIONS: '' },
    }),
  );
}

t.test('a key too large for memory on both sides of a join', async (t) => {
  const { sw, stats } = session('64KB');
  const side = sw.parallelize(generate(150, (i) => ['hot', [i, 'x'.repeat(600)]]));
  const combinations = side.join(side).map(([, [a, b]]) => a[0] * 150 + b[0]);
  assert.deepEqual(await combinations.collect(), [...generate(150 * 150)]);
  t.ok(stats.spills > 0);
});

t.test("the states' size triggers a spill", async (t) => {
  const { sw, stats } = session('1MB');
  const states = sw.parallelize(generate(1000, (i) => [i % 100, 'x'.repeat(10_000)])).reduceByKey(add);
  t.strictSame(await states.map(([, text]) => text.length).countByValue(), new Map([[100_000, 100]]));
  t.ok(stats.spills > 0);
});

t.test('a group that does not fit is for mapGroups', async (t) => {
  const { sw, stats } = session('64KB');
  const pairs = sw.parallelize(generate(30_000, (i) => ['hot', i]));
  await t.rejects(pairs.groupByKey().count(), { code: 'GROUP_TOO_LARGE', message: /'hot'.*mapGroups/ });
  await t.rejects(pairs.cogroup([]).count(), { code: 'GROUP_TOO_LARGE' });
  let escaped;
  const passes = pairs.mapGroups((_, values) => {
    escaped = values[Symbol.iterator]();
    return [values.size, [...values].reduce(add), [...values].at(-1)];
  });
  t.strictSame(await passes.collect(), [[30_000, 449_985_000, 29_999]]);
  t.ok(stats.spills > 0);
  t.throws(() => escaped.next(), { code: 'GROUP_EXPIRED' });
  t.equal(await pairs.flatMapGroups((_, values) => values).sum(), 449_985_000);
});

t.test('memory caps one operator', async (t) => {
  const { sw, stats } = session('256MB');
  const pairs = sw.parallelize(generate(5000, (i) => [i, i]));
  await pairs.reduceByKey(add).count();
  t.equal(stats.spills, 0);
  await pairs.reduceByKey(add, { memory: '64KB' }).count();
  t.ok(stats.spills > 0);
});

t.test('take stops reading and closes the file, and top holds only its records', async (t) => {
  const path = join(scratchDir(t), 'large.gz');
  const member = gzipSync(randomBytes(200_000).toString('hex').replace(/.{40}/g, '$&\n'));
  writeFileSync(path, Buffer.concat(Array(100).fill(member)));
  const { sw, stats } = session('64KB');
  const before = openFiles();
  t.equal((await sw.textFile(path).take(2)).length, 2);
  t.ok(stats.bytesRead < stats.totalBytes / 2);
  t.equal(openFiles(), before);
  t.strictSame([await sw.from(generate(100_000)).top(2), stats.spills], [[99_999, 99_998], 0]);
});

t.test('in a small heap', async (t) => {
  t.strictSame(inSmallHeap('hugeGroup'), [600_000]);
  t.strictSame(inSmallHeap('sketches'), [[1, 200_000]]);
  t.strictSame(inSmallHeap('largeRecords'), 1000);
  t.strictSame(inSmallHeap('substringKeys'), 2000);
  t.strictSame(inSmallHeap('newKeysInWindows'), 500_000);
});

t.test('readers and writers hold few records when those are large', async (t) => {
  t.ok(inSmallHeap('largeToCsv') > 80_000_000);
  t.ok(inSmallHeap('largeToParquet') > 100_000);
  t.equal(inSmallHeap('largeToSlowReader'), 200);
});

t.test('1,000 jobs leak no descriptor, listener or heap', async (t) => {
  const { heapGrowth, ...leaks } = inSmallHeap('manyJobs', 512);
  t.strictSame(leaks, { files: 0, timers: 0, listeners: 0 });
  t.ok(heapGrowth < 1_000_000, `the heap grew by ${heapGrowth} bytes`);
});

t.test('a cache is freed with its Dataset', async (t) => {
  t.equal(inSmallHeap('forgottenCache'), 0);
});
