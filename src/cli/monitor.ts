// What a command says on standard error while its jobs run, and how signals stop them.

import { addCounters, zeroCounters } from '../execution/counters.js';
import type { JobOptions, Progress } from '../execution/settings.js';
import { resolveSettings } from '../execution/settings.js';
import type { Task } from '../execution/task.js';
import { standaloneTask } from '../execution/task.js';
import type { Invocation } from './call.js';
import { counted } from './display/figures.js';
import { ProgressBar } from './display/progress.js';
import { statsText } from './display/stats.js';
import { messageLine } from './failure.js';

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
const GRACE_MS = 300;
/** Each part of a large file reports its own bad rows. */
const SKIP_REPORT = /^Skipped /;
const MOST_SKIP_REPORTS = 3;

export class Monitor {
  readonly bar: ProgressBar;
  /** Whether some job has read an input of unknown size, which may not be there to read again. */
  hasReadStream = false;
  hasRunJob = false;
  /** How many messages have been written. */
  messages = 0;
  private readonly stopper = new AbortController();
  private readonly totals = zeroCounters();
  private readonly warnings = new Set<string>();
  /** The last report of a job that has not ended. */
  private running: Progress | undefined;
  private skipReports = 0;
  private isFinished = false;
  private signalCode: number | undefined;

  constructor(private readonly call: Invocation) {
    this.bar = new ProgressBar(process.stderr, call.has('no-color') ? false : undefined);
    if (call.has('no-progress')) this.bar.stop();
    for (const [signal, code] of Object.entries(EXIT_CODES)) process.on(signal, () => this.interrupt(code));
  }

  get jobOptions(): JobOptions {
    return { signal: this.stopper.signal, onProgress: this.onProgress, onWarning: this.warn };
  }

  /** For work that is not part of a job, such as writing its result. */
  get task(): Task {
    return { ...standaloneTask(resolveSettings(this.jobOptions)), counters: this.totals };
  }

  readonly warn = (message: string): void => {
    if (this.warnings.has(message) && !SKIP_REPORT.test(message)) return;
    this.warnings.add(message);
    if (!SKIP_REPORT.test(message) || ++this.skipReports <= MOST_SKIP_REPORTS) this.say(message);
  };

  /** Stops whatever a failed command has left running, and gives the totals. */
  abandon(): void {
    this.stopper.abort();
    this.finish();
  }

  /** After a signal, it ends the process: a stalled reader or a job module's timer might hold that for ever. */
  finish(): void {
    if (!this.isFinished) this.giveTotals();
    this.isFinished = true;
    if (this.signalCode !== undefined) process.exit(this.signalCode);
  }

  private giveTotals(): void {
    this.bar.stop();
    if (this.running) addCounters(this.totals, this.running);
    const { skippedRows, lateRows } = this.totals;
    if (skippedRows > 0 && this.skipReports !== 1) this.say(`Skipped ${counted(skippedRows, 'bad row')} in all`);
    if (lateRows > 0) this.say(`Left out ${counted(lateRows, 'late row')} in all`);
    if (this.call.has('stats')) process.stderr.write(statsText(this.totals));
  }

  private say(message: string): void {
    this.bar.clear();
    this.messages++;
    process.stderr.write(messageLine(message));
  }

  private readonly onProgress = (progress: Progress): void => {
    this.running = progress.done ? undefined : progress;
    this.hasRunJob = true;
    this.hasReadStream ||= progress.totalBytes === undefined;
    if (progress.done) addCounters(this.totals, progress);
    this.bar.update(progress);
  };

  /** Aborting removes an unfinished output file at once. The job then has a moment to end, and so give its totals. */
  private interrupt(code: number): void {
    this.signalCode = code;
    this.stopper.abort();
    setTimeout(() => this.finish(), this.isFinished ? 0 : GRACE_MS);
  }
}
