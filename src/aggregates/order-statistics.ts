// The value of a given rank, counted from 0 with NaN last.
import { viewOf } from '../base/slices.js';
import { readPages } from '../execution/page-reader.js';
import { type Chain, PAGE_HEADER } from '../execution/page-store.js';
import { writeOrderedDouble } from '../shuffle/codecs/order-encoder.js';

/** Hoare's selection. It reorders `values`. */
export function selectInMemory(values: Float64Array, rank: number): number {
  let high = values.length - 1;
  for (let i = high; i >= 0; i--) {
    if (!Number.isNaN(values[i])) continue;
    values[i] = values[high];
    values[high--] = Number.NaN;
  }
  if (rank > high) return Number.NaN;
  for (let low = 0; low < high; ) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else break;
  }
  return values[rank];
}

/** For a chain of pages of doubles. Each of four passes settles sixteen more bits of the answer. */
export function selectOnDisk(chain: Chain, rank: number): number {
  const digits = viewOf(new Uint8Array(8));
  const settled: number[] = [];
  const tallies = new Float64Array(65536);
  const examples = new Float64Array(65536);
  let ahead = rank;
  while (settled.length < 4) {
    tallies.fill(0);
    for (const page of readPages([chain])) {
      const view = viewOf(page);
      for (let at = PAGE_HEADER; at < page.length; at += 8) {
        const value = view.getFloat64(at, true);
        writeOrderedDouble(digits, 0, value, 0);
        let place = 0;
        while (place < settled.length && digits.getUint16(2 * place) === settled[place]) place++;
        if (place < settled.length) continue;
        tallies[digits.getUint16(2 * place)] += 1;
        examples[digits.getUint16(2 * place)] = value;
      }
    }
    let digit = 0;
    for (; ahead >= tallies[digit]; digit++) ahead -= tallies[digit];
    settled.push(digit);
  }
  return examples[settled[3]];
}
