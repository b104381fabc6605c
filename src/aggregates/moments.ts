// Welford's updates and Chan's merges, on values less the group's first. Without that shift, the variance of
// large, close values would depend in its leading digits on where the input was split.

import type { Aggregator } from './aggregator.js';
import type { NumberAggregate } from './number-states.js';
import { numberAggregator } from './number-states.js';
import { roundingError } from './sum.js';

// The numbers of a state. XX, YY and XY are sums of products of deviations from the means.
const COUNT = 0;
const X_SHIFT = 1;
const X_MEAN = 2;
const XX = 3;
export const VARIANCE_WIDTH = 4;
const Y_SHIFT = 4;
const Y_MEAN = 5;
const YY = 6;
const XY = 7;
// XY is near zero for unrelated columns, so that small errors would show. Its means are worked out from sums, which
// do not drift as running means do, and it keeps its rounding errors.
const X_SUM = 8;
const Y_SUM = 9;
const XY_ERROR = 10;
const TWO_COLUMNS = 11;

export const addToVariance: NumberAggregate['add'] = (state, [{ values, nulls }], groups, count, stride) => {
  for (let i = 0; i < count; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const at = groups[i] * stride;
    if (state[at + COUNT] === 0) state[at + X_SHIFT] = values[i];
    const delta = values[i] - state[at + X_SHIFT] - state[at + X_MEAN];
    const step = delta / ++state[at + COUNT];
    state[at + X_MEAN] += step;
    state[at + XX] += delta * (delta - step);
  }
};

export function varianceOf(state: Float64Array, at: number, of: 'sample' | 'population'): number | null {
  const degrees = state[at + COUNT] - (of === 'sample' ? 1 : 0);
  return degrees > 0 ? state[at + XX] / degrees : null;
}

/** The variance of a number column, or its square root. */
export function variance(of: 'sample' | 'population', root: boolean = false): Aggregator {
  return numberAggregator({
    width: VARIANCE_WIDTH,
    add: addToVariance,
    merge(state, [moreCounts, moreShifts, moreMeans, moreSquares], groups, count, stride) {
      for (let i = 0; i < count; i++) {
        if (moreCounts[i] === 0) continue;
        const at = groups[i] * stride;
        if (state[at + COUNT] === 0) state[at + X_SHIFT] = moreShifts[i];
        const delta = moreShifts[i] - state[at + X_SHIFT] + (moreMeans[i] - state[at + X_MEAN]);
        const step = delta * (moreCounts[i] / (state[at + COUNT] + moreCounts[i]));
        state[at + XX] += moreSquares[i] + delta * step * state[at + COUNT];
        state[at + X_MEAN] += step;
        state[at + COUNT] += moreCounts[i];
      }
    },
    result(state, at) {
      const value = varianceOf(state, at, of);
      return root && value !== null ? Math.sqrt(value) : value;
    },
  });
}

interface Comoments {
  readonly count: number;
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

/** `weight` is one over the new count. */
function addToMeans(state: Float64Array, at: number, x: number, y: number, weight: number): void {
  state[at + X_SUM] += x;
  state[at + Y_SUM] += y;
  state[at + X_MEAN] = state[at + X_SUM] * weight;
  state[at + Y_MEAN] = state[at + Y_SUM] * weight;
}

function addToXy(state: Float64Array, at: number, product: number): void {
  const before = state[at + XY];
  state[at + XY] = before + product;
  state[at + XY_ERROR] += roundingError(before, product, before + product);
}

/** Over the rows in which neither of two number columns is null. */
function comoments(result: (moments: Comoments) => number | null): Aggregator {
  return numberAggregator({
    width: TWO_COLUMNS,
    add(state, [x, y], groups, count, stride) {
      const { values: xs, nulls: xNulls } = x;
      const { values: ys, nulls: yNulls } = y;
      for (let i = 0; i < count; i++) {
        if ((xNulls !== null && xNulls[i] !== 0) || (yNulls !== null && yNulls[i] !== 0)) continue;
        const at = groups[i] * stride;
        if (state[at + COUNT] === 0) {
          state[at + X_SHIFT] = xs[i];
          state[at + Y_SHIFT] = ys[i];
        }
        const weight = 1 / ++state[at + COUNT];
        const dx = xs[i] - state[at + X_SHIFT] - state[at + X_MEAN];
        const dy = ys[i] - state[at + Y_SHIFT] - state[at + Y_MEAN];
        addToMeans(state, at, xs[i] - state[at + X_SHIFT], ys[i] - state[at + Y_SHIFT], weight);
        state[at + XX] += dx * (dx - dx * weight);
        state[at + YY] += dy * (dy - dy * weight);
        addToXy(state, at, dx * (dy - dy * weight));
      }
    },
    merge(state, more, groups, count, stride) {
      const [moreCounts, moreXShifts, moreXMeans, moreXx, moreYShifts, moreYMeans, moreYy, moreXy] = more;
      const [moreXSums, moreYSums, moreErrors] = more.slice(X_SUM);
      for (let i = 0; i < count; i++) {
        if (moreCounts[i] === 0) continue;
        const at = groups[i] * stride;
        if (state[at + COUNT] === 0) {
          state[at + X_SHIFT] = moreXShifts[i];
          state[at + Y_SHIFT] = moreYShifts[i];
        }
        const weight = moreCounts[i] / (state[at + COUNT] + moreCounts[i]);
        const dx = moreXShifts[i] - state[at + X_SHIFT] + (moreXMeans[i] - state[at + X_MEAN]);
        const dy = moreYShifts[i] - state[at + Y_SHIFT] + (moreYMeans[i] - state[at + Y_MEAN]);
        const xSum = moreXSums[i] + (moreXShifts[i] - state[at + X_SHIFT]) * moreCounts[i];
        const ySum = moreYSums[i] + (moreYShifts[i] - state[at + Y_SHIFT]) * moreCounts[i];
        addToMeans(state, at, xSum, ySum, 1 / (state[at + COUNT] + moreCounts[i]));
        state[at + XX] += moreXx[i] + dx * dx * weight * state[at + COUNT];
        state[at + YY] += moreYy[i] + dy * dy * weight * state[at + COUNT];
        addToXy(state, at, moreXy[i]);
        addToXy(state, at, dx * dy * weight * state[at + COUNT]);
        state[at + XY_ERROR] += moreErrors[i];
        state[at + COUNT] += moreCounts[i];
      }
    },
    result(state, at) {
      const xy = state[at + XY] + (Number.isFinite(state[at + XY]) ? state[at + XY_ERROR] : 0);
      return result({ count: state[at + COUNT], xx: state[at + XX], yy: state[at + YY], xy });
    },
  });
}

export function covariance(of: 'sample' | 'population'): Aggregator {
  const lostDegrees = of === 'sample' ? 1 : 0;
  return comoments(({ count, xy }) => (count <= lostDegrees ? null : xy / (count - lostDegrees)));
}

/** Pearson's coefficient; null where either column is constant. */
export function correlation(): Aggregator {
  return comoments(({ xx, yy, xy }) => (xx === 0 || yy === 0 ? null : xy / Math.sqrt(xx * yy)));
}
