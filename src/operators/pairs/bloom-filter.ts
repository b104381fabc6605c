const MAX_WORD_BITS = 26;

/** A set of hashes that may claim one that it was never given, the more often the fuller it is. */
export class BloomFilter {
  private readonly words: Int32Array;
  private readonly shift: number;

  constructor(maxBytes: number) {
    const bits = Math.min(MAX_WORD_BITS, Math.floor(Math.log2(maxBytes / 4)));
    this.words = new Int32Array(2 ** bits);
    this.shift = 32 - bits;
  }

  get bytes(): number {
    return this.words.byteLength;
  }

  add(hash: number): void {
    this.words[hash >>> this.shift] |= maskOf(hash);
  }

  mayHave(hash: number): boolean {
    const mask = maskOf(hash);
    return (this.words[hash >>> this.shift] & mask) === mask;
  }
}

/** A hash's bits are all in one word, so that it costs one cache miss. */
function maskOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}
