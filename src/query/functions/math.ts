import { aliases } from '../../base/aliases.js';
import { clamp } from '../../base/clamp.js';
import { DOUBLE, INT, isIntegral, LONG, scaleOf, WIDENING, widens } from '../../types/data-type.js';
import type { Rounding } from '../../types/decimals.js';
import { POWERS_OF_TEN, shifted } from '../../types/decimals.js';
import type { Whole } from '../../types/longs.js';
import { fitsInt, fitsLong, isWhole, overflow } from '../../types/longs.js';
import { typeName } from '../../types/type-names.js';
import { NumberOutput } from '../../vectors/builders.js';
import { longAt } from '../../vectors/cells.js';
import type { NumberVector } from '../../vectors/vector.js';
import { call, describeBound, literal } from '../logical/bound.js';
import type { Call } from '../logical/nodes.js';
import { asNumber, castTo, implicitCast, wholeConstant } from './coercion.js';
import { checkedDecimal, toDecimalKernel, unscaledKernel } from './decimal-kernels.js';
import { roundedType } from './decimal-types.js';
import { type FunctionTable, infallible, type ScalarFunction, typed } from './define.js';
import type { Kernel } from './evaluate/kernels.js';
import { type Compiler, strict } from './evaluate/kernels.js';

type Numeric = (x: number, y: number) => number | null;

/** For a function of one or two doubles. */
export function overDoubles(run: Numeric): Compiler {
  return strict<NumberVector>(() => {
    const output = new NumberOutput();
    return ([a, b = a], length, nulls) => {
      const out = output.start(length, nulls);
      for (let i = 0; i < length; i++) {
        const result = nulls?.[i] ? 0 : run(a.values[i], b.values[i]);
        if (result === null) output.set(i, null);
        else out[i] = result;
      }
      return output.finish();
    };
  });
}

const unary = (run: (x: number) => number | null): ScalarFunction =>
  infallible(typed([DOUBLE], DOUBLE, overDoubles(run)));
const binary = (run: Numeric): ScalarFunction => infallible(typed([DOUBLE, DOUBLE], DOUBLE, overDoubles(run)));
const logarithm = (log: (x: number) => number, floor = 0): ScalarFunction => unary((x) => (x <= floor ? null : log(x)));

/** For a function that keeps its argument's type. `exact` does the whole numbers that are too large for `quick`. */
function overNumbers(quick: (x: number, y: number) => number, exact: (x: bigint, y: number) => bigint): Compiler {
  return strict<NumberVector>((site) => {
    const output = new NumberOutput();
    const isDouble = site.type.kind === 'double';
    const limit = site.type.kind === 'int' ? 1e9 : 1e15;
    return ([a, b = a], length, nulls) => {
      const out = output.start(length, nulls);
      for (let i = 0; i < length; i++) {
        if (nulls?.[i]) continue;
        out[i] = quick(a.values[i], b.values[i]) + 0;
        if (isDouble || Math.abs(a.values[i]) < limit) continue;
        const value = longAt(a, i);
        if (isWhole(value)) output.set(i, checked(exact(BigInt(value), b.values[i]), site));
      }
      return output.finish();
    };
  });
}

function checked(result: bigint, site: Call): bigint {
  if (site.type.kind === 'int' ? fitsInt(Number(result)) : fitsLong(result)) return result;
  throw overflow(`${describeBound(site)}, at ${result},`, typeName(site.type), 'Cast the argument to DOUBLE.');
}

/** To a multiple of ten to the power `-places`. */
function roundWhole(value: Whole, places: number, rounding: Rounding): Whole {
  const dropped = clamp(-places, 0, 400);
  return shifted(shifted(value, -dropped, rounding), dropped);
}

/** For a function of a decimal that is its rounding to `places`, which the second argument may give. */
function decimalRounding(site: Call, rounding: Rounding): Kernel {
  const [from, to] = [scaleOf(site.args[0].type), scaleOf(site.type)];
  const [, given] = site.args;
  // The usual rounding is a cast to the result's type.
  if (rounding === 'half-up' && wholeConstant(given) === to && site.type.kind === 'decimal') {
    return toDecimalKernel(site.args[0].type, site.type, (cell) =>
      checkedDecimal(shifted(cell as Whole, to - from), site),
    ) as Kernel;
  }
  return unscaledKernel(site, (value, row, [, digits]) => {
    const places = Math.min(digits ? (digits as NumberVector).values[row] : 0, from);
    const rounded =
      places === to
        ? shifted(value, to - from, rounding)
        : shifted(roundWhole(value, places - from, rounding), to - from);
    return checkedDecimal(rounded, site);
  });
}

/** One way for decimals, and another for the other numbers. */
function byType(ofDecimals: (site: Call) => Kernel, other: Compiler): Compiler {
  return (site, args) => (site.type.kind === 'decimal' ? strict(ofDecimals) : other)(site, args);
}

/** Rounds the number as it is written, as Spark does: 1.005 becomes 1.01, though the double is a little less. */
export function roundDouble(x: number, digits: number, toEven: boolean): number {
  if (!Number.isFinite(x)) return x;
  const below = Math.floor(Math.abs(x) * POWERS_OF_TEN[digits]);
  if (below < 1e13) {
    // With so few digits, the division gives the double that is written as the halfway point.
    const half = (below + 0.5) / POWERS_OF_TEN[digits];
    const goesUp = Math.abs(x) > half || (Math.abs(x) === half && (!toEven || below % 2 === 1));
    return (Math.sign(x) * (goesUp ? below + 1 : below)) / POWERS_OF_TEN[digits];
  }
  const [mantissa, exponent] = x.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = Number(exponent) - fraction.length;
  return Number(`${roundWhole(BigInt(whole + fraction), digits + scale, toEven ? 'half-even' : 'half-up')}e${scale}`);
}

function rounding(toEven: boolean): ScalarFunction {
  const mode = toEven ? 'half-even' : 'half-up';
  return {
    arity: [1, 2],
    bind([value, digits = literal(0, INT)], name) {
      const number = asNumber(value, name);
      const [{ type }, places] = [number, implicitCast(digits, INT, name)];
      if (type.kind !== 'decimal') return call(name, [number, places], type, true);
      return call(name, [number, places], roundedType(type, Number(wholeConstant(digits) ?? type.scale)), true);
    },
    canThrow: ({ type }) => type.kind !== 'double',
    compile: byType(
      (site) => decimalRounding(site, mode),
      overNumbers(
        (x, digits) => roundDouble(x, digits, toEven),
        (x, digits) => BigInt(roundWhole(x, digits, mode)),
      ),
    ),
  };
}

/** A cast would take 2^63 for the greatest long. */
function belowLongLimit(x: number, site: Call): number {
  if (x !== 2 ** 63) return x;
  throw overflow(`${describeBound(site)}, at ${BigInt(x)},`, 'bigint', 'Use rint for a double.');
}

function toIntegral(round: (x: number) => number, mode: Rounding): ScalarFunction {
  return {
    arity: [1, 1],
    bind([value], name) {
      const number = asNumber(value, name);
      if (number.type.kind === 'decimal')
        return number.type.scale === 0 ? number : call(name, [number], roundedType(number.type, 0), true);
      if (isIntegral(number.type) && !widens(number.type)) return castTo(number, LONG);
      return castTo(call(name, [number], widens(number.type) ? WIDENING : DOUBLE, true), LONG);
    },
    compile: byType(
      (site) => decimalRounding(site, mode),
      (site, args) =>
        overNumbers(site.type.kind === 'double' ? (x) => belowLongLimit(round(x), site) : round, (x) => x)(site, args),
    ),
  };
}

const constant = (value: number): ScalarFunction => ({ arity: [0, 0], bind: () => literal(value, DOUBLE) });
const DIRECT = [
  'sqrt',
  'cbrt',
  'exp',
  'expm1',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
] as const;
const naturalLog = logarithm(Math.log);

export const MATH: FunctionTable = {
  ...Object.fromEntries(DIRECT.map((name) => [name, unary(Math[name])])),
  ...aliases('sign signum', unary(Math.sign)),
  ...aliases(
    'pow power',
    binary((x, y) => x ** y),
  ),
  atan2: binary((y, x) => Math.atan2(y + 0, x + 0)),
  hypot: binary(Math.hypot),
  degrees: unary((x) => x * (180 / Math.PI)),
  radians: unary((x) => x * (Math.PI / 180)),
  rint: unary((x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x))),
  ln: naturalLog,
  log10: logarithm(Math.log10),
  log2: logarithm(Math.log2),
  log1p: logarithm(Math.log1p, -1),
  log: {
    arity: [1, 2],
    bind: (args, name) =>
      call(
        args.length === 1 ? 'ln' : name,
        args.map((arg) => implicitCast(arg, DOUBLE, name)),
        DOUBLE,
        true,
      ),
    canThrow: false,
    compile: overDoubles((base, x) => (base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base))),
  },
  pi: constant(Math.PI),
  e: constant(Math.E),
  abs: {
    arity: [1, 1],
    bind([value], name) {
      const number = asNumber(value, name);
      return call(name, [number], number.type);
    },
    canThrow: ({ type }) => isIntegral(type),
    compile: byType(
      (site) => unscaledKernel(site, (x) => (x < 0 ? -x : x)),
      overNumbers(Math.abs, (x) => (x < 0n ? -x : x)),
    ),
  },
  round: rounding(false),
  bround: rounding(true),
  floor: toIntegral(Math.floor, 'floor'),
  ...aliases('ceil ceiling', toIntegral(Math.ceil, 'ceiling')),
};
