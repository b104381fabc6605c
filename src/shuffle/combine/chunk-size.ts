import { clamp } from '../../base/clamp.js';

/** How many rows to fold between looks at the budget: few while each adds a lot. */
export class ChunkSize {
  rows = 8;

  /** The last `rows` added `growth` bytes, of the `limit` that may be held. */
  note(rows: number, growth: number, limit: number): void {
    this.rows = clamp((rows * limit) / 16 / Math.max(1, growth), 1, Math.min(2 * this.rows, 2 ** 16));
  }
}
