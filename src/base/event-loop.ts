import { setImmediate } from 'node:timers/promises';

/** Running totals of one job. */
export interface Counters {
  /** Rows that the sources have produced. */
  rows: number;
  /** Bytes of input consumed, as stored: compressed bytes for gzip. */
  bytesRead: number;
  /** Times that memory was relieved by writing to disk. */
  spills: number;
  bytesSpilled: number;
  /** Bad rows that were skipped. */
  skippedRows: number;
  /** Rows that arrived after their window had closed. */
  lateRows: number;
}

export function zeroCounters(): Counters {
  return { rows: 0, bytesRead: 0, spills: 0, bytesSpilled: 0, skippedRows: 0, lateRows: 0 };
}

export function addCounters(totals: Counters, more: Counters): void {
  for (const name of Object.keys(totals) as (keyof Counters)[]) totals[name] += more[name];
}

/** What a source or sink knows of the job that it works for. */
export interface Context {
  /** Fires when the job is aborted, fails or is left early. Whatever waits on the outside world must heed it. */
  readonly signal: AbortSignal;
  readonly counters: Counters;
  warn(message: string): void;
}

export function emitWarning(message: string): void {
  process.emitWarning(message, 'SpillwayWarning');
}

const BREATH_MS = 1;
let lastBreath = 0;

/** Awaited between batches of work that does no asynchronous I/O, so that timers, signals and aborts get a turn. */
export async function yieldToEventLoop({ signal }: Context): Promise<void> {
  if (performance.now() - lastBreath > BREATH_MS) {
    await setImmediate();
    lastBreath = performance.now();
  }
  signal.throwIfAborted();
}
