import type { WriteFormat, WriteOptions } from '../options.js';

/** A null in a lone column of text. An empty line would be passed over, and `""` is empty text. */
export const LONE_NULL = '\\N';

/** How the fields of delimited text are written. */
export class CsvStyle {
  readonly delimiter: string;
  readonly lineEnd: string;
  readonly nullText: string;
  readonly quoteAll: boolean;
  /** Whether it is for a spreadsheet, which runs text that starts like a formula. */
  readonly isForExcel: boolean;
  readonly byteOrderMark: string;
  private readonly special: RegExp;

  constructor(format: WriteFormat, options: WriteOptions) {
    this.isForExcel = format === 'excel-csv';
    this.byteOrderMark = this.isForExcel ? '\ufeff' : '';
    this.delimiter = options.delimiter ?? (format === 'tsv' ? '\t' : ',');
    this.lineEnd = options.lineSep ?? (this.isForExcel ? '\r\n' : '\n');
    this.quoteAll = options.quoteAll ?? false;
    // Any character of a longer delimiter might join with its neighbours to form one.
    this.special = new RegExp(`["\\r\\n${this.delimiter.replace(/[\\\]^-]/g, '\\$&')}]`);
    const nullText = options.nullValue ?? '';
    this.nullText = this.special.test(nullText) ? quoted(nullText) : nullText;
  }

  /** `isAlone` says that the row has no other field, so that bare spaces would be taken for an empty line. */
  field(text: string, isAlone: boolean = false): string {
    const safe = this.isForExcel && isFormula(text) ? `'${text}` : text;
    const needsQuotes =
      this.quoteAll ||
      safe === '' ||
      this.special.test(safe) ||
      (isAlone && (safe.trim() === '' || safe === LONE_NULL));
    return needsQuotes ? quoted(safe) : safe;
  }

  /** A line of fields. A lone null is written as `""`, since readers pass over an empty line. */
  line(cells: readonly (string | null)[]): string {
    let line = '';
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      line += (i > 0 ? this.delimiter : '') + (cell === null ? this.nullText : this.field(cell, cells.length === 1));
    }
    return (line || '""') + this.lineEnd;
  }

  /** Names are also quoted where a reader might take what they hold for the delimiter or a byte-order mark. */
  header(names: readonly string[]): string {
    const isDoubtful = (name: string): boolean =>
      /^\ufeff|^sep=/i.test(name) || (names.length === 1 && /[,;|\t]/.test(name));
    const fields = names.map((name) => this.field(name, names.length === 1));
    return (
      fields
        .map((field, i) => (isDoubtful(names[i]) && field[0] !== '"' ? quoted(field) : field))
        .join(this.delimiter) + this.lineEnd
    );
  }
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A negative number starts like a formula, but does no harm. */
const isFormula = (text: string): boolean =>
  /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !/^-\d+([.,]\d+)?(e[-+]?\d+)?$/i.test(text);
