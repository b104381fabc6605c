// What the command line and its worker threads start with, whether from the modules or precompiled.
import type { MessagePort } from 'node:worker_threads';
import { enableGarbageWatch, watchGarbage } from '../execution/garbage.js';
import type { WorkerSetup } from '../runtime/messages.js';

export async function runCommandLine(): Promise<void> {
  enableGarbageWatch();
  await import('../cli/main.js');
}

export async function runWorker(port: MessagePort, setup: WorkerSetup): Promise<void> {
  const [{ serveTasks }, { planOf }] = await Promise.all([
    import('../runtime/threads/worker-server.js'),
    import('./recipes.js'),
  ]);
  if (setup.processBudget !== undefined) {
    enableGarbageWatch();
    watchGarbage(setup.processBudget);
  }
  serveTasks(port, setup, planOf);
}
