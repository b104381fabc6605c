// Spark's boxed table.
import { checkOptions, rule, SWITCH, wholeNumber } from '../../base/option-rules.js';
import { escapeControls, type Ruler, rulerFor } from '../../sinks/table/terminal.js';

export interface ShowOptions {
  /** Default: 20. */
  numRows?: number;
  /** The most characters in a cell: 20 for true, which is the default, and any number for false. */
  truncate?: boolean | number;
  /** Whether to give each column of each row a line of its own. */
  vertical?: boolean;
}

const MIN_WIDTH = 3;

const SHOW_RULES = {
  numRows: wholeNumber(0),
  truncate: rule('true, false or a width', (value) => typeof value === 'boolean' || Number.isInteger(value)),
  vertical: SWITCH,
};

/** `show` takes its options by position, as in Spark, or by name. */
export function showOptionsOf(args: readonly (number | boolean | ShowOptions | undefined)[]): Required<ShowOptions> {
  const positions = ['numRows', 'truncate', 'vertical'].slice(typeof args[0] === 'boolean' ? 1 : 0);
  const given = Object.assign({}, ...args.map((arg, i) => (typeof arg === 'object' ? arg : { [positions[i]]: arg })));
  return { numRows: 20, truncate: true, vertical: false, ...checkOptions<ShowOptions>(given, SHOW_RULES, 'show') };
}

function cut(text: string, most: number): string {
  const characters = most > 0 && text.length > most ? [...text.slice(0, 2 * most + 2)] : [];
  if (characters.length <= most) return text;
  return most < 4 ? characters.slice(0, most).join('') : `${characters.slice(0, most - 3).join('')}...`;
}

const widest = (texts: readonly string[], ruler: Ruler): number =>
  texts.reduce((most, text) => Math.max(most, ruler.width(text)), MIN_WIDTH);

function boxed(names: string[], rows: string[][], ruler: Ruler, padSide: 'left' | 'right'): string {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i])], ruler));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+\n`;
  const line = (cells: string[]): string =>
    `|${cells.map((cell, i) => ruler.pad(cell, widths[i], padSide)).join('|')}|\n`;
  return rule + line(names) + rule + rows.map(line).join('') + rule;
}

function listed(names: string[], rows: string[][], ruler: Ruler): string {
  if (rows.length === 0) return '(0 rows)';
  const [nameWidth, valueWidth] = [widest(names, ruler), widest(rows.flat(), ruler)];
  const line = (name: string, value: string): string =>
    ` ${ruler.pad(name, nameWidth, 'right')} | ${ruler.pad(value, valueWidth, 'right')} \n`;
  const record = (row: string[], n: number): string =>
    `${`-RECORD ${n}`.padEnd(nameWidth + valueWidth + 5, '-')}\n${names.map((name, i) => line(name, row[i])).join('')}`;
  return rows.map(record).join('');
}

/** `rows` has one more than is to be shown, if there are more. */
export async function showText(
  names: readonly string[],
  rows: readonly string[][],
  options: Required<ShowOptions>,
): Promise<string> {
  const { numRows, truncate, vertical } = options;
  const most = truncate === true ? 20 : Number(truncate);
  const header = names.map(escapeControls);
  const cells = rows.slice(0, numRows).map((row) => row.map((text) => cut(escapeControls(text), most)));
  const ruler = await rulerFor([header, ...cells].flat());
  const table = vertical ? listed(header, cells, ruler) : boxed(header, cells, ruler, most > 0 ? 'left' : 'right');
  return rows.length > numRows ? `${table}only showing top ${numRows} row${numRows === 1 ? '' : 's'}` : table;
}
