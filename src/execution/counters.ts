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
