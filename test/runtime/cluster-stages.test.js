// How a plan is cut into Spark's stages. `npm run test:spark` runs them.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Spillway } from 'spillway';
import t from 'tap';
import { clusterStages } from '#src/runtime/spark/stages.js';
import { folderWith } from '../support/cli.js';

const text = 'a line of twenty B.\n'.repeat(150_000);
const folder = folderWith(t, { 'lines.txt': text, 'lines.gz': gzipSync(text) });
const sw = new Spillway();
const distinct = (name) => sw.textFile(join(folder, name)).distinct();

async function taskCounts(dataset, sizing) {
  const stages = await clusterStages(await dataset.lineage.plan(), { memory: 2 ** 28, splitBytes: 2 ** 20, ...sizing });
  return stages.map(({ tasks }) => tasks.length);
}

t.test('a shuffle has a partition for each split of its input', async (t) => {
  t.strictSame(await taskCounts(distinct('lines.txt')), [3, 3]);
  t.strictSame(await taskCounts(distinct('lines.txt'), { partitions: 1 }), [3, 1]);
  t.strictSame(await taskCounts(sw.parallelize([1, 2, 3], 3).distinct()), [3, 2]);
});

t.test('a list in memory does not hide the size of the files beside it', async (t) => {
  t.strictSame(
    await taskCounts(
      sw
        .textFile(join(folder, 'lines.txt'))
        .union(sw.parallelize(['a'], 1))
        .distinct(),
    ),
    [4, 3],
  );
});

t.test('an input of one split stays in its task, unless partitions are asked for', async (t) => {
  t.strictSame(await taskCounts(distinct('lines.gz').sortBy(String)), [1]);
  t.strictSame(await taskCounts(distinct('lines.gz'), { partitions: 4 }), [1, 4]);
  t.strictSame(await taskCounts(distinct('lines.gz'), { splitBytes: 4096 }), [1, 2]);
});

t.test('a side that was grouped in its task still takes part in a later shuffle', async (t) => {
  const [small, large] = ['lines.gz', 'lines.txt'].map((name) => distinct(name).keyBy(String));
  t.strictSame(await taskCounts(small.cogroup(large)), [3, 1, 3, 3]);
});
