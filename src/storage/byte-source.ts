// Bytes as they are stored or sent. Chunks are lent: each is valid until the next is asked for.

import {
  closeSync,
  constants,
  createReadStream,
  fstatSync,
  openSync,
  read,
  readSync,
  type Stats,
  statSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { finished, PassThrough, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { preview, SpillwayError } from '../base/errors.js';
import { discard } from '../base/growth.js';
import { alreadyRead, type Input, readError } from './inputs.js';

const CHUNK_BYTES = 1024 * 1024;
/** Scanned at a time. Smaller blocks stay in the cache, but the fixed cost of each batch outweighs that. */
export const BLOCK_BYTES = 1024 * 1024;
const SMALL_READ = 64 * 1024;

export interface StoredBytes {
  readonly chunks: AsyncIterable<Buffer>;
  /** What reading them takes, from the first chunk on. */
  readonly bufferBytes: number;
  /** Set when bytes come as another program sends them, so that a wait may be long. */
  readonly stream?: Readable & { ref?(): void; unref?(): void };
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

const spareBuffers: Buffer[] = [];
const takeBuffer = (): Buffer => spareBuffers.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
const readAsync = promisify(read);

/** Reads one chunk ahead of its consumer. Reads are small at first, as only a sample may be wanted. */
async function* descriptorChunks(fd: number): AsyncGenerator<Buffer> {
  let size = SMALL_READ / 2;
  const buffers = [takeBuffer(), takeBuffer()];
  const start = (buffer: Buffer): Promise<Buffer> => {
    size = Math.min(2 * size, CHUNK_BYTES);
    const reading = readAsync(fd, buffer, 0, size, null).then(({ bytesRead }) => buffer.subarray(0, bytesRead));
    reading.catch(() => {});
    return reading;
  };
  let ahead = start(buffers[0]);
  try {
    for (let turn = 1; ; turn ^= 1) {
      const chunk = await ahead;
      if (chunk.length === 0) return;
      ahead = start(buffers[turn]);
      yield chunk;
    }
  } finally {
    await ahead.catch(() => {});
    if (spareBuffers.length < 4) spareBuffers.push(...buffers);
  }
}

/**
 * Part of a file, and small reads past it for its last record. Every core then has a part of its own, so handing
 * reads to the thread pool would only cost.
 */
async function* rangeChunks(path: string, { start, end }: ByteRange): AsyncGenerator<Buffer> {
  const fd = openSync(path, 'r');
  const buffer = takeBuffer();
  try {
    for (let at = start; ; ) {
      const length = readSync(fd, buffer, 0, Math.max(SMALL_READ, Math.min(BLOCK_BYTES, end - at)), at);
      if (length === 0) return;
      at += length;
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(fd);
    spareBuffers.push(buffer);
  }
}

async function* fileChunks(path: string): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    yield* descriptorChunks(file.fd);
  } finally {
    await file.close();
  }
}

async function* streamChunks(stream: Readable): AsyncGenerator<Buffer> {
  // Text may be cut between the halves of a surrogate pair.
  let half = '';
  for await (const chunk of stream) {
    if (typeof chunk === 'string') {
      const text = half + chunk;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      yield Buffer.from(half ? text.slice(0, -1) : text);
    } else if (chunk instanceof Uint8Array) {
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    } else {
      throw new SpillwayError('INVALID_ARGUMENT', `Expected a stream of bytes or text, but it gave ${preview(chunk)}`);
    }
  }
  if (half) yield Buffer.from(half);
}

/** Frees each chunk once it has been used, unless the program listens to the stream too. */
async function* ownChunks(stream: Readable): AsyncGenerator<Buffer> {
  for await (const chunk of streamChunks(stream)) {
    yield chunk;
    if (chunk.length === chunk.buffer.byteLength && stream.listenerCount('data') === 0) discard(chunk);
  }
}

async function* withReadErrors(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    throw readError(name, error);
  }
}

async function openOneShot(path: string): Promise<Readable> {
  if (path === '-') return process.stdin;
  if (process.platform !== 'linux' || !statSync(path).isFIFO()) return createReadStream(path);
  // A read that blocks in the thread pool cannot be cancelled, and would keep the process alive.
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), readable: true, writable: false });
}

/** Node gives a folder on standard input as an empty stream; reading it directly gives the error. */
const isStored = (stats: Stats): boolean => stats.isFile() || stats.isDirectory();

let isStandardInputTaken = false;
export const hasReadStandardInput = (): boolean => isStandardInputTaken;

export async function openStored({ name, path, size }: Input, range?: ByteRange): Promise<StoredBytes> {
  try {
    const stored = (chunks: AsyncIterable<Buffer>, buffers: number): StoredBytes => ({
      chunks: withReadErrors(name, chunks),
      bufferBytes: buffers * CHUNK_BYTES,
    });
    if (size !== null) return range ? stored(rangeChunks(path, range), 1) : stored(fileChunks(path), 2);
    if (path === '-' && isStandardInputTaken) throw alreadyRead(name);
    isStandardInputTaken ||= path === '-';
    if (path === '-' && isStored(fstatSync(0))) return stored(descriptorChunks(0), 2);
    const stream = await openOneShot(path);
    return { stream, chunks: withReadErrors(name, ownChunks(stream)), bufferBytes: 2 * SMALL_READ };
  } catch (error) {
    throw readError(name, error);
  }
}

const takenStreams = new WeakSet<object>();

/** A request that a server has received. Destroying it would reset the connection before it could be answered. */
const isRequest = (stream: object): boolean =>
  'httpVersion' in stream && 'method' in stream && typeof stream.method === 'string';

/** A stream of a request's body that can be destroyed. The rest of the body is then thrown away. */
function bodyOf(request: Readable): Readable {
  const body = request.pipe(new PassThrough());
  const stopWatching = finished(request, (error) => error && body.destroy(error));
  return body
    .on('error', () => {})
    .once('close', () => {
      stopWatching();
      request.unpipe(body).resume();
    });
}

/** A user's stream, whose errors pass as they are. */
export function streamBytes(given: Readable, name: string): StoredBytes {
  const isStandardInput = (given as { fd?: unknown }).fd === 0 && given === process.stdin;
  if (takenStreams.has(given) || given.readableEnded || (isStandardInput && isStandardInputTaken))
    throw alreadyRead(name);
  takenStreams.add(given);
  isStandardInputTaken ||= isStandardInput;
  const stream = isRequest(given) ? bodyOf(given) : given;
  return { stream, chunks: streamChunks(stream), bufferBytes: 2 * SMALL_READ };
}

/** Lets go of a user's stream, unless a reader has taken it and so will close it. */
export function releaseStream(stream: Readable): void {
  if (takenStreams.has(stream)) return;
  takenStreams.add(stream);
  if (isRequest(stream)) stream.resume();
  else stream.destroy?.();
}

/** Hands each block of a file's range to `visit`, until that returns false. For short looks around a cut. */
export function visitRange(input: Input, { start, end }: ByteRange, visit: (block: Buffer) => unknown): void {
  const buffer = takeBuffer();
  let fd: number | undefined;
  try {
    fd = openSync(input.path, 'r');
    for (let at = start, size = 4096; at < end; size = Math.min(4 * size, BLOCK_BYTES)) {
      const length = readSync(fd, buffer, 0, Math.min(size, end - at), at);
      if (length === 0 || visit(buffer.subarray(0, length)) === false) return;
      at += length;
    }
  } catch (error) {
    throw readError(input.name, error);
  } finally {
    if (fd !== undefined) closeSync(fd);
    spareBuffers.push(buffer);
  }
}
