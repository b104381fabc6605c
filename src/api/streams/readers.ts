// The public readers: Node streams with one record per chunk.

import { PassThrough, Transform, type TransformCallback } from 'node:stream';
import { abortedBy } from '../../base/aborted-by.js';
import { SpillwayError } from '../../base/errors.js';
import { checkOptions } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import { NameIndex } from '../../sources/columns.js';
import type { CsvOptions } from '../../sources/csv/record-source.js';
import { csvRecordReader, resolveCsvOptions } from '../../sources/csv/record-source.js';
import { readJsonValues, sniffJson } from '../../sources/json/read.js';
import type { LineOptions } from '../../sources/lines/record-source.js';
import { lineReader, resolveLineOptions } from '../../sources/lines/record-source.js';
import type { ReadOptions, ReadSettings } from '../../sources/options.js';
import { resolveOnly } from '../../sources/options.js';
import { openParquet, parquetSource } from '../../sources/parquet/table.js';
import { wholeSegment } from '../../sources/text/splits.js';
import type { SplitReader } from '../../sources/text/text-source.js';
import { checkPaths, listInputs } from '../../storage/inputs.js';
import { TextInput } from '../../storage/text-input.js';
import type { ValueOptions } from '../../types/js-forms.js';
import { jsFormsOf, VALUE_RULES } from '../../types/js-forms.js';
import { objectMaker, rowBatches } from '../../vectors/rows.js';
import {
  isStream,
  type NodeInput,
  openStream,
  producer,
  type ReadInput,
  ReadLoop,
  type RecordStream,
  recordStream,
  type StreamOptions,
  streamInput,
} from './record-stream.js';

export type RecordParser<T> = Transform & AsyncIterable<T>;

type CsvStreamOptions = CsvOptions & StreamOptions;
type Headerless = CsvStreamOptions & { header: false; names?: undefined };
type Named = CsvStreamOptions & ({ header?: true } | { names: readonly string[] });

/**
 * Rows of text: objects when there is a header, arrays when there is none.
 * @example
 * ```js
 * const users = await readCsv('datas/users.csv').toArray();
 * users[0]; // { user: 'ann', city: 'Leipzig', zip: '04109' }
 * ```
 */
export function readCsv(input: ReadInput, options: Headerless): RecordStream<string[]>;
export function readCsv(input: ReadInput, options?: Named): RecordStream<Record<string, string>>;
export function readCsv(input: ReadInput, options: CsvStreamOptions): RecordStream<Record<string, string> | string[]>;
export function readCsv(
  input: ReadInput,
  { signal, onWarning, ...options }: CsvStreamOptions = {},
): RecordStream<unknown> {
  const settings = resolveCsvOptions(options);
  return recordStream(input, { signal, onWarning }, (from) => producer(from, settings, csvRecordReader(settings)));
}

/**
 * Lines of text, without their line breaks.
 * @example
 * ```js
 * const lines = await readLines('datas/users.csv').toArray();
 * lines[0]; // 'user,city,zip'
 * ```
 */
export function readLines(
  input: ReadInput,
  { signal, onWarning, ...options }: LineOptions & StreamOptions = {},
): RecordStream<string> {
  const settings = resolveLineOptions(options);
  return recordStream(input, { signal, onWarning }, (from) => producer(from, settings, lineReader(settings)));
}

class CsvParser extends Transform {
  private readonly bytes = new PassThrough({ objectMode: true, highWaterMark: 1 });
  private readonly reading: ReadLoop;
  private done: Promise<void> | undefined;

  constructor({ signal: _, onWarning, ...options }: CsvStreamOptions) {
    const settings = resolveCsvOptions(options);
    super({ readableObjectMode: true, decodeStrings: false });
    this.reading = new ReadLoop(this, producer(this.bytes, settings, csvRecordReader(settings)), onWarning);
    this.bytes.on('error', () => {});
  }

  override _transform(chunk: Buffer | string, encoding: BufferEncoding, callback: TransformCallback): void {
    this.done ??= this.reading.start().catch((error: Error) => void this.destroy(error));
    // A copy, as the writer may reuse its buffer once it has been called back.
    const own =
      typeof chunk !== 'string'
        ? Buffer.from(chunk)
        : /^utf-?8$/i.test(encoding)
          ? chunk
          : Buffer.from(chunk, encoding);
    // If that stream was closed, the reading knows why.
    this.bytes.write(own, () => callback());
  }

  override _flush(callback: TransformCallback): void {
    this.bytes.end();
    Promise.resolve(this.done).then(() => callback());
  }

  override _read(size: number): void {
    this.reading.pump.wake();
    super._read(size);
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.reading.stop().then(() => callback(error));
  }
}

/**
 * A Transform from the bytes of a CSV file, gzipped or not, to the records that `readCsv` gives.
 * @example
 * ```js
 * await Readable.from(['item,qty\ntea,2\n']).pipe(parseCsv()).toArray(); // [{ item: 'tea', qty: '2' }]
 * ```
 */
export function parseCsv(options: Headerless): RecordParser<string[]>;
export function parseCsv(options?: Named): RecordParser<Record<string, string>>;
export function parseCsv(options: CsvStreamOptions): RecordParser<Record<string, string> | string[]>;
export function parseCsv(options: CsvStreamOptions = {}): RecordParser<unknown> {
  return abortedBy(options.signal, new CsvParser(options));
}

export type JsonOptions = LineOptions & Pick<ReadOptions, 'onBadRow' | 'rejects'>;

function jsonStream<T>(
  input: ReadInput,
  { signal, onWarning, ...options }: JsonOptions & StreamOptions,
  isLines?: true,
): RecordStream<T> {
  const settings = resolveOnly(options, ['encoding', 'charset', 'maxRecordSize', 'onBadRow', 'rejects'], 'JSON values');
  const convert = (value: unknown): unknown => {
    if (value === null) throw new SpillwayError('NULL_RECORD', 'the value is null, which a stream cannot carry');
    return value;
  };
  const read: SplitReader<unknown[]> = async function* (_, open, task) {
    const text = await open();
    const plan = {
      settings,
      convert,
      isLines: isLines ?? (await sniffJson(text, 4096, settings, task.signal)).isLines,
    };
    yield* readJsonValues(wholeSegment(text, task), plan, task);
  };
  return recordStream(input, { signal, onWarning }, (from) => producer(from, settings, read));
}

/**
 * The value on each line. Integers beyond 2^53 are bigints.
 * @example
 * ```js
 * const events = await readJsonl('datas/events.jsonl').toArray();
 * events[0].id; // 9007199254740993n
 * ```
 */
export function readJsonl<T = Record<string, unknown>>(
  input: ReadInput,
  options: JsonOptions & StreamOptions = {},
): RecordStream<T> {
  return jsonStream(input, options, true);
}

/**
 * The items of a JSON array, as they are read; or, if the input is no array, its values one after another.
 * @example
 * ```js
 * await readJson(Readable.from(['[{"qty": 2}, {"qty": 3}]'])).toArray(); // [{ qty: 2 }, { qty: 3 }]
 * ```
 */
export function readJson<T = Record<string, unknown>>(
  input: ReadInput,
  options: JsonOptions & StreamOptions = {},
): RecordStream<T> {
  return jsonStream(input, options);
}

export type ParquetOptions = Pick<ReadOptions, 'select' | 'maxColumns'> & ValueOptions;

async function* parquetRecords(
  input: NodeInput,
  settings: ReadSettings,
  values: ValueOptions,
  task: Task,
): AsyncGenerator<unknown[]> {
  const inputs = isStream(input) ? [streamInput(input)] : await listInputs(checkPaths(input));
  const open = (file: number): Promise<TextInput> =>
    isStream(input) ? openStream(input, settings, task) : TextInput.open(inputs[file], undefined, task);
  const table = await openParquet({ inputs, open, sampleBytes: () => 0, settings, task });
  const indexes = new NameIndex(table.columns.map(({ name }) => name)).select(settings.select, inputs[0].name);
  const makeRows = objectMaker(
    indexes.map((index) => ({ ...table.columns[index], nullable: true })),
    jsFormsOf(values, task.warn),
  );
  const source = parquetSource(table, indexes);
  for (const split of await source.splits(Infinity)) yield* rowBatches(source.read(split, task), makeRows);
}

/**
 * The rows of Parquet files, as objects.
 * @example
 * ```js
 * await pipeline(Readable.from([{ item: 'tea', qty: 2 }]), writeParquet('items.parquet'));
 * await readParquet('items.parquet', { select: ['qty'] }).toArray(); // [{ qty: 2 }]
 * ```
 */
export function readParquet<T = Record<string, unknown>>(
  input: ReadInput,
  { signal, onWarning, decimals, binary, ...options }: ParquetOptions & StreamOptions = {},
): RecordStream<T> {
  const settings = resolveOnly(options, ['select', 'maxColumns'], 'Parquet rows');
  const values = checkOptions<ValueOptions>({ decimals, binary }, VALUE_RULES, 'readParquet');
  return recordStream(input, { signal, onWarning }, (from) => (task) => parquetRecords(from, settings, values, task));
}
