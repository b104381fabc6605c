import { SpillwayError } from '../base/errors.js';
import { discard } from '../base/growth.js';

/** One is being read, two wait, and zlib fills another. */
export const INFLATED_CHUNKS = 4;

/** zlib waits for this thread between chunks, so they are as large as a budget of `memory` bytes can afford. */
export const inflatedChunkBytes = (memory: number): number => (memory >= 64 * 2 ** 20 ? 4 * 2 ** 20 : 2 ** 19);

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** zlib makes a buffer for each chunk. Freeing it now keeps tens of them from waiting for the garbage collector. */
function freeIfSpent(chunk: Buffer, chunkSize: number): void {
  if (chunk.buffer.byteLength === chunkSize && chunk.byteOffset + chunk.length === chunkSize) discard(chunk);
}

function damaged(name: string, problem: string, cause?: unknown): SpillwayError {
  return new SpillwayError('BAD_GZIP', `${name} is not a whole gzip file: ${problem}`, { cause });
}

/** Inflates every member, on the thread pool and ahead of the consumer. Chunks are lent. */
export async function* gunzip(chunks: AsyncIterable<Buffer>, name: string, chunkSize: number): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const inflater = createGunzip({ chunkSize });
  const ready: Buffer[] = [];
  let wake = (): void => {};
  let outcome: { error?: unknown } | undefined;
  const settle = (result: { error?: unknown }): void => {
    outcome ??= result;
    wake();
  };
  inflater.on('data', (chunk: Buffer) => {
    if (ready.push(chunk) > 1) inflater.pause();
    wake();
  });
  inflater.on('error', (error: NodeJS.ErrnoException) => {
    const problem = error.code === 'Z_BUF_ERROR' ? 'it is cut short' : `it is damaged or followed by other data`;
    settle({ error: damaged(name, `${problem} (${error.message})`, error) });
  });
  const closed = new Promise((resolve) => inflater.once('close', resolve));
  const ended = new Promise((resolve) => inflater.once('end', resolve));

  const feed = async (): Promise<void> => {
    let fed = 0;
    let isPadding = false;
    for await (const chunk of chunks) {
      if (!isPadding) await writeTo(inflater, chunk);
      if (inflater.destroyed && !inflater.readableEnded) return;
      fed += chunk.length;
      // zlib stops without a word at a zero byte after a member. Only padding may follow.
      const unread = chunk.subarray(Math.max(0, chunk.length - (fed - inflater.bytesWritten)));
      if (unread.some((byte) => byte !== 0)) throw damaged(name, 'it is followed by other data');
      isPadding ||= unread.length > 0;
    }
    inflater.end();
    await Promise.race([ended, closed]);
  };
  const feeding = feed().then(
    () => settle({}),
    (error: unknown) => settle({ error }),
  );

  try {
    for (;;) {
      const chunk = ready.shift();
      if (chunk) {
        inflater.resume();
        yield chunk;
        freeIfSpent(chunk, chunkSize);
      } else if (outcome) {
        if ('error' in outcome) throw outcome.error;
        return;
      } else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  } finally {
    inflater.destroy();
    await feeding;
  }
}

/** Resolves once the chunk has been used, or the stream has closed. */
function writeTo(stream: NodeJS.WritableStream, chunk: Buffer): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      stream.removeListener('close', done);
      resolve();
    };
    stream.once('close', done);
    stream.write(chunk, done);
  });
}
