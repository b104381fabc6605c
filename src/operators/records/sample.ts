import { preview } from '../../base/errors.js';
import type { Operator } from '../../execution/task.js';
import { invalid } from '../arguments.js';
import { flatMap } from './flat-map.js';
import { filter } from './map.js';

/** Keeps each record with probability `fraction`; with replacement, repeats it a Poisson number of times. */
export function sample<T>(
  withReplacement: boolean,
  fraction: number,
  seed: number = Math.floor(Math.random() * 2 ** 32),
): Operator<T[], T[]> {
  if (typeof withReplacement !== 'boolean') {
    throw invalid(
      'sample',
      `the arguments are (withReplacement, fraction, seed), not ${preview(withReplacement)} first`,
    );
  }
  if (!(Number.isFinite(fraction) && fraction >= 0 && (withReplacement || fraction <= 1))) {
    throw invalid('sample', `fraction must be from 0 ${withReplacement ? 'up' : 'to 1'}, not ${preview(fraction)}`);
  }
  if (!Number.isSafeInteger(seed)) throw invalid('sample', `seed must be a whole number, not ${preview(seed)}`);

  return (input, task) => {
    const random = seededRandom(seed);
    const gap = (): number => -Math.log(1 - random());
    // The arrivals of a Poisson process within `fraction` units of time.
    function* repeats(record: T): Generator<T, void> {
      for (let time = gap(); time < fraction; time += gap()) yield record;
    }
    return (withReplacement ? flatMap(repeats) : filter<T>(() => random() < fraction))(input, task);
  };
}

/** Uniform in [0, 1): the sfc32 generator, whose counter rules out short cycles. */
function seededRandom(seed: number): () => number {
  let [a, b, c, counter] = [0, seed | 0, Math.floor(seed / 2 ** 32) | 0, 1];
  function next(): number {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  }
  // Neighbouring seeds need a few rounds to part ways.
  for (let i = 0; i < 16; i++) next();
  return next;
}
