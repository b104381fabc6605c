import { grown } from '../base/growth.js';
import { atLeast } from '../base/scratch.js';
import { type Slices, viewOf } from '../base/slices.js';
import { readPages } from '../execution/page-reader.js';
import { type Chain, PAGE_HEADER } from '../execution/page-store.js';
import { hashKeys } from './hash.js';

/** Slices, and how many of them there are. Lent, like a column batch. */
export interface Encoded extends Slices {
  readonly count: number;
  /** Their hashes with seed 0, where whoever encoded them could work those out on the way. */
  readonly hashes?: Int32Array;
}

/** What the shuffle moves: (hash, key, payload). Lent, like a column batch. */
export interface Records {
  readonly count: number;
  readonly hashes: Int32Array;
  readonly keys: Slices;
  readonly payloads: Slices;
}

/** Turns an operator's batches into keys and payloads. `payloads` is only called after `keys` on the same batch. */
export interface RecordEncoder<I> {
  keys(batch: I): Encoded;
  payloads(batch: I): Slices;
}

export function encoded(
  count: number,
  bytes: Buffer,
  starts: Int32Array,
  ends: Int32Array,
  hashes?: Int32Array,
): Encoded {
  return { count, bytes, starts, ends, hashes };
}

let zeros: Int32Array = new Int32Array(0);
const EMPTY_BUFFER = Buffer.alloc(0);

/** Empty slices: the keys of records that need none, or the payloads of records that are all key. */
export function emptySlices(count: number): Encoded {
  zeros = atLeast(zeros, count);
  return encoded(count, EMPTY_BUFFER, zeros, zeros);
}

/** Records whose payloads follow their keys in one buffer. A sort's have no hashes. */
export function adjacentRecords(
  count: number,
  bytes: Buffer,
  starts: Int32Array,
  keyEnds: Int32Array,
  ends: Int32Array,
  hashes: Int32Array = emptySlices(count).starts,
): Records {
  return {
    count,
    hashes,
    keys: encoded(count, bytes, starts, keyEnds),
    payloads: encoded(count, bytes, keyEnds, ends),
  };
}

export async function* toRecordBatches<I>(
  input: AsyncIterable<I>,
  encoder: RecordEncoder<I>,
): AsyncGenerator<Records, void> {
  let hashes: Int32Array = new Int32Array(0);
  for await (const batch of input) {
    const keys = encoder.keys(batch);
    hashes = hashKeys(keys, keys.count, 0, atLeast(hashes, keys.count));
    yield { count: keys.count, hashes, keys, payloads: encoder.payloads(batch) };
  }
}

/** In a page, a record is its hash, the two lengths in a byte each, the key and the payload. */
const SHORT_HEADER = 6;
/** This in place of the key's length says that both lengths follow as 32-bit numbers. */
export const LONG_MARK = 255;
export const LONG_HEADER = 13;

/** The records of the chains, a page at a time. */
export function* readRecords(chains: readonly Chain[]): Generator<Records, void> {
  const parser = new PageParser();
  for (const page of readPages(chains)) yield parser.parse(page);
}

class PageParser {
  private hashes: Int32Array = new Int32Array(0);
  private keyStarts: Int32Array = new Int32Array(0);
  private keyEnds: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);

  parse(page: Buffer): Records {
    const view = viewOf(page);
    const size = page.length;
    let { hashes, keyStarts, keyEnds, ends } = this;
    let count = 0;
    for (let at = PAGE_HEADER; at < size; count++) {
      if (count === hashes.length) {
        hashes = this.hashes = grown(hashes, count + 1);
        keyStarts = this.keyStarts = grown(keyStarts, count + 1);
        keyEnds = this.keyEnds = grown(keyEnds, count + 1);
        ends = this.ends = grown(ends, count + 1);
      }
      hashes[count] = view.getInt32(at, true);
      let keyLength = view.getUint8(at + 4);
      let payloadLength = view.getUint8(at + 5);
      if (keyLength === LONG_MARK) {
        keyLength = view.getInt32(at + 5, true);
        payloadLength = view.getInt32(at + 9, true);
        at += LONG_HEADER - SHORT_HEADER;
      }
      keyStarts[count] = at += SHORT_HEADER;
      keyEnds[count] = at += keyLength;
      ends[count] = at += payloadLength;
    }
    return adjacentRecords(count, page, keyStarts, keyEnds, ends, hashes);
  }
}
