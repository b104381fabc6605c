// The one way by which a result leaves the command line.

import { fstatSync, statSync } from 'node:fs';
import { afterHeader } from '../api/dataframe/jobs.js';
import type { Batches } from '../base/batches.js';
import { runBytes } from '../runtime/run.js';
import { writeBytes } from '../storage/output.js';
import type { Invocation } from './call.js';
import type { Monitor } from './monitor.js';
import type { Result } from './output.js';
import { isTerminal, type Target } from './output.js';

export interface Outlet {
  readonly call: Invocation;
  readonly target: Target;
  readonly monitor: Monitor;
}

/** Keeps the progress bar off the rows. Whoever reads a pipe may be using the terminal, so there it gives way for good. */
async function* clearingBar(chunks: Batches<Uint8Array>, { target, monitor }: Outlet): Batches<Uint8Array> {
  const isShown = target.destination === '-' && !fstatSync(1).isFile();
  for await (const chunk of chunks) {
    if (isTerminal(target.destination) && chunk.at(-1) === 0x0a) monitor.bar.clear();
    else if (isShown) monitor.bar.stop();
    yield chunk;
  }
}

/** Writes bytes that are made on this machine. */
export async function send(header: Uint8Array, chunks: Batches<Uint8Array>, outlet: Outlet): Promise<void> {
  const { destination, options } = outlet.target;
  const bytes = clearingBar(afterHeader(header, chunks), outlet);
  await writeBytes(destination, bytes, options, outlet.monitor.task).catch((error: NodeJS.ErrnoException) => {
    // The reader of a named pipe may leave early, just as that of standard output may.
    if (error?.code !== 'EPIPE' || !statSync(destination, { throwIfNoEntry: false })?.isFIFO()) throw error;
  });
}

/** Runs a verb's plan and writes what it yields. */
export async function deliver(result: Result, outlet: Outlet): Promise<void> {
  const { plan, recipe, header, settings } = result;
  const { call, target } = outlet;
  if (!call.has('master')) return send(header, runBytes(plan, settings, recipe), outlet);
  const { partFilesOf, runOnCluster } = await import('./cluster.js');
  if (target.destination === '-') return send(header, runOnCluster(result, call), outlet);
  for await (const _ of runOnCluster(result, call, partFilesOf(target)));
}
