// Parquet files as one table. The decoders are loaded only when one is opened.

import { SpillwayError } from '../../base/errors.js';
import type { SpillFile } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import { type Input, totalSize } from '../../storage/inputs.js';
import { HandleTable, type SampledInput } from '../../storage/one-shot.js';
import { TextInput } from '../../storage/text-input.js';
import type { Field } from '../../types/data-type.js';
import { isNested } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { ColumnAligner, checkWidth } from '../columns.js';
import type { OpenRequest, TableFormat } from '../format.js';
import { DIALECT_OPTIONS, TYPING_OPTIONS } from '../options.js';
import type { Source } from '../source.js';
import { isPlainFile, samplingTask } from '../text/splits.js';
import type { RowGroup } from './footer.js';
import { mergedType } from './merge.js';
import type { FileShape } from './shapes.js';

interface TableFile extends SampledInput {
  /** Which of the table's columns each of its own is. */
  readonly columns: readonly number[];
  readonly groups: readonly RowGroup[];
}

export interface ParquetTable {
  readonly format: 'parquet';
  readonly columns: readonly Field[];
  readonly files: readonly TableFile[];
}

export interface ParquetSplit {
  readonly file: number;
  readonly groups: readonly RowGroup[];
  readonly bytes: number;
}

const spools = new HandleTable<SpillFile>();

/** Parquet is read from its end, so a pipe or a gzipped file is first copied to disk. */
async function spooled(text: TextInput, task: Task): Promise<SpillFile> {
  const spool = task.spill.open();
  try {
    for await (const chunk of text.chunks(0, samplingTask(task))) spool.append(chunk);
    return spool;
  } catch (error) {
    spool.close();
    throw error;
  }
}

function mergedField(known: Field, { name, type, nullable }: Field, file: string): Field {
  const merged = mergedType(known.type, type);
  if (merged) return { name: known.name, type: merged, nullable: known.nullable || nullable };
  const [own, others] = [type, known.type].map((each) =>
    isNested(each) || each.kind === 'decimal' ? typeName(each) : each.kind,
  );
  throw new SpillwayError(
    'BAD_FILE',
    `Column \`${name}\` is of type ${own} in ${file}, unlike the ${others} in the files before it`,
  );
}

export async function openParquet({ inputs, open, settings, task }: OpenRequest): Promise<ParquetTable> {
  const { ParquetFile } = await import('./file.js');
  const aligner = new ColumnAligner();
  const columns: Field[] = [];
  const fileCounts: number[] = [];
  const files: TableFile[] = [];
  for (const [index, input] of inputs.entries()) {
    const text = await open(index);
    const spool = isPlainFile(input) ? undefined : await spooled(text, task);
    await text.close();
    let handle: number | undefined;
    let file: InstanceType<typeof ParquetFile> | undefined;
    try {
      file = new ParquetFile(input.name, spool ?? input);
      const { fields, groups } = file.describe();
      const own = aligner.add(
        input.name,
        fields.map(({ name }) => name),
      );
      checkWidth(aligner.names.length, settings.maxColumns, input.name);
      for (const [i, column] of own.entries()) {
        columns[column] = columns[column] ? mergedField(columns[column], fields[i], input.name) : fields[i];
        fileCounts[column] = (fileCounts[column] ?? 0) + 1;
      }
      if (spool && input.size === null) handle = spools.register(spool);
      files.push({ input, handle, columns: own, groups });
    } finally {
      file?.close();
      if (handle === undefined) spool?.close();
    }
  }
  aligner.warnOfGaps(task);
  const withGaps = columns.map((field, i) => (fileCounts[i] < files.length ? { ...field, nullable: true } : field));
  return { format: 'parquet', columns: withGaps, files };
}

async function spoolOf({ input, handle }: TableFile, task: Task): Promise<SpillFile | undefined> {
  if (handle === undefined)
    return isPlainFile(input) ? undefined : spooled(await TextInput.open(input, undefined, task), task);
  const spool = spools.take(handle, input.name);
  task.spill.adopt(spool);
  return spool;
}

function cutGroups(file: number, input: Input, groups: readonly RowGroup[], most: number): ParquetSplit[] {
  const splits = [{ file, groups: [] as RowGroup[], bytes: 0 }];
  const mayCut = most < Infinity && isPlainFile(input);
  for (const group of groups) {
    if (mayCut && splits[splits.length - 1].bytes >= most) splits.push({ file, groups: [], bytes: 0 });
    splits[splits.length - 1].groups.push(group);
    splits[splits.length - 1].bytes += group.bytes;
  }
  return splits;
}

export function parquetSource(table: ParquetTable, indexes: readonly number[]): Source<ColumnBatch, ParquetSplit> {
  const inputs = table.files.map(({ input }) => input);
  let last: { file: number; shape: FileShape } | undefined;

  async function* readGroups(split: ParquetSplit, source: Input | SpillFile, task: Task): AsyncGenerator<ColumnBatch> {
    const { ParquetFile } = await import('./file.js');
    const { input, columns } = table.files[split.file];
    const positions = new Map(columns.map((index, position) => [index, position]));
    const wanted = indexes.map((index) => ({ position: positions.get(index) ?? -1, type: table.columns[index].type }));
    const file = new ParquetFile(input.name, source, last?.file === split.file ? last.shape : undefined);
    last = { file: split.file, shape: file.shape };
    try {
      yield* file.read(split.groups, wanted, task);
    } finally {
      file.close();
    }
  }

  return {
    portable: totalSize(inputs) !== undefined,
    size: async () => totalSize(inputs),
    splits: async (bytes) => table.files.flatMap(({ input, groups }, file) => cutGroups(file, input, groups, bytes)),
    async *read(split: ParquetSplit, task: Task): AsyncGenerator<ColumnBatch> {
      const spool = await spoolOf(table.files[split.file], task);
      try {
        yield* readGroups(split, spool ?? table.files[split.file].input, task);
      } finally {
        spool?.close();
      }
    },
  };
}

export const parquetFormat: TableFormat<ParquetTable> = {
  refuses: [
    [DIALECT_OPTIONS, 'Parquet'],
    [TYPING_OPTIONS, 'Parquet and has types of its own'],
  ],
  open: openParquet,
  scan: (table, { columns }) =>
    parquetSource(
      table,
      columns.map(({ index }) => index),
    ),
};
