// Files of any format as one typed table, for DataFrames.
import { resolve } from 'node:path';
import { SpillwayError } from '../base/errors.js';
import type { Task } from '../execution/task.js';
import { type Input, listInputs } from '../storage/inputs.js';
import { TextInput } from '../storage/text-input.js';
import type { Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import { NameIndex } from './columns.js';
import { type CsvTable, csvSource, openCsv } from './csv/table.js';
import { detectFamily, type Family, familyOf } from './detect-format.js';
import { type JsonTable, jsonSource, openJson } from './json/table.js';
import {
  DIALECT_OPTIONS,
  type ReadOptions,
  type ReadSettings,
  refuseOptions,
  resolveReadOptions,
  TYPING_OPTIONS,
} from './options.js';
import { openParquet, type ParquetTable, parquetSource } from './parquet/table.js';
import type { Source } from './source.js';
import { startRejects } from './text/bad-rows.js';

/** All that is needed to read a table, as plain data that can be sent to another thread or machine. */
export interface TableLayout {
  /** 'csv' stands for any delimited text, and 'json' for JSON Lines too. */
  readonly format: Family;
  readonly fields: Field[];
  /** Which of the table's columns each field is. */
  readonly selected: readonly number[];
  readonly settings: ReadSettings;
  readonly table: CsvTable | JsonTable | ParquetTable;
}

export interface ColumnRequest {
  readonly index: number;
  /** CSV only: the field's text as it was read, with no type check, and null only where it is empty and unquoted. */
  readonly asText?: boolean;
}

/** What each format's reader is given to lay out a table. */
export interface Opening {
  readonly inputs: readonly Input[];
  open(file: number): Promise<TextInput>;
  sampleBytes(file: number): number;
  readonly settings: ReadSettings;
  readonly task: Task;
}

const SAMPLE_BYTES = 2 ** 20;

/** The first file is sampled in full; the others share as much again. */
const sampleSizes = (inputs: readonly Input[]) => (file: number) =>
  Math.floor(file === 0 ? SAMPLE_BYTES : SAMPLE_BYTES / (inputs.length - 1));

async function openAs(format: Family, opening: Opening, options: ReadOptions): Promise<TableLayout['table']> {
  if (format === 'csv') return openCsv(opening);
  refuseOptions(
    options,
    DIALECT_OPTIONS,
    `${opening.inputs[0].name}, which is ${format === 'json' ? 'JSON' : 'Parquet'}`,
  );
  if (format === 'json') return openJson(opening);
  refuseOptions(options, TYPING_OPTIONS, `${opening.inputs[0].name}, which is Parquet and has types of its own`);
  return openParquet(opening);
}

export async function openTable(paths: readonly string[], options: ReadOptions, task: Task): Promise<TableLayout> {
  const given = resolveReadOptions(options);
  const settings = { ...given, rejects: given.rejects && resolve(given.rejects) };
  const { signal } = task;
  const inputs = await listInputs(paths);
  startRejects(given, inputs);
  const first = await TextInput.open(inputs[0], settings.encoding, signal);
  const format = settings.format ? familyOf(settings.format) : await detectFamily(first, signal);
  const open = async (file: number): Promise<TextInput> => {
    if (file === 0) return first;
    const text = await TextInput.open(inputs[file], settings.encoding, signal);
    if (settings.format || inputs[file].size === 0 || (await detectFamily(text, signal)) === format) return text;
    await text.close();
    const advice = 'Read them apart, or name the format with format (--from)';
    throw new SpillwayError('BAD_FILE', `${inputs[0].name} and ${text.name} are in different formats. ${advice}`);
  };
  const opening = { inputs, open, sampleBytes: sampleSizes(inputs), settings, task };
  const table = await openAs(format, opening, options).catch(async (error: unknown) => {
    await first.close();
    throw error;
  });
  const selected = new NameIndex(table.columns.map(({ name }) => name)).select(settings.select, inputs[0].name);
  const fields = selected.map((i) => ({ name: table.columns[i].name, type: table.columns[i].type, nullable: true }));
  return { format, fields, selected, settings, table };
}

/** Reads the given fields of a table: maybe none, and maybe one twice. */
export function tableSource(layout: TableLayout, columns: readonly ColumnRequest[]): Source<ColumnBatch> {
  const requests = columns.map(({ index, asText }) => ({ index: layout.selected[index], asText }));
  const { table, settings } = layout;
  if (table.format === 'csv') return csvSource(table, requests, settings);
  const indexes = requests.map(({ index }) => index);
  return table.format === 'json' ? jsonSource(table, indexes, settings) : parquetSource(table, indexes);
}
