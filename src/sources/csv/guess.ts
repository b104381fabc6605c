// Guesses a file's dialect, and which row is its header, from its first rows.
import type { Sample } from '../../storage/text-input.js';
import type { ReadSettings } from '../options.js';
import type { Dialect } from './dialect.js';
import { type HeadRow, headRows, lineEnd } from './head-rows.js';

export interface Guess {
  readonly dialect: Dialect;
  /** Rows that are not empty lines, from the header on. */
  readonly rows: HeadRow[];
  readonly title: HeadRow[];
}

export const SNIFF_BYTES = 32 * 1024;
const SNIFF_ROWS = 60;
const MOST_TITLE_ROWS = 20;

export const isNumber = (cell: string | undefined): boolean =>
  /^\s*[-+]?(\d[\d.,]*|\.\d+)(e[-+]?\d+)?\s*$/i.test(cell ?? '');
const filledCells = (row: HeadRow): number => row.cells.filter((cell) => cell.trim()).length;

/** Whether `row` has text above a column of numbers. */
export function standsOut(row: HeadRow, below: HeadRow[]): boolean {
  const isNumeric = (i: number): boolean => below.filter(({ cells }) => isNumber(cells[i])).length > below.length / 2;
  return row.cells.some(
    (cell, i) => /\p{L}/u.test(cell) && !isNumber(cell) && !/^(n\/?a|null|nan)$/i.test(cell) && isNumeric(i),
  );
}

/** How many of `rows` lie above the header. It takes plain evidence, since a short header is a fault to report. */
function titleLength(rows: HeadRow[]): number {
  const first = rows.findIndex((row) => filledCells(row) > 0);
  for (let at = first + 1, widest = 0; first >= 0 && at < Math.min(rows.length, MOST_TITLE_ROWS); at++) {
    widest = Math.max(widest, filledCells(rows[at - 1]));
    const header = rows[at];
    const width = header.cells.length;
    const below = rows.slice(at + 1).filter((row) => filledCells(row) > 0);
    const fitting = below.filter(({ cells }) => cells.length === width).length;
    const words = header.cells.filter((cell) => cell.trim() && !isNumber(cell)).length;
    if (filledCells(header) <= widest || words === 0 || fitting <= below.length / 2) continue;
    const isSetApart = filledCells(rows[at - 1]) === 0;
    const isNarrower = rows.slice(0, at).every(({ cells }) => cells.length < width || !cells.some((cell) => cell));
    if (words > filledCells(header) / 2 && standsOut(header, below)) {
      if (isSetApart || isNarrower || (widest === 1 && rows[first].cells[0].trim())) return at;
    } else if (isNarrower && (isSetApart || (widest === 1 && width > 2 && /[\s#]/.test(rows[first].cells[0]))))
      return at;
  }
  return 0;
}

function guess(text: string, from: number, whole: boolean, delimiter: string, settings: ReadSettings): Guess {
  const { quote, escape: escaper, comment } = settings;
  const split = (trim: boolean): Guess => {
    const dialect = { delimiter, quote, escape: escaper, comment, trim };
    const all = headRows(text, from, whole, dialect, SNIFF_ROWS);
    const mayHaveTitle = settings.header !== false && settings.skipLines === undefined && !settings.names;
    const skipped = mayHaveTitle ? titleLength(all) : 0;
    const rows = all.slice(skipped).filter(({ cells }) => cells.length > 0);
    // A spreadsheet saves an empty row above the header as bare delimiters.
    while (mayHaveTitle && rows.length > 1 && filledCells(rows[0]) === 0 && standsOut(rows[1], rows.slice(2)))
      rows.shift();
    return { dialect, rows, title: all.slice(0, skipped).filter((row) => filledCells(row) > 0) };
  };
  const plain = split(settings.trim ?? false);
  if (settings.trim !== undefined || plain.rows.length === 0) return plain;
  const isPadded = ({ cells, start, end }: HeadRow): boolean =>
    cells.length > 1 &&
    text.slice(start, end).split(`${delimiter} `).length >= cells.length &&
    cells.slice(1).every((cell) => cell[0] === ' ');
  const [first, second = first] = plain.rows;
  return isPadded(first) && text.slice(second.start, second.end).includes(`${delimiter} `) ? split(true) : plain;
}

/** The share of rows that are as wide as the first; 0 if that has only one field. */
function fitness({ rows, title }: Guess, hasHeader: boolean): number {
  const width = rows[0]?.cells.length ?? 0;
  const fitting = rows.filter(({ cells, malformed }) => cells.length === width && !malformed).length;
  const share = fitting / (rows.length + title.length);
  return width > 1 && (hasHeader || share > 0.5) ? share : 0;
}

function bestGuess(text: string, from: number, whole: boolean, settings: ReadSettings, name: string): Guess {
  if (settings.delimiter) return guess(text, from, whole, settings.delimiter, settings);
  const isTsv = /\.(tsv|tab)(\.gz)?$/i.test(name);
  // In order of preference among equals. Commas that stand only between digits, or before spaces, may be text.
  const order = /\D,[^ ]|,[^\d ]/.test(text.slice(from)) ? ['\t', ',', ';', '|'] : ['\t', ';', ',', '|'];
  const usual = isTsv ? '\t' : ',';
  const guesses = order
    .filter((delimiter) => delimiter !== settings.quote && (delimiter === usual || text.includes(delimiter, from)))
    .map((delimiter) => guess(text, from, whole, delimiter, settings))
    .map((option) => ({
      option,
      fit: fitness(option, settings.header !== false),
      width: option.rows[0]?.cells.length,
    }));
  const fallback = guesses.find(({ option }) => option.dialect.delimiter === usual) ?? guesses[0];
  // A header seldom holds lists, but data may.
  const lead = settings.header === false ? 2 : 1;
  const best = guesses.reduce((a, b) => (b.fit > a.fit || (b.fit === a.fit && b.width > lead * a.width) ? b : a));
  return (best.fit === 0 || (isTsv && fallback.fit > 0) ? fallback : best).option;
}

/** Where the table may start, after `skipLines` and Excel's `sep=` line; -1 if that is beyond the text. */
function afterPreamble(text: string, settings: ReadSettings): { from: number; declared?: string } {
  const declaration = /^"?sep=([\t -~])"?[,;\t]*(\r\n?|\n)/i.exec(text);
  let from = declaration && !settings.skipLines ? declaration[0].length : 0;
  for (let line = 0; line < (settings.skipLines ?? 0) && from >= 0; line++) from = lineEnd(text, from);
  return { from, declared: declaration?.[1] };
}

export function guessFrom({ bytes, whole }: Sample, settings: ReadSettings, name: string): Guess & { text: string } {
  for (let size = SNIFF_BYTES; ; size *= 4) {
    const text = bytes.toString('latin1', 0, size);
    const isAll = size >= bytes.length;
    const { from, declared } = afterPreamble(text, settings);
    const found = bestGuess(
      text,
      from,
      whole && isAll,
      { ...settings, delimiter: settings.delimiter ?? declared },
      name,
    );
    if (found.rows.length > 2 || isAll) return { ...found, text };
  }
}
