// JSON files as one typed table.

import { BATCH_BYTES } from '../../base/batches.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import { totalSize } from '../../storage/inputs.js';
import { resumeInput, type SampledInput, suspendInput } from '../../storage/one-shot.js';
import type { DataType } from '../../types/data-type.js';
import { STRING } from '../../types/data-type.js';
import { ValueSurvey } from '../../types/value-survey.js';
import { childTypes } from '../../types/widening.js';
import { vectorOfCells } from '../../vectors/cells.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { checkWidth, NameIndex } from '../columns.js';
import type { OpenRequest, ScanRequest, TableFormat } from '../format.js';
import type { ReadSettings } from '../options.js';
import { DIALECT_OPTIONS } from '../options.js';
import type { Source } from '../source.js';
import type { RowFault } from '../text/bad-rows.js';
import { leastChunkBytes, lineSegment, samplingTask, splitInputs, type TextSplit } from '../text/splits.js';
import { badValue, type ColumnRule, dateParser, NULL_WORDS, timestampKind } from '../text/value-parsers.js';
import { isJsonObject, jsonConverter, memberOf } from './converters.js';
import { WholeDouble, WrittenNumber } from './parse.js';
import { readJsonValues, sniffJson } from './read.js';

interface JsonTable {
  readonly columns: readonly Omit<ColumnRule, 'style'>[];
  readonly files: readonly (SampledInput & { readonly isLines: boolean })[];
}

/** The items of an array are columns `_c0`, `_c1`, …, and any other value is the column `value`. */
function asRow(value: unknown): Record<string, unknown> {
  if (isJsonObject(value)) return value;
  if (Array.isArray(value)) return Object.fromEntries(value.map((item, i) => [`_c${i}`, item]));
  return value === null ? {} : { value };
}

function newProfile(settings: ReadSettings): () => ValueSurvey {
  const parseDate = settings.dateFormat && dateParser(settings);
  const timeKindOf = settings.timestampFormat ? timestampKind(settings) : undefined;
  const kindOf = (value: unknown): 'double' | 'date' | 'timestamp' | 'instant' | null | undefined => {
    if (typeof value !== 'string') return value instanceof WholeDouble ? 'double' : undefined;
    if ((settings.nullValue ?? NULL_WORDS).includes(value)) return null;
    if (value === 'NaN' || value === 'Infinity' || value === '-Infinity') return 'double';
    if (parseDate && parseDate(value) !== undefined) return 'date';
    return timeKindOf?.(value);
  };
  return () => new ValueSurvey(kindOf);
}

async function openJson({ inputs, open, sampleBytes, settings, task }: OpenRequest): Promise<JsonTable> {
  const { signal } = task;
  const profiles = new Map<string, ValueSurvey>();
  const profile = newProfile(settings);
  const files: JsonTable['files'][number][] = [];
  const convert = (value: unknown): void => {
    for (const [name, member] of Object.entries(asRow(value))) {
      if (!profiles.has(name)) profiles.set(name, profile());
      profiles.get(name)?.add(member);
    }
    checkWidth(profiles.size, settings.maxColumns, 'the table');
  };
  let isWhole = true;
  for (const [file, input] of inputs.entries()) {
    const text = await open(file);
    try {
      const { sample, isLines } = await sniffJson(text, sampleBytes(file), settings, signal);
      const { name, encoding } = text;
      const segment = { name, encoding, chunks: [sample.bytes], partial: !sample.whole, linesBefore: () => 0 };
      // Bad rows are reported when they are read, unless there is nothing else: then the columns would be missed first.
      for (const onBadRow of ['skip', settings.onBadRow] as const) {
        const plan = {
          isLines,
          settings: { ...settings, onBadRow, rejects: undefined },
          numbers: 'whole-doubles' as const,
          convert,
        };
        for await (const _ of readJsonValues(segment, plan, samplingTask(task)));
        if (profiles.size > 0) break;
      }
      isWhole &&= sample.whole;
      files.push({ ...(await suspendInput(input, text)), isLines });
    } catch (error) {
      await text.close();
      throw error;
    }
  }
  const inferred = (found: ValueSurvey) => (settings.inferSchema === false ? STRING : found.type(isWhole));
  const columns = [...profiles].map(([name, found]) => ({ name, type: inferred(found), declared: false }));
  const index = new NameIndex([...profiles.keys()]);
  // A schema may also name keys that the sample lacks.
  for (const { name, type } of settings.schema ?? []) {
    const position = index.find(name) < 0 ? index.add(name) : index.find(name);
    columns[position] = { name: index.names[position], type, declared: true };
  }
  return { columns, files };
}

const hasDecimals = (type: DataType): boolean => type.kind === 'decimal' || childTypes(type).some(hasDecimals);

function unknownKey(key: string): RowFault {
  const advice = `Add it with ${optionName('schema')}`;
  return {
    code: 'BAD_ROW',
    reason: () => `the key \`${key}\` is not a column, as the first rows lack it`,
    advice,
    mendable: true,
  };
}

function scanJsonTable(table: JsonTable, { columns: requests, settings }: ScanRequest): Source<ColumnBatch, TextSplit> {
  const inputs = table.files.map(({ input }) => input);
  const indexes = requests.map(({ index }) => index);
  const columns = indexes.map((index) => table.columns[index]);
  const fits = columns.map(({ type, declared }) => jsonConverter(type, declared, settings));
  const numbers = columns.some(({ type }) => hasDecimals(type)) ? 'all-digits' : undefined;
  const known = new Set(table.columns.map(({ name }) => name));
  // Whoever reads every column expects every key. Those who pick some do not miss the others.
  const wantsAll = indexes.length > 0 && new Set(indexes).size === known.size && !settings.select;
  const convert = (value: unknown, report: (fault: RowFault) => void): unknown[] => {
    const row = asRow(value);
    if (wantsAll) for (const key in row) if (!known.has(key) && row[key] !== null) report(unknownKey(key));
    return columns.map((column, i) => {
      const member = memberOf(row, column.name);
      const cell = fits[i](member);
      if (cell === undefined) report(badValue(column, member instanceof WrittenNumber ? member.text : member));
      return cell;
    });
  };
  return {
    portable: settings.rejects === undefined && totalSize(inputs) !== undefined,
    size: async () => totalSize(inputs),
    splits: async (bytes) => splitInputs(inputs, bytes, settings, (file) => table.files[file].isLines),
    async *read(split: TextSplit, task: Task): AsyncGenerator<ColumnBatch> {
      const file = table.files[split.file];
      const segment = await lineSegment(
        split,
        () => resumeInput(file, settings.encoding, task),
        task,
        leastChunkBytes(columns.length),
      );
      const mostRows = Math.max(1, Math.floor(BATCH_BYTES / 8 / (columns.length + 1)));
      for await (const rows of readJsonValues(
        segment,
        { isLines: file.isLines, settings, convert, mostRows, numbers },
        task,
      )) {
        yield {
          length: rows.length,
          columns: columns.map(({ type }, i) =>
            vectorOfCells(
              rows.map((row) => row[i]),
              type,
            ),
          ),
        };
      }
    },
  };
}

export const jsonFormat: TableFormat<JsonTable> = {
  refuses: [[DIALECT_OPTIONS, 'JSON']],
  open: openJson,
  scan: scanJsonTable,
};
