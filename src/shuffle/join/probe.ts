import { atLeast } from '../../base/scratch.js';
import type { Slices } from '../../base/slices.js';
import { emptySlices, encoded, type Records } from '../record-batch.js';
import type { RecordTable } from '../record-table.js';

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** Rows of a join's output, as bytes. Where a row has no left or no right, that slice is empty. Lent. */
export interface JoinedRows {
  readonly count: number;
  readonly keys: Slices;
  readonly left: Slices;
  readonly right: Slices;
}

/** For rows whose keys match, 1 where the rest of the join's condition holds too. */
export type Residual = (candidates: JoinedRows) => Uint8Array;

/** Which rows of a side are output with no partner. */
export type Alone = 'none' | 'matched' | 'unmatched';

export interface JoinRules {
  readonly pairs: boolean;
  readonly alone: readonly [left: Alone, right: Alone];
}

export const JOIN_RULES: Readonly<Record<JoinType, JoinRules>> = {
  inner: { pairs: true, alone: ['none', 'none'] },
  left: { pairs: true, alone: ['unmatched', 'none'] },
  right: { pairs: true, alone: ['none', 'unmatched'] },
  full: { pairs: true, alone: ['unmatched', 'unmatched'] },
  semi: { pairs: false, alone: ['matched', 'none'] },
  anti: { pairs: false, alone: ['unmatched', 'none'] },
};

export const isAlone = (alone: Alone, matched: boolean): boolean => alone === (matched ? 'matched' : 'unmatched');

const MAX_ROWS = 4096;
const MAX_BYTES = 512 * 1024;

/** Picks slices by position; -1 gives an empty one. */
export class SlicePicker {
  private starts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);

  pick(source: Slices, rows: Int32Array, count: number): Slices {
    this.starts = atLeast(this.starts, count);
    this.ends = atLeast(this.ends, count);
    const { starts, ends } = this;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      starts[i] = row < 0 ? 0 : source.starts[row];
      ends[i] = row < 0 ? 0 : source.ends[row];
    }
    return encoded(count, source.bytes, starts, ends);
  }
}

/** Joins records that stream past with one side that is held in a table. */
export class JoinProbe {
  private readonly streamedAlone: Alone;
  private readonly heldAlone: Alone;
  private readonly heldPayloads: Slices;
  private readonly heldMatched: Uint8Array;
  private streamedMatched: Uint8Array = new Uint8Array(0);
  private ids: Int32Array = new Int32Array(0);
  private readonly streamedRows = new Int32Array(MAX_ROWS);
  private readonly heldRows = new Int32Array(MAX_ROWS);
  private readonly pickers = [new SlicePicker(), new SlicePicker(), new SlicePicker()];
  /** How far through a batch the search has come: a streamed row, and its next held row (-1 before the first). */
  private row = 0;
  private heldRow = -1;

  constructor(
    private readonly table: RecordTable,
    private readonly heldSide: 0 | 1,
    private readonly rules: JoinRules,
    private readonly residual: Residual | undefined,
  ) {
    this.heldAlone = rules.alone[heldSide];
    this.streamedAlone = rules.alone[1 - heldSide];
    this.heldPayloads = encoded(table.rows, table.arena, table.offsets, table.offsets.subarray(1));
    this.heldMatched = new Uint8Array(this.heldAlone === 'none' ? 0 : table.rows);
  }

  *match(records: Records): Generator<JoinedRows, void> {
    this.ids = atLeast(this.ids, records.count);
    this.streamedMatched = atLeast(this.streamedMatched, records.count).fill(0);
    this.table.keys.find(records.keys, records.hashes, records.count, this.ids);
    this.row = 0;
    while (this.row < records.count) {
      const count = this.accept(records, this.nextCandidates(records));
      // Even when empty, so that a long search can be interrupted.
      yield this.joined(records, count);
    }
  }

  /** The held rows that are output alone, once everything has streamed past. */
  *rest(): Generator<JoinedRows, void> {
    if (this.heldAlone === 'none') return;
    const { heads, next, keys, offsets } = this.table;
    const keyIds = this.streamedRows;
    const allKeys = keys.keys(0, keys.size);
    const take = (count: number): JoinedRows =>
      this.oriented(count, this.pickers[0].pick(allKeys, keyIds, count), emptySlices(count));
    let count = 0;
    let bytes = 0;
    for (let id = 0; id < keys.size; id++) {
      for (let row = heads[id]; row >= 0; row = next[row]) {
        if (!isAlone(this.heldAlone, this.heldMatched[row] === 1)) continue;
        keyIds[count] = id;
        this.heldRows[count++] = row;
        bytes += offsets[row + 1] - offsets[row];
        if (count < MAX_ROWS && bytes < MAX_BYTES) continue;
        yield take(count);
        count = bytes = 0;
      }
    }
    yield take(count);
  }

  /** Lists (streamed row, held row) for equal keys, and (streamed row, -1) where there is none. */
  private nextCandidates({ count, payloads }: Records): number {
    const { ids, streamedRows, heldRows } = this;
    const { heads, next, offsets } = this.table;
    // When only the streamed row's having a match counts, its first is enough.
    const firstOnly = !this.rules.pairs && !this.residual && this.heldAlone === 'none';
    let { row, heldRow } = this;
    let found = 0;
    for (let bytes = 0; row < count && found < MAX_ROWS && bytes < MAX_BYTES; found++) {
      if (heldRow < 0 && ids[row] >= 0) heldRow = heads[ids[row]];
      streamedRows[found] = row;
      heldRows[found] = heldRow;
      if (heldRow >= 0) {
        bytes += payloads.ends[row] - payloads.starts[row] + offsets[heldRow + 1] - offsets[heldRow];
        heldRow = firstOnly ? -1 : next[heldRow];
      }
      if (heldRow < 0) row++;
    }
    this.row = row;
    this.heldRow = heldRow;
    return found;
  }

  /** Keeps the candidates that are output. A streamed row that goes alone takes the place of its last candidate. */
  private accept(records: Records, count: number): number {
    const { streamedRows, heldRows, streamedMatched, heldMatched } = this;
    const { pairs } = this.rules;
    const aloneIfMatched = this.streamedAlone === 'matched';
    const aloneIfUnmatched = this.streamedAlone === 'unmatched';
    const tracksHeld = heldMatched.length > 0;
    const passed = this.residual && this.test(this.residual, records, count);
    let kept = 0;
    for (let i = 0, tested = 0; i < count; i++) {
      const row = streamedRows[i];
      const heldRow = heldRows[i];
      const matches = heldRow >= 0 && (!passed || passed[tested++] === 1);
      if (matches) {
        streamedMatched[row] = 1;
        if (tracksHeld) heldMatched[heldRow] = 1;
      }
      const isLast = (i + 1 < count ? streamedRows[i + 1] : this.row) !== row;
      if (matches && pairs) heldRows[kept] = heldRow;
      else if (isLast && (streamedMatched[row] === 1 ? aloneIfMatched : aloneIfUnmatched)) heldRows[kept] = -1;
      else continue;
      streamedRows[kept++] = row;
    }
    return kept;
  }

  /** The residual's verdict on each candidate that has a held row. */
  private test(residual: Residual, records: Records, count: number): Uint8Array {
    const heldRows = this.heldRows.subarray(0, count).filter((row) => row >= 0);
    const streamedRows = this.streamedRows.subarray(0, count).filter((_, i) => this.heldRows[i] >= 0);
    if (heldRows.length === 0) return new Uint8Array(0);
    return residual(this.joined(records, heldRows.length, streamedRows, heldRows));
  }

  private joined(
    records: Records,
    count: number,
    streamedRows = this.streamedRows,
    heldRows = this.heldRows,
  ): JoinedRows {
    const keys = this.pickers[0].pick(records.keys, streamedRows, count);
    return this.oriented(count, keys, this.pickers[1].pick(records.payloads, streamedRows, count), heldRows);
  }

  private oriented(count: number, keys: Slices, streamed: Slices, heldRows = this.heldRows): JoinedRows {
    const held = this.pickers[2].pick(this.heldPayloads, heldRows, count);
    return this.heldSide === 0
      ? { count, keys, left: held, right: streamed }
      : { count, keys, left: streamed, right: held };
  }
}
