// npm run test:spark: jobs on real executors, in JVMs of their own.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { pythonEnv } from '../../scripts/python-env.js';
import { dataPath, needsData, scratchDir } from '../support/data.js';
import { seeded } from '../support/random.js';
import { startStandalone } from './standalone.js';

t.setTimeout(900_000);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
// These JVMs are short-lived, so the optimising compiler would only slow them down.
const env = { ...pythonEnv(), JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1' };
const folder = scratchDir(t);
const slow = { timeout: 300_000 };

function spillway(args, more = {}) {
  return new Promise((resolve) => {
    const options = { env: { ...env, ...more }, cwd: folder, maxBuffer: 2 ** 28 };
    execFile(process.execPath, [here('../../dist/cli.js'), ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ).stdin.end();
  });
}

const on = (master, ...conf) => [
  ...['--master', master],
  ...['spark.ui.enabled=false', 'spark.locality.wait=0', ...conf].flatMap((setting) => ['--conf', setting]),
];
const SMALL_SPLITS = ['spark.sql.files.maxPartitionBytes=3MB', 'spark.default.parallelism=3'];
const sortedLines = (text) => text.split('\n').sort();

function writeRows(name, header, count, row) {
  writeFileSync(join(folder, name), `${header}\n${Array.from({ length: count }, (_, i) => row(i)).join('\n')}\n`);
}

const random = seeded(8);
const orNull = (value) => (random() < 0.02 ? '' : value);
writeRows(
  'notes.csv',
  'id,user,kind,note',
  150_000,
  (i) => `${i},${orNull(random.int(120_000))},${orNull(`k${i % 7}`)},"é ""${i}""\n${i},x,y,z\n"`,
);
writeRows('users.csv', 'user,name', 100_000, (i) => `${orNull(i % 90_000)},the name of user number ${i}`);

async function sameAsLocal(t, master, { toFiles = false, kddConf = [] }) {
  await t.test('the KDD jobs, a sketch and a module with imports', { ...slow, ...needsData }, async (t) => {
    const job = ['run', here('jobs/kdd.mjs'), dataPath('kdd99', 'kddcup.data_10_percent.gz')];
    const { code, stdout, stderr } = await spillway([...job, ...on(master, ...kddConf)]);
    const local = await spillway(job);
    t.strictSame(
      { code, stdout },
      { code: 0, stdout: local.stdout.replaceAll('this must not reach the result\n', '') },
      stderr,
    );
    for (const figure of ['normal.,21075991 97278 216.65732231336992', 'portsweep.,1991911 ', 'sketch,A,1213'])
      t.match(stdout, figure);
  });

  await t.test('decimals, nanoseconds, intervals and the time zone', slow, async (t) => {
    const at = "TIMESTAMP '2024-11-03 00:00:00.000000001' + INTERVAL 1 HOUR * (id % 4)";
    const total = 'sum(CAST(id AS DECIMAL(30, 0)) * 0 + 10000000000000000000.01)';
    const query = `SELECT ${at} AS at, count(*), ${total} FROM 'notes.csv' GROUP BY 1 ORDER BY 1`;
    const job = ['sql', query, '--time-zone', 'America/New_York'];
    const { stdout } = await spillway([...job, ...on(master, ...SMALL_SPLITS)]);
    t.equal(stdout, (await spillway(job)).stdout);
    t.match(stdout, '2024-11-03 01:00:00.000000001-05:00,37500,375000000000000000000375.00');
  });

  await t.test('a ROLLUP of a file with quoted newlines, cut by range', slow, async (t) => {
    const job = [
      'agg',
      'count(*), sum(id), max(note), count(distinct user)',
      '--rollup',
      'kind',
      '--to',
      'jsonl',
      'notes.csv',
    ];
    const { stdout, stderr } = await spillway([...job, '--stats', ...on(master, ...SMALL_SPLITS)]);
    t.strictSame(sortedLines(stdout), sortedLines((await spillway(job)).stdout));
    t.equal(stdout.split('\n').length, 10);
    t.match(stderr, /rows: +150,?000\b/);
  });

  await t.test(`a join and a sort that spill, to ${toFiles ? 'part files' : 'standard output'}`, slow, async (t) => {
    const sql =
      "SELECT *, note AS again, name AS also FROM 'notes.csv' FULL JOIN 'users.csv' USING (user) ORDER BY kind DESC, id, name";
    const job = ['sql', sql, '--memory', '2MB'];
    const flags = ['--stats', ...(toFiles ? ['-o', 'joined'] : []), ...on(master, ...SMALL_SPLITS)];
    const { code, stdout, stderr } = await spillway([...job, ...flags]);
    t.equal(code, 0, stderr);
    t.match(stderr, /spills: +[1-9]/);
    if (toFiles)
      t.strictSame(readdirSync(join(folder, 'joined')).sort(), [
        '_SUCCESS',
        'part-00000.csv',
        'part-00001.csv',
        'part-00002.csv',
      ]);
    const result = toFiles ? (await spillway(['cat', 'joined'])).stdout : stdout;
    t.ok(result.length > 2 ** 24 && result === (await spillway(job)).stdout, 'the local result, in the same order');
  });
}

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 2000) throw new Error(`gave up waiting for ${condition}`);
    await setTimeout(100);
  }
}

async function stalledProcess(name) {
  const path = join(folder, name);
  await until(() => existsSync(path) && readFileSync(path, 'utf8') !== '');
  return Number(readFileSync(path, 'utf8'));
}

const statusOf = (pid) => (existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/status`, 'utf8') : '');
const commandOf = (pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8');

function executorOf(pid) {
  if (commandOf(pid).includes('CoarseGrainedExecutorBackend')) return pid;
  return executorOf(Number(/PPid:\s+(\d+)/.exec(statusOf(pid))[1]));
}

await t.test('local-cluster', { timeout: 900_000 }, (t) =>
  sameAsLocal(t, 'local-cluster[2,1,1024]', { toFiles: true }),
);

await t.test('a standalone master with two workers', { timeout: 900_000 }, async (t) => {
  const { master, stop } = await startStandalone(env, folder);
  t.teardown(stop);
  // By default, one small gzip file is grouped in the task that reads it.
  await sameAsLocal(t, master, { kddConf: ['spark.default.parallelism=2'] });

  await t.test('a killed child, and then a killed executor, lose and double nothing', slow, async (t) => {
    writeFileSync(join(folder, 'spark-defaults.conf'), 'spark.executor.defaultJavaOptions -Dfrom=admin\n');
    const flags = on(master, 'spark.executor.extraJavaOptions=-Dfrom=user');
    const running = spillway(['run', here('jobs/stalling.mjs'), folder, ...flags], { SPARK_CONF_DIR: folder });
    process.kill(await stalledProcess('map.pid'), 'SIGKILL');
    const orphan = await stalledProcess('reduce.pid');
    const executor = executorOf(orphan);
    t.match(commandOf(executor), /TieredStopAtLevel=1.*-Dfrom=admin.*-Dfrom=user/, 'configured JVM options win');
    process.kill(executor, 'SIGKILL');
    const { code, stdout, stderr } = await running;
    t.equal(code, 0, stderr);
    const expected = Array.from({ length: 20_000 }, (_, key) => `${key},${key} ${key + 20_000} ${key + 40_000}\n`).join(
      '',
    );
    t.ok(sortedLines(stdout).join() === sortedLines(expected).join());
    t.notMatch(statusOf(orphan), /State:\s+[RS]/, 'the child ends with its task');
  });
});

await t.test('failures are short, and leave no result', { timeout: 900_000 }, async (t) => {
  const fails = async (args, message, more) => {
    const { code, stdout, stderr } = await spillway(args, more);
    t.match({ stdout, stderr, failed: code !== 0 }, { stdout: /^$/, stderr: message, failed: true });
    t.ok(stderr.split('\n').length < 8, stderr);
  };
  const local = on('local[1]');
  writeFileSync(join(folder, 'lines.txt'), 'good\nbad\n');
  await fails(
    ['run', here('jobs/failing.mjs'), 'lines.txt', '-o', 'out', ...local],
    /RangeError: cannot take bad\n +at explode .*failing\.mjs:4/,
  );
  await fails(
    ['run', here('jobs/failing.mjs'), 'lines.txt', String(process.pid), ...local],
    /lines\.txt.*every executor must see/,
  );
  await fails(
    ['count', 'users.csv', ...on('local[1]', 'spark.spillway.node=no-such-node')],
    /cannot start Node \(no-such-node\).*spark\.spillway\.node/,
  );
  await fails(['count', 'users.csv', ...on('nonsense')], /spark-submit ended.*[Mm]aster/);
  await fails(['count', 'users.csv', ...local], /needs Spark.*SPARK_HOME/, { SPARK_HOME: folder });
  await fails(['count', 'users.csv', '-o', 'notes.csv', ...local], /folder of part files/);
  await fails(['count', ...local], /standard input/);
  t.strictSame(
    readdirSync(folder).filter((name) => name.includes('out')),
    [],
  );
});
