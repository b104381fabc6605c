import type { Dialect } from './dialect.js';

/** What the top of a CSV file shows. Plain data. */
export interface CsvHead {
  readonly dialect: Dialect;
  /** One for each field of a row. An empty file has none. */
  readonly names: string[];
  readonly hasHeader: boolean;
  /** Where the rows start in the text, and how many lines come before that. */
  readonly dataOffset: number;
  readonly linesBefore: number;
  /** The length of the byte-order mark, which the text leaves out. */
  readonly markBytes: number;
  readonly warnings: string[];
}
