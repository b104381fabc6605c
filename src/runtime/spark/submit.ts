import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { assetUrl } from '../../base/assets.js';
import { abortable } from '../../base/batches.js';
import type { Task } from '../../execution/task.js';
import { fromPortable } from '../messages.js';
import { TASK_SCRIPT } from './bundle.js';
import { clusterFailed, FRAME, readFrames } from './frames.js';
import { SparkLog } from './log.js';
import type { ClusterStage } from './stages.js';
import type { Report } from './task.js';

export interface Submission {
  readonly master: string;
  readonly conf: Readonly<Record<string, string>>;
  readonly stages: readonly ClusterStage[];
  /** What to ship to the executors. */
  readonly files: readonly string[];
  readonly inputBytes: number;
}

const DEFAULT_CONF = {
  'spark.app.name': 'spillway',
  'spark.ui.showConsoleProgress': 'false',
  // Python only holds pages on their way through, and results are fetched a few partitions at a time.
  'spark.python.worker.memory': '128m',
  'spark.driver.maxResultSize': '0',
};

// In a short job the JVMs mostly start up, and their optimising compiler takes more time than it gives back.
const SHORT_JOB_BYTES = 2 * 2 ** 30;
const SHORT_JOB_JAVA_OPTIONS = '-XX:TieredStopAtLevel=1';

/**
 * Runs driver.py, and yields the output that it sends back. That comes over a socket in the private `folder`,
 * because spark-submit mixes the driver's standard output with its own logging.
 */
export async function* submit(
  folder: string,
  submission: Submission,
  { signal, warn }: Task,
): AsyncGenerator<Uint8Array, Report[]> {
  const { conf, stages, files, inputBytes } = submission;
  const javaOptions = inputBytes <= SHORT_JOB_BYTES ? SHORT_JOB_JAVA_OPTIONS : '';
  const node = conf['spark.spillway.node'] ?? 'node';
  await writeFile(join(folder, 'job.json'), JSON.stringify({ stages, files, javaOptions, node, script: TASK_SCRIPT }));
  signal.throwIfAborted();
  const server = createServer().listen(join(folder, 'socket'));
  await once(server, 'listening');
  const { SPARK_HOME } = process.env;
  const command = SPARK_HOME ? join(SPARK_HOME, 'bin', 'spark-submit') : 'spark-submit';
  const child = spawn(command, [...flagsOf(submission), fileURLToPath(assetUrl('driver.py')), folder], {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: withJavaOptions(process.env, javaOptions),
  });
  const log = new SparkLog(warn);
  const ended = watch(child, log);
  signal.addEventListener('abort', () => child.kill());
  let connection: Socket | undefined;

  async function* received(): AsyncGenerator<Buffer, void> {
    [connection] = await Promise.race([once(server, 'connection'), ended.then((failure) => Promise.reject(failure))]);
    yield* connection as Socket;
  }

  try {
    for await (const { kind, body } of readFrames(abortable(received(), signal))) {
      if (kind === FRAME.end) return JSON.parse(body.toString());
      if (kind === FRAME.error) throw log.refusal ?? fromPortable(JSON.parse(body.toString()));
      yield body;
    }
    throw await ended;
  } finally {
    connection?.destroy();
    server.close();
    child.kill();
    await ended;
  }
}

function flagsOf({ master, conf }: Submission): string[] {
  const settings = Object.entries({ ...DEFAULT_CONF, ...conf }).flatMap((entry) => ['--conf', entry.join('=')]);
  return ['--master', master, '--deploy-mode', 'client', ...settings];
}

/** For the launcher's JVM and the driver's. The user's own options come later, and so win. */
function withJavaOptions(env: NodeJS.ProcessEnv, options: string): NodeJS.ProcessEnv {
  const ahead = (name: string): string => `${options} ${env[name] ?? ''}`.trim();
  return { ...env, SPARK_LAUNCHER_OPTS: ahead('SPARK_LAUNCHER_OPTS'), SPARK_SUBMIT_OPTS: ahead('SPARK_SUBMIT_OPTS') };
}

/** Resolves once the process has ended, with the error to give if that was too soon. */
function watch(child: ChildProcessByStdio<null, Readable, Readable>, log: SparkLog): Promise<Error> {
  const streams = [child.stdout, child.stderr];
  for (const input of streams) createInterface({ input }).on('line', (line) => log.add(line));
  return new Promise((resolve) => {
    child.on('error', (cause) => {
      const fix = 'install Spark (`pip install pyspark` will do), then put spark-submit on PATH or set SPARK_HOME';
      resolve(clusterFailed(`--master needs Spark, but ${child.spawnfile} cannot be run; ${fix}`, cause));
    });
    child.on('exit', (code, killedBy) => {
      for (const stream of streams) stream.destroy();
      resolve(log.earlyExit(killedBy ?? code));
    });
  });
}
