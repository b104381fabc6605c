import { BATCH_BYTES } from '../../base/batches.js';
import { atLeast } from '../../base/scratch.js';
import type { Slices } from '../../base/slices.js';
import { emptySlices, encoded, type Records } from '../record-batch.js';
import type { RecordTable } from '../record-table.js';
import type { Alone, JoinRules } from './join-types.js';
import { isAlone } from './join-types.js';

/** Rows of a join's output, as bytes. Where a row has no left or no right, that slice is empty. Lent. */
export interface JoinedRows {
  readonly count: number;
  readonly keys: Slices;
  readonly left: Slices;
  readonly right: Slices;
}

/** For rows whose keys match, 1 where the rest of the join's condition holds too. */
export type Residual = (candidates: JoinedRows) => Uint8Array;

const MAX_ROWS = 4096;
export const MAX_JOINED_BYTES = BATCH_BYTES / 2;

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

/** The probe phase of a hash join: matches batches of one side with the table that was built of the other. */
export class JoinProbe {
  private readonly probeAlone: Alone;
  private readonly buildAlone: Alone;
  private readonly buildPayloads: Slices;
  private readonly buildMatched: Uint8Array;
  private probeMatched: Uint8Array = new Uint8Array(0);
  private ids: Int32Array = new Int32Array(0);
  private readonly probeRows = new Int32Array(MAX_ROWS);
  private readonly buildRows = new Int32Array(MAX_ROWS);
  private readonly pickers = [new SlicePicker(), new SlicePicker(), new SlicePicker()];
  /** How far through a batch the search has come: a probe row, and its next build row (-1 before the first). */
  private row = 0;
  private buildRow = -1;

  constructor(
    private readonly table: RecordTable,
    private readonly buildSide: 0 | 1,
    private readonly rules: JoinRules,
    private readonly residual: Residual | undefined,
  ) {
    this.buildAlone = rules.alone[buildSide];
    this.probeAlone = rules.alone[1 - buildSide];
    this.buildPayloads = encoded(table.rows, table.arena, table.offsets, table.offsets.subarray(1));
    this.buildMatched = new Uint8Array(this.buildAlone === 'none' ? 0 : table.rows);
  }

  *match(records: Records): Generator<JoinedRows, void> {
    this.ids = atLeast(this.ids, records.count);
    this.probeMatched = atLeast(this.probeMatched, records.count).fill(0);
    this.table.keys.find(records.keys, records.hashes, records.count, this.ids);
    this.row = 0;
    while (this.row < records.count) {
      const count = this.accept(records, this.nextCandidates(records));
      // Even when empty, so that a long search can be interrupted.
      yield this.joined(records, count);
    }
  }

  /** The build rows that are output alone, once the whole other side has been probed. */
  *rest(): Generator<JoinedRows, void> {
    if (this.buildAlone === 'none') return;
    const { heads, next, keys, offsets } = this.table;
    const keyIds = this.probeRows;
    const allKeys = keys.keys(0, keys.size);
    const take = (count: number): JoinedRows =>
      this.oriented(count, this.pickers[0].pick(allKeys, keyIds, count), emptySlices(count));
    let count = 0;
    let bytes = 0;
    for (let id = 0; id < keys.size; id++) {
      for (let row = heads[id]; row >= 0; row = next[row]) {
        if (!isAlone(this.buildAlone, this.buildMatched[row] === 1)) continue;
        keyIds[count] = id;
        this.buildRows[count++] = row;
        bytes += offsets[row + 1] - offsets[row] + allKeys.ends[id] - allKeys.starts[id];
        if (count < MAX_ROWS && bytes < MAX_JOINED_BYTES) continue;
        yield take(count);
        count = bytes = 0;
      }
    }
    yield take(count);
  }

  /** Lists (probe row, build row) for equal keys, and (probe row, -1) where there is none. */
  private nextCandidates({ count, payloads }: Records): number {
    const { ids, probeRows, buildRows } = this;
    const { heads, next, offsets } = this.table;
    // When only the probe row's having a match counts, its first is enough.
    const firstOnly = !this.rules.pairs && !this.residual && this.buildAlone === 'none';
    let { row, buildRow } = this;
    let found = 0;
    for (let bytes = 0; row < count && found < MAX_ROWS && bytes < MAX_JOINED_BYTES; found++) {
      if (buildRow < 0 && ids[row] >= 0) buildRow = heads[ids[row]];
      probeRows[found] = row;
      buildRows[found] = buildRow;
      if (buildRow >= 0) {
        bytes += payloads.ends[row] - payloads.starts[row] + offsets[buildRow + 1] - offsets[buildRow];
        buildRow = firstOnly ? -1 : next[buildRow];
      }
      if (buildRow < 0) row++;
    }
    this.row = row;
    this.buildRow = buildRow;
    return found;
  }

  /** Keeps the candidates that are output. A probe row that goes alone takes the place of its last candidate. */
  private accept(records: Records, count: number): number {
    const { probeRows, buildRows, probeMatched, buildMatched } = this;
    const { pairs } = this.rules;
    const aloneIfMatched = this.probeAlone === 'matched';
    const aloneIfUnmatched = this.probeAlone === 'unmatched';
    const tracksBuild = buildMatched.length > 0;
    const passed = this.residual && this.test(this.residual, records, count);
    let kept = 0;
    for (let i = 0, tested = 0; i < count; i++) {
      const row = probeRows[i];
      const buildRow = buildRows[i];
      const matches = buildRow >= 0 && (!passed || passed[tested++] === 1);
      if (matches) {
        probeMatched[row] = 1;
        if (tracksBuild) buildMatched[buildRow] = 1;
      }
      const isLast = (i + 1 < count ? probeRows[i + 1] : this.row) !== row;
      if (matches && pairs) buildRows[kept] = buildRow;
      else if (isLast && (probeMatched[row] === 1 ? aloneIfMatched : aloneIfUnmatched)) buildRows[kept] = -1;
      else continue;
      probeRows[kept++] = row;
    }
    return kept;
  }

  /** The residual's verdict on each candidate that has a build row. */
  private test(residual: Residual, records: Records, count: number): Uint8Array {
    const buildRows = this.buildRows.subarray(0, count).filter((row) => row >= 0);
    const probeRows = this.probeRows.subarray(0, count).filter((_, i) => this.buildRows[i] >= 0);
    if (buildRows.length === 0) return new Uint8Array(0);
    return residual(this.joined(records, buildRows.length, probeRows, buildRows));
  }

  private joined(records: Records, count: number, probeRows = this.probeRows, buildRows = this.buildRows): JoinedRows {
    const keys = this.pickers[0].pick(records.keys, probeRows, count);
    return this.oriented(count, keys, this.pickers[1].pick(records.payloads, probeRows, count), buildRows);
  }

  private oriented(count: number, keys: Slices, probe: Slices, buildRows = this.buildRows): JoinedRows {
    const build = this.pickers[2].pick(this.buildPayloads, buildRows, count);
    return this.buildSide === 0
      ? { count, keys, left: build, right: probe }
      : { count, keys, left: probe, right: build };
  }
}
