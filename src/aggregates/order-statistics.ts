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

/** For pairs of a value and its rest, neither of them NaN. Gives a function of the rank. */
export function pairSelector(pairs: Float64Array): (rank: number) => number[] {
  const order = Int32Array.from({ length: pairs.length / 2 }, (_, i) => 2 * i);
  order.sort((a, b) => pairs[a] - pairs[b] || pairs[a + 1] - pairs[b + 1]);
  return (rank) => [pairs[order[rank]], pairs[order[rank] + 1]];
}

/** For a chain of pages of records of `width` doubles. Each pass settles sixteen more bits of the answer. */
export function selectOnDisk(chain: Chain, rank: number, width: number): number[] {
  const digits = viewOf(new Uint8Array(8 * width));
  const settled: number[] = [];
  const tallies = new Float64Array(65536);
  const examples = new Float64Array(65536);
  const found: number[] = [];
  let ahead = rank;
  while (found.length < width) {
    tallies.fill(0);
    for (const page of readPages([chain])) {
      const view = viewOf(page);
      for (let at = PAGE_HEADER; at < page.length; at += 8 * width) {
        for (let i = 0; i <= found.length; i++) writeOrderedDouble(digits, 8 * i, view.getFloat64(at + 8 * i, true), 0);
        let place = 0;
        while (place < settled.length && digits.getUint16(2 * place) === settled[place]) place++;
        if (place < settled.length) continue;
        tallies[digits.getUint16(2 * place)] += 1;
        examples[digits.getUint16(2 * place)] = view.getFloat64(at + 8 * found.length, true);
      }
    }
    let digit = 0;
    for (; ahead >= tallies[digit]; digit++) ahead -= tallies[digit];
    if (settled.push(digit) % 4 === 0) found.push(examples[digit]);
  }
  return found;
}
