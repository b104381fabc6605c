import { Transform, type TransformCallback } from 'node:stream';
import { Inbox } from '../../base/inbox.js';
import { takeDirectly } from '../../base/pump.js';
import type { JobOptions } from '../../execution/settings.js';
import { resolveSettings } from '../../execution/settings.js';
import { withJobOptions } from '../dataset/lineage.js';
import { operatorOptions } from '../dataset/options.js';
import { lineageOf, localSource } from '../dataset/sources.js';
import { type Apply, type OperatorStream, ownStages } from '../dataset/stages.js';
import { Feeder } from '../dataset/streams.js';

/** Runs a job whose source is what is written to it. The job starts with the first read or write. */
class JobTransform<I, O> extends Transform {
  readonly #inbox = new Inbox<I>();
  readonly #feeder: Feeder<O>;
  #hasEnded = false;
  #onEnded: TransformCallback | undefined;

  constructor(operator: string, apply: Apply<I, O>, memory: JobOptions['memory']) {
    super({ objectMode: true });
    const source = localSource<I>((task) => this.#inbox.batches(task));
    const input = lineageOf(resolveSettings({ memory }), source);
    this.#feeder = new Feeder(this, apply(input), operator, () => this.#end());
    takeDirectly(this, () => {
      this.#feeder.start();
      return this.#inbox;
    });
  }

  override _write(record: I, _: BufferEncoding, callback: () => void): void {
    this.#feeder.start();
    if (this.#inbox.put(record)) callback();
    else this.#inbox.onRoom(callback);
  }

  override _flush(callback: TransformCallback): void {
    this.#feeder.start();
    this.#inbox.end();
    if (this.#hasEnded) callback();
    else this.#onEnded = callback;
  }

  override _read(): void {
    this.#feeder.read();
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.#feeder.destroy(error, callback);
  }

  /** A job may end before its input does. The rest is then thrown away, so that the writer can finish too. */
  #end(): void {
    this.#hasEnded = true;
    this.#inbox.close();
    if (this.#onEnded) this.#onEnded();
    else this.push(null);
  }
}

/** A plan-building function as a Transform, with the budget that the last of its trailing `args` gives. */
export function transform<I, O>(operator: string, args: readonly unknown[], apply: Apply<I, O>): OperatorStream<I, O> {
  const { memory } = (args.at(-1) ?? {}) as JobOptions;
  const stream = new JobTransform(operator, apply, memory);
  ownStages.set(stream, { apply, memory });
  return stream as Transform as OperatorStream<I, O>;
}

/** The same for a function that takes no options itself. */
export function plainTransform<I, O>(
  operator: string,
  given: JobOptions | undefined,
  apply: Apply<I, O>,
): OperatorStream<I, O> {
  const options = operatorOptions(operator, given);
  return transform(operator, [options], (input) => withJobOptions(apply(input), options));
}
