// What passes between a job's first thread and its workers.

import { type ErrorCode, preview, SpillwayError } from '../base/errors.js';
import type { Counters } from '../execution/counters.js';
import type { Settings } from '../execution/settings.js';
import type { ShuffleBlock } from '../shuffle/exchange.js';
import type { MapTask } from './executor.js';
import type { Partition } from './partitions.js';
import type { Plan } from './plan.js';

/** Plain data from which a plan can be built again elsewhere, since functions cannot travel. */
export interface Recipe {
  readonly kind: string;
}

export interface WorkerSetup {
  readonly recipe: Recipe;
  readonly shape: string;
  readonly settings: Pick<Settings, 'memory' | 'tmpDir' | 'maxSpill'>;
  readonly spillUsage: BigInt64Array;
  /** Set where the whole process is held to the job's budget, as on the command line. */
  readonly processBudget?: number;
  /** How many bytes of output may be on their way before the worker waits. */
  readonly window: number;
}

export type Request =
  | { readonly type: 'write'; readonly mapTask: MapTask }
  | { readonly type: 'stream'; readonly part: Partition }
  | { readonly type: 'received'; readonly bytes: number }
  | { readonly type: 'release'; readonly shuffle: number };

export type Reply =
  | { readonly type: 'chunk'; readonly chunk: Uint8Array }
  | { readonly type: 'done'; readonly blocks: ShuffleBlock[] }
  | { readonly type: 'failed'; readonly error: PortableError }
  | { readonly type: 'counted'; readonly counters: Counters }
  | { readonly type: 'warning'; readonly message: string };

export interface PortableError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly code?: string;
}

export function toPortable(error: unknown): PortableError {
  if (!(error instanceof Error)) return { name: 'Error', message: `a function threw ${preview(error)}` };
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  return { name, message, stack, code: typeof code === 'string' ? code : undefined };
}

export function fromPortable({ name, message, stack, code }: PortableError): Error {
  const error = name === 'SpillwayError' ? new SpillwayError(code as ErrorCode, message) : new Error(message);
  return Object.assign(error, { name, stack: stack ?? `${name}: ${message}` }, code === undefined ? {} : { code });
}

export const shapeOf = (nodes: readonly Plan[]): string => nodes.map(({ kind }) => kind[0]).join('');

/** Tasks name nodes by position, which in another plan would silently mean something else. */
export function assertSameShape(nodes: readonly Plan[], shape: string): void {
  if (shapeOf(nodes) === shape) return;
  const fix = 'it must build the same job each time that it is called (or use --threads 1)';
  throw new SpillwayError('WORKER_FAILED', `the job module built another job when it was loaded again; ${fix}`);
}
