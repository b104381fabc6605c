// Turns batches of records into a Node stream with one record per chunk.

import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { abortedBy } from '../../base/aborted-by.js';
import { Pump } from '../../base/pump.js';
import { isWebStream } from '../../base/web-streams.js';
import { emitWarning, resolveSettings } from '../../execution/settings.js';
import type { Task } from '../../execution/task.js';
import { standaloneTask } from '../../execution/task.js';
import type { ReadSettings } from '../../sources/options.js';
import { startRejects } from '../../sources/text/bad-rows.js';
import { type SplitReader, textSource } from '../../sources/text/text-source.js';
import { releaseStream, streamBytes } from '../../storage/byte-source.js';
import type { Input, InputPaths } from '../../storage/inputs.js';
import { alreadyRead } from '../../storage/inputs.js';
import { TextInput } from '../../storage/text-input.js';

export type NodeInput = InputPaths | NodeJS.ReadableStream;

/** Paths, folders, globs or file URLs; '-' for standard input; or a Node or web stream of bytes. */
export type ReadInput = NodeInput | ReadableStream<Uint8Array | string>;

export interface StreamOptions {
  signal?: AbortSignal;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** A Readable whose records are typed when it is iterated. */
export type RecordStream<T> = Readable & AsyncIterable<T>;

const STREAM_NAME = 'the input stream';

type Produce = (task: Task) => AsyncIterable<readonly unknown[]>;

/** One pass over an input, into a stream. */
export class ReadLoop {
  readonly pump: Pump;
  private readonly stopper = new AbortController();
  private running: Promise<void> | undefined;

  constructor(
    stream: Readable,
    private readonly produce: Produce,
    private readonly warn: (message: string) => void = emitWarning,
  ) {
    this.pump = new Pump(stream);
  }

  /** Settles when every record has been pushed. */
  start(): Promise<void> {
    this.running ??= this.run();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopper;
    const task = standaloneTask(resolveSettings({ signal, onWarning: this.warn }));
    try {
      for await (const batch of this.produce(task)) {
        await this.pump.push(batch);
        if (signal.aborted) return;
      }
    } finally {
      task.spill.close();
    }
  }

  /** Resolves once the input has been closed. */
  async stop(): Promise<void> {
    this.stopper.abort();
    this.pump.wake();
    await this.running?.catch(() => {});
  }
}

/** A web stream stays locked to its first reader. */
function fromWeb(stream: ReadableStream): Readable {
  if (!stream.locked) return Readable.fromWeb(stream);
  return new Readable({
    read(): void {
      this.destroy(alreadyRead(STREAM_NAME));
    },
  });
}

export function recordStream<T>(
  given: ReadInput,
  { signal, onWarning }: StreamOptions,
  producerOf: (input: NodeInput) => Produce,
): RecordStream<T> {
  const input = isWebStream(given) ? fromWeb(given) : given;
  const produce = producerOf(input);
  const upstream = isStream(input) ? (input as Readable) : undefined;
  // Its error is met again when it is read; until then it must not go unhandled.
  upstream?.on('error', () => {});
  let isStarted = false;
  const stream = new Readable({
    objectMode: true,
    read(): void {
      reading.pump.wake();
      if (isStarted) return;
      isStarted = true;
      reading.start().then(
        () => stream.push(null),
        (error: Error) => stream.destroy(error),
      );
    },
    destroy(error: Error | null, callback: (error: Error | null) => void): void {
      const stopped = reading.stop();
      if (upstream) releaseStream(upstream);
      stopped.then(() => callback(error));
    },
  });
  const reading = new ReadLoop(stream, produce, onWarning);
  return abortedBy(signal, stream);
}

export const isStream = (input: unknown): input is NodeJS.ReadableStream =>
  typeof (input as Readable | undefined)?.pipe === 'function';

/** The batches of `input`, in order. */
export function producer(input: NodeInput, settings: ReadSettings, read: SplitReader<readonly unknown[]>): Produce {
  if (!isStream(input)) {
    const source = textSource(input, settings, false, read);
    return async function* (task) {
      for (const split of await source.splits(Infinity)) yield* source.read(split, task);
    };
  }
  return (task) => {
    startRejects(settings, []);
    const split = { file: 0, part: 0, input: streamInput(input), range: null, bytes: 0 };
    return read(split, () => openStream(input, settings, task), task);
  };
}

export function streamInput(stream: NodeJS.ReadableStream): Input {
  const { path } = stream as { path?: unknown };
  return { name: typeof path === 'string' ? path : STREAM_NAME, path: '-', size: null };
}

export async function openStream(
  stream: NodeJS.ReadableStream,
  { encoding }: ReadSettings,
  { signal, budget }: Task,
): Promise<TextInput> {
  const { name } = streamInput(stream);
  return new TextInput(name, streamBytes(stream as Readable, name), budget).decode(encoding, signal);
}
