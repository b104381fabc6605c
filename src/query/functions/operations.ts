// The arithmetic operations, as a loop over doubles and exactly.

import { SpillwayError } from '../../base/errors.js';
import { describeBound } from '../logical/bound.js';
import type { Call } from '../logical/nodes.js';

export interface Operation {
  /** A loop of its own for each operation keeps the arithmetic inline. `am` and `bm` are the row masks. */
  loop(a: Float64Array, am: number, b: Float64Array, bm: number, out: Float64Array, length: number): void;
  exact(a: bigint, b: bigint): bigint;
  readonly divides?: true;
}

export const ADD: Operation = {
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++) out[i] = a[i & am] + b[i & bm];
  },
  exact: (a, b) => a + b,
};
export const SUBTRACT: Operation = {
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++) out[i] = a[i & am] - b[i & bm];
  },
  exact: (a, b) => a - b,
};
export const MULTIPLY: Operation = {
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++) out[i] = a[i & am] * b[i & bm];
  },
  exact: (a, b) => a * b,
};
export const DIVIDE: Operation = {
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++) out[i] = a[i & am] / b[i & bm];
  },
  exact: (a, b) => a / b,
  divides: true,
};
export const QUOTIENT: Operation = {
  ...DIVIDE,
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++) out[i] = Math.trunc(a[i & am] / b[i & bm]);
  },
};
export const REMAINDER: Operation = {
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++) {
      const x = a[i & am] | 0;
      const y = b[i & bm] | 0;
      // The remainder of ints is several times quicker than that of doubles.
      out[i] = x > 0 && y > 0 && x === a[i & am] && y === b[i & bm] ? x % y : a[i & am] % b[i & bm];
    }
  },
  exact: (a, b) => a % b,
  divides: true,
};
export const POSITIVE_REMAINDER: Operation = {
  loop(a, am, b, bm, out, length) {
    for (let i = 0; i < length; i++)
      out[i] = a[i & am] % b[i & bm] < 0 ? ((a[i & am] % b[i & bm]) + b[i & bm]) % b[i & bm] : a[i & am] % b[i & bm];
  },
  exact: (a, b) => (a % b < 0n ? ((a % b) + b) % b : a % b),
  divides: true,
};

export function divisionByZero(site: Call): SpillwayError {
  const fix = 'Use try_divide or try_mod to get null instead, or nullif(divisor, 0).';
  return new SpillwayError('DIVIDE_BY_ZERO', `Division by zero in ${describeBound(site)}. ${fix}`);
}
