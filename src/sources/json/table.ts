// JSON files as one typed table.

import { BATCH_BYTES } from '../../base/batches.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import { totalSize } from '../../storage/inputs.js';
import { resumeInput } from '../../storage/one-shot.js';
import type { DataType } from '../../types/data-type.js';
import { isNested } from '../../types/data-type.js';
import type { Cell } from '../../types/entry.js';
import { childTypes } from '../../types/widening.js';
import { cellBuilder } from '../../vectors/cell-builder.js';
import { vectorOfCells } from '../../vectors/cells.js';
import type { Allowance } from '../../vectors/text-builder.js';
import type { ColumnBatch, Vector } from '../../vectors/vector.js';
import { vectorKind } from '../../vectors/vector.js';
import type { ScanRequest, TableFormat } from '../format.js';
import { DIALECT_OPTIONS } from '../options.js';
import type { Source } from '../source.js';
import type { RowFault } from '../text/bad-rows.js';
import { inFlightBytes } from '../text/record-length.js';
import { leastChunkBytes, lineSegment, splitInputs, type TextSplit } from '../text/splits.js';
import { reportLateValue } from '../text/undecided.js';
import { badValue, NULL_WORDS } from '../text/value-parsers.js';
import type { JsonConverter } from './converters.js';
import { hasOtherThanText, jsonConverter, memberOf } from './converters.js';
import type { JsonTable } from './infer.js';
import { asRow, decideJson, openJson } from './infer.js';
import { WrittenNumber } from './parse.js';
import type { JsonPlan } from './read.js';
import { readJsonValues } from './read.js';

const hasDecimals = (type: DataType): boolean => type.kind === 'decimal' || childTypes(type).some(hasDecimals);

/** Batches are bounded before their vectors are made. */
const UNLIMITED: Allowance = { bytes: Infinity, charge() {}, cut() {} };

/** Numbers reuse their buffers. Text does not, as each of many columns would keep the room of its longest value. */
function vectorMaker(type: DataType, column: number): (rows: readonly Cell[][]) => Vector {
  if (vectorKind(type) !== 'number')
    return (rows) =>
      vectorOfCells(
        rows.map((row) => row[column]),
        type,
      );
  const build = cellBuilder(type);
  return (rows) => build(rows.length, null, UNLIMITED, (row) => rows[row][column]);
}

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
  // Thousands of columns have only a few types between them.
  const converters = new Map<DataType, JsonConverter>();
  const fits = columns.map(({ type, declared }) => {
    if (declared) return jsonConverter(type, true, settings);
    if (!converters.has(type)) converters.set(type, jsonConverter(type, false, settings));
    return converters.get(type) as JsonConverter;
  });
  const numbers = columns.some(({ type }) => hasDecimals(type)) ? 'all-digits' : undefined;
  const known = new Set(table.columns.map(({ name }) => name));
  // Whoever reads every column expects every key. Those who pick some do not miss the others.
  const wantsAll = indexes.length > 0 && new Set(indexes).size === known.size && !settings.select;
  const hasPipe = totalSize(inputs) === undefined;
  let watched = requests.filter(({ index, use }) => hasPipe && use?.isTyped && table.columns[index].undecided);
  const watch = (row: Record<string, unknown>, where: () => string, task: Task): void => {
    watched = watched.filter(({ index, use }) => {
      const { name, type } = table.columns[index];
      const member = memberOf(row, name);
      // A query that computes with a struct may use only the parts that were decided.
      const isComputed = use?.isComputed && type.kind !== 'struct';
      const failsCast = use?.isCast && NULL_WORDS.includes(member as string);
      if (!failsCast && !hasOtherThanText(member, type))
        return isNested(type) || member === null || NULL_WORDS.includes(member as string);
      reportLateValue(where(), name, member, { isComputed }, task);
      return false;
    });
  };
  const names = columns.map(({ name }) => name);
  /** The members under `names`. Where the keys come in that order, as they mostly do, one pass finds them all. */
  const membersOf = (row: Record<string, unknown>, report: (fault: RowFault) => void): unknown[] => {
    const members: unknown[] = [];
    if (wantsAll) {
      for (const key in row) {
        if (key === names[members.length]) members.push(row[key]);
        else if (!known.has(key) && row[key] !== null) report(unknownKey(key));
      }
    }
    while (members.length < names.length) members.push(memberOf(row, names[members.length]));
    return members;
  };
  const cellsOf = (row: Record<string, unknown>, report: (fault: RowFault) => void): unknown[] => {
    const cells = membersOf(row, report);
    for (let i = 0; i < cells.length; i++) {
      const member = cells[i];
      cells[i] = fits[i](member);
      if (cells[i] === undefined) report(badValue(columns[i], member instanceof WrittenNumber ? member.text : member));
    }
    return cells;
  };
  return {
    portable: settings.rejects === undefined && totalSize(inputs) !== undefined,
    size: async () => totalSize(inputs),
    threadBytes: async () =>
      inFlightBytes(
        inputs.filter((_, file) => table.files[file].isLines),
        settings,
      ),
    splits: async (bytes) => splitInputs(inputs, bytes, settings, (file) => table.files[file].isLines),
    async *read(split: TextSplit, task: Task): AsyncGenerator<ColumnBatch> {
      const file = table.files[split.file];
      if (split.file === 0 && split.part === 0) for (const { note } of new Set(columns)) if (note) task.warn(note);
      const segment = await lineSegment(
        split,
        () => resumeInput(file, settings.encoding, task),
        task,
        leastChunkBytes(columns.length),
      );
      const mostRows = Math.max(1, Math.floor(BATCH_BYTES / 8 / (columns.length + 1)));
      const makers = columns.map(({ type }, i) => vectorMaker(type, i));
      const convert: JsonPlan<unknown[]>['convert'] = (value, report, where) => {
        const row = asRow(value);
        if (watched.length > 0) watch(row, where, task);
        return cellsOf(row, report);
      };
      for await (const rows of readJsonValues(
        segment,
        { isLines: file.isLines, settings, convert, mostRows, numbers },
        task,
      )) {
        yield { length: rows.length, columns: makers.map((make) => make(rows)) };
      }
    },
  };
}

export const jsonFormat: TableFormat<JsonTable> = {
  refuses: [[DIALECT_OPTIONS, 'JSON']],
  open: openJson,
  decide: decideJson,
  scan: scanJsonTable,
};
