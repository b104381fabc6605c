// Each operator, reader and writer by shape of data, at a small budget: peak memory, and time at ten times the size.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { JOBS as DATASET_JOBS } from './engines/matrix-jobs.js';
import { here, measure, printTable, scratch, spillway } from './measure.js';
import { SHAPES, shaped } from './shapes.js';

const BUDGET_MIB = 32;
export const MOST_MIB = BUDGET_MIB + 128;
const MOST_RATIO = 12;

export const verb = (...args) => ({ args: (file) => [...args, file] });
export const sql = (query) => ({ args: (file) => ['sql', query, '--table', `t=${file}`] });
const reader = (from) => ({ ...verb('cat'), from });
const writer = (to, ...flags) => ({ ...verb('cat', ...flags), to });
const dataset = (name) => ({ args: (file) => ['run', here('engines/matrix-jobs.js'), name, file], to: 'jsonl' });

const JOBS = {
  'read csv': reader('csv'),
  'read gzip': reader('csv.gz'),
  'read jsonl': reader('jsonl'),
  'read json': reader('json'),
  'read parquet': reader('parquet'),
  'read lines': dataset('textFile'),
  'write gzip': writer('csv.gz'),
  'write jsonl': writer('jsonl'),
  'write json': writer('json'),
  'write parquet': writer('parquet'),
  'write markdown': writer('md'),
  'write table': writer('txt', '--to', 'table'),
  'filter, compute': sql("SELECT *, upper(v), concat(v, k) FROM t WHERE n > 9 AND v NOT LIKE '%?%'"),
  'group by': sql('SELECT k, count(*), sum(n), max(v) FROM t GROUP BY k'),
  rollup: sql('SELECT k, n, count(*), min(v) FROM t GROUP BY ROLLUP(k, n)'),
  'count distinct': sql('SELECT count(DISTINCT v), approx_count_distinct(v) FROM t'),
  median: sql('SELECT k, median(n) FROM t GROUP BY k'),
  // A list is one value, so the hot key is salted.
  collect_list: sql('SELECT k, n, collect_list(v) FROM t GROUP BY k, n'),
  pivot: sql('SELECT * FROM (SELECT k, n % 4 AS p, v FROM t) PIVOT (max(v) FOR p IN (0, 1, 2, 3))'),
  distinct: verb('distinct'),
  describe: verb('describe'),
  sort: verb('sort', '--by', 'v'),
  'top 100': sql('SELECT * FROM t ORDER BY v LIMIT 100'),
  join: sql('SELECT * FROM t JOIN (SELECT k, max(v) AS m FROM t GROUP BY k) USING (k)'),
  'semi join': sql('SELECT * FROM t a SEMI JOIN t b ON a.v = b.v'),
  'time windows': verb('agg', 'count(*), max(v)', '--by', 'k', '--window', '1h', '--time', 't'),
  'running totals': verb('agg', 'count(*), max(v)', '--by', 'k', '--every', '1h'),
  ...Object.fromEntries(Object.keys(DATASET_JOBS).map((name) => [`Dataset.${name}`, dataset(name)])),
};

/** One run of the command line at the small budget. */
export function runJob({ args, to = 'csv' }, file) {
  const output = join(scratch, `out.${to}`);
  const [name, ...rest] = args(file);
  try {
    return measure(spillway(name, '--memory', `${BUDGET_MIB}MB`, '-o', output, ...rest));
  } finally {
    rmSync(output, { force: true });
  }
}

async function runCell(job, shape) {
  const results = [];
  for (const size of SHAPES[shape].sizes) results.push(runJob(job, await shaped(shape, size, job.from)));
  const peak = Math.max(...results.map(({ mebibytes }) => mebibytes));
  const ratio = results[1].seconds / results[0].seconds;
  const isMissed = peak > MOST_MIB || ratio > MOST_RATIO;
  return { text: `${peak}, ${ratio.toFixed(1)}${isMissed ? ' missed' : ''}`, isMissed, seconds: results[1].seconds };
}

/** `only` narrows it to the shapes and jobs that it names. Returns how many cells missed. */
export async function runMatrix(only) {
  const chosen = (all) => (all.some((name) => only.includes(name)) ? all.filter((name) => only.includes(name)) : all);
  const shapes = chosen(Object.keys(SHAPES));
  const table = [];
  let misses = 0;
  for (const name of chosen(Object.keys(JOBS))) {
    const cells = [];
    for (const shape of shapes) {
      const cell = await runCell(JOBS[name], shape).catch((error) => {
        console.error(error.message);
        return { text: 'failed', isMissed: true, seconds: 0 };
      });
      misses += Number(cell.isMissed);
      cells.push(cell);
    }
    table.push([name, ...cells.map(({ text }) => text)]);
    console.error([name, ...cells.map(({ text, seconds }) => `${text} (${seconds.toFixed(1)} s)`)].join(' | '));
  }
  console.log(
    `Peak MiB at ${BUDGET_MIB}MB (at most ${MOST_MIB}), and time at ten times the size (at most ${MOST_RATIO})\n`,
  );
  printTable(['Job', ...shapes.map((shape) => SHAPES[shape].title)], table);
  return misses;
}
