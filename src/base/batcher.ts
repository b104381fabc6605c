import { BATCH_BYTES, BATCH_ROWS } from './batches.js';
import { betweenBatches } from './event-loop.js';
import { Sizer, stringSize } from './size-of.js';

const BYTES_PER_SLOT = 8;
const MAX_UNMEASURED = 16;

/** Gathers records into batches, which are short when the records are large. */
export class Batcher<T> {
  private records: T[] = [];
  /** An estimate, for the records gathered so far. */
  bytes = 0;
  private recordBytes = BATCH_BYTES;
  private unmeasured = 0;
  /** The largest recent record, which sets how often they are measured, since large and small ones may alternate. */
  private largest = 0;
  private readonly sizer = new Sizer();

  get isEmpty(): boolean {
    return this.records.length === 0;
  }

  get isFull(): boolean {
    return this.records.length >= BATCH_ROWS || this.bytes >= BATCH_BYTES;
  }

  /** About how many more records would fill the batch; at least one. */
  get room(): number {
    return Math.max(
      1,
      Math.min(BATCH_ROWS - this.records.length, Math.floor((BATCH_BYTES - this.bytes) / this.recordBytes)),
    );
  }

  /** Says whether the batch is now full. Records are sized from a sample, unless the caller knows their `bytes`. */
  add(record: T, bytes: number = this.sizeOf(record)): boolean {
    this.records.push(record);
    this.bytes += BYTES_PER_SLOT + bytes;
    return this.isFull;
  }

  take(): T[] {
    const { records } = this;
    this.records = [];
    this.bytes = 0;
    return records;
  }

  private sizeOf(record: T): number {
    if (typeof record === 'string') {
      this.recordBytes = stringSize(record);
    } else if (--this.unmeasured < 0) {
      this.recordBytes = this.sizer.sizeOf(record);
      this.largest = Math.max(this.recordBytes, this.largest * 0.99);
      this.unmeasured = Math.min(MAX_UNMEASURED, Math.floor(BATCH_BYTES / 8 / (1 + this.largest)));
    }
    return this.recordBytes;
  }
}

/**
 * Yields the batches that `fill` cuts, then what it left over. That comes out even when `fill` throws, so that
 * which records precede an error does not depend on where batches end.
 */
export function* fullBatches<T>(output: Batcher<T>, fill: () => boolean): Generator<T[], void> {
  try {
    for (betweenBatches(); fill(); betweenBatches()) yield output.take();
  } catch (error) {
    if (!output.isEmpty) yield output.take();
    throw error;
  }
  if (!output.isEmpty) yield output.take();
}
