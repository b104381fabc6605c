// node bench/memory.js [matrix [JOB|SHAPE...]] [extremes] [growth] [start]: whether memory stays within the budget, and
// how time grows with the input. It fails if a cell of the matrix or an extreme case misses its bound.
import { join } from 'node:path';
import { input } from './inputs.js';
import { here, measure, median, node, printTable, scratch, spillway } from './measure.js';
import { MOST_MIB, runJob, runMatrix, sql, verb } from './memory-matrix.js';
import { shaped } from './shapes.js';

const output = join(scratch, 'out.csv');
const cli =
  (...args) =>
  async (file) =>
    spillway(...args, await input(file), '-o', output);
const library = (name, heap) => async (size) =>
  node(
    `--max-old-space-size=${heap}`,
    here('engines/bounded.js'),
    name,
    typeof size === 'string' ? await input(size) : size,
  );

const SMALL = ['events-2m.csv', 'events.csv'];
const LARGE = ['events.csv', 'events-200m.csv'];
const GROWTH = {
  count: ['`count --by` at 64MB: 2M and 20M rows', cli('count', '--by', 'user', '--memory', '64MB'), SMALL],
  keys: ['Count and sum by key at 256MB: 20M and 200M rows', cli('agg', 'count(*), sum(qty)', '--by', 'user'), LARGE],
  sort: ['Sort at 256MB: 20M and 200M rows', cli('sort', '--by', 'price desc, user'), LARGE],
  objects: ['`aggregateByKey`, object states at 64MB, 160 MB heap: 2M and 20M rows', library('objects', 160), SMALL],
  group: ['`mapGroups`, one key at 32MB, 128 MB heap: 1M and 10M objects', library('group', 128), [1e6, 1e7]],
  windows: ['`windowByKey`, ever-new keys at 64MB: 10M and 100M events', library('windows', 160), [1e7, 1e8]],
};

const groupBy = (result) => `(SELECT k, ${result} FROM t GROUP BY k)`;
const THREE_GROUP_BYS = `SELECT * FROM ${groupBy('count(*) r0')} JOIN ${groupBy('sum(n) r1')} USING (k)
  JOIN ${groupBy('max(v) r2')} USING (k)`;
const EXTREMES = [
  ['Sort 400 rows by a text of 2 MB', sql('SELECT * FROM t ORDER BY v'), 'long', 400],
  ['Sort 4,000 rows by a text of 100 KB', sql('SELECT * FROM t ORDER BY v'), '100kb', 4000],
  ...['distinct', 'describe'].flatMap((name) => [
    [`\`${name}\`, 500 rows of 1,000 columns`, verb(name), 'tenth-as-wide', 500],
    [`\`${name}\`, 500 rows of 10,000 columns`, verb(name), 'wide', 500],
  ]),
  ['Make 3,000 texts of 1 MB', sql("SELECT repeat('x', 1000000) FROM range(3000)"), 'long', 20],
  ['Three group-bys of 1.5M rows, joined and sorted', sql(`${THREE_GROUP_BYS} ORDER BY r2`), 'keys', 1_500_000],
  ['`collect_list` of text, 1.5M rows', sql('SELECT k, collect_list(v) FROM t GROUP BY k'), 'keys', 1_500_000],
];

async function extremes() {
  const rows = [];
  for (const [title, job, shape, size] of EXTREMES) {
    const { seconds, mebibytes } = runJob(job, await shaped(shape, size));
    rows.push([title, `${seconds.toFixed(1)} s`, `${mebibytes} MiB${mebibytes > MOST_MIB ? ' missed' : ''}`]);
  }
  printTable(['Job, at 32MB', 'Time', 'Peak'], rows);
  return rows.filter((row) => row[2].endsWith('missed')).length;
}

async function growth(only) {
  const names = Object.keys(GROWTH);
  const rows = [];
  for (const name of names.some((each) => only.includes(each)) ? names.filter((each) => only.includes(each)) : names) {
    const [title, command, sizes] = GROWTH[name];
    const results = [];
    for (const size of sizes) results.push(measure(await command(size)));
    const cells = results.map(({ seconds, mebibytes }) => `${seconds.toFixed(1)} s, ${mebibytes} MiB`);
    rows.push([title, ...cells, (results[1].seconds / results[0].seconds).toFixed(1)]);
    console.error(...rows.at(-1), results[1].stdout.trim());
  }
  printTable(['Job', 'Small', 'Ten times that', 'Ratio of times'], rows);
}

async function start() {
  const tiny = await cli('agg', 'count(*), avg(price)', '--by', 'qty')('ten.csv');
  const extra = median(Array.from({ length: 31 }, () => measure(tiny).seconds - measure(node('-e', '0')).seconds));
  console.log(`A ten-row \`agg\` takes ${Math.round(1000 * extra)} ms more than \`node -e 0\``);
}

const PARTS = { matrix: runMatrix, extremes, growth, start };
const words = process.argv.slice(2);
const named = Object.keys(PARTS).filter((part) => words.includes(part));
if (words.length > 0 && named.length === 0) throw new Error(`name one of ${Object.keys(PARTS).join(', ')}`);
for (const part of named.length > 0 ? named : Object.keys(PARTS)) if (await PARTS[part](words)) process.exitCode = 1;
