import { setMaxListeners } from 'node:events';
import type { Counters } from './counters.js';
import { watchGarbage } from './garbage.js';
import type { Settings } from './settings.js';
import type { Task } from './task.js';
import { standaloneTask } from './task.js';

const PROGRESS_INTERVAL_MS = 100;

/** One thread's hold on a running job. After `close`, it has no file, timer or listener. */
export class Job {
  readonly task: Task;
  readonly counters: Counters;
  /** The size of the input, for progress reports. */
  totalBytes: number | undefined;
  private readonly controller = new AbortController();
  private readonly startedAt = performance.now();
  private readonly timer: NodeJS.Timeout | undefined;
  private closed = false;

  /** Threads pass on the job's `spill.usage`, so that one cap covers them all. */
  constructor(
    private readonly settings: Settings,
    spillUsage?: BigInt64Array,
  ) {
    this.task = standaloneTask({ ...settings, signal: this.controller.signal }, spillUsage);
    this.counters = this.task.counters;
    watchGarbage(settings.memory);
    setMaxListeners(0, this.controller.signal);
    if (settings.signal?.aborted) this.onAbort();
    else settings.signal?.addEventListener('abort', this.onAbort);
    if (settings.onProgress) this.timer = setInterval(this.onTick, PROGRESS_INTERVAL_MS).unref();
  }

  /** Leaves this thread `bytes` of the budget, the rest having gone to others. */
  keepMemory(bytes: number): void {
    this.task.budget.bytes = bytes;
  }

  abort(reason: unknown): void {
    this.controller.abort(reason);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.timer);
    this.settings.signal?.removeEventListener('abort', this.onAbort);
    this.controller.abort();
    this.task.spill.close();
    this.report();
  }

  private readonly onAbort = (): void => this.abort(this.settings.signal?.reason);

  private readonly onTick = (): void => {
    try {
      this.report();
    } catch (error) {
      this.abort(error);
    }
  };

  private report(): void {
    const elapsedMs = performance.now() - this.startedAt;
    this.settings.onProgress?.({ ...this.counters, totalBytes: this.totalBytes, elapsedMs, done: this.closed });
  }
}
