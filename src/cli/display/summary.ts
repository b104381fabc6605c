// What `describe` finds, as a table that is small enough for a terminal.

import type { Summary } from '../../api/verbs/summary.js';
import type { WriteOptions } from '../../sinks/options.js';
import type { TextRow } from '../../sinks/text/text-rows.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import { counted, rounded } from './figures.js';
import { tableText } from './tables.js';

const COLUMNS = ['column', 'type', 'nulls', 'distinct', 'min', 'shape', 'max', 'mean', 'stddev'].map((name) => ({
  name,
  isNumeric: ['nulls', 'distinct', 'mean', 'stddev'].includes(name),
}));

function rowOf({ column, type, nulls, distinct, min, max, mean, stddev }: Summary, histogram: string): TextRow {
  const figure = (value: number | null): string => (value === null ? '' : rounded(value));
  const spansDays = type === 'timestamp' && Date.parse(String(max)) - Date.parse(String(min)) > 7 * MS_PER_DAY;
  const extreme = (text: string | null): string => {
    if (text === null) return '';
    return type === 'double' && text.length > 8 ? rounded(Number(text)) : spansDays ? text.split(' ')[0] : text;
  };
  return [
    column,
    type,
    String(nulls),
    figure(distinct),
    extreme(min),
    histogram,
    extreme(max),
    figure(mean),
    figure(stddev),
  ];
}

export async function* summaryTable(
  summaries: readonly Summary[],
  histograms: readonly string[],
  options: WriteOptions,
): AsyncGenerator<Uint8Array> {
  const rows = summaries.map((summary, i) => rowOf(summary, histograms[i]));
  const [{ count = 0, nulls = 0 } = {}] = summaries;
  const table = await tableText(COLUMNS, rows, { maxRows: Infinity, ...options });
  yield Buffer.from(
    `${counted(count + nulls, 'row')}, ${counted(rows.length, 'column')}; distinct counts are estimates\n\n${table}`,
  );
}
