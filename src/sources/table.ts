// Files of any format as one typed table, for DataFrames.

import { resolve } from 'node:path';
import type { Batches } from '../base/batches.js';
import { SpillwayError } from '../base/errors.js';
import type { Task } from '../execution/task.js';
import { type Input, listInputs, totalSize } from '../storage/inputs.js';
import { TextInput } from '../storage/text-input.js';
import type { Field } from '../types/data-type.js';
import { STRING } from '../types/data-type.js';
import type { ColumnBatch, TextVector } from '../vectors/vector.js';
import { NameIndex } from './columns.js';
import { csvFormat } from './csv/table.js';
import { detectFormat, type FormatName, formatNameOf } from './detect-format.js';
import type { ColumnRequest, DecideRequest, OpenedTable, TableColumn, TableFormat } from './format.js';
import { jsonFormat } from './json/table.js';
import { type ReadOptions, type ReadSettings, refuseOptions, resolveReadOptions } from './options.js';
import { parquetFormat } from './parquet/table.js';
import type { Source } from './source.js';
import { COLUMN_BYTES } from './source.js';
import { startRejects } from './text/bad-rows.js';
import { TextOrderCheck } from './text/text-order.js';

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

const AS_TEXT = { type: STRING, declared: true, undecided: false, ambiguity: undefined, note: undefined };
const SAMPLE_BYTES = 2 ** 20;

/** The first file is sampled in full, and the others share as much again. Files that are small together are read whole. */
function sampleSizes(inputs: readonly Input[], { sampleSize = SAMPLE_BYTES }: ReadSettings): (file: number) => number {
  const isSmall = (totalSize(inputs) ?? Infinity) <= sampleSize;
  return (file) =>
    Math.max(Math.floor(sampleSize / (file === 0 ? 1 : inputs.length - 1)), isSmall ? (inputs[file].size ?? 0) : 0);
}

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
    table = await FORMATS[format].open({ inputs, open, sampleBytes: sampleSizes(inputs, settings), settings, task });
  } catch (error) {
    await first.close();
    throw error;
  }
  const selected = new NameIndex(table.columns.map(({ name }) => name)).select(settings.select, inputs[0].name);
  return { format, fields: fieldsOf(table, selected), selected, settings, table };
}

const fieldsOf = ({ columns }: OpenedTable, selected: readonly number[]): Field[] =>
  selected.map((i) => columns[i]).map(({ name, type, nullable = true }) => ({ name, type, nullable }));

/** What is known of a field. */
export const tableColumn = ({ table, selected }: TableLayout, field: number): TableColumn =>
  table.columns[selected[field]];

function withColumns(layout: TableLayout, changed: ReadonlyMap<number, TableColumn>): TableLayout {
  if (changed.size === 0) return layout;
  const table = { ...layout.table, columns: layout.table.columns.map((column, i) => changed.get(i) ?? column) };
  return { ...layout, table, fields: fieldsOf(table, layout.selected) };
}

/** The layout with some of its fields read as text, as if a schema had said so. Only CSV can do that. */
export function withTextFields(layout: TableLayout, fields: readonly number[]): TableLayout {
  if (layout.format !== 'csv') return layout;
  const asText = (field: number): TableColumn => ({ ...tableColumn(layout, field), ...AS_TEXT });
  return withColumns(layout, new Map(fields.map((field) => [layout.selected[field], asText(field)])));
}

/** Reads past the sample for those of `fields` that are undecided. If none could be decided, it is the same layout. */
export async function decideFields(
  layout: TableLayout,
  fields: readonly number[],
  request: Omit<DecideRequest, 'columns' | 'settings'>,
): Promise<TableLayout> {
  const { table, selected, settings } = layout;
  const columns = [...new Set(fields.map((field) => selected[field]))].filter((i) => table.columns[i].undecided);
  const decided =
    columns.length > 0 && (await FORMATS[layout.format].decide?.(table, { ...request, columns, settings }));
  return decided ? withColumns(layout, decided) : layout;
}

/** Reads the given fields of a table: maybe none, and maybe one twice. */
export function tableSource(layout: TableLayout, columns: readonly ColumnRequest[]): Source<ColumnBatch> {
  const { table, settings } = layout;
  const requests = columns.map((request) => ({ ...request, index: layout.selected[request.index] }));
  const source = FORMATS[layout.format].scan(table, { columns: requests, settings });
  const checks = requests.flatMap(({ index, asText, use }, position) => {
    const { name, type, declared, example } = table.columns[index];
    const isDoubtful =
      (use?.isOrdered || use?.isMinimized || use?.isMaximized) &&
      !asText &&
      type.kind === 'string' &&
      declared === false;
    return isDoubtful ? { position, order: new TextOrderCheck(name, use, example) } : [];
  });
  async function* checked(split: unknown, task: Task): Batches<ColumnBatch> {
    try {
      for await (const batch of source.read(split, task)) {
        for (const { position, order } of checks)
          order.check(batch.columns[position] as TextVector, batch.length, task);
        yield batch;
      }
    } finally {
      for (const { order } of checks) order.report(task);
    }
  }
  const threadBytes = async (task: Task): Promise<number> =>
    COLUMN_BYTES * columns.length + ((await source.threadBytes?.(task)) ?? 0);
  return { ...source, threadBytes, read: checks.length > 0 ? checked : source.read };
}
