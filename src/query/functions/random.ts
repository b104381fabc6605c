// Random numbers. The optimizer makes a column of each call, so that a row has the same number wherever it is used.

import { aliases } from '../../base/aliases.js';
import { DOUBLE, isIntegral } from '../../types/data-type.js';
import type { Whole } from '../../types/longs.js';
import { NumberOutput } from '../../vectors/builders.js';
import { call } from '../logical/bound.js';
import { wrongType } from './coercion.js';
import type { FunctionTable } from './define.js';
import type { Compiler } from './evaluate/kernels.js';

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** MurmurHash3 of a long's eight bytes, the most significant first. */
function hashOfLong(long: bigint, seed: number): number {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(long);
  let hash = seed;
  for (const at of [0, 4]) {
    hash ^= Math.imul(rotate(Math.imul(bytes.readInt32LE(at), 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotate(hash, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Marsaglia's 64-bit xorshift, seeded as Spark seeds it, so that a seed gives the numbers of Spark's first partition. */
export class RandomSequence {
  private low: number;
  private high: number;

  constructor(seed: Whole) {
    this.low = hashOfLong(BigInt(seed), 0x3c074a61);
    this.high = hashOfLong(BigInt(seed), this.low);
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    return (this.bits(26) * 2 ** 27 + this.bits(27)) / 2 ** 53;
  }

  private bits(count: number): number {
    let { low, high } = this;
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    this.low = low;
    this.high = high;
    return low & ((1 << count) - 1);
  }
}

/** For the one place where a call stays: the condition of an outer join, whose pairs of rows come in no order. */
const compileRandom: Compiler = () => {
  const output = new NumberOutput();
  return ({ length }) => {
    const out = output.start(length, null);
    for (let i = 0; i < length; i++) out[i] = Math.random();
    return output.finish();
  };
};

/** The binder gives a seed to a call that has none. */
export const RANDOM: FunctionTable = aliases('rand random', {
  arity: [0, 1],
  bind([seed], name) {
    if (!isIntegral(seed.type)) throw wrongType(name, 'a whole number as its seed', seed);
    return call('rand', [seed], DOUBLE, false);
  },
  compile: compileRandom,
  canThrow: false,
  volatile: true,
});
