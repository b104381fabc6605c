// What --master says when Spark does not run the job. A script stands in for spark-submit.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { folderWith, spillway } from '../support/cli.js';

const cwd = folderWith(t, {
  'in.csv': 'k\na\n',
  'action.mjs': `export default async (sw, [path]) => {
    const wanted = await sw.textFile(path).collect();
    return sw.textFile('in.csv').filter((line) => wanted.includes(line));
  };`,
});
const script = join(cwd, 'bin', 'spark-submit');
mkdirSync(join(cwd, 'bin'));

function withSparkThat(does, args = ['count', 'in.csv'], env = {}) {
  writeFileSync(script, `#!/bin/sh\n${does}\nexit 1\n`);
  chmodSync(script, 0o755);
  return spillway([...args, '--master', 'local'], { cwd, input: 'a\n', env: { SPARK_HOME: cwd, ...env } });
}

const logs = (...lines) => lines.map((line) => `echo '${line}' >&2`).join('\n');

t.test('an unreachable master is named at once, and again as the cause', async (t) => {
  const retry = '26/01/01 WARN ClientEndpoint: Failed to connect to master 127.0.0.1:7077';
  const killed = '26/01/01 ERROR Backend: Application has been killed. Reason: All masters are unresponsive!';
  const { code, stdout, stderr } = await withSparkThat(
    logs(retry, 'org.apache.spark.SparkException: x', retry, killed),
  );
  t.strictSame({ code, stdout }, { code: 1, stdout: '' });
  t.match(stderr, /^.*Cannot reach the Spark master.*\n.*gave the job up: All masters are unresponsive!.*\n$/);
});

t.test('a job that gets no executor says so', async (t) => {
  const { stderr } = await withSparkThat(
    logs('26/01/01 WARN Scheduler: Initial job has not accepted any resources; …'),
  );
  t.match(stderr, /Waiting for Spark to grant an executor.*spark\.executor\.cores/);
});

t.test('the first fault in the log is the reason', async (t) => {
  const lines = [
    'INFO Launch: -XX:OnOutOfMemoryError=kill',
    'line 71: /jdk/bin/java: No such file or directory',
    'line 97: bad',
  ];
  t.match((await withSparkThat(logs(...lines))).stderr, /ended \(1\) before the job did: line 71: \/jdk\/bin\/java/);
});

t.test("the user's options for the driver's JVM come last", async (t) => {
  const { stderr } = await withSparkThat('echo "$SPARK_SUBMIT_OPTS"', undefined, { SPARK_SUBMIT_OPTS: '-Dmine' });
  t.match(stderr, '-XX:TieredStopAtLevel=1 -Dmine;');
});

t.test('an action inside a module draws a warning, and is refused if it read standard input', async (t) => {
  t.match((await withSparkThat('', ['run', 'action.mjs', 'in.csv'])).stderr, /action inside the module.*\n.*ended/);
  t.match(await withSparkThat('', ['run', 'action.mjs', '-']), { code: 2, stderr: /cannot read standard input/ });
});
