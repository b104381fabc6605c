import { preview, SpillwayError } from '../../base/errors.js';
import type { WriteFormat, WriteOptions } from '../../sinks/options.js';
import type { Destination } from '../../storage/destination.js';
import { saveFrame } from './actions.js';
import type { FrameQuery } from './host.js';

/** `df.write`. A file appears whole or not at all, and replaces any that was there. */
export class DataFrameWriter {
  readonly #frame: FrameQuery;
  readonly #options: WriteOptions;

  /** @internal */
  constructor(frame: FrameQuery, options: WriteOptions = {}) {
    this.#frame = frame;
    this.#options = options;
  }

  /**
   * Adds options, for the file that is written next.
   * @example
   * ```js
   * await sw.range(3).write.options({ header: false, lineSep: '\r\n' }).csv('ids.csv');
   * ```
   */
  options(options: WriteOptions): DataFrameWriter {
    return new DataFrameWriter(this.#frame, { ...this.#options, ...options });
  }

  /**
   * Adds one option.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').write.option('delimiter', ';').csv('semicolons.csv');
   * ```
   */
  option<K extends keyof WriteOptions>(name: K, value: WriteOptions[K]): DataFrameWriter {
    return this.options({ [name]: value });
  }

  /**
   * Names the format for `save`.
   * @example
   * ```js
   * await sw.range(3).write.format('markdown').save('ids.md');
   * ```
   */
  format(format: WriteFormat): DataFrameWriter {
    return this.options({ format });
  }

  /**
   * Spark's way to say what Spillway always does.
   * @example
   * ```js
   * await sw.range(3).write.mode('overwrite').csv('ids.csv');
   * ```
   */
  mode(mode: 'overwrite'): DataFrameWriter {
    if (mode === 'overwrite') return this;
    throw new SpillwayError(
      'UNSUPPORTED',
      `The write mode ${preview(mode)} is not supported: a file is always replaced.`,
    );
  }

  /**
   * Writes in the `format` option, or else by the destination's extension, or else as CSV.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').write.save('orders.jsonl.gz');
   * ```
   */
  save(destination: Destination, options?: WriteOptions): Promise<void> {
    return saveFrame(this.#frame, destination, { ...this.#options, ...options });
  }

  /**
   * CSV with a header.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').where('qty > 2').write.csv('large.csv');
   * ```
   */
  csv(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.format('csv').save(destination, options);
  }

  /**
   * JSON Lines, as in Spark. For one JSON array, use `format('json').save(…)`.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').write.json('users.jsonl');
   * ```
   */
  json(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.jsonl(destination, options);
  }

  /**
   * One JSON object on each line.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').write.jsonl('users.jsonl');
   * ```
   */
  jsonl(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.format('jsonl').save(destination, options);
  }

  /**
   * Parquet, which keeps the types.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').write.parquet('orders.parquet');
   * ```
   */
  parquet(destination: Destination, options?: WriteOptions): Promise<void> {
    return this.format('parquet').save(destination, options);
  }
}
