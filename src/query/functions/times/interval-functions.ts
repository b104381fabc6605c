// Making intervals, taking them apart, and their arithmetic with numbers and with one another.

import type { SpillwayError } from '../../../base/errors.js';
import {
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  type IntervalType,
  type IntervalUnit,
  scaleOf,
} from '../../../types/data-type.js';
import { roundedQuotient, tenTo } from '../../../types/decimals.js';
import {
  countsMonths,
  DAY_TIME,
  grainOf,
  intervalCell,
  UNIT_SIZES,
  unitsOf,
  YEAR_MONTH,
} from '../../../types/intervals.js';
import { fitsLong, isWhole, narrowLong, overflow, type Whole } from '../../../types/longs.js';
import { wholeUnits } from '../../../types/nanos.js';
import { typeName } from '../../../types/type-names.js';
import { call, describeBound, literal } from '../../logical/bound.js';
import type { Bound, Call } from '../../logical/nodes.js';
import { type FunctionTable, invalidQuery, perRow, type ScalarFunction, typed } from '../define.js';
import type { Compiler } from '../evaluate/kernels.js';
import { divisionByZero } from '../operations.js';

function refuse(site: Call, error: (site: Call) => SpillwayError): null {
  if (site.name.startsWith('try_')) return null;
  throw error(site);
}

const tooLong = (site: Call): SpillwayError =>
  overflow(describeBound(site), typeName(site.type), 'Cast the intervals to numbers first.');

/** For a function whose result is so many months or nanoseconds; undefined if that is no number. */
function intervalRows(make: (site: Call) => (...cells: never[]) => bigint | null | undefined): Compiler {
  return perRow((site) => {
    const compute = make(site);
    return (...cells: never[]) => {
      const amount = compute(...cells);
      if (amount === null) return null;
      return (
        (amount === undefined ? undefined : intervalCell(amount, site.type as IntervalType)) ?? refuse(site, tooLong)
      );
    };
  });
}

export const intervalSum = (sign: 1 | -1): Compiler =>
  intervalRows(() => (a: Whole, b: Whole) => (sign === 1 ? BigInt(a) + BigInt(b) : BigInt(a) - BigInt(b)));

export const intervalNegation = intervalRows(() => (cell: Whole) => -BigInt(cell));
export const intervalSize = intervalRows(() => (cell: Whole) => BigInt(cell < 0 ? -cell : cell));
export const intervalSign = perRow(() => (cell: Whole) => Math.sign(Number(cell)));

/** An interval times a number, or over one. */
export function intervalScaling(divides: boolean): Compiler {
  return intervalRows((site) => {
    const { type } = site.args[1];
    const scale = tenTo(scaleOf(type));
    return (cell: Whole, by: Whole) => {
      if (divides && by === 0) return refuse(site, divisionByZero);
      const grain = grainOf(BigInt(cell), site.type as IntervalType);
      const grains = BigInt(cell) / grain;
      if (type.kind !== 'double' && isWhole(by))
        return (
          grain * (divides ? roundedQuotient(grains * scale, BigInt(by)) : roundedQuotient(grains * BigInt(by), scale))
        );
      const result = divides ? Number(grains) / Number(by) : Number(grains) * Number(by);
      return Number.isFinite(result) ? grain * BigInt(Math.sign(result) * Math.round(Math.abs(result))) : undefined;
    };
  });
}

export const intervalQuotient = perRow((site) => (a: Whole, b: Whole) => {
  if (Number(b) === 0) throw divisionByZero(site);
  const quotient = BigInt(a) / BigInt(b);
  return fitsLong(quotient) ? narrowLong(quotient) : refuse(site, tooLong);
});

/** `extract` for an interval. */
export function intervalField(field: string, value: Bound, type: IntervalType): Bound {
  const units = unitsOf(type);
  if (units.includes(field as IntervalUnit)) return call(`(${field}s)`, [value], field === 'second' ? DOUBLE : INT);
  throw invalidQuery(`An ${typeName(type).toUpperCase()} has only the fields ${units.join(', ').toUpperCase()}.`);
}

const internal = (compile: Compiler): ScalarFunction => ({ ...typed([], INT, compile), canThrow: false });

/** How many `unit`s are left when those that make up a `larger` one are taken out. */
function fieldOf(unit: IntervalUnit, larger?: IntervalUnit): ScalarFunction {
  return internal(
    perRow(() => (cell: Whole) => {
      const left = larger ? BigInt(cell) % UNIT_SIZES[larger] : BigInt(cell);
      return unit === 'second' ? Number(left) / 1e9 : Number(left / UNIT_SIZES[unit]);
    }),
  );
}

/** `sizes` are those of the arguments' units. Any that are left out are 0. */
function making(type: IntervalType, params: readonly DataType[], sizes: readonly bigint[]): ScalarFunction {
  const total = (...counts: Whole[]): bigint => counts.reduce<bigint>((sum, n, i) => sum + BigInt(n) * sizes[i], 0n);
  const full = typed(
    params,
    type,
    intervalRows(() => total),
    0,
  );
  return {
    ...full,
    bind: (args, name) =>
      full.bind(
        params.map((_, i) => args[i] ?? literal(0, INT)),
        name,
      ),
  };
}

/** Percentiles are interpolated between doubles: as in Spark, an interval's months or microseconds. */
export const toRanked = (value: Bound): Bound => call('(ranked)', [value], DOUBLE);

/** Turns a percentile, or an array of them, back into `type`. */
export const fromRanked = (ranked: Bound, type: DataType): Bound => call('(unranked)', [ranked], type);

const unranked = perRow(({ type: result }) => {
  const type = result.kind === 'array' ? result.element : result;
  const isMonths = type.kind === 'interval' && countsMonths(type);
  const convert = (rank: number): Whole => (isMonths ? Math.trunc(rank) + 0 : BigInt(Math.trunc(rank)) * 1000n);
  return (ranks: number | number[]) => (Array.isArray(ranks) ? ranks.map(convert) : convert(ranks));
});

export const INTERVAL_FUNCTIONS: FunctionTable = {
  make_ym_interval: making(YEAR_MONTH, [INT, INT], [12n, 1n]),
  make_dt_interval: making(
    DAY_TIME,
    [INT, INT, INT, decimalType(23, 9)],
    [UNIT_SIZES.day, UNIT_SIZES.hour, UNIT_SIZES.minute, 1n],
  ),
  '(years)': fieldOf('year'),
  '(months)': fieldOf('month', 'year'),
  '(days)': fieldOf('day'),
  '(hours)': fieldOf('hour', 'day'),
  '(minutes)': fieldOf('minute', 'hour'),
  '(seconds)': fieldOf('second', 'minute'),
  '(ranked)': internal(
    perRow(() => (cell: Whole) => (typeof cell === 'bigint' ? Number(wholeUnits(cell, 1000n)) : cell)),
  ),
  '(unranked)': internal(unranked),
};
