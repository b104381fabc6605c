import { Worker } from 'node:worker_threads';
import { assetUrl } from '../../base/assets.js';
import { Condition } from '../../base/condition.js';
import { SpillwayError } from '../../base/errors.js';
import { addCounters } from '../../execution/counters.js';
import type { Job } from '../../execution/job.js';
import type { ShuffleBlock } from '../../shuffle/exchange.js';
import type { Executor, MapTask } from '../executor.js';
import { fromPortable, type Reply, type Request, type WorkerSetup } from '../messages.js';
import type { Partition } from '../partitions.js';

/** The default would let each worker's short-lived garbage grow to 48 MB. */
const YOUNG_GENERATION_MB = 12;

/** Runs tasks on a worker thread. If the thread dies, the whole job is aborted. */
export class WorkerExecutor implements Executor {
  private readonly worker: Worker;
  private readonly replies: Reply[] = [];
  private readonly changes = new Condition();

  constructor(
    setup: WorkerSetup,
    private readonly job: Job,
  ) {
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
    this.worker = new Worker(assetUrl('worker.js'), { workerData: setup, resourceLimits, execArgv: [] })
      .on('message', (reply: Reply) => this.receive(reply))
      .on('error', (cause: unknown) => this.died(cause instanceof Error ? cause.message : String(cause), cause))
      .on('exit', (code) => this.died(`it exited with code ${code}`));
  }

  async write(mapTask: MapTask): Promise<ShuffleBlock[]> {
    this.send({ type: 'write', mapTask });
    const reply = await this.nextReply();
    return reply.type === 'done' ? reply.blocks : [];
  }

  async *stream(part: Partition): AsyncGenerator<Uint8Array, void> {
    this.send({ type: 'stream', part });
    for (let reply = await this.nextReply(); reply.type === 'chunk'; reply = await this.nextReply()) {
      this.send({ type: 'received', bytes: reply.chunk.length });
      yield reply.chunk;
    }
  }

  release(shuffle: number): void {
    this.send({ type: 'release', shuffle });
  }

  /** Node closes the files that a worker opened when it ends. */
  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
  }

  private receive(reply: Reply): void {
    const { counters, warn } = this.job.task;
    if (reply.type === 'counted') {
      addCounters(counters, reply.counters);
    } else if (reply.type === 'warning') {
      warn(reply.message);
    } else {
      this.replies.push(reply);
      this.changes.notifyAll();
    }
  }

  private async nextReply(): Promise<Reply> {
    const { signal } = this.job.task;
    await this.changes.until(() => this.replies.length > 0 || signal.aborted);
    signal.throwIfAborted();
    const reply = this.replies.shift() as Reply;
    if (reply.type === 'failed') throw fromPortable(reply.error);
    return reply;
  }

  /** Does nothing to a job that has already ended. */
  private died(reason: string, cause?: unknown): void {
    const message = `a worker thread died: ${reason}; --threads 1 runs the job without workers`;
    this.job.abort(new SpillwayError('WORKER_FAILED', message, { cause }));
    this.changes.notifyAll();
  }
}
