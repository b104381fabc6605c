import { preview, SpillwayError } from '../../base/errors.js';
import type { Plan } from '../../runtime/plan.js';
import { runBytes } from '../../runtime/run.js';
import { formatOf, type WriteFormat, type WriteOptions } from '../../sinks/options.js';
import type { Destination } from '../../storage/destination.js';
import { checkDestination } from '../../storage/destination.js';
import { writeBytes } from '../../storage/output.js';
import type { DataFrame } from './dataframe.js';

/** `df.write`. A file appears whole or not at all, and replaces any that was there. */
export class DataFrameWriter {
  readonly #frame: DataFrame;
  readonly #options: WriteOptions;

  /** @internal */
  constructor(frame: DataFrame, options: WriteOptions = {}) {
    this.#frame = frame;
    this.#options = options;
  }

  options(options: WriteOptions): DataFrameWriter {
    return new DataFrameWriter(this.#frame, { ...this.#options, ...options });
  }

  option<K extends keyof WriteOptions>(name: K, value: WriteOptions[K]): DataFrameWriter {
    return this.options({ [name]: value });
  }

  format(format: WriteFormat): DataFrameWriter {
    return this.options({ format });
  }

  /** Spark's way to say what Spillway always does. */
  mode(mode: 'overwrite'): DataFrameWriter {
    if (mode === 'overwrite') return this;
    throw new SpillwayError(
      'UNSUPPORTED',
      `The write mode ${preview(mode)} is not supported: a file is always replaced.`,
    );
  }

  /** Writes in the `format` option, or else by the destination's extension, or else as CSV. */
  async save(destination: Destination, given?: WriteOptions): Promise<void> {
    checkDestination(destination);
    const options = { ...this.#options, ...given };
    const job = await this.#frame.physical({ format: formatOf(destination, options), options });
    const { settings } = this.#frame.session;
    async function* chunks(): AsyncGenerator<Uint8Array> {
      // The header waits for the first rows, so that a job that fails early prints nothing.
      let { header } = job;
      for await (const chunk of runBytes(job.plan as Plan<Uint8Array>, settings, job.recipe)) {
        if (header.length > 0) yield header;
        header = header.subarray(0, 0);
        yield chunk;
      }
      if (header.length > 0) yield header;
    }
    try {
      await writeBytes(destination, chunks(), options, job.task);
    } finally {
      job.close();
    }
  }

  csv(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.format('csv').save(destination, options);
  }

  /** JSON Lines, as in Spark. For one JSON array, use `format('json').save(…)`. */
  json(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.jsonl(destination, options);
  }

  jsonl(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.format('jsonl').save(destination, options);
  }

  parquet(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.format('parquet').save(destination, options);
  }
}
