import type { Batches } from '../../base/batches.js';
import { type Duration, parseDuration } from '../../base/durations.js';
import { SpillwayError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Operator, Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import type { Fold } from '../../shuffle/combine/state-table.js';
import { ALARM, withAlarms } from './alarms.js';
import { OpenWindows } from './open-windows.js';

export interface WindowDurations {
  readonly size: Duration;
  /** How far apart windows start. Default: `size`, so that they do not overlap. */
  readonly slide?: Duration;
  /** How far the watermark trails the latest event time. Default: 0. With Infinity, no window closes early. */
  readonly late?: Duration;
}

/** Window n is `[n * slide, n * slide + size)`, in milliseconds. */
export interface WindowShape {
  readonly size: number;
  readonly slide: number;
  readonly late: number;
}

/** How one task windows batches of `I`, folds them to `O` and labels those as `R`. */
export interface Windowing<I, O, R> {
  createFold(): Fold<I, O>;
  length(batch: I): number;
  /** The event time of each row. Without it, rows are timed as they arrive. */
  times?(batch: I): ArrayLike<number>;
  pick(batch: I, rows: readonly number[]): I;
  label(results: O, start: number, end: number): R;
  /** Is given the rows that missed a window, and is awaited. Without it, there is a warning. */
  onLate?(rows: I): unknown;
}

const MAX_OVERLAP = 100_000;
/** Rows are dealt to their windows in rounds of about this many (row, window) pairs. */
const ROUND_SIZE = 2 ** 16;
/** The range of a Date. */
const MAX_TIME = 8.64e15;

export const isTime = (time: unknown): time is number => typeof time === 'number' && Math.abs(time) <= MAX_TIME;

export function windowShape(durations: WindowDurations, byEventTime: boolean): WindowShape {
  const size = parseDuration(durations.size, 'size (--window)');
  const slide = parseDuration(durations.slide ?? size, 'slide (--slide)');
  const late = durations.late === Infinity ? Infinity : parseDuration(durations.late ?? 0, 'late (--late)', 0);
  if (slide > size) {
    const problem = `slide (${slide} ms) is longer than the window (${size} ms), so rows between windows would be lost`;
    throw new SpillwayError('INVALID_ARGUMENT', `${problem}; shorten it`);
  }
  if (late > 0 && !byEventTime) {
    throw new SpillwayError(
      'INVALID_ARGUMENT',
      'late (--late) applies to event time; say where that is with time (--time)',
    );
  }
  if (size / slide > MAX_OVERLAP) {
    throw new SpillwayError(
      'LIMIT_EXCEEDED',
      `each row would be in more than ${MAX_OVERLAP} windows; use a longer slide`,
    );
  }
  return { size, slide, late };
}

/** Folds each window's rows by key. Windows come out in order, each as soon as the watermark reaches its end. */
export function windowed<I, O, R>(shape: WindowShape, create: (task: Task) => Windowing<I, O, R>): Operator<I, R> {
  return (input, task) =>
    withReservation(task, 'time windows', async function* (reservation) {
      const windowing = create(task);
      const open = new OpenWindows(windowing.createFold, task, reservation);
      try {
        yield* new Windower(shape, windowing, open, task).run(input);
      } finally {
        open.dispose();
      }
    });
}

class Windower<I, O, R> {
  /** The watermark has passed every window before this one. */
  private firstOpen = -Infinity;
  private now = -Infinity;
  private lateRows = 0;

  constructor(
    private readonly shape: WindowShape,
    private readonly windowing: Windowing<I, O, R>,
    private readonly open: OpenWindows<I, O>,
    private readonly task: Task,
  ) {}

  async *run(input: Batches<I>): Batches<R> {
    const { size, slide } = this.shape;
    for await (const batch of this.windowing.times
      ? input
      : withAlarms(input, () => this.open.earliest * slide + size)) {
      if (batch === ALARM) this.firstOpen = this.firstWindowOf(this.clock());
      else yield* this.take(batch);
      yield* this.closeBefore(this.firstOpen);
    }
    yield* this.closeBefore(Infinity);
    if (this.lateRows > 1 && !this.windowing.onLate)
      this.task.warn(`${this.lateRows} rows in all came too late for a window`);
  }

  private async *take(batch: I): Batches<R> {
    const { windowing, open } = this;
    const length = windowing.length(batch);
    const times = windowing.times?.(batch) ?? new Float64Array(length).fill(this.clock());
    const round = Math.ceil((ROUND_SIZE * this.shape.slide) / this.shape.size);
    for (let from = 0; from < length; from += round) {
      const { byWindow, late } = this.deal(times, from, Math.min(length, from + round));
      if (late.length > 0) await this.reportLate(batch, late);
      for (const [window, rows] of [...byWindow].sort(([a], [b]) => a - b)) {
        // Earlier windows have had all their rows, and need not wait in memory for the rest of the batch.
        const settled = Math.min(window, this.firstOpen);
        if (open.earliest < settled) yield* this.closeBefore(settled);
        open.add(window, rows.length === length ? batch : windowing.pick(batch, rows), rows.length);
      }
      await yieldToEventLoop(this.task);
    }
  }

  /** The watermark moves row by row, so where batches end makes no difference. */
  private deal(
    times: ArrayLike<number>,
    from: number,
    to: number,
  ): { byWindow: Map<number, number[]>; late: number[] } {
    const byWindow = new Map<number, number[]>();
    const late: number[] = [];
    let recent = Number.NaN;
    let rows: number[] = [];
    for (let row = from; row < to; row++) {
      const time = Math.floor(times[row]);
      const first = this.firstWindowOf(time);
      if (first < this.firstOpen) late.push(row);
      for (let window = Math.max(first, this.firstOpen); window * this.shape.slide <= time; window++) {
        if (window !== recent) {
          recent = window;
          rows = byWindow.get(window) ?? [];
          byWindow.set(window, rows);
        }
        rows.push(row);
      }
      this.firstOpen = Math.max(this.firstOpen, this.firstWindowOf(time - this.shape.late));
    }
    return { byWindow, late };
  }

  private async *closeBefore(window: number): Batches<R> {
    const { open, shape } = this;
    while (open.earliest < window) {
      const start = open.earliest * shape.slide;
      for await (const results of open.closeEarliest()) {
        yield this.windowing.label(results, start, start + shape.size);
        await yieldToEventLoop(this.task);
      }
    }
  }

  private async reportLate(batch: I, rows: readonly number[]): Promise<void> {
    const { windowing, task } = this;
    if (this.lateRows === 0 && !windowing.onLate) {
      task.warn(
        'a row came after its window had closed, and is not in that result; allow more time with late (--late)',
      );
    }
    this.lateRows += rows.length;
    task.counters.lateRows += rows.length;
    await windowing.onLate?.(windowing.pick(batch, rows));
  }

  /** The first window that ends after `time`. */
  private firstWindowOf(time: number): number {
    return Math.floor((time - this.shape.size) / this.shape.slide) + 1;
  }

  /** Never goes back, though the system's clock may. */
  private clock(): number {
    this.now = Math.max(this.now, Date.now());
    return this.now;
  }
}
