// A Dataset's records as a stream.
import { Readable } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import { Pump } from '../../base/pump.js';
import { assertStreamable } from '../../operators/records/through.js';
import type { Lineage } from './lineage.js';
import { beginJob } from './one-shots.js';

/** A job that is read on demand, and that can be stopped even while it waits for input. */
export class Cursor<T> {
  private readonly controller = new AbortController();
  private readonly batches: AsyncGenerator<T[], void>;
  private readonly signal: AbortSignal | undefined;
  private readonly onAbort: () => void;
  private readonly endJob: (hasFailed: boolean) => Promise<void>;
  private hasFailed = false;
  private closing: Promise<void> | undefined;

  /** `onAbort` is told of the job's own signal at once, though nothing may be reading. */
  constructor(lineage: Lineage<T>, onAbort: (reason: unknown) => void) {
    const { settings } = lineage;
    this.batches = lineage.batches({ ...settings, signal: this.controller.signal });
    this.endJob = beginJob(lineage);
    this.signal = settings.signal;
    this.onAbort = () => onAbort(settings.signal?.reason);
    this.signal?.addEventListener('abort', this.onAbort);
  }

  /** The next batch that has records, or undefined at the end. */
  async next(): Promise<T[] | undefined> {
    this.throwIfAborted();
    for (;;) {
      const { done, value } = await this.batches.next().catch((error: unknown) => {
        // Closing interrupts a read that is under way, which is no failure.
        this.hasFailed = !this.closing;
        throw error;
      });
      if (done) return undefined;
      if (value.length > 0) return value;
    }
  }

  throwIfAborted(): void {
    this.signal?.throwIfAborted();
  }

  /** `hasFailed` says that the consumer has. */
  close(hasFailed: boolean = false): Promise<void> {
    this.closing ??= this.stop(hasFailed || this.hasFailed || this.signal?.aborted === true);
    return this.closing;
  }

  private async stop(hasFailed: boolean): Promise<void> {
    this.signal?.removeEventListener('abort', this.onAbort);
    this.controller.abort(this.signal?.reason);
    await this.batches.return().finally(() => this.endJob(hasFailed));
  }
}

/** Ends a job, which may never have been started: its sources are closed all the same. */
function closeJob<T>(cursor: Cursor<T> | undefined, lineage: Lineage<T>, hasFailed: boolean): Promise<void> {
  return cursor ? cursor.close(hasFailed) : beginJob(lineage)(hasFailed);
}

/** Pushes a job's records into a Readable for as long as that wants more. The job starts with the first `read`. */
export class Feeder<T> {
  private cursor: Cursor<T> | undefined;
  private readonly pump: Pump;

  constructor(
    private readonly stream: Readable,
    private readonly lineage: Lineage<T>,
    operator: string,
    private readonly onEnd: () => void,
  ) {
    this.pump = new Pump(stream, (record) => assertStreamable(record, operator));
  }

  start(): void {
    if (this.cursor) return;
    const fail = (error: unknown): void => void this.stream.destroy(error as Error);
    this.cursor = new Cursor(this.lineage, fail);
    this.feed(this.cursor).catch(fail);
  }

  read(): void {
    this.start();
    this.pump.wake();
  }

  destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.pump.wake();
    closeJob(this.cursor, this.lineage, error !== null).then(
      () => callback(error),
      (closing: Error) => callback(error ?? closing),
    );
  }

  private async feed(cursor: Cursor<T>): Promise<void> {
    const { stream } = this;
    for (let batch = await cursor.next(); batch; batch = await cursor.next()) {
      await this.pump.push(batch);
      if (stream.destroyed) return;
    }
    if (!stream.destroyed) this.onEnd();
  }
}

/** Unlike a plain generator, it ends its job on `return` or an abort without waiting for the next record. */
export function iterate<T>(lineage: Lineage<T>): AsyncGenerator<T, void> {
  let cursor: Cursor<T> | undefined;
  let isLeft = false;
  let closing: Promise<void> | undefined;
  function close(): void {
    closing ??= closeJob(cursor, lineage, false);
    // Its failure is met where it is awaited.
    closing.catch(() => {});
  }
  async function* records(): AsyncGenerator<T, void> {
    cursor = new Cursor(lineage, close);
    try {
      for (let batch = await cursor.next(); batch; batch = await cursor.next()) {
        for (let i = 0; i < batch.length; i++) {
          cursor.throwIfAborted();
          yield batch[i];
        }
      }
    } catch (error) {
      if (!isLeft) throw error;
    } finally {
      close();
      await closing;
    }
  }
  const generator = records();
  const leave = generator.return.bind(generator);
  generator.return = async (value) => {
    isLeft = true;
    close();
    const result = await leave(value);
    await closing;
    return result;
  };
  return generator;
}

export function nodeStream<T>(lineage: Lineage<T>): Readable {
  const stream: Readable = new Readable({
    objectMode: true,
    read: () => feeder.read(),
    destroy: (error, callback) => feeder.destroy(error, callback),
  });
  const feeder = new Feeder(stream, lineage, 'toStream', () => stream.push(null));
  return stream;
}

export function webStream<T>(lineage: Lineage<T>): ReadableStream<T> {
  let cursor: Cursor<T> | undefined;
  return new ReadableStream<T>(
    {
      async pull(controller) {
        cursor ??= new Cursor(lineage, (reason) => {
          controller.error(reason);
          cursor?.close().catch(() => {});
        });
        let batch: T[] | undefined;
        try {
          batch = await cursor.next();
        } finally {
          if (!batch) await cursor.close();
        }
        if (batch) for (const record of batch) controller.enqueue(record);
        else controller.close();
      },
      cancel: (reason) => closeJob(cursor, lineage, reason !== undefined),
    },
    { highWaterMark: 0 },
  );
}
