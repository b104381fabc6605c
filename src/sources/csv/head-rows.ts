// Splits the first few rows of a file under any dialect, forgiving every fault: it only informs guesses.
import type { Dialect } from './dialect.js';

export interface HeadRow {
  /** One character a byte, as the text is. */
  readonly cells: string[];
  /** Where the row starts, and where the next line does. */
  readonly start: number;
  readonly end: number;
  /** Whether a quote in it is left open, or is followed by more text. */
  readonly malformed: boolean;
}

/** Below the first row, so long a cell is no name, and is not worth unescaping. */
const LONG_CELL = 64 * 1024;

const asBytes = (text: string): string => Buffer.from(text).toString('latin1');
const literal = (text: string): string => asBytes(text).replace(/[^\w\s]/g, '\\$&');

/** The end of the line in which `at` lies, after its break; or -1 if it has none. */
export function lineEnd(text: string, at: number): number {
  const breaks = /\r\n?|\n/g;
  breaks.lastIndex = at;
  return breaks.test(text) ? breaks.lastIndex : -1;
}

/**
 * Up to `most` rows of `text`, which holds one character a byte, from `from`. A run of blank lines is a row with no
 * cells. Unless the text is `whole`, a last row with no line break is left out.
 */
export function headRows(text: string, from: number, whole: boolean, dialect: Dialect, most: number): HeadRow[] {
  const delimiter = literal(dialect.delimiter);
  const quote = literal(dialect.quote);
  const escaper = literal(dialect.escape || dialect.quote);
  const padding = dialect.trim ? `(?:(?!${delimiter})[ \\t])*` : '';
  const opening = new RegExp(quote ? padding + quote : '(?!)', 'y');
  const escaped = `${escaper}(${quote}|${escaper})`;
  const escapes = new RegExp(escaped, 'g');
  const closing = new RegExp(`${escaped}|${quote}`, 'g');
  const ending = new RegExp(`(${delimiter})|\\r\\n?|\\n|$`, 'g');
  const blank = new RegExp(`[${[' ', '\t'].filter((char) => char !== dialect.delimiter).join('')}\\r\\n]*`, 'y');
  const match = (pattern: RegExp, at: number): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(text);
  };

  const rows: HeadRow[] = [];
  const rowAt = (start: number): HeadRow | undefined => {
    const cells: string[] = [];
    let malformed = false;
    for (let at = start; ; at = ending.lastIndex) {
      let quoted: string | undefined;
      if (match(opening, at)) {
        let close = match(closing, opening.lastIndex);
        while (close?.[1]) close = closing.exec(text);
        if (!close)
          return whole ? { cells: [...cells, text.slice(at)], start, end: text.length, malformed: true } : undefined;
        quoted = text.slice(opening.lastIndex, close.index);
        if (quoted.length < LONG_CELL || rows.length === 0) quoted = quoted.replace(escapes, '$1');
        at = closing.lastIndex;
      }
      const stop = match(ending, at) as RegExpExecArray;
      const rest = text.slice(at, stop.index);
      malformed ||= quoted !== undefined && /[^ \t]/.test(rest);
      cells.push((quoted ?? '') + rest);
      if (!stop[1]) return stop[0] || whole ? { cells, start, end: ending.lastIndex, malformed } : undefined;
    }
  };

  for (let at = from, filled = 0; at >= 0 && at < text.length && filled < most; ) {
    if (dialect.comment && text.startsWith(asBytes(dialect.comment), at)) {
      at = lineEnd(text, at);
      continue;
    }
    const blanks = match(blank, at)?.[0] ?? '';
    const blankLines =
      whole && at + blanks.length === text.length
        ? blanks.length
        : Math.max(blanks.lastIndexOf('\n'), blanks.lastIndexOf('\r')) + 1;
    const row = blankLines > 0 ? { cells: [], start: at, end: at + blankLines, malformed: false } : rowAt(at);
    if (!row) break;
    at = row.end;
    if (blankLines === 0) filled++;
    rows.push(row);
  }
  return rows;
}
