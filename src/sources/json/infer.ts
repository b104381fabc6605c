// The columns of JSON files and their types, from a sample and from further on.

import type { SampledInput } from '../../storage/one-shot.js';
import { suspendInput } from '../../storage/one-shot.js';
import type { DataType } from '../../types/data-type.js';
import { STRING } from '../../types/data-type.js';
import { ValueSurvey } from '../../types/value-survey.js';
import { sameType } from '../../types/widening.js';
import { checkWidth, NameIndex } from '../columns.js';
import type { DecideRequest, OpenedTable, OpenRequest, TableColumn } from '../format.js';
import type { ReadSettings } from '../options.js';
import { sampleSegment, samplingTask } from '../text/splits.js';
import type { ValueSearch } from '../text/undecided.js';
import { searchForValues } from '../text/undecided.js';
import type { ColumnRule } from '../text/value-parsers.js';
import { dateParser, NULL_WORDS, roundingNote, timestampKind, withZoneShown } from '../text/value-parsers.js';
import { isJsonObject, memberOf } from './converters.js';
import { WholeDouble } from './parse.js';
import { readJsonValues, sniffJson } from './read.js';

type JsonColumn = Omit<ColumnRule, 'style'> & TableColumn & { readonly note?: string };

export interface JsonTable extends OpenedTable {
  readonly columns: readonly JsonColumn[];
  readonly files: readonly (SampledInput & { readonly isLines: boolean })[];
}

/** The items of an array are columns `_c0`, `_c1`, …, and any other value is the column `value`. */
export function asRow(value: unknown): Record<string, unknown> {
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

/** By key. The digits are looked for in the text, as parsing has rounded them. */
function addRoundingNotes(notes: Map<string, string>, file: string, sample: Buffer): void {
  const text = sample.toString();
  for (const { 1: number, index } of text.matchAll(/":\s?(-?[\d.]{19,})\s*[,}]/g)) {
    const key = text.slice(text.lastIndexOf('"', index - 1) + 1, index);
    const note = notes.has(key) ? undefined : roundingNote(key, number);
    if (note) notes.set(key, `${file}: ${note}`);
  }
}

export async function openJson({ inputs, open, sampleBytes, settings, task }: OpenRequest): Promise<JsonTable> {
  const { signal } = task;
  const profiles = new Map<string, ValueSurvey>();
  const profile = newProfile(settings);
  const files: JsonTable['files'][number][] = [];
  const timeKindOf = timestampKind(settings);
  const times = new NameIndex(settings.schema?.filter(({ type }) => type.kind === 'timestamp').map(({ name }) => name));
  const notes = new Map<string, string>();
  const zoned = new Set<string>();
  const convert = (value: unknown): void => {
    for (const [name, member] of Object.entries(asRow(value))) {
      if (!profiles.has(name)) profiles.set(name, profile());
      profiles.get(name)?.add(member);
      const isTime = times.names.length > 0 && typeof member === 'string' && times.find(name) >= 0;
      if (isTime && timeKindOf(member) === 'instant') zoned.add(name);
    }
    checkWidth(profiles.size, settings.maxColumns, 'the table');
  };
  let isWhole = true;
  for (const [file, input] of inputs.entries()) {
    const text = await open(file);
    try {
      const { sample, isLines } = await sniffJson(text, sampleBytes(file), settings, signal);
      const segment = sampleSegment(text, sample);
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
      addRoundingNotes(notes, text.name, sample.bytes);
      isWhole &&= sample.whole;
      files.push({ ...(await suspendInput(input, text)), isLines });
    } catch (error) {
      await text.close();
      throw error;
    }
  }
  const columns = Array.from(
    profiles,
    ([name, found]): JsonColumn =>
      settings.inferSchema === false
        ? { name, type: STRING, declared: false }
        : {
            name,
            type: found.type(isWhole),
            declared: false,
            undecided: !isWhole && found.isUndecided,
            note: notes.get(name),
          },
  );
  const index = new NameIndex([...profiles.keys()]);
  // A schema may also name keys that the sample lacks.
  for (const { name, type } of settings.schema ?? []) {
    const position = index.find(name) < 0 ? index.add(name) : index.find(name);
    columns[position] = {
      name: index.names[position],
      type: zoned.has(index.names[position]) ? withZoneShown(type) : type,
      declared: true,
    };
  }
  return { columns, files, mayLackColumns: !isWhole };
}

/** Tells from its text that an object has only null, or for an array `[]`, in `columns`. That saves parsing it. */
function blankTest(columns: readonly JsonColumn[]): ((text: string) => boolean) | undefined {
  if (!columns.every(({ name }) => /^[\w -]+$/.test(name))) return undefined;
  const members = columns.map(
    ({ name, type }) => `"${name}"\\s*:\\s*(?!\\s|null${type.kind === 'array' ? '|\\[\\s*\\]' : ''})`,
  );
  // A key may also be spelled with escapes.
  const mayHoldValue = new RegExp(`${members.join('|')}|\\\\u00[2-7]`);
  return (text) => text[0] === '{' && !mayHoldValue.test(text);
}

export async function decideJson(table: JsonTable, request: DecideRequest): Promise<Map<number, JsonColumn>> {
  const settings: ReadSettings = { ...request.settings, onBadRow: 'skip', rejects: undefined };
  const newSurvey = newProfile(settings);
  const wanted = request.columns.map((index) => ({ index, column: table.columns[index], survey: newSurvey() }));
  // Empty arrays are passed over below.
  for (const { column, survey } of wanted) if (column.type.kind === 'array') survey.add([]);
  let hasNullWord = false;
  const convert = (value: unknown): void => {
    const row = asRow(value);
    for (const { column, survey } of wanted) {
      const member = memberOf(row, column.name);
      survey.add(member);
      hasNullWord ||= typeof member === 'string' && survey.isUndecided;
    }
  };
  const isBlank = blankTest(wanted.map(({ column }) => column));
  const search: ValueSearch<JsonTable['files'][number]> = {
    startOf: () => ({ dataOffset: 0, linesBefore: 0 }),
    scan: (segment, { isLines }) =>
      readJsonValues(
        segment,
        { isLines, settings, numbers: 'whole-doubles', isBlank, convert },
        samplingTask(request.task),
      ),
    hasFoundAll: () =>
      wanted.every(({ column, survey }) => !survey.isUndecided && covers(survey.type(false), column.type)),
    hasFoundNullWord: () => hasNullWord,
  };
  const isComplete = await searchForValues(table.files, search, request);
  const decided = new Map<number, JsonColumn>();
  for (const { index, column, survey } of wanted) {
    const type = survey.type(false);
    const undecided = !isComplete && survey.isUndecided;
    const isNews = !undecided || !sameType(type, column.type);
    if (isComplete || (isNews && covers(type, column.type))) decided.set(index, { ...column, type, undecided });
  }
  return decided;
}

/** Whether `found` has every part that the samples showed. They may have come from files that it has not reached. */
function covers(found: DataType, sampled: DataType): boolean {
  if (sampled.kind === 'string') return true;
  if (sampled.kind === 'array') return found.kind === 'array' && covers(found.element, sampled.element);
  if (sampled.kind !== 'struct')
    return found.kind !== 'string' && !(sampled.kind === 'double' && found.kind === 'long');
  if (found.kind !== 'struct') return false;
  const members = new Map(found.fields.map(({ name, type }) => [name, type]));
  return sampled.fields.every(({ name, type }) => members.has(name) && covers(members.get(name) as DataType, type));
}
