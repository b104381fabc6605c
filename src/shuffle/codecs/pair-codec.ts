import type { Encoded } from '../record-batch.js';
import { SPELLING } from './tags.js';
import { decodedEnd, decodeValue } from './value-decoder.js';
import { ValueEncoder } from './value-encoder.js';

/** How to store what is not plain data, such as a class instance. */
export interface Codec<T, Stored = unknown> {
  /** Returns anything that can be stored: primitives, arrays, plain objects, Maps, Sets, Dates, bytes. */
  encode(value: T): Stored;
  decode(stored: Stored): T;
}

/**
 * Keys and values as the shuffle's bytes, and back. Equal keys must give equal bytes, so `{ b, a }` is encoded as
 * `{ a, b }`; a key that this changes also rides in the payload as it was written, and comes back from there.
 */
export class PairCodec<K, V> {
  private readonly keyEncoder: ValueEncoder;
  private readonly valueEncoder: ValueEncoder;
  /** By row, the keys of the last batch that their bytes would not bring back as they were. */
  readonly spellings = new Map<number, K>();

  /** `operator` is named in errors. */
  constructor(
    operator: string,
    private readonly codec?: Codec<V>,
  ) {
    this.keyEncoder = new ValueEncoder('key', operator);
    this.valueEncoder = new ValueEncoder('value', operator);
  }

  encodeKeys(count: number, keyAt: (row: number) => K): Encoded {
    const { keyEncoder, spellings } = this;
    spellings.clear();
    return keyEncoder.each(count, (row) => {
      const key = keyAt(row);
      keyEncoder.write(key);
      if (!keyEncoder.respelled) return;
      spellings.set(row, key);
      keyEncoder.respelled = false;
    });
  }

  /** By default the values belong to the keys that were encoded last. */
  encodeValues(
    count: number,
    valueAt: (row: number) => V,
    spellingAt = (row: number): K | undefined => this.spellings.get(row),
  ): Encoded {
    const { valueEncoder, codec } = this;
    return valueEncoder.each(count, (row) => {
      const spelling = spellingAt(row);
      if (spelling !== undefined) {
        valueEncoder.byte(SPELLING);
        valueEncoder.write(spelling);
      }
      valueEncoder.write(codec ? codec.encode(valueAt(row)) : valueAt(row));
    });
  }

  /** From the key's own bytes. Prefer the spelling in its first payload, if there is one. */
  readonly decodeKey = (bytes: Buffer, start: number, end: number): K => decodeValue(bytes, start, end) as K;

  readonly decodeSpelling = (payload: Buffer, start: number, end: number): K | undefined =>
    start < end && payload[start] === SPELLING ? (decodeValue(payload, start + 1, end) as K) : undefined;

  readonly decodeValue = (payload: Buffer, start: number, end: number): V => {
    const valueStart = this.decodeSpelling(payload, start, end) === undefined ? start : decodedEnd();
    const stored = decodeValue(payload, valueStart, end);
    return this.codec ? this.codec.decode(stored) : (stored as V);
  };
}
