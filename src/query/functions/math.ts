import { aliases } from '../../base/aliases.js';
import { DOUBLE, INT, isIntegral, LONG, WIDENING, widens } from '../../types/data-type.js';
import { fitsInt, fitsLong, isWhole, overflow } from '../../types/longs.js';
import { typeName } from '../../types/type-names.js';
import { NumberOutput } from '../../vectors/builders.js';
import { longAt } from '../../vectors/values.js';
import type { NumberVector } from '../../vectors/vector.js';
import { call, describeBound, literal } from '../logical/bound.js';
import type { Call } from '../logical/nodes.js';
import { POWERS_OF_TEN } from './cast.js';
import { asNumber, castTo, implicitCast } from './coercion.js';
import { type FunctionTable, type ScalarFunction, typed } from './define.js';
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

const unary = (run: (x: number) => number | null): ScalarFunction => typed([DOUBLE], DOUBLE, overDoubles(run));
const binary = (run: Numeric): ScalarFunction => typed([DOUBLE, DOUBLE], DOUBLE, overDoubles(run));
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

function roundWhole(value: bigint, digits: number, toEven: boolean): bigint {
  if (digits >= 0) return value;
  const unit = 10n ** BigInt(Math.min(-digits, 40));
  const size = value < 0n ? -value : value;
  const twice = (size % unit) * 2n;
  const goesUp = twice > unit || (twice === unit && (!toEven || (size / unit) % 2n === 1n));
  return (size / unit + BigInt(goesUp)) * (value < 0n ? -unit : unit);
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
  return Number(`${roundWhole(BigInt(whole + fraction), digits + scale, toEven)}e${scale}`);
}

function rounding(toEven: boolean): ScalarFunction {
  return {
    arity: [1, 2],
    bind([value, digits = literal(0, INT)], name) {
      const number = asNumber(value, name);
      return call(name, [number, implicitCast(digits, INT, name)], number.type, true);
    },
    compile: overNumbers(
      (x, digits) => roundDouble(x, digits, toEven),
      (x, digits) => roundWhole(x, digits, toEven),
    ),
  };
}

function toLong(round: (x: number) => number): ScalarFunction {
  return {
    arity: [1, 1],
    bind([value], name) {
      const number = asNumber(value, name);
      if (isIntegral(number.type) && !widens(number.type)) return castTo(number, LONG);
      return castTo(call(name, [number], widens(number.type) ? WIDENING : DOUBLE, true), LONG);
    },
    compile: overNumbers(round, (x) => x),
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
    compile: overNumbers(Math.abs, (x) => (x < 0n ? -x : x)),
  },
  round: rounding(false),
  bround: rounding(true),
  floor: toLong(Math.floor),
  ...aliases('ceil ceiling', toLong(Math.ceil)),
};
