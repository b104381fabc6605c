// KDD×10 on a standalone Spark cluster of two workers: Spillway beside PySpark's RDD API.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pythonEnv } from '../scripts/python-env.js';
import { startStandalone } from '../test/spark/standalone.js';
import { agree, digest } from './answers.js';
import { input } from './inputs.js';
import { here, measure, median, printTable, scratch, spillway } from './measure.js';

const ROUNDS = 5;
// What Spillway gives the JVMs of a short job. A PySpark user could ask for the same.
const JAVA_OPTION = '-XX:TieredStopAtLevel=1';
const TUNED = ['driver', 'executor'].flatMap((role) => ['--conf', `spark.${role}.extraJavaOptions=${JAVA_OPTION}`]);
Object.assign(process.env, pythonEnv());
const { master, stop } = await startStandalone(process.env, scratch);
const cluster = ['--master', master, '--conf', 'spark.ui.enabled=false'];
const [ours, theirs] = ['spillway.csv', 'pyspark.csv'].map((name) => join(scratch, name));

async function compare(file) {
  const path = await input(file);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    // Between runs, so that the daemons' logs are drained.
    await new Promise((resolve) => setTimeout(resolve, 500));
    rounds.push([
      measure(spillway('agg', 'count(*), sum(_c0)', '--by', '_c41', '--no-header', path, ...cluster), ours).seconds,
      ...[[], TUNED].map(
        (conf) => measure(['spark-submit', ...cluster, ...conf, here('engines/kdd_rdd.py'), path, theirs]).seconds,
      ),
    ]);
  }
  if (!agree(await digest(ours, { keys: 1 }), await digest(theirs, { keys: 1 }))) {
    throw new Error(`the answers differ:\n${readFileSync(ours)}\n${readFileSync(theirs)}`);
  }
  const seconds = (engine) => `${median(rounds.map((round) => round[engine])).toFixed(1)} s`;
  const ratio = (engine) => {
    const ratios = rounds.map((round) => round[0] / round[engine]);
    const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((x) => x.toFixed(2));
    return `${middle} (${low} to ${high})`;
  };
  return [file, seconds(0), seconds(1), ratio(1), seconds(2), ratio(2)];
}

try {
  const rows = [];
  for (const file of process.argv.length > 2 ? process.argv.slice(2) : ['kdd10.csv.gz', 'kdd10.csv'])
    rows.push(await compare(file));
  printTable(['Input', 'Spillway', 'PySpark RDD', 'Ratio', 'PySpark, JVM option', 'Ratio'], rows);
} finally {
  await stop();
}
