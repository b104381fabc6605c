import { aliases } from '../../base/aliases.js';
import { DOUBLE, isIntegral } from '../../types/data-type.js';
import type { Whole } from '../../types/longs.js';
import { NumberOutput } from '../../vectors/builders.js';
import { call } from '../logical/bound.js';
import { wrongType } from './coercion.js';
import type { FunctionTable } from './define.js';
import type { Compiler } from './evaluate/kernels.js';

/** Mixes a word into a hash, with the finaliser of MurmurHash3. */
function mix(hash: number, word: number): number {
  let h = (hash ^ word) + 0x9e3779b9;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** A row's number is a hash of the seed, the partition and its position there, so batches make no difference. */
const compileRandom: Compiler = ({ args: [given] }) => {
  const seed = BigInt(
    given?.kind === 'literal' ? ((given.value as Whole | null) ?? 0) : Math.floor(Math.random() * 2 ** 53),
  );
  const words = [Number(BigInt.asIntN(32, seed)), Number(seed >> 32n)];
  const output = new NumberOutput();
  return (frame) => {
    const [first, second] = [1, 2].map((lane) => [...words, frame.partition].reduce(mix, lane));
    const out = output.start(frame.length, null);
    for (let i = 0; i < frame.length; i++) {
      const row = frame.rowNumber(i);
      const high = mix(mix(first, row | 0), second ^ (row / 2 ** 32));
      out[i] = ((high >>> 0) * 2 ** 21 + (mix(mix(second, row | 0), high) >>> 11)) / 2 ** 53;
    }
    return output.finish();
  };
};

export const RANDOM: FunctionTable = aliases('rand random', {
  arity: [0, 1],
  bind(args, name) {
    const odd = args.find((seed) => seed.kind !== 'literal' || !(isIntegral(seed.type) || seed.value === null));
    if (odd) throw wrongType(name, 'a constant whole number as its seed', odd);
    return call('rand', args, DOUBLE, false);
  },
  compile: compileRandom,
  canThrow: false,
  volatile: true,
});
