// Rows aligned on a terminal.

import { setTimeout } from 'node:timers/promises';
import { BATCH_BYTES } from '../../base/batches.js';
import type { Reservation } from '../../execution/budget.js';
import type { WriteOptions } from '../options.js';
import type { TextBatch, TextColumn, TextRow } from '../text/text-rows.js';
import { escapeControls, type Ruler, rulerFor, usesColor } from './terminal.js';

export const DEFAULT_ROWS = 100;
const GAP = 2;
const NARROWEST = 10;
/** No column is made wider. On a terminal a longer cell is cut anyway; elsewhere it is written whole, out of line. */
const LONGEST_CELL = 2000;
/** How long rows wait for others to be aligned with. */
const ALIGN_WAIT_MS = 60;
/** Rows are aligned in groups of about this size. */
const GROUP_BYTES = 4 * BATCH_BYTES;
const CELL_BYTES = 40;

const rowBytes = (row: TextRow): number => row.reduce((sum, cell) => sum + CELL_BYTES + 2 * (cell?.length ?? 0), 0);

const count = (n: number, noun: string): string => `${n.toLocaleString('en-US')} more ${noun}${n === 1 ? '' : 's'}`;

/** Narrows the widest columns of text until the table fits, and then leaves out the last columns. */
function fitWidths(natural: number[], columns: readonly TextColumn[], needed: number[], total: number): number[] {
  const least = natural.map((width, i) =>
    Math.min(width, total, Math.max(NARROWEST, columns[i].isNumeric ? needed[i] : 0)),
  );
  const sum = (widths: number[]): number => widths.reduce((used, width) => used + width + GAP, -GAP);
  let shown = 1;
  for (let used = least[0]; shown < least.length && used + GAP + least[shown] <= total; shown++)
    used += GAP + least[shown];
  const capped = (cap: number): number[] =>
    least.slice(0, shown).map((width, i) => Math.max(width, Math.min(natural[i], cap)));
  let cap = Math.min(
    total,
    natural.reduce((a, b) => Math.max(a, b), 0),
  );
  while (cap > 0 && sum(capped(cap)) > total) cap--;
  return capped(cap);
}

class TerminalTable {
  widths: number[] | undefined;
  private readonly total: number;
  private readonly color: boolean;

  constructor(private readonly options: WriteOptions) {
    this.total = options.width ?? ((process.stdout.isTTY && process.stdout.columns) || Infinity);
    this.color = options.color ?? usesColor(process.stdout);
  }

  paint(code: number, text: string): string {
    return this.color ? `\x1b[${code}m${text}\x1b[0m` : text;
  }

  /** The header comes with the first rows, and again if later ones need more room. */
  async render(columns: readonly TextColumn[], rows: readonly TextRow[]): Promise<string> {
    const { nullValue = 'NULL', header = true } = this.options;
    const limit = this.total === Infinity ? Infinity : LONGEST_CELL;
    const show = (text: string): string => escapeControls(text.slice(0, limit)).slice(0, limit);
    const names = columns.map(({ name }) => show(name));
    const texts = rows.map((row) => columns.map((_, i) => show(row[i] ?? nullValue)));
    const ruler = await rulerFor([names, ...texts].flat().filter((text) => text.length <= LONGEST_CELL));
    const widthOf = (text: string): number => (text.length > LONGEST_CELL ? LONGEST_CELL : ruler.width(text));
    const needed = names.map((_, i) =>
      texts.reduce((most, row) => Math.max(most, widthOf(row[i])), this.widths?.[i] ?? 1),
    );
    const natural = names.map((name, i) => Math.max(needed[i], header ? widthOf(name) : 0));
    const widths = this.total === Infinity ? natural : fitWidths(natural, columns, needed, this.total);
    const lines = texts.map((row, r) => this.line(row, columns, widths, ruler, (i) => (rows[r][i] ?? null) === null));
    if (header && String(widths) !== String(this.widths)) {
      const rule = widths.map((width) => '─'.repeat(width)).join(' '.repeat(GAP));
      lines.unshift(
        this.paint(
          1,
          this.line(names, columns, widths, ruler, () => false),
        ),
        this.paint(2, rule),
      );
    }
    this.widths = widths;
    return lines.map((line) => `${line}\n`).join('');
  }

  private line(
    texts: string[],
    columns: readonly TextColumn[],
    widths: number[],
    ruler: Ruler,
    isDim: (i: number) => boolean,
  ): string {
    const cells = widths.map((width, i) => {
      if (texts[i].length > LONGEST_CELL) return texts[i];
      const text = ruler.cut(texts[i], width);
      const isLast = i === widths.length - 1;
      const cell = columns[i].isNumeric
        ? ruler.pad(text, width, 'left')
        : isLast
          ? text
          : ruler.pad(text, width, 'right');
      return isDim(i) ? this.paint(2, cell) : cell;
    });
    return cells.join(' '.repeat(GAP));
  }
}

/** `columns` is asked once rows have come. Rows of a slow source are shown as they come, and without a limit. */
export async function* terminalTable(
  batches: AsyncIterable<TextBatch>,
  columns: () => readonly TextColumn[],
  options: WriteOptions,
  reservation?: Reservation,
): AsyncGenerator<string> {
  const table = new TerminalTable(options);
  const iterator = batches[Symbol.asyncIterator]();
  const most = options.maxRows ?? DEFAULT_ROWS;
  let waiting: TextRow[] = [];
  let waitingBytes = 0;
  let room = most;
  let hidden = 0;
  let next: Promise<IteratorResult<TextBatch>> | undefined;
  const flush = (): Promise<string> => {
    const rows = waiting;
    waiting = [];
    waitingBytes = 0;
    return table.render(columns(), rows);
  };
  try {
    for (;;) {
      next = iterator.next();
      if (waiting.length > 0 && !(await Promise.race([next, setTimeout(ALIGN_WAIT_MS, undefined, { ref: false })]))) {
        yield await flush();
        if (hidden === 0 && options.maxRows === undefined) room = most;
      }
      const step = await next;
      next = undefined;
      if (step.done) break;
      const shown = Math.min(room, step.value.length);
      for (let i = 0; i < shown; i++) {
        const row = step.value.row(i);
        waitingBytes += rowBytes(row);
        reservation?.ensure(2 * waitingBytes);
        waiting.push(row);
        if (waitingBytes > GROUP_BYTES) yield await flush();
      }
      room -= shown;
      hidden += step.value.length - shown;
    }
  } finally {
    // A pending read may never settle; the job's signal ends it.
    if (next) next.then(() => iterator.return?.()).catch(() => {});
    else await iterator.return?.();
  }
  if (columns().length > 0 && (waiting.length > 0 || !table.widths)) yield await flush();
  const narrow = columns().length - (table.widths?.length ?? 0);
  const left = [hidden > 0 && count(hidden, 'row'), narrow > 0 && count(narrow, 'column')].filter(Boolean);
  if (left.length > 0) yield `${table.paint(2, `… ${left.join(' and ')}; --to csv shows all`)}\n`;
}
