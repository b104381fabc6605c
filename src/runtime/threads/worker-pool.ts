import { watchedBudget } from '../../execution/garbage.js';
import type { Job } from '../../execution/job.js';
import type { Settings } from '../../execution/settings.js';
import { type Executor, LocalExecutor } from '../executor.js';
import { type Recipe, shapeOf } from '../messages.js';
import { nodesOf } from '../partitions.js';
import type { Plan } from '../plan.js';
import type { ExecutorPool } from './local-stager.js';
import { WorkerExecutor } from './worker-executor.js';

/** What a worker takes before it holds any data, which comes out of the budget. */
const THREAD_BYTES = 20 * 2 ** 20;
/** The process's own memory has room for one worker of up to this size, however small the budget. */
const FREE_WORKER_BYTES = 32 * 2 ** 20;

/** The calling thread and, given a recipe, workers that are started when there is first work for them. */
export class WorkerPool implements ExecutorPool {
  readonly size: number;
  readonly memory: number;
  /** How much finished output may wait for its turn. */
  readonly aheadBytes: number;
  private readonly local: Executor;
  private readonly workers: WorkerExecutor[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly job: Job,
    private readonly settings: Settings,
    private readonly recipe: Recipe | undefined,
    sourceBytes: number,
  ) {
    const threadBytes = THREAD_BYTES + sourceBytes;
    const affordable = 1 + Number(threadBytes <= FREE_WORKER_BYTES) + Math.floor(settings.memory / 2 / threadBytes);
    this.size = recipe ? Math.min(settings.threads, affordable) : 1;
    // A lone thread has the process's own memory for half of it. Workers' comes out before the budget is divided.
    if (this.size === 1) job.task.budget.reserveFixed('columns and records in flight', sourceBytes / 2);
    const workerBytes = Math.min(threadBytes, settings.memory / 3);
    this.memory = (settings.memory - (this.size - 1) * workerBytes) / this.size;
    this.aheadBytes = settings.memory / 10;
    this.local = new LocalExecutor(plan, job.task);
  }

  acquire(count: number): Executor[] {
    const { recipe, workers, job, memory } = this;
    if (count > 1 && workers.length === 0) job.keepMemory(memory);
    while (recipe && workers.length < Math.min(count, this.size) - 1) {
      const settings = { memory, tmpDir: this.settings.tmpDir, maxSpill: this.settings.maxSpill };
      const window = Math.min(2 * 2 ** 20, memory / 16);
      const shape = shapeOf(nodesOf(this.plan));
      const shared = { spillUsage: job.task.spill.usage, processBudget: watchedBudget() };
      workers.push(new WorkerExecutor({ recipe, shape, settings, window, ...shared }, job));
    }
    return [this.local, ...workers].slice(0, count);
  }

  release(shuffle: number): void {
    for (const executor of [this.local, ...this.workers]) executor.release(shuffle);
  }

  async terminate(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }
}
