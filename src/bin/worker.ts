// The entry of a worker thread.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { loadPrecompiled } from './precompiled.js';

const { runWorker } = workerData.recipe.kind === 'module' ? await import('./entries.js') : loadPrecompiled();
await runWorker(parentPort as MessagePort, workerData);
