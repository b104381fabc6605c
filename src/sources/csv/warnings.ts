// What to tell the user about rows that may not be what they are read as.
import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Sample } from '../../storage/text-input.js';
import type { ReadSettings } from '../options.js';
import { plural } from '../text/bad-rows.js';
import { type Guess, isNumber, standsOut } from './guess.js';
import type { CsvHead } from './head.js';
import type { HeadRow } from './head-rows.js';

const TOTALS = /[\r\n][,;|\t"]{0,200}((?:grand )?totals?|sum|summe|gesamt):?"?[,;|\t][^\r\n]*$/i;

function splitsEvenly(rows: readonly HeadRow[], mark: string): boolean {
  const widths = new Set(rows.map(({ cells }) => cells[0].split(mark).length));
  return widths.size === 1 && !widths.has(1);
}

export function headerWarnings(
  { rows, title }: Guess,
  hasHeader: boolean,
  settings: ReadSettings,
  name: string,
): string[] {
  const warnings: string[] = [];
  if (title.length > 0) {
    const shown = preview(Buffer.from(title[0].cells.join(' ').trim(), 'latin1').toString());
    const advice = `If that is wrong, set ${optionName('skipLines')}`;
    warnings.push(`${name}: passed over ${plural(title.length, 'line')} above the header, from ${shown}. ${advice}`);
  }
  const [first, ...below] = rows;
  const isLone =
    first.cells.length === 1 && below.length > 1 && (settings.delimiter ?? settings.skipLines) === undefined;
  const hidden = isLone && hasHeader && [';', '\t', '|'].find((mark) => splitsEvenly(below, mark));
  if (hidden) {
    const advice = `If the first row is a title, set ${optionName('skipLines')}`;
    warnings.push(`${name}: read as one column, though every row but the first holds ${preview(hidden)}. ${advice}`);
  }
  const numbers = first.cells.filter(isNumber);
  const areYears = numbers.length > 1 && numbers.every((cell) => /^(19|20)\d\d$/.test(cell));
  const looksLikeData = numbers.length > 0 && !areYears && !standsOut(first, below);
  if (hasHeader && looksLikeData && !settings.names) {
    const advice = 'If it is data, use header: false (--no-header)';
    warnings.push(`${name}: the first row looks like data, but was read as the header. ${advice}`);
  }
  return warnings;
}

/** Rows that are probably not data, but that it would be a guess to leave out. */
export function oddRowWarnings(name: string, head: CsvHead, sample: Sample, settings: ReadSettings): string[] {
  const warnings: string[] = [];
  const rows = sample.bytes.subarray(head.dataOffset);
  const bare = head.dialect.delimiter.repeat(Math.max(0, head.names.length - 1));
  const hasBareRows = bare !== '' && [`\n${bare}\n`, `\n${bare}\r`, `\r${bare}\r`].some((row) => rows.includes(row));
  if (hasBareRows && settings.skipEmptyRows === undefined) {
    const advice = `To pass over them, set ${optionName('skipEmptyRows')}`;
    warnings.push(`${name}: rows that hold only delimiters are read as nulls. ${advice}`);
  }
  const tail = sample.whole ? rows.subarray(-4096).toString().trimEnd() : '';
  const total = TOTALS.exec(tail);
  if (total && total.index > 1 && tail.indexOf(total[1]) >= total.index) {
    warnings.push(`${name}: the last row, "${total[1]}", may be a row of totals. It is read as data`);
  }
  return warnings;
}
