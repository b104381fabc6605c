import { execFileSync } from 'node:child_process';
import t from 'tap';
import { ROOT } from '../support/cli.js';

/** Runs `body` with the default budget, which is several times the heap. */
function inSmallHeap(body) {
  const script = `import { Spillway } from 'spillway';
    let spills = 0;
    const sw = new Spillway({ onProgress: (progress) => (spills = progress.spills) });
    const pairs = (count, make) => sw.from(function* () { for (let i = 0; i < count; i++) yield make(i); });
    const wide = (i) => Array(500).fill(i + 0.5);
    console.log(JSON.stringify([await ${body}, spills > 0]));`;
  const flags = ['--max-old-space-size=32', '--input-type=module', '-e', script];
  return JSON.parse(execFileSync(process.execPath, flags, { cwd: ROOT }));
}

t.test("JS values spill before they fill V8's heap", async (t) => {
  const input = 'pairs(9000, (i) => [i, wide(i)])';
  t.strictSame(inSmallHeap(`${input}.reduceByKey((a) => a).count()`), [9000, true]);
  t.strictSame(inSmallHeap(`${input}.scanByKey([], (_, value) => value).count()`), [9000, true]);
  t.strictSame(inSmallHeap(`${input}.windowByKey((a) => a, { size: '1h', time: () => 0 }).count()`), [9000, true]);
  t.strictSame(inSmallHeap(`${input}.mapPartitions((records) => records).count()`), [9000, true]);
});

t.test('a group that fits the budget but not the heap is an error, not an abort', async (t) => {
  const [message] = inSmallHeap('pairs(9000, (i) => [0, wide(i)]).groupByKey().count().catch((e) => e.message)');
  t.match(message, /key 0 need about .* heap has .*--max-old-space-size/);
});
