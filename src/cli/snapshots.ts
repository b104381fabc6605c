// Writes running totals, of which each set takes the place of the one before.

import { statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { DataFrame } from '../api/dataframe/dataframe.js';
import { prepareJob, runJob } from '../api/dataframe/jobs.js';
import type { Batches } from '../base/batches.js';
import { columnEncoder } from '../sinks/encoders.js';
import type { ColumnBatch } from '../vectors/vector.js';
import { send } from './deliver.js';
import { isTerminal } from './output.js';
import type { EncoderMaker, Workspace } from './workspace.js';

/** The header, its rule, the note on rows left out, and the cursor's line. */
const SPARE_LINES = 4;

function isReplaceable(destination: string): boolean {
  return (
    destination !== '-' &&
    !destination.startsWith('/dev/') &&
    statSync(destination, { throwIfNoEntry: false })?.isFile() !== false
  );
}

export class Snapshots {
  /** Tells the reader that the snapshot has ended, and hands it the way to let the next one start. */
  private announceEnd: ((resume: () => void) => void) | undefined;
  private drawn = { lines: 0, messages: 0 };

  constructor(
    private readonly space: Workspace,
    private readonly chart: EncoderMaker | undefined,
  ) {}

  /** For the operator to call after each snapshot. */
  private readonly end = (): Promise<void> =>
    new Promise((resume) => (this.announceEnd ? this.announceEnd(resume) : resume()));

  async write(frame: DataFrame): Promise<void> {
    const { space, chart } = this;
    const { destination, format, options } = space.target;
    if (format !== 'table' && !isReplaceable(destination)) return space.write(frame);
    const redraws = isTerminal(destination) && process.env.TERM !== 'dumb';
    const job = await prepareJob(frame, this.end);
    await this.forEach(runJob(job), async (batches) => {
      const screenRows = redraws ? Math.max(1, (process.stdout.rows || 24) - SPARE_LINES) : undefined;
      const fitted = {
        ...options,
        maxRows: screenRows ? Math.min(screenRows, options.maxRows ?? Infinity) : options.maxRows,
      };
      const encoder = await (chart ? chart(job.fields, fitted) : columnEncoder(job.fields, format, fitted));
      const chunks = encoder.encode(batches, space.monitor.task);
      await send(encoder.header, redraws ? this.overLast(chunks) : chunks, space);
    });
  }

  private async forEach(
    all: Batches<ColumnBatch>,
    show: (snapshot: Batches<ColumnBatch>) => Promise<void>,
  ): Promise<void> {
    const iterator = all[Symbol.asyncIterator]();
    let next = iterator.next();
    for (;;) {
      const ended = new Promise<() => void>((resolve) => {
        this.announceEnd = resolve;
      });
      const step = (): Promise<IteratorResult<ColumnBatch> | undefined> =>
        Promise.race([next, ended.then(() => undefined)]);
      if ((await step())?.done) return;
      const snapshot = async function* (): Batches<ColumnBatch> {
        for (let batch = await step(); batch && !batch.done; batch = await step()) {
          yield batch.value;
          next = iterator.next();
        }
      };
      await show(snapshot());
      (await ended)();
    }
  }

  /** One write, so that the screen does not flicker. A message on standard error is left standing. */
  private async *overLast(chunks: Batches<Uint8Array>): Batches<Uint8Array> {
    const lines = (await buffer(chunks)).toString().split('\n').slice(0, -1);
    const { messages } = this.space.monitor;
    const back = this.drawn.lines > 0 && this.drawn.messages === messages ? `\x1b[${this.drawn.lines}F` : '';
    this.drawn = { lines: lines.length, messages };
    yield Buffer.from(`${back}${lines.map((line) => `\x1b[K${line}\n`).join('')}\x1b[J`);
  }
}
