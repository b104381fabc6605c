import type { ReadOptions } from '../../sources/options.js';
import type { InputPaths } from '../../storage/inputs.js';
import type { Schema } from '../../types/ddl.js';
import { DataFrame } from './dataframe.js';
import { readRelation } from './files.js';
import type { FrameHost } from './host.js';

export interface FrameReadOptions extends Omit<ReadOptions, 'schema'> {
  /** Types for some or all columns, as in 'id string, price double': by name, or by position when there is no header. */
  schema?: Schema;
}

/** `sw.read`. Each method gives a new reader or a DataFrame, and reads nothing yet. */
export class DataFrameReader {
  readonly #session: FrameHost;
  readonly #options: FrameReadOptions;

  /** @internal */
  constructor(session: FrameHost, options: FrameReadOptions = {}) {
    this.#session = session;
    this.#options = options;
  }

  /**
   * Adds options, for the files that are read next.
   * @example
   * ```js
   * await sw.read.options({ header: false }).csv('datas/users.csv').count(); // 5
   * ```
   */
  options(options: FrameReadOptions): DataFrameReader {
    return new DataFrameReader(this.#session, { ...this.#options, ...options });
  }

  /**
   * Adds one option.
   * @example
   * ```js
   * await sw.read.option('onBadRow', 'skip').csv('datas/ragged.csv').columns(); // ['user', 'qty']
   * ```
   */
  option<K extends keyof FrameReadOptions>(name: K, value: FrameReadOptions[K]): DataFrameReader {
    return this.options({ [name]: value });
  }

  /**
   * Gives types to some or all columns.
   * @example
   * ```js
   * await sw.read.schema('qty string').csv('datas/orders.csv').select('qty').first(); // { qty: '2' }
   * ```
   */
  schema(schema: Schema): DataFrameReader {
    return this.options({ schema });
  }

  /**
   * Names the format, where a file's name and content would mislead.
   * @example
   * ```js
   * await sw.read.format('jsonl').load('datas/events.jsonl').count(); // 3
   * ```
   */
  format(format: NonNullable<ReadOptions['format']>): DataFrameReader {
    return this.options({ format });
  }

  /**
   * Any format, found from each file's name and content unless `format` says it.
   * @example
   * ```js
   * await sw.read.load('datas/orders.csv').count(); // 8
   * ```
   */
  load(paths: InputPaths, options?: FrameReadOptions): DataFrame {
    return new DataFrame(this.#session, readRelation(paths, { ...this.#options, ...options }));
  }

  /**
   * Delimited text. The delimiter and the types are inferred.
   * @example
   * ```js
   * await sw.read.csv('datas/users.csv').first(); // { user: 'ann', city: 'Leipzig', zip: '04109' }
   * ```
   */
  csv(paths: InputPaths, options?: FrameReadOptions): DataFrame {
    return this.format('csv').load(paths, options);
  }

  /**
   * JSON Lines, or a JSON array.
   * @example
   * ```js
   * await sw.read.json('datas/events.jsonl').select('tags').first(); // { tags: ['new'] }
   * ```
   */
  json(paths: InputPaths, options?: FrameReadOptions): DataFrame {
    return this.format('json').load(paths, options);
  }

  /**
   * One JSON value on each line.
   * @example
   * ```js
   * await sw.read.jsonl('datas/events.jsonl').count(); // 3
   * ```
   */
  jsonl(paths: InputPaths, options?: FrameReadOptions): DataFrame {
    return this.format('jsonl').load(paths, options);
  }

  /**
   * Parquet, with the types that it holds.
   * @example
   * ```js
   * await sw.range(3).write.parquet('ids.parquet');
   * await sw.read.parquet('ids.parquet').count(); // 3
   * ```
   */
  parquet(paths: InputPaths, options?: FrameReadOptions): DataFrame {
    return this.format('parquet').load(paths, options);
  }
}
