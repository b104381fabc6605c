import { Condition } from '../../base/condition.js';
import type { Task } from '../../execution/task.js';
import type { Executor } from '../executor.js';
import type { Partition } from '../partitions.js';

interface Output {
  readonly chunks: Uint8Array[];
  ended: boolean;
  failure?: { error: unknown };
}

/**
 * The bytes of the parts in order, made by several executors at once. Those that are ahead pause once
 * `aheadBytes` are waiting. A task's own failure surfaces in its turn, just as it would on one thread.
 */
export async function* inOrder(
  parts: readonly Partition[],
  executors: readonly Executor[],
  aheadBytes: number,
  task: Task,
): AsyncGenerator<Uint8Array, void> {
  const outputs = parts.map((): Output => ({ chunks: [], ended: false }));
  const reservation = task.budget.reserveFixed('output waiting its turn');
  const changes = new Condition();
  let current = 0;
  let next = 0;
  let waitingBytes = 0;
  let stopped = false;

  async function produce(executor: Executor, index: number): Promise<void> {
    const { chunks } = outputs[index];
    for await (const chunk of executor.stream(parts[index])) {
      chunks.push(chunk);
      waitingBytes += chunk.length;
      reservation.resize(waitingBytes);
      changes.notifyAll();
      await changes.until(() => stopped || waitingBytes < aheadBytes || (index === current && chunks.length < 2));
      if (stopped) return;
    }
  }

  async function work(executor: Executor): Promise<void> {
    while (next < parts.length && !stopped) {
      const index = next++;
      await produce(executor, index).catch((error: unknown) => {
        outputs[index].failure = { error };
        next = parts.length;
      });
      outputs[index].ended = true;
      changes.notifyAll();
    }
  }

  for (const executor of executors) void work(executor);
  try {
    for (; current < parts.length; current++) {
      const output = outputs[current];
      for (;;) {
        changes.notifyAll();
        await changes.until(() => output.chunks.length > 0 || output.ended);
        const chunk = output.chunks.shift();
        if (!chunk) break;
        waitingBytes -= chunk.length;
        reservation.resize(waitingBytes);
        yield chunk;
      }
      if (output.failure) throw output.failure.error;
    }
  } finally {
    stopped = true;
    reservation.release();
    changes.notifyAll();
  }
}
