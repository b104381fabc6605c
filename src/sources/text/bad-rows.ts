// What becomes of rows that cannot be read as they stand.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type ErrorCode, SpillwayError, systemCause } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import type { Input } from '../../storage/inputs.js';
import type { ReadSettings } from '../options.js';

export interface RowFault {
  readonly code: ErrorCode;
  /** Put into words only if it is shown, as a file may have millions of faults. */
  reason(): string;
  /** What the user might do about it, besides skipping the row. */
  readonly advice?: string;
  /** Whether `pad` keeps the row, with nulls for what is missing or unreadable. */
  readonly mendable: boolean;
}

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

function writeRejects(path: string, write: typeof appendFileSync, text: string): void {
  try {
    write(path, text);
  } catch (error) {
    throw new SpillwayError('WRITE_FAILED', `Cannot write ${path}: ${systemCause(error)}`, { cause: error });
  }
}

/** Starts the rejects file afresh, if there is to be one. */
export function startRejects({ rejects }: ReadSettings, inputs: readonly Input[]): void {
  if (rejects === undefined) return;
  const identity = (path: string): string => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : resolve(path);
  };
  const own = identity(rejects);
  if (inputs.some(({ path, size }) => size !== null && identity(path) === own)) {
    throw new SpillwayError('INVALID_ARGUMENT', `${optionName('rejects')} names ${rejects}, which is also an input`);
  }
  writeRejects(rejects, writeFileSync, 'file,line,reason,text\n');
}

/** Applies `onBadRow` to the faults of one input, which must come in the order of their lines. */
export class BadRows {
  private readonly tallies = { skipped: { count: 0, first: '' }, mended: { count: 0, first: '' } };
  private unwritten = '';

  constructor(
    private readonly name: string,
    private readonly settings: Pick<ReadSettings, 'onBadRow' | 'rejects'>,
    private readonly task: Task,
  ) {}

  /** Whether the row is kept. Throws when bad rows are to fail the job. */
  keeps(fault: RowFault, line: number, text: () => string): boolean {
    const { onBadRow, rejects } = this.settings;
    const isKept = onBadRow === 'pad' && fault.mendable;
    if (rejects !== undefined) {
      const cells = [this.name, String(line), fault.reason(), text()];
      this.unwritten += `${cells.map((cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))}\n`;
      if (this.unwritten.length > 65_536 || onBadRow === 'fail') this.flush();
    }
    if (onBadRow === 'fail') {
      const choices = `set ${optionName('onBadRow')} to skip${fault.mendable ? ' or pad' : ''}`;
      const advice = fault.advice ? `${fault.advice}, or ${choices}` : `To go on, ${choices}`;
      throw new SpillwayError(fault.code, `${this.name}, line ${line}: ${fault.reason()}. ${advice}`);
    }
    const tally = this.tallies[isKept ? 'mended' : 'skipped'];
    if (tally.count++ === 0) tally.first = `line ${line}: ${fault.reason()}`;
    if (!isKept) this.task.counters.skippedRows++;
    return isKept;
  }

  /** For a row that is read, but may not be what it seems. */
  warn(message: string): void {
    this.task.warn(message);
  }

  flush(): void {
    const text = this.unwritten;
    this.unwritten = '';
    if (text && this.settings.rejects !== undefined) writeRejects(this.settings.rejects, appendFileSync, text);
  }

  /** Says what was done. Called however the read ends. */
  close(): void {
    this.flush();
    for (const [verb, { count, first }] of Object.entries({
      Skipped: this.tallies.skipped,
      Mended: this.tallies.mended,
    })) {
      if (count > 0) this.task.warn(`${verb} ${plural(count, 'bad row')} in ${this.name}; the first is on ${first}`);
    }
  }
}
