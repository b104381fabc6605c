// spark-submit's log is pages long and stays hidden, but for the lines that say why a job waits or has ended.
import type { SpillwayError } from '../../base/errors.js';
import { clusterFailed } from './frames.js';

const WAITS: readonly (readonly [RegExp, string])[] = [
  [/Failed to connect to master/, 'Cannot reach the Spark master, and trying again; check the URL after --master'],
  [
    /Initial job has not accepted any resources/,
    'Waiting for Spark to grant an executor; check that a worker has spark.executor.cores and spark.executor.memory free',
  ],
];
const KILLED = /Application has been killed\. Reason: (.*)/;
const FAULT = /^\S*(Exception|Error)\b| ERROR |No such file|command not found/;
const MAX_REASON_LENGTH = 300;

export class SparkLog {
  private killedFor: string | undefined;
  private firstFault: string | undefined;
  private lastLine = 'no message';
  private readonly waits = new Set<string>();

  constructor(private readonly warn: (message: string) => void) {}

  add(line: string): void {
    if (process.env.SPILLWAY_SPARK_LOG) process.stderr.write(`${line}\n`);
    if (!/^\S/.test(line)) return;
    this.lastLine = line;
    this.killedFor ??= KILLED.exec(line)?.[1];
    if (FAULT.test(line)) this.firstFault ??= line;
    for (const [pattern, message] of WAITS) {
      if (!pattern.test(line) || this.waits.has(message)) continue;
      this.waits.add(message);
      this.warn(message);
    }
  }

  /** Set once the cluster has given the job up. The driver then sees only that its context has stopped. */
  get refusal(): SpillwayError | undefined {
    return this.killedFor === undefined ? undefined : failure('Spark gave the job up', this.killedFor);
  }

  earlyExit(status: string | number | null): SpillwayError {
    return (
      this.refusal ?? failure(`spark-submit ended (${status}) before the job did`, this.firstFault ?? this.lastLine)
    );
  }
}

function failure(event: string, reason: string): SpillwayError {
  const brief = reason.slice(0, MAX_REASON_LENGTH).replace(/\.$/, '');
  return clusterFailed(`${event}: ${brief}; set SPILLWAY_SPARK_LOG=1 to see its whole log`);
}
