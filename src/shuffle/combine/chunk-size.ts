import { clamp } from '../../base/clamp.js';

/** How many rows to fold for each request to the budget: few while each adds a lot. */
export class ChunkSize {
  rows = 8;
  private bytesPerRow = 0;

  /** What to reserve before folding `rows` more, going by the last chunk. */
  expectedGrowth(rows: number): number {
    return rows * this.bytesPerRow;
  }

  /** The last `rows` added `growth` bytes, of the `limit` that may be held. */
  note(rows: number, growth: number, limit: number): void {
    this.bytesPerRow = Math.max(0, growth) / rows;
    this.rows = clamp((rows * limit) / 16 / Math.max(1, growth), 1, Math.min(2 * this.rows, 2 ** 16));
  }
}
