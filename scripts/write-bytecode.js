// Writes V8's bytecode for the precompiled script. V8 compiles a function when it is first called, so a few everyday
// jobs are run first. Bytecode for everything would take longer to load than the rest takes to compile on demand.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { gzipSync } from 'node:zlib';
import { BYTECODE_NAME, compileScript, runScript } from '../build/bin/precompiled.js';

const folder = mkdtempSync(join(tmpdir(), 'spillway-build-'));
const [plain, gzip, output] = ['rows.csv', 'rows.csv.gz', 'out.csv'].map((name) => join(folder, name));
const rows = Array.from({ length: 3000 }, (_, i) => `k${i},${i % 7},${i / 8},"a, b",2024-03-01\n`);
writeFileSync(plain, `key,n,x,note,day\n${rows.join('')}`);
writeFileSync(gzip, gzipSync(rows.join('')));

const totals = `SELECT key, count(*) c, sum(n), avg(x), min(x), max(note) FROM '${plain}' WHERE n > 0 GROUP BY key`;
const JOBS = [
  ['count', '--by', '_c1', '--no-header', gzip],
  ['agg', 'count(*), sum(n * x)', '--by', 'n', plain],
  [
    'sql',
    `SELECT * FROM t JOIN (${totals}) USING (key) ORDER BY c DESC, x`,
    '--table',
    `t=${plain}`,
    '--memory',
    '64KB',
  ],
];

const url = pathToFileURL('dist/precompiled.cjs');
const script = compileScript(url);

// A job has ended when the process has nothing left to do.
process.on('beforeExit', async () => {
  const job = JOBS.shift();
  if (!job) {
    rmSync(folder, { recursive: true });
    // Bytecode is refused unless V8's flags are the same, and a job with a small budget changes these.
    for (const flag of ['--semi-space-growth-factor=2', '--no-expose-gc']) setFlagsFromString(flag);
    writeFileSync(join('dist', BYTECODE_NAME), script.createCachedData());
    process.exit();
  }
  process.argv.splice(2, Infinity, ...job, '-o', output);
  setImmediate(runScript(script, url).runCommandLine);
});
