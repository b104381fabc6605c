import { SpillwayError } from '../../base/errors.js';
import { resolveSettings, type Settings, type SpillwayOptions } from '../../execution/settings.js';
import { invalid, isIterable } from '../../operators/arguments.js';
import type { RecordSource } from '../../operators/iterables.js';
import { type Plan, scan } from '../../runtime/plan.js';
import type { CsvOptions } from '../../sources/csv/record-source.js';
import { csvRecordsSource } from '../../sources/csv/record-source.js';
import type { LineOptions } from '../../sources/lines/record-source.js';
import { linesSource } from '../../sources/lines/record-source.js';
import type { InputPaths } from '../../storage/inputs.js';
import { Dataset, type SessionFrame } from './dataset.js';
import { Lineage, type Tupled } from './lineage.js';
import { assertPartitions, operatorOptions, type Trailing } from './options.js';
import { arraySource, assertRecords, cutInto, lineageFrom } from './sources.js';

/** The settings that jobs share, and the ways to make a Dataset. */
export class Session {
  /** @internal */
  readonly settings: Settings;
  /** @internal When false `cache()` does nothing, which keeps a plan portable, as a cluster needs. */
  allowsCaching = true;

  constructor(options?: SpillwayOptions) {
    this.settings = resolveSettings(operatorOptions('Spillway', options, 'threads', 'timeZone', 'decimals', 'binary'));
  }

  /**
   * The lines of files, folders or globs, gzipped or not, or of standard input for '-'.
   * @example
   * ```js
   * await sw.textFile('datas/users.csv').first(); // 'user,city,zip'
   * ```
   */
  textFile(paths: InputPaths, ...rest: Trailing<LineOptions>): Dataset<string> {
    const [minPartitions, options] = typeof rest[0] === 'number' ? [rest[0], rest[1]] : [1, rest[0]];
    assertPartitions(minPartitions, 'textFile');
    const source = cutInto(linesSource(paths, options), minPartitions);
    return this.dataset(async () => scan(source));
  }

  /**
   * The records that `readCsv` gives: text, in objects when there is a header and in arrays when there is none.
   * @example
   * ```js
   * await sw.csvFile('datas/users.csv').first(); // { user: 'ann', city: 'Leipzig', zip: '04109' }
   * ```
   */
  csvFile(paths: InputPaths, options: CsvOptions & { header: false; names?: undefined }): Dataset<string[]>;
  csvFile(
    paths: InputPaths,
    options?: CsvOptions & ({ header?: true } | { names: readonly string[] }),
  ): Dataset<Record<string, string>>;
  csvFile(paths: InputPaths, options: CsvOptions): Dataset<Record<string, string> | string[]>;
  csvFile(paths: InputPaths, options?: CsvOptions): unknown {
    const source = csvRecordsSource(paths, options);
    return this.dataset(async () => scan<unknown[], unknown>(source));
  }

  /**
   * The records of an array or other finite iterable, as it is now, in `numSlices` partitions.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).sum(); // 6
   * ```
   */
  parallelize<T>(records: Iterable<Tupled<T>>, numSlices: number = 1): Dataset<T> {
    assertRecords(records, 'parallelize');
    if (!isIterable(records)) throw invalid('parallelize', 'the records are asynchronous; read them with `from`');
    assertPartitions(numSlices, 'parallelize');
    const source = arraySource(Array.from(records as Iterable<T>), numSlices);
    return this.dataset(async () => scan(source));
  }

  /**
   * Reads any iterable, async iterable or stream lazily. Given a function, calls it for each action.
   * @example
   * ```js
   * await sw.from(Readable.from([1, 2, 3])).sum(); // 6
   * ```
   */
  from<T>(records: RecordSource<Tupled<T>> | (() => RecordSource<Tupled<T>>)): Dataset<T> {
    return new Dataset(this, lineageFrom(this.settings, records as RecordSource<T>));
  }

  /** @internal A Dataset of a plan that is built anew for each action, and that may read the `oneShots`. */
  dataset<T>(build: () => Promise<Plan<T[]>>, oneShots?: readonly object[]): Dataset<T> {
    return new Dataset(this, new Lineage(this.settings, build, { oneShots }));
  }

  /** @internal What `dataset.toDF(...names)` calls. */
  frameOf(_dataset: Dataset<unknown>, _names: readonly string[]): SessionFrame {
    throw new SpillwayError('UNSUPPORTED', 'toDF: only the Dataset of a Spillway can become a DataFrame');
  }
}
