// Streams and iterators, which can be read once. A job that reads one closes it; this closes those that it does not reach.
import { settledWithin } from '../../base/batches.js';
import { SpillwayError } from '../../base/errors.js';
import { GRACE_MS } from '../../base/inbox.js';
import { isWebStream } from '../../base/web-streams.js';
import { isNodeStream } from '../../operators/iterables.js';
import type { Lineage } from './lineage.js';

interface Usage {
  /** How many running jobs may yet read it. */
  jobs: number;
  state: 'unread' | 'read' | 'closed';
}

/** By the stream itself, since several Datasets may be made from one. */
const usages = new WeakMap<object, Usage>();

function usageOf(source: object): Usage {
  const usage = usages.get(source) ?? { jobs: 0, state: 'unread' };
  usages.set(source, usage);
  return usage;
}

/** Marks `source` as read, or throws if it cannot be. */
export function consume(source: object, what: string, fix: string): void {
  const usage = usageOf(source);
  if (usage.state === 'closed') {
    throw new SpillwayError('SOURCE_CONSUMED', `${what} was closed when an earlier job ended or failed; ${fix}`);
  }
  if (usage.state === 'read' || (isNodeStream(source) && source.readableEnded)) {
    throw new SpillwayError('SOURCE_CONSUMED', `${what} has been read already, and can be read only once; ${fix}`);
  }
  usage.state = 'read';
}

/**
 * Begins a job over `lineage`, and gives the function that ends it. That closes what is still unread, unless another
 * job is running over it. After a success it also spares the input of a cache, which a later action will fill;
 * and with `isRepeatable`, all of them, since an action such as `first` is often followed by another.
 */
export function beginJob(
  lineage: Lineage<unknown>,
  isRepeatable: boolean = false,
): (hasFailed: boolean) => Promise<void> {
  const sources = oneShotsOf(lineage, () => true);
  for (const source of sources) usageOf(source).jobs++;
  return async (hasFailed) => {
    if (sources.length === 0) return;
    for (const source of sources) usageOf(source).jobs--;
    const done = hasFailed ? sources : oneShotsOf(lineage, (step) => !isRepeatable && !step.isCached);
    await Promise.all(done.map(closeIfUnread));
  };
}

/** Runs `action`, its checks included, as a job over `lineage`. */
export async function runAction<T, R>(lineage: Lineage<T>, action: (input: Lineage<T>) => Promise<R>): Promise<R> {
  const end = beginJob(lineage, true);
  let hasFailed = true;
  try {
    const result = await action(lineage);
    hasFailed = false;
    return result;
  } finally {
    await end(hasFailed);
  }
}

function oneShotsOf(lineage: Lineage<unknown>, isFollowed: (step: Lineage<unknown>) => boolean): object[] {
  const steps = new Set([lineage].filter(isFollowed));
  for (const step of steps) for (const parent of step.parents) if (isFollowed(parent)) steps.add(parent);
  return [...new Set([...steps].flatMap(({ oneShots }) => oneShots))];
}

async function closeIfUnread(source: object): Promise<void> {
  const usage = usageOf(source);
  if (usage.jobs > 0 || usage.state !== 'unread') return;
  usage.state = 'closed';
  // Neither a failure to close nor a close that never ends may hide the job's own outcome.
  await settledWithin(close(source), GRACE_MS);
}

async function close(source: object): Promise<void> {
  if (isNodeStream(source)) {
    if (source.closed) return;
    await new Promise((resolve) => source.once('close', resolve).destroy());
  } else if (isWebStream(source)) await source.cancel();
  else await (source as Partial<AsyncIterator<unknown>>).return?.();
}
