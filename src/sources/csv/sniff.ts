// Works out from the top of a file how it is laid out: its dialect, what precedes the header, and its columns.

import { isUtf8 } from 'node:buffer';
import { SpillwayError } from '../../base/errors.js';
import { uniqueNames } from '../../base/names.js';
import { optionName } from '../../base/option-rules.js';
import { notDecodable } from '../../storage/encodings.js';
import { isParquet, type Sample, type TextInput } from '../../storage/text-input.js';
import { checkWidth } from '../columns.js';
import type { ReadSettings } from '../options.js';
import { plural } from '../text/bad-rows.js';
import { CR, countBreaks, isBreak, LF, recordTooLong } from '../text/scan-buffer.js';
import type { Guess } from './guess.js';
import { guessFrom, SNIFF_BYTES, standsOut } from './guess.js';
import type { CsvHead } from './head.js';
import type { HeadRow } from './head-rows.js';
import { headerWarnings } from './warnings.js';

function hasHeaderRow([first, ...below]: HeadRow[], { header, names }: ReadSettings): boolean {
  if (header !== undefined || !names) return header ?? true;
  return names.every((name, i) => name === first.cells[i]?.trim()) || standsOut(first, below);
}

function columnNames(cells: string[] | undefined, width: number, settings: ReadSettings, name: string): string[] {
  const { names, onBadRow } = settings;
  if (names && names.length !== width && onBadRow === 'fail') {
    const counts = `gives ${plural(names.length, 'name')}, but ${name} has ${plural(width, 'column')}`;
    throw new SpillwayError('INVALID_ARGUMENT', `${optionName('names')} ${counts}`);
  }
  const given = names ?? Array.from({ length: width }, (_, i) => cells?.[i] ?? '');
  return uniqueNames(given.map((cell, i) => cell.trim() || `_c${i}`));
}

const endsEmpty = ({ cells }: HeadRow): boolean => cells.length > 1 && cells[cells.length - 1].trim() === '';

/** How many columns there are, given that the header alone, or each row but the header, may end with a delimiter. */
function columnCount(
  rows: HeadRow[],
  hasHeader: boolean,
  { names }: ReadSettings,
): { width: number; hasFinalDelimiter: boolean } {
  const data = hasHeader ? rows.slice(1) : rows;
  const named = hasHeader ? rows[0].cells.length : (names?.length ?? 0);
  const allHave = (count: number): boolean => data.length > 0 && data.every(({ cells }) => cells.length === count);
  if (allHave(named + 1) && data.every(endsEmpty)) return { width: named, hasFinalDelimiter: true };
  const width = rows[0].cells.length - Number(hasHeader && endsEmpty(rows[0]) && allHave(named - 1));
  return { width, hasFinalDelimiter: false };
}

function describe(sample: Sample, found: Guess & { text: string }, input: TextInput, settings: ReadSettings): CsvHead {
  const { name, markBytes } = input;
  const { text, dialect, rows } = found;
  if (rows.length === 0) {
    const names = [...(settings.names ?? [])];
    return {
      dialect,
      names,
      hasHeader: settings.header ?? true,
      dataOffset: sample.bytes.length,
      linesBefore: 0,
      markBytes,
      warnings: [],
    };
  }
  const [first] = rows;
  const where = `${name}, line ${countBreaks(text.slice(0, first.start)) + 1}`;
  const hasHeader = hasHeaderRow(rows, settings);
  checkWidth(first.cells.length, settings.maxColumns, where);
  if (hasHeader && first.end - first.start > settings.maxRecordSize + 2)
    throw recordTooLong(where, settings.maxRecordSize);
  if (hasHeader && !isUtf8(sample.bytes.subarray(first.start, first.end))) throw notDecodable(where, input.encoding);
  if (hasHeader && first.malformed) {
    const advice = `If quotes are ordinary text in this file, set ${optionName('quote')} to ''`;
    throw new SpillwayError('BAD_ROW', `${where}: a quote in the header is not closed where its field ends. ${advice}`);
  }
  const cells = hasHeader ? first.cells.map((cell) => Buffer.from(cell, 'latin1').toString()) : undefined;
  // The line break stays with the rows, as its second half may be yet to come.
  const breakLength = text.endsWith('\r\n', first.end) ? 2 : Number(isBreak(text.charCodeAt(first.end - 1)));
  const dataOffset = hasHeader ? first.end - breakLength : first.start;
  const { width, hasFinalDelimiter } = columnCount(rows, hasHeader, settings);
  return {
    dialect,
    names: columnNames(cells, width, settings, name),
    hasFinalDelimiter,
    hasHeader,
    dataOffset,
    linesBefore: countBreaks(text.slice(0, dataOffset)),
    markBytes,
    warnings: headerWarnings(found, hasHeader, settings, name),
  };
}

/** Samples at least `size` bytes of an input, as far as a slow pipe allows, and describes its head. */
export async function sniffCsv(
  input: TextInput,
  size: number,
  settings: ReadSettings,
  signal: AbortSignal,
): Promise<{ head: CsvHead; sample: Sample }> {
  let last: { length: number; guess: Guess & { text: string } } | undefined;
  const guessOf = (sample: Sample): Guess & { text: string } => {
    const { length } = sample.bytes;
    if (sample.whole || last?.length !== length) last = { length, guess: guessFrom(sample, settings, input.name) };
    return last.guess;
  };
  const isEnough = (bytes: Buffer): boolean => {
    const rows = bytes.includes(LF) || bytes.includes(CR) ? guessOf({ bytes, whole: false }).rows : [];
    if (rows.length > (settings.header === false ? 0 : 1)) return true;
    if (bytes.length <= 2 * settings.maxRecordSize + SNIFF_BYTES) return false;
    if (rows.length > 0) return true;
    throw recordTooLong(`${input.name}, first row`, settings.maxRecordSize, 'A quote may be left open. ');
  };
  const sample = await input.sample(Math.max(size, SNIFF_BYTES), isEnough, signal);
  try {
    if (isParquet(sample.bytes)) throw new SpillwayError('BAD_FILE', `${input.name} is a Parquet file, not CSV`);
    return { head: describe(sample, guessOf(sample), input, settings), sample };
  } catch (error) {
    await input.close();
    throw error;
  }
}
