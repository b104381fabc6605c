// The Node process behind one attempt at one Spark task. Frames come in on standard input and go out on the
// descriptor named by the first argument; standard output is left to the user's `console.log`.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import type { Batches } from '../../base/batches.js';
import type { Counters } from '../../execution/counters.js';
import { Job } from '../../execution/job.js';
import { readPages } from '../../execution/page-reader.js';
import type { ShuffleBlock } from '../../shuffle/exchange.js';
import { writeBytes } from '../../storage/output.js';
import { LocalExecutor } from '../executor.js';
import { assertSameShape, type Recipe, toPortable } from '../messages.js';
import { nodesOf, openPartitions, type Partition } from '../partitions.js';
import type { Plan } from '../plan.js';
import { FRAME, frame, jsonFrame, labelBytes, readFrames } from './frames.js';
import { ShuffleReceiver } from './shuffle-receiver.js';
import type { ClusterStage } from './stages.js';

/** What every task of a job needs. It ships beside the bundle. */
export interface TaskSetup {
  readonly recipe: Recipe;
  readonly shape: string;
  readonly memory: number;
  readonly maxSpill: number;
  readonly tmpDir?: string;
  /** The submitter's folder, from which a job module's relative paths are meant. */
  readonly cwd: string;
  /** By shuffle, its number of sides. */
  readonly sides: readonly number[];
  /** Where part files go, if the output is not sent back. */
  readonly files?: { readonly folder: string; readonly extension: string; readonly gzip: boolean };
  readonly header: Uint8Array;
}

interface TaskDescription {
  readonly index: number;
  readonly parts: readonly Partition[];
  readonly writes?: ClusterStage['writes'];
}

export interface Report {
  readonly counters: Counters;
  readonly warnings: readonly string[];
}

function send(bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(Number(process.argv[2]), bytes, done);
}

export async function serveClusterTask(setupUrl: URL, planOf: (recipe: Recipe) => Promise<Plan>): Promise<void> {
  try {
    send(jsonFrame(FRAME.end, await runTask(deserialize(readFileSync(setupUrl)), planOf)));
  } catch (error) {
    send(jsonFrame(FRAME.error, toPortable(error)));
  }
  process.exit();
}

async function runTask(setup: TaskSetup, planOf: (recipe: Recipe) => Promise<Plan>): Promise<Report> {
  const { memory, maxSpill, tmpDir = process.cwd() } = setup;
  if (existsSync(setup.cwd)) process.chdir(setup.cwd);
  const warnings: string[] = [];
  const job = new Job({ memory, maxSpill, tmpDir, threads: 1, onWarning: (message) => warnings.push(message) });
  const receiver = new ShuffleReceiver(job.task);
  const description = await receive(receiver);
  const parts = description.parts.map((part) => receiver.fill(part, setup.sides));
  const plan = await planOf(setup.recipe);
  assertSameShape(nodesOf(plan), setup.shape);
  if (description.writes) sendBlocks(await new LocalExecutor(plan, job.task).write({ ...description.writes, parts }));
  else await deliver(openPartitions(plan as Plan<Uint8Array>, parts, job.task), description.index, setup, job);
  return { counters: job.counters, warnings };
}

/** Reads up to the closing frame. The pipe stays open after it, so its end means that the task is gone. */
async function receive(receiver: ShuffleReceiver): Promise<TaskDescription> {
  const frames = readFrames(process.stdin);
  const next = async (): Promise<{ kind: number; body: Buffer }> => (await frames.next()).value ?? process.exit(1);
  const description: TaskDescription = JSON.parse((await next()).body.toString());
  for (let incoming = await next(); incoming.kind !== FRAME.end; incoming = await next()) receiver.receive(incoming);
  void next();
  return description;
}

function sendBlocks(blocks: readonly ShuffleBlock[]): void {
  const none = new Uint8Array(0);
  for (const { chain, bucket, first = none, last = none } of blocks) {
    // The pages of a block all go to the same readers, so its first can carry the count for them all.
    let records = chain.records;
    for (const page of readPages([chain])) {
      const label = labelBytes({ bucket, records, firstKeyBytes: first.length, lastKeyBytes: last.length });
      send(frame(FRAME.page, label, first, last, page));
      records = 0;
    }
  }
}

async function deliver(
  chunks: Batches<Uint8Array>,
  index: number,
  { files, header }: TaskSetup,
  job: Job,
): Promise<void> {
  if (!files) {
    for await (const chunk of chunks) send(frame(FRAME.chunk, chunk));
    return;
  }
  async function* withHeader(): Batches<Uint8Array> {
    yield header;
    yield* chunks;
  }
  const name = `part-${String(index).padStart(5, '0')}${files.extension}`;
  await writeBytes(join(files.folder, name), withHeader(), { gzip: files.gzip }, job.task);
}
