import { recordCount } from '../../execution/page-store.js';
import { emptySlices, type Records, readRecords } from '../record-batch.js';
import type { SideChains } from '../scatter.js';
import type { JoinRules } from './join-types.js';
import { isAlone } from './join-types.js';
import { type JoinedRows, MAX_JOINED_BYTES, type Residual, SlicePicker } from './probe.js';

/**
 * Joins the rows of one key whose right side does not fit in memory. That side is read again for each left row,
 * which costs no more than the output does and keeps the rows in the order that a small join gives them.
 */
export function* joinHotKey(
  [left, right]: SideChains,
  rules: JoinRules,
  residual: Residual | undefined,
): Generator<JoinedRows, void> {
  const [leftAlone, rightAlone] = rules.alone;
  const rightMatched = residual && rightAlone !== 'none' ? new Uint8Array(recordCount(right)) : undefined;
  const pickers = [new SlicePicker(), new SlicePicker(), new SlicePicker()];

  /** The chosen rows of `records` as the right side, beside one row of `partner` or else nothing. */
  function beside(records: Records, rows: Int32Array, partner?: Records, partnerRow: number = 0): JoinedRows {
    const count = rows.length;
    return {
      count,
      keys: pickers[0].pick(records.keys, rows, count),
      left: partner
        ? pickers[1].pick(partner.payloads, new Int32Array(count).fill(partnerRow), count)
        : emptySlices(count),
      right: pickers[2].pick(records.payloads, rows, count),
    };
  }

  function* matchRow(lefts: Records, row: number): Generator<JoinedRows, boolean> {
    if (!rules.pairs && !residual) return true;
    // The left row is repeated beside each right one.
    const step = Math.ceil(MAX_JOINED_BYTES / (1 + lefts.payloads.ends[row] - lefts.keys.starts[row]));
    let matched = false;
    let offset = 0;
    for (const rights of readRecords(right)) {
      for (let from = 0; from < rights.count; from += step) {
        let rows = positions(from, Math.min(rights.count, from + step));
        const passed = residual?.(beside(rights, rows, lefts, row));
        if (passed) rows = rows.filter((_, i) => passed[i] === 1);
        if (rightMatched) for (const i of rows) rightMatched[offset + i] = 1;
        matched ||= rows.length > 0;
        if (matched && !rules.pairs) return true;
        yield beside(rights, rows, lefts, row);
      }
      offset += rights.count;
    }
    return matched;
  }

  for (const lefts of readRecords(left)) {
    for (let row = 0; row < lefts.count; row++) {
      if (!isAlone(leftAlone, yield* matchRow(lefts, row))) continue;
      const { keys, right: payloads } = beside(lefts, Int32Array.of(row));
      yield { count: 1, keys, left: payloads, right: emptySlices(1) };
    }
  }

  if (rightAlone === 'none' || (!rightMatched && recordCount(left) > 0)) return;
  let offset = 0;
  for (const rights of readRecords(right)) {
    yield beside(
      rights,
      positions(0, rights.count).filter((i) => !rightMatched?.[offset + i]),
    );
    offset += rights.count;
  }
}

function positions(from: number, to: number): Int32Array {
  const rows = new Int32Array(to - from);
  for (let i = from; i < to; i++) rows[i - from] = i;
  return rows;
}
