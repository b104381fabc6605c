import type { OutputFormat } from '../encoder.js';
import { textEncoder } from '../text/text-encoder.js';
import { recordTexts, textBatches, textColumns } from '../text/text-rows.js';
import { terminalTable } from './table.js';

export const tableOutput: OutputFormat = {
  columns(fields, options) {
    const columns = textColumns(fields);
    return textEncoder('', false, (batches, reservation) =>
      terminalTable(textBatches(batches, fields, options), () => columns, options, reservation),
    );
  },
  records: (options) =>
    textEncoder('', false, (records, reservation) => {
      const { batches, columns } = recordTexts(records, options);
      return terminalTable(batches, columns, options, reservation);
    }),
};
