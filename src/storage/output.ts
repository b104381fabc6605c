// Sends bytes to a file, a pipe, a device or a stream.

import { constants, createWriteStream, fstatSync, openSync, type Stats, statSync, write, writeSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { abortable } from '../base/batches.js';
import { SpillwayError, systemCause } from '../base/errors.js';
import { discard } from '../base/growth.js';
import type { Reservation } from '../execution/budget.js';
import type { Task } from '../execution/task.js';
import { withFixedReservation } from '../execution/task.js';
import type { CompressionOptions, Destination } from './destination.js';
import { checkDestination, wantsGzip } from './destination.js';
import { PendingFile } from './pending-file.js';
import { syncInBackground } from './sync.js';

type Chunks = AsyncIterable<Uint8Array>;

const SYNC_BYTES = 8 * 2 ** 20;
const writeAsync = promisify(write);
const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** A closed pipe keeps its own error, since callers take it for a normal end. */
function writeError(name: string, error: unknown): unknown {
  if (codeOf(error) === 'EPIPE' || error instanceof SpillwayError) return error;
  const cause = codeOf(error) === 'ENOENT' ? 'its folder does not exist' : systemCause(error);
  return new SpillwayError('WRITE_FAILED', `Cannot write ${name}: ${cause}`, { cause: error });
}

function attempt<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw writeError(name, error);
  }
}

const DEFLATED_CHUNK = 128 * 1024;
/** How much may wait to be compressed, so that zlib works while the next chunk is made. */
const DEFLATE_AHEAD = 1024 * 1024;

async function* gzipped(chunks: Chunks, reservation: Reservation): AsyncGenerator<Uint8Array> {
  const { createGzip } = await import('node:zlib');
  reservation.ensure(DEFLATE_AHEAD + 4 * DEFLATED_CHUNK);
  const source = Readable.from(chunks, { objectMode: false, highWaterMark: DEFLATE_AHEAD });
  const gzip = createGzip({ chunkSize: DEFLATED_CHUNK });
  source.on('error', (error) => gzip.destroy(error)).on('end', () => gzip.end());
  source.on('data', (chunk: Buffer) => gzip.write(chunk, (error) => error || free(chunk)) || source.pause());
  gzip.on('drain', () => source.resume());
  try {
    yield* gzip;
  } finally {
    source.destroy();
  }
}

/** Left to the collector, tens of megabytes of written chunks would pile up. */
function free(chunk: Uint8Array): void {
  if (chunk.length === chunk.buffer.byteLength) discard(chunk);
}

async function writeAll(fd: number, chunk: Uint8Array): Promise<void> {
  for (let at = 0; at < chunk.length; ) at += (await writeAsync(fd, chunk, at, chunk.length - at)).bytesWritten;
  free(chunk);
}

async function toFile(path: string, earlier: Stats | undefined, chunks: Chunks, signal: AbortSignal): Promise<void> {
  const file = attempt(path, () => new PendingFile(path, earlier));
  const abandon = (): void => file.discard();
  signal.addEventListener('abort', abandon);
  // One chunk is written while the next is made.
  let writing: Promise<void> = Promise.resolve();
  // Syncing as it goes leaves little for the last sync to wait for.
  let syncing: Promise<void> | undefined;
  let unsynced = 0;
  const failed = (error: unknown): Promise<never> => Promise.reject(writeError(path, error));
  try {
    for await (const chunk of abortable(chunks, signal)) {
      await writing;
      unsynced += chunk.length;
      if (unsynced > SYNC_BYTES && !syncing) {
        unsynced = 0;
        syncing = syncInBackground(file.fd).then(() => (syncing = undefined), failed);
        syncing.catch(() => {});
      }
      writing = writeAll(file.fd, chunk).catch(failed);
      writing.catch(() => {});
    }
    await writing;
    await syncing;
    signal.throwIfAborted();
    attempt(path, () => file.commit());
  } finally {
    signal.removeEventListener('abort', abandon);
    file.discard();
    await Promise.allSettled([writing, syncing]);
    file.close();
  }
}

/** Resolves once every byte has been handed on. `name` is given for a stream of ours, whose errors are explained. */
async function toStream(stream: Writable, chunks: Chunks, outer: AbortSignal, name?: string): Promise<void> {
  const isShared = stream === process.stdout || stream === process.stderr;
  const stopper = new AbortController();
  const { signal } = stopper;
  const fail = (error: unknown): void => stopper.abort(name ? writeError(name, error) : error);
  const onClose = (): void =>
    fail(new SpillwayError('WRITE_FAILED', `Cannot write ${name ?? 'to the stream'}: it was closed`));
  const onAbort = (): void => stopper.abort(outer.reason);
  const until = (promise: Promise<unknown>): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const stop = (): void => reject(signal.reason);
      if (signal.aborted) stop();
      signal.addEventListener('abort', stop);
      promise.then(resolve, fail).finally(() => signal.removeEventListener('abort', stop));
    });
  stream.on('error', fail).on('close', onClose);
  outer.addEventListener('abort', onAbort);
  try {
    let written: Promise<unknown> = Promise.resolve();
    for await (const chunk of abortable(chunks, signal)) {
      if (chunk.length === 0) continue;
      let hasRoom = true;
      written = new Promise<void>((resolve) => {
        hasRoom = stream.write(chunk, (error) => {
          // A user's stream may keep what it is given.
          if (name && !error && !Object.hasOwn(stream, 'write')) free(chunk);
          resolve(error ? fail(stream.errored ?? error) : undefined);
        });
      });
      if (!hasRoom) await until(written);
    }
    await until(written);
    signal.throwIfAborted();
    stream.removeListener('close', onClose);
    if (!isShared) await until(finished(stream.end(), { readable: false, cleanup: true }));
  } catch (error) {
    // What was written must not pass for the whole, as it would if the stream were ended.
    if (!isShared) stream.destroy(error instanceof Error ? error : undefined);
    throw error;
  } finally {
    outer.removeEventListener('abort', onAbort);
    stream.removeListener('close', onClose);
    // A failed stream emits its error a moment after the write's callback.
    if (isShared || !stream.destroyed) setImmediate(() => stream.removeListener('error', fail));
  }
}

/** Waits for a reader without blocking a thread, which could not be interrupted. */
async function openPipe(path: string, signal: AbortSignal): Promise<Writable> {
  const { Socket } = await import('node:net');
  for (;;) {
    try {
      return new Socket({
        fd: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK),
        readable: false,
        writable: true,
      });
    } catch (error) {
      if (codeOf(error) !== 'ENXIO') throw writeError(path, error);
    }
    await setTimeout(20);
    signal.throwIfAborted();
  }
}

/** Where standard output is a file, Node's own stream takes a short write for a whole one. */
function noticingShortWrites(stream: Writable): Writable {
  const isStandard = stream === process.stdout || stream === process.stderr;
  const { fd } = stream as { fd?: number };
  if (!isStandard || fd === undefined || Object.hasOwn(stream, 'write') || !fstatSync(fd).isFile()) return stream;
  return new Writable({
    write(chunk: Buffer, _, done): void {
      try {
        for (let at = 0; at < chunk.length; ) at += writeSync(fd, chunk, at);
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    },
  });
}

const STANDARD: Record<string, 'stdout' | 'stderr'> = {
  '-': 'stdout',
  '/dev/stdout': 'stdout',
  '/dev/fd/1': 'stdout',
  '/dev/stderr': 'stderr',
  '/dev/fd/2': 'stderr',
};

/**
 * A file appears whole or not at all. A stream is ended, or destroyed on failure, unless it is standard output or
 * standard error.
 */
export async function writeBytes(
  destination: Destination,
  chunks: Chunks,
  options: CompressionOptions,
  task: Task,
): Promise<void> {
  const { signal } = task;
  checkDestination(destination);
  signal.throwIfAborted();
  const isPath = typeof destination === 'string';
  const bytes = wantsGzip(destination, options)
    ? withFixedReservation(task, 'gzip writer', (reservation) => gzipped(chunks, reservation))
    : chunks;
  const target = isPath && Object.hasOwn(STANDARD, destination) ? process[STANDARD[destination]] : destination;
  if (typeof target !== 'string') {
    return toStream(
      noticingShortWrites(target as Writable),
      bytes,
      signal,
      target === process.stdout ? 'standard output' : undefined,
    );
  }
  const earlier = attempt(target, () => statSync(target, { throwIfNoEntry: false }));
  if (earlier?.isDirectory() || /[/\\]$/.test(target))
    throw new SpillwayError('WRITE_FAILED', `Cannot write ${target}: it names a folder`);
  if (!earlier || (earlier.isFile() && !target.startsWith('/dev/fd/'))) return toFile(target, earlier, bytes, signal);
  const stream = earlier.isFIFO() ? await openPipe(target, signal) : createWriteStream(target, { flags: 'a' });
  return toStream(stream, bytes, signal, target);
}
