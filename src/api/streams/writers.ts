// The public writers: Writables that take one record per chunk.

import { Writable } from 'node:stream';
import { abortedBy } from '../../base/aborted-by.js';
import { SpillwayError } from '../../base/errors.js';
import { Inbox } from '../../base/inbox.js';
import { takeDirectly } from '../../base/pump.js';
import { resolveSettings } from '../../execution/settings.js';
import { standaloneTask } from '../../execution/task.js';
import { recordEncoder } from '../../sinks/encoders.js';
import { formatOf, resolveWriteOptions, type WriteFormat, type WriteOptions } from '../../sinks/options.js';
import type { AnyDestination, Destination } from '../../storage/destination.js';
import { checkDestination, toDestination } from '../../storage/destination.js';
import { writeBytes } from '../../storage/output.js';

type Callback = (error?: Error | null) => void;

export interface WriterOptions extends WriteOptions {
  signal?: AbortSignal;
}

class RecordWriter extends Writable {
  private readonly stopper = new AbortController();
  private readonly done: Promise<void>;
  private readonly inbox = new Inbox<unknown>();

  constructor(destination: Destination, format: WriteFormat, { signal, ...options }: WriterOptions) {
    checkDestination(destination);
    resolveWriteOptions(options);
    super({ objectMode: true });
    this.done = this.run(destination, format, options).catch((error: Error) => void this.destroy(error));
    takeDirectly(this, () => this.inbox);
    abortedBy(signal, this);
  }

  private async run(destination: Destination, format: WriteFormat, options: WriteOptions): Promise<void> {
    const task = standaloneTask(resolveSettings({ signal: this.stopper.signal }));
    const encoder = await recordEncoder(format, options);
    const batches = this.inbox.batches(task);
    const chunks = async function* (): AsyncGenerator<Uint8Array> {
      yield encoder.header;
      yield* encoder.encode(batches, task);
    };
    await writeBytes(destination, chunks(), options, task);
  }

  override _write(record: unknown, _: string, callback: Callback): void {
    if (this.inbox.put(record)) callback();
    else this.inbox.onRoom(callback);
  }

  override _final(callback: Callback): void {
    this.inbox.end();
    this.done.then(() => this.destroyed || callback());
  }

  override _destroy(error: Error | null, callback: Callback): void {
    this.stopper.abort(error ?? new SpillwayError('WRITE_FAILED', 'The writer was destroyed before its end'));
    this.done.then(() => callback(error));
  }
}

function writer(given: AnyDestination, options: WriterOptions, formats: WriteFormat[]): Writable {
  const destination = toDestination(given);
  const { signal: _, ...rest } = options;
  const format = formatOf(destination, rest);
  if (options.format && !formats.includes(format)) {
    throw new SpillwayError(
      'INVALID_ARGUMENT',
      `This writer's format must be one of ${formats.join(', ')}, not ${format}`,
    );
  }
  const color = options.color ?? (destination === '-' || destination === process.stdout ? undefined : false);
  return new RecordWriter(destination, formats.includes(format) ? format : formats[0], { ...options, color });
}

/**
 * Writes arrays as rows, objects under a header of the first one's keys, and other values as rows of one field.
 * @example
 * ```js
 * await pipeline(Readable.from([{ item: 'tea', qty: 2 }]), writeCsv('items.csv.gz'));
 * ```
 */
export function writeCsv(destination: AnyDestination, options: WriterOptions = {}): Writable {
  return writer(destination, options, ['csv', 'tsv', 'excel-csv', 'markdown', 'table']);
}

/**
 * Writes each record as a line of JSON.
 * @example
 * ```js
 * await pipeline(Readable.from([{ item: 'tea', qty: 2 }]), writeJsonl('items.jsonl'));
 * ```
 */
export function writeJsonl(destination: AnyDestination, options: WriterOptions = {}): Writable {
  return writer(destination, options, ['jsonl']);
}

/**
 * Writes the records as one JSON array.
 * @example
 * ```js
 * await pipeline(Readable.from([{ item: 'tea', qty: 2 }]), writeJson('items.json'));
 * ```
 */
export function writeJson(destination: AnyDestination, options: WriterOptions = {}): Writable {
  return writer(destination, options, ['json']);
}

/**
 * Writes the records as a Parquet file, with types that hold all of them.
 * @example
 * ```js
 * await pipeline(Readable.from([{ item: 'tea', qty: 2 }]), writeParquet('items.parquet'));
 * ```
 */
export function writeParquet(destination: AnyDestination, options: WriterOptions = {}): Writable {
  return writer(destination, options, ['parquet']);
}
