// CSV rows as arrays or objects of text.

import { BATCH_BYTES, BATCH_ROWS } from '../../base/batches.js';
import { clamp } from '../../base/clamp.js';
import type { Reservation } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import { withFixedReservation } from '../../execution/task.js';
import type { InputPaths } from '../../storage/inputs.js';
import { checkPaths, listInputs } from '../../storage/inputs.js';
import { TextInput } from '../../storage/text-input.js';
import { transposer } from '../../vectors/rows.js';
import type { ColumnBatch, TextVector } from '../../vectors/vector.js';
import { NameIndex } from '../columns.js';
import { type ReadOptions, type ReadSettings, refuseOptions, resolveReadOptions, TYPING_OPTIONS } from '../options.js';
import type { Source } from '../source.js';
import { COLUMN_BYTES } from '../source.js';
import type { TextSplit } from '../text/splits.js';
import { ColumnStrings, decodeAll } from '../text/strings.js';
import type { SplitReader } from '../text/text-source.js';
import { textSource } from '../text/text-source.js';
import { textReader } from './column-readers.js';
import { isNative } from './dialect.js';
import type { CsvHead } from './head.js';
import { CsvSplitReader } from './read.js';
import { sniffCsv } from './sniff.js';

export type CsvRecords = Record<string, string>[] | string[][];

/** What applies to rows of text, which have no types. */
export type CsvOptions = Omit<ReadOptions, (typeof TYPING_OPTIONS)[number] | 'inferSchema' | 'format'> & {
  format?: 'csv' | 'tsv';
};

export function resolveCsvOptions(options: CsvOptions = {}): ReadSettings {
  const settings = resolveReadOptions(options);
  const isDelimited = settings.format === undefined || settings.format === 'csv' || settings.format === 'tsv';
  const inapplicable = {
    ...settings,
    inferSchema: settings.inferSchema || undefined,
    format: isDelimited ? undefined : settings.format,
  };
  refuseOptions(
    inapplicable,
    [...TYPING_OPTIONS, 'inferSchema', 'format'],
    'CSV records, which are text. Read a DataFrame for types',
  );
  return settings;
}

/** About what a short string and the slot that holds it take. */
const STRING_BYTES = 32;
/** How many columns keep their recent strings. */
const MOST_REMEMBERING = 128;

async function* toRecords(
  batches: AsyncIterable<ColumnBatch>,
  width: number,
  names: string[] | undefined,
  reservation: Reservation,
): AsyncGenerator<CsvRecords> {
  const makeRows = transposer(width, names);
  const remembering = Math.min(width, MOST_REMEMBERING);
  const step = clamp(Math.floor(BATCH_BYTES / STRING_BYTES / width), 1, BATCH_ROWS);
  const strings = Array.from({ length: remembering }, () => new ColumnStrings());
  for await (const { length, columns } of batches) {
    reservation.ensure(remembering * ColumnStrings.BYTES + STRING_BYTES * length * width);
    const texts = (columns as TextVector[]).map((column, i) =>
      i < remembering ? strings[i].decode(column, length) : decodeAll(column, length),
    );
    for (let from = 0; from < length; from += step) yield makeRows(texts, from, Math.min(length, from + step));
  }
}

/** Each file is read by its own header, so files whose columns are in different orders give like objects. */
class CsvRecordReader {
  private readonly reader: CsvSplitReader;
  private last: { file: number; head: CsvHead } | undefined;

  constructor(private readonly settings: ReadSettings) {
    this.reader = new CsvSplitReader(settings);
  }

  async *read(split: TextSplit, open: () => Promise<TextInput>, task: Task): AsyncGenerator<CsvRecords> {
    const { settings } = this;
    let text: TextInput | undefined;
    try {
      if (split.part === 0 || this.last?.file !== split.file) {
        text = await open();
        this.last = { file: split.file, head: (await sniffCsv(text, 0, settings, task.signal)).head };
        if (split.range) await text.close();
      }
      const { head } = this.last;
      if (split.part === 0) for (const warning of head.warnings) task.warn(warning);
      if (head.names.length === 0) return;
      const positions = new NameIndex(head.names).select(settings.select, split.input.name);
      const columns = positions.map((position) => ({ position, reader: textReader }));
      const names = head.hasHeader || settings.names ? positions.map((position) => head.names[position]) : undefined;
      const batches = this.reader.read(split, head, columns, async () => text ?? open(), task);
      yield* withFixedReservation(task, 'CSV records', (reservation) =>
        toRecords(batches, positions.length, names, reservation),
      );
    } finally {
      await text?.close();
    }
  }
}

export function csvRecordReader(settings: ReadSettings): SplitReader<CsvRecords> {
  const reader = new CsvRecordReader(settings);
  return (split, open, task) => reader.read(split, open, task);
}

export function csvRecordsSource(paths: InputPaths, options?: CsvOptions): Source<CsvRecords> {
  const settings = resolveCsvOptions(options);
  const source = textSource(paths, settings, isNative(settings), csvRecordReader(settings));
  async function threadBytes(task: Task): Promise<number> {
    const [first] = await listInputs(checkPaths(paths));
    const text = await TextInput.open(first, settings.encoding, task);
    const { head } = await sniffCsv(text, 0, settings, task.signal).finally(() => text.close());
    return COLUMN_BYTES * (settings.select ?? head.names).length + ((await source.threadBytes?.(task)) ?? 0);
  }
  return { ...source, threadBytes };
}
