// Sources of records, for Datasets.

import type { Task } from '../../execution/task.js';
import { alreadyRead, checkPaths, isOneShot, listInputs, type Paths, totalSize } from '../../storage/inputs.js';
import { TextInput } from '../../storage/text-input.js';
import { isNative } from '../csv/dialect.js';
import { type CsvOptions, CsvRecordReader, type CsvRecords, resolveCsvOptions } from '../csv/record-source.js';
import { type ReadOptions, type ReadSettings, refuseOptions, resolveReadOptions } from '../options.js';
import type { Source } from '../source.js';
import { startRejects } from './bad-rows.js';
import { scanLines } from './lines.js';
import { cutInputs, linePassage, type TextSplit } from './splits.js';
import { decodeAll } from './strings.js';

export type { CsvOptions };
export type LineOptions = Pick<ReadOptions, 'encoding' | 'charset' | 'maxRecordSize'>;

/** Reads one split. `open` opens the whole of its input. */
export type SplitReader<B> = (split: TextSplit, open: () => Promise<TextInput>, task: Task) => AsyncIterable<B>;

export function textSource<B>(
  paths: Paths,
  settings: ReadSettings,
  mayCut: boolean,
  read: SplitReader<B>,
): Source<B, TextSplit> {
  const list = checkPaths(paths);
  const consumed = new Set<string>();
  return {
    portable: settings.rejects === undefined && !list.some(isOneShot),
    size: async () => totalSize(await listInputs(list)),
    async splits(bytes: number): Promise<TextSplit[]> {
      const inputs = await listInputs(list);
      startRejects(settings, inputs);
      return cutInputs(inputs, bytes, settings, () => mayCut);
    },
    read(split: TextSplit, task: Task): AsyncIterable<B> {
      const { input } = split;
      const open = async (): Promise<TextInput> => {
        if (consumed.has(input.path)) throw alreadyRead(input.name);
        if (input.size === null) consumed.add(input.path);
        return TextInput.open(input, settings.encoding, task.signal);
      };
      return read(split, open, task);
    },
  };
}

/** Checks `options`, of which only those named are allowed. */
export function resolveOnly(options: ReadOptions, allowed: readonly (keyof ReadOptions)[], what: string): ReadSettings {
  const settings = resolveReadOptions(options);
  const others = (Object.keys(options) as (keyof ReadOptions)[]).filter((name) => !allowed.includes(name));
  refuseOptions(options, others, what);
  return settings;
}

export const resolveLineOptions = (options: LineOptions = {}): ReadSettings =>
  resolveOnly(options, ['encoding', 'charset', 'maxRecordSize'], 'lines of text');

export function lineReader(settings: ReadSettings): SplitReader<string[]> {
  return async function* (split, open, task) {
    for await (const lines of scanLines(await linePassage(split, open, task), settings.maxRecordSize)) {
      task.counters.rows += lines.length;
      if (lines.length > 0) yield decodeAll(lines, lines.length);
    }
  };
}

export function csvRecordReader(settings: ReadSettings): SplitReader<CsvRecords> {
  const reader = new CsvRecordReader(settings);
  return (split, open, task) => reader.read(split, open, task);
}

export function linesSource(paths: Paths, options?: LineOptions): Source<string[]> {
  const settings = resolveLineOptions(options);
  return textSource(paths, settings, true, lineReader(settings));
}

export function csvRecordsSource(paths: Paths, options?: CsvOptions): Source<CsvRecords> {
  const settings = resolveCsvOptions(options);
  return textSource(paths, settings, isNative(settings), csvRecordReader(settings));
}
