// Files of any format as one typed table, for DataFrames.

import { resolve } from 'node:path';
import { SpillwayError } from '../base/errors.js';
import type { Task } from '../execution/task.js';
import { type Input, listInputs } from '../storage/inputs.js';
import { TextInput } from '../storage/text-input.js';
import type { Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import { NameIndex } from './columns.js';
import { csvFormat } from './csv/table.js';
import { detectFormat, type FormatName, formatNameOf } from './detect-format.js';
import type { ColumnRequest, OpenedTable, TableFormat } from './format.js';
import { jsonFormat } from './json/table.js';
import { type ReadOptions, type ReadSettings, refuseOptions, resolveReadOptions } from './options.js';
import { parquetFormat } from './parquet/table.js';
import type { Source } from './source.js';
import { startRejects } from './text/bad-rows.js';

/** All that is needed to read a table, as plain data that can be sent to another thread or machine. */
export interface TableLayout {
  /** 'csv' stands for any delimited text, and 'json' for JSON Lines too. */
  readonly format: FormatName;
  readonly fields: Field[];
  /** Which of the table's columns each field is. */
  readonly selected: readonly number[];
  readonly settings: ReadSettings;
  readonly table: OpenedTable;
}

const FORMATS: Record<FormatName, TableFormat> = {
  csv: csvFormat,
  json: jsonFormat,
  parquet: parquetFormat,
};

const SAMPLE_BYTES = 2 ** 20;

/** The first file is sampled in full; the others share as much again. */
const sampleSizes = (inputs: readonly Input[]) => (file: number) =>
  Math.floor(file === 0 ? SAMPLE_BYTES : SAMPLE_BYTES / (inputs.length - 1));

export async function openTable(paths: readonly string[], options: ReadOptions, task: Task): Promise<TableLayout> {
  const given = resolveReadOptions(options);
  const settings = { ...given, rejects: given.rejects && resolve(given.rejects) };
  const { signal } = task;
  const inputs = await listInputs(paths);
  startRejects(given, inputs);
  const first = await TextInput.open(inputs[0], settings.encoding, task);
  const format = settings.format ? formatNameOf(settings.format) : await detectFormat(first, signal);
  const open = async (file: number): Promise<TextInput> => {
    if (file === 0) return first;
    const text = await TextInput.open(inputs[file], settings.encoding, task);
    if (settings.format || inputs[file].size === 0 || (await detectFormat(text, signal)) === format) return text;
    await text.close();
    const advice = 'Read them apart, or name the format with format (--from)';
    throw new SpillwayError('BAD_FILE', `${inputs[0].name} and ${text.name} are in different formats. ${advice}`);
  };
  let table: OpenedTable;
  try {
    for (const [names, what] of FORMATS[format].refuses)
      refuseOptions(options, names, `${inputs[0].name}, which is ${what}`);
    table = await FORMATS[format].open({ inputs, open, sampleBytes: sampleSizes(inputs), settings, task });
  } catch (error) {
    await first.close();
    throw error;
  }
  const selected = new NameIndex(table.columns.map(({ name }) => name)).select(settings.select, inputs[0].name);
  const fields = selected
    .map((i) => table.columns[i])
    .map(({ name, type, nullable = true }) => ({ name, type, nullable }));
  return { format, fields, selected, settings, table };
}

/** Reads the given fields of a table: maybe none, and maybe one twice. */
export function tableSource(layout: TableLayout, columns: readonly ColumnRequest[]): Source<ColumnBatch> {
  const requests = columns.map(({ index, asText }) => ({ index: layout.selected[index], asText }));
  const source = FORMATS[layout.format].scan(layout.table, { columns: requests, settings: layout.settings });
  return { ...source, width: async () => columns.length };
}
