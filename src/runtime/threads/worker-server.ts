import type { MessagePort } from 'node:worker_threads';
import { Condition } from '../../base/condition.js';
import { zeroCounters } from '../../execution/counters.js';
import { Job } from '../../execution/job.js';
import { type Executor, LocalExecutor } from '../executor.js';
import { assertSameShape, type Recipe, type Reply, type Request, toPortable, type WorkerSetup } from '../messages.js';
import { nodesOf, type Partition } from '../partitions.js';
import type { Plan } from '../plan.js';

/** The worker's side of a WorkerExecutor: builds the plan again, then runs the tasks that it is sent. */
export function serveTasks(port: MessagePort, setup: WorkerSetup, planOf: (recipe: Recipe) => Promise<Plan>): void {
  const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => port.postMessage(message, transfer);
  const onWarning = (message: string): void => reply({ type: 'warning', message });
  const job = new Job({ ...setup.settings, threads: 1, onWarning, onProgress: sendCounters }, setup.spillUsage);
  const changes = new Condition();
  let unreceivedBytes = 0;
  let executor: Promise<Executor> | undefined;

  function sendCounters(): void {
    reply({ type: 'counted', counters: job.counters });
    Object.assign(job.counters, zeroCounters());
  }

  async function build(): Promise<Executor> {
    const plan = await planOf(setup.recipe);
    assertSameShape(nodesOf(plan), setup.shape);
    return new LocalExecutor(plan, job.task);
  }

  async function stream(local: Executor, part: Partition): Promise<[]> {
    for await (const bytes of local.stream(part)) {
      // A small Buffer shares Node's pool, which must not be given away.
      const chunk = bytes.length > Buffer.poolSize && bytes.byteOffset === 0 ? bytes : new Uint8Array(bytes);
      unreceivedBytes += chunk.length;
      reply({ type: 'chunk', chunk }, [chunk.buffer as ArrayBuffer]);
      await changes.until(() => unreceivedBytes < setup.window);
    }
    return [];
  }

  async function handle(request: Request): Promise<void> {
    if (request.type === 'received') {
      unreceivedBytes -= request.bytes;
      changes.notifyAll();
      return;
    }
    executor ??= build();
    const local = await executor;
    if (request.type === 'release') {
      local.release(request.shuffle);
      return;
    }
    const blocks = await (request.type === 'write' ? local.write(request.mapTask) : stream(local, request.part));
    sendCounters();
    reply({ type: 'done', blocks });
  }

  port.on('message', (request: Request) => {
    handle(request).catch((error: unknown) => reply({ type: 'failed', error: toPortable(error) }));
  });
}
