import { plainText } from '../../types/json-text.js';
import type { OutputFormat } from '../encoder.js';
import { lineEncoder } from '../text/text-encoder.js';

/** A line for each record: a string as it is, and anything else as in a CSV cell. */
export const linesOutput: Pick<OutputFormat, 'records'> = {
  records: ({ lineSep = '\n' }) => lineEncoder((record) => `${plainText(record)}${lineSep}`),
};
