// CSV files as one typed table.

import { SpillwayError } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import { totalSize } from '../../storage/inputs.js';
import { resumeInput, type SampledInput, suspendInput } from '../../storage/one-shot.js';
import type { Field } from '../../types/data-type.js';
import { type ColumnBatch, vectorKind } from '../../vectors/vector.js';
import { ColumnAligner, checkWidth, NameIndex } from '../columns.js';
import type { DecideRequest, OpenRequest, ScanRequest, TableFormat } from '../format.js';
import type { ReadSettings } from '../options.js';
import type { Source } from '../source.js';
import { plural } from '../text/bad-rows.js';
import { inFlightBytes } from '../text/record-length.js';
import { sampleSegment, splitInputs, type TextSplit } from '../text/splits.js';
import type { ValueSearch } from '../text/undecided.js';
import { searchForValues } from '../text/undecided.js';
import { textReader, typedReader } from './column-readers.js';
import { isNative } from './dialect.js';
import type { CsvHead } from './head.js';
import type { CsvColumn, Evidence } from './infer.js';
import { addEvidence, csvColumn } from './infer.js';
import { LateValues } from './late-values.js';
import { ColumnProfile, profileRows } from './profile.js';
import { CsvSplitReader } from './read.js';
import type { ReaderContext } from './reader-context.js';
import { sniffCsv } from './sniff.js';
import { oddRowWarnings } from './warnings.js';

interface CsvFile extends SampledInput {
  readonly head: CsvHead;
  /** Which of the table's columns each of its fields is. */
  readonly columns: readonly number[];
}

interface CsvTable {
  readonly columns: readonly CsvColumn[];
  readonly evidence: Evidence;
  readonly files: readonly CsvFile[];
}

/** Without a header, a schema names the columns too, unless it speaks of them by the names that they have. */
function nameBySchema(head: CsvHead, { schema, names, onBadRow }: ReadSettings, file: string): CsvHead {
  const isEmpty = head.names.length === 0;
  if (!schema || names || (head.hasHeader && !isEmpty) || schema.every(({ name }) => /^_c\d+$/.test(name))) return head;
  if (schema.length > head.names.length && !isEmpty && onBadRow === 'fail') {
    const counts = `gives ${plural(schema.length, 'column')}, but ${file} has ${head.names.length}`;
    throw new SpillwayError('INVALID_ARGUMENT', `${optionName('schema')} ${counts}`);
  }
  return { ...head, names: [...schema.map(({ name }) => name), ...head.names.slice(schema.length)] };
}

function declaredTypes(names: readonly string[], schema: readonly Field[], file: string): Map<number, Field> {
  const index = new NameIndex(names);
  const nested = schema.find(({ type }) => vectorKind(type) === 'object');
  if (nested)
    throw new SpillwayError('UNSUPPORTED', `CSV cannot hold column \`${nested.name}\`, of type ${nested.type.kind}`);
  return new Map(schema.map((field) => [index.require(field.name, 'schema', file), field]));
}

async function openCsv({ inputs, open, sampleBytes, settings, task }: OpenRequest): Promise<CsvTable> {
  const infers = settings.inferSchema !== false;
  const aligner = new ColumnAligner();
  const profiles: ColumnProfile[] = [];
  const files: CsvFile[] = [];
  let isWhole = true;
  for (const [file, input] of inputs.entries()) {
    const text = await open(file);
    try {
      const { sample, head: found } = await sniffCsv(text, infers ? sampleBytes(file) : 0, settings, task.signal);
      const head = nameBySchema(found, settings, input.name);
      const columns = aligner.add(input.name, head.names);
      checkWidth(aligner.names.length, settings.maxColumns, input.name);
      while (profiles.length < aligner.names.length) profiles.push(new ColumnProfile());
      for (const warning of [...head.warnings, ...oddRowWarnings(input.name, head, sample, settings)])
        task.warn(warning);
      const own = new Map(columns.map((column, position) => [position, profiles[column]]));
      if (infers)
        for await (const _ of profileRows(
          sampleSegment(text, sample, head.dataOffset, head.linesBefore),
          head,
          own,
          settings,
          task,
        ));
      isWhole &&= sample.whole;
      files.push({ ...(await suspendInput(input, text)), head: { ...head, warnings: [] }, columns });
    } catch (error) {
      await text.close();
      throw error;
    }
  }
  aligner.warnOfGaps(task);
  const { names } = aligner;
  const declared = declaredTypes(names, settings.schema ?? [], inputs[0].name);
  const { delimiter } = (files.find(({ columns }) => columns.length > 0) ?? files[0]).head.dialect;
  const evidence = addEvidence(
    { isWhole: isWhole || !infers, delimiter, hasDecimalCommas: false, hasDecimalPoints: false },
    profiles,
  );
  const columns = names.map((name, i) => csvColumn(name, profiles[i], evidence, settings, declared.get(i)?.type));
  if (columns.length === 1 && !settings.nullValue) {
    const hasNoValue = infers && isWhole && profiles[0].shapes.size === 0 && !columns[0].declared;
    columns[0] = { ...columns[0], lone: hasNoValue ? 'no value' : 'values' };
  }
  return { columns, evidence, files };
}

async function decideCsv(table: CsvTable, request: DecideRequest): Promise<Map<number, CsvColumn>> {
  const { settings, task } = request;
  const profiles = new Map(request.columns.map((column) => [column, new ColumnProfile()]));
  const all = [...profiles.values()];
  const profilesIn = ({ columns }: CsvFile): Map<number, ColumnProfile> =>
    new Map(
      columns.flatMap((column, position) =>
        profiles.has(column) ? [[position, profiles.get(column) as ColumnProfile]] : [],
      ),
    );
  const search: ValueSearch<CsvFile> = {
    startOf: (file) => (profilesIn(file).size > 0 ? file.head : undefined),
    scan: (segment, file) => profileRows(segment, file.head, profilesIn(file), settings, task),
    hasFoundAll: () => all.every(({ shapes }) => shapes.size > 0),
    hasFoundNullWord: () => all.some(({ shapes, hasText }) => hasText && shapes.size === 0),
  };
  const isComplete = await searchForValues(table.files, search, request);
  const evidence = addEvidence(table.evidence, all);
  const decided = [...profiles].filter(([, { shapes }]) => isComplete || shapes.size > 0);
  return new Map(
    decided.map(([i, profile]) => [
      i,
      {
        lone: table.columns[i].lone && (profile.shapes.size > 0 ? 'values' : 'no value'),
        ...csvColumn(table.columns[i].name, profile, evidence, settings),
        undecided: false,
      },
    ]),
  );
}

function scanCsvTable(table: CsvTable, { columns: requests, settings }: ScanRequest): Source<ColumnBatch, TextSplit> {
  const inputs = table.files.map(({ input }) => input);
  const reader = new CsvSplitReader(settings);
  const hasPipe = totalSize(inputs) === undefined;
  const watched = requests.map(({ index, asText, use = {} }) =>
    asText ? undefined : new LateValues(table.columns[index], use, settings, hasPipe),
  );
  return {
    portable: settings.rejects === undefined && totalSize(inputs) !== undefined,
    size: async () => totalSize(inputs),
    threadBytes: async () => inFlightBytes(inputs, settings),
    splits: async (bytes) => splitInputs(inputs, bytes, settings, (file) => isNative(table.files[file].head.dialect)),
    read(split: TextSplit, task: Task): AsyncIterable<ColumnBatch> {
      const file = table.files[split.file];
      if (split.file === 0 && split.part === 0) {
        const notes = requests.map(({ index, asText }) => !asText && table.columns[index].note);
        for (const note of new Set(notes)) if (note) task.warn(note);
      }
      const positions = new Map(file.columns.map((column, position) => [column, position]));
      const columns = requests.map(({ index, asText }, i) => ({
        position: positions.get(index) ?? -1,
        reader: (context: ReaderContext) =>
          asText
            ? textReader(context, true)
            : typedReader(context, table.columns[index], watched[i]?.observer(context, task)),
      }));
      return reader.read(split, file.head, columns, () => resumeInput(file, settings.encoding, task), task);
    },
  };
}

export const csvFormat: TableFormat<CsvTable> = { refuses: [], open: openCsv, decide: decideCsv, scan: scanCsvTable };
