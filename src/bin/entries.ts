// What the command line and its worker threads start with, whether from the modules or precompiled.
import type { MessagePort } from 'node:worker_threads';
import type { WorkerSetup } from '../runtime/messages.js';

export async function runCommandLine(): Promise<void> {
  await import('../cli/main.js');
}

export async function runWorker(port: MessagePort, setup: WorkerSetup): Promise<void> {
  const [{ serveTasks }, { planOf }] = await Promise.all([
    import('../runtime/threads/worker-server.js'),
    import('./recipes.js'),
  ]);
  serveTasks(port, setup, planOf);
}
