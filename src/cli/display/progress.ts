// The progress bar: one line of a terminal, drawn again in place.

import { formatSize } from '../../base/sizes.js';
import type { Progress } from '../../execution/settings.js';
import { usesColor } from '../../sinks/table/terminal.js';
import { counted, roughTime } from './figures.js';
import { type Paint, painter } from './paint.js';

/** A job that ends sooner would only flash its bar. */
const DELAY_MS = 500;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const BAR_CELLS = 20;
const ERASE_LINE = '\r\x1b[K';

function bar(fraction: number, cells: number, paint: Paint): string {
  const full = Math.floor(fraction * cells);
  return paint('accent', '━'.repeat(full)) + paint('dim', '─'.repeat(cells - full));
}

/** What is said of a job, from the most to the least important. */
function facts({ rows, bytesRead, totalBytes, bytesSpilled, elapsedMs }: Progress): string[] {
  const rate = `${formatSize((1000 * bytesRead) / elapsedMs).replace(/(?<=\d\d)\.\d/, '')}/s`;
  const spilled = bytesSpilled > 0 ? [`${formatSize(bytesSpilled)} spilled`] : [];
  if (!totalBytes || bytesRead === 0) {
    return [counted(rows, 'row'), ...(bytesRead > 0 ? [rate] : []), ...spilled, roughTime(elapsedMs)];
  }
  if (bytesRead >= totalBytes) return ['all read, finishing', ...spilled, counted(rows, 'row')];
  const percent = `${Math.floor((100 * bytesRead) / totalBytes)}%`.padStart(3);
  return [
    percent,
    `${roughTime(elapsedMs * (totalBytes / bytesRead - 1))} left`,
    rate,
    ...spilled,
    counted(rows, 'row'),
  ];
}

/** The line, in fewer than `width` cells, so that it never wraps. */
export function progressLine(progress: Progress, width: number, paint: Paint): string {
  const { bytesRead, totalBytes, elapsedMs } = progress;
  const cells = totalBytes && bytesRead > 0 ? Math.min(BAR_CELLS, width >> 2) : 0;
  const spinner = paint('accent', SPINNER[Math.floor(elapsedMs / 100) % SPINNER.length]);
  const head = cells > 0 ? `${spinner} ${bar(Math.min(1, bytesRead / Number(totalBytes)), cells, paint)}` : spinner;
  const shown = facts(progress);
  while (shown.length > 0 && cells + 3 + shown.join('  ').length >= width) shown.pop();
  return `${head} ${shown.join('  ')}`;
}

export class ProgressBar {
  private isDrawn = false;
  private isOn: boolean;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly color: boolean = usesColor(stream),
  ) {
    this.isOn = stream.isTTY && process.env.TERM !== 'dumb';
  }

  update(progress: Progress): void {
    if (progress.done) this.clear();
    if (!this.isOn || progress.done || progress.elapsedMs < DELAY_MS || progress.rows === 0) return;
    this.stream.write(`\r${progressLine(progress, this.stream.columns || 80, painter(this.color))}\x1b[K`);
    this.isDrawn = true;
  }

  /** Makes room for other text. The next update draws the bar again. */
  clear(): void {
    if (this.isDrawn) this.stream.write(ERASE_LINE);
    this.isDrawn = false;
  }

  stop(): void {
    this.clear();
    this.isOn = false;
  }
}
