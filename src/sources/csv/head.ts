import type { Dialect } from './dialect.js';

/** What the top of a CSV file shows. Plain data. */
export interface CsvHead {
  readonly dialect: Dialect;
  /** One for each field of a row. An empty file has none. */
  readonly names: string[];
  readonly hasHeader: boolean;
  /** Set when each row has one more delimiter, at its end. */
  readonly hasFinalDelimiter?: boolean;
  /** Where the rows start in the text, and how many lines come before that. */
  readonly dataOffset: number;
  readonly linesBefore: number;
  /** The length of the byte-order mark, which the text leaves out. */
  readonly markBytes: number;
  readonly warnings: string[];
}

/** What a scanner needs to know of the rows. */
export interface RowShape extends Pick<CsvHead, 'dialect' | 'hasFinalDelimiter'> {
  /** How many fields a row has, with the empty one after a final delimiter. */
  readonly width: number;
}

export function rowShape({ dialect, names, hasFinalDelimiter }: CsvHead): RowShape {
  return { dialect, hasFinalDelimiter, width: names.length + Number(hasFinalDelimiter === true) };
}
