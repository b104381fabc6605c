// CSV rows as arrays or objects of text.

import { BATCH_ROWS } from '../../base/batches.js';
import type { Task } from '../../execution/task.js';
import type { InputPaths } from '../../storage/inputs.js';
import type { TextInput } from '../../storage/text-input.js';
import type { ColumnBatch, TextVector } from '../../vectors/vector.js';
import { NameIndex } from '../columns.js';
import { type ReadOptions, type ReadSettings, refuseOptions, resolveReadOptions, TYPING_OPTIONS } from '../options.js';
import { rowMaker } from '../rows.js';
import type { Source } from '../source.js';
import type { TextSplit } from '../text/splits.js';
import { ColumnStrings } from '../text/strings.js';
import type { SplitReader } from '../text/text-source.js';
import { textSource } from '../text/text-source.js';
import { textReader } from './column-readers.js';
import { isNative } from './dialect.js';
import { CsvSplitReader } from './read.js';
import { type CsvHead, sniffCsv } from './sniff.js';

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

async function* toRecords(
  batches: AsyncIterable<ColumnBatch>,
  width: number,
  names?: string[],
): AsyncGenerator<CsvRecords> {
  const makeRows = rowMaker(width, names);
  const strings = Array.from({ length: width }, () => new ColumnStrings());
  for await (const { length, columns } of batches) {
    const texts = columns.map((column, i) => strings[i].decode(column as TextVector, length));
    for (let from = 0; from < length; from += BATCH_ROWS)
      yield makeRows(texts, from, Math.min(length, from + BATCH_ROWS));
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
      yield* toRecords(batches, positions.length, names);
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
  return textSource(paths, settings, isNative(settings), csvRecordReader(settings));
}
