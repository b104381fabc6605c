// Exact arithmetic on decimals. Each loop works in doubles, and does again in bigints the rows that are not safe there.

import { atLeast, NO_DOUBLES } from '../../base/scratch.js';
import { type DataType, type DecimalType, isNumeric, scaleOf, widens } from '../../types/data-type.js';
import {
  DOUBLE_DIGITS,
  decimalToDouble,
  fitsDigits,
  formatDecimal,
  nearestQuotient,
  POWERS_OF_TEN,
  quickScaled,
  quickUnscaled,
  shiftAll,
  shifted,
} from '../../types/decimals.js';
import type { Cell } from '../../types/entry.js';
import { fitsLong, narrowLong, overflow, type Whole } from '../../types/longs.js';
import { typeName } from '../../types/type-names.js';
import { cellReader } from '../../vectors/cells.js';
import { UnscaledOutput, UnscaledReader } from '../../vectors/decimal-vectors.js';
import { type Operand, rowMask, storageOf } from '../../vectors/encoded.js';
import type { NumberVector, TextVector, Vector } from '../../vectors/vector.js';
import { describeBound } from '../logical/bound.js';
import type { Call } from '../logical/nodes.js';
import { type Kernel, withConstants } from './evaluate/kernels.js';
import { DIVIDE, divisionByZero, MULTIPLY, type Operation } from './operations.js';

const SAFE = Number.MAX_SAFE_INTEGER;

/** The greatest unscaled size that both fits the type and is safe in a double. */
export function quickLimit(type: DataType): number {
  return type.kind === 'decimal' && type.precision <= DOUBLE_DIGITS ? POWERS_OF_TEN[type.precision] - 1 : SAFE;
}

/** `value`, or an error if the call's type has too few digits for it. Null for the `try_` functions. */
export function checkedDecimal(value: Whole, site: Call): Whole | null {
  const { type } = site;
  if (type.kind === 'decimal' ? fitsDigits(value, type.precision) : fitsLong(BigInt(value))) return value;
  if (site.name.startsWith('try_')) return null;
  const what = `${describeBound(site)}, at ${formatDecimal(value, scaleOf(type))},`;
  throw overflow(what, typeName(type), 'Cast an operand to DOUBLE, or to a decimal of a smaller scale.');
}

/** One side of an operation, with `shift` more places than its type has. */
class ScaledOperand {
  private readonly reader: UnscaledReader;
  private scaled: Float64Array = NO_DOUBLES;

  constructor(
    type: DataType,
    private readonly shift: number,
  ) {
    this.reader = new UnscaledReader(type);
  }

  doubles(operand: Operand, length: number): Float64Array {
    const count = operand.kind === 'constant' ? 1 : length;
    const values = this.reader.doubles(storageOf(operand), count);
    if (this.shift === 0) return values;
    this.scaled = atLeast(this.scaled, count);
    shiftAll(values, this.shift, this.scaled, count);
    return this.scaled;
  }

  exact(operand: Operand, row: number): bigint {
    return BigInt(shifted(this.reader.exact(storageOf(operand), row & rowMask(operand)), this.shift));
  }
}

/** The operands are decimals or whole numbers. The result is a decimal; for `div` a long, and for `/` a double. */
export function decimalKernel(site: Call, operation: Operation): Kernel<Operand> {
  const scales = site.args.map(({ type }) => scaleOf(type));
  const scale = operation === MULTIPLY ? scales[0] + scales[1] : Math.max(...scales);
  const [left, right] = site.args.map(
    ({ type }, i) => new ScaledOperand(type, operation === MULTIPLY ? 0 : scale - scales[i]),
  );
  // Past 38 digits, the result's type gives up places.
  const shift = site.type.kind === 'decimal' ? site.type.scale - scale : 0;
  const [output, limit] = [new UnscaledOutput(site.type), quickLimit(site.type)];
  const exact = (a: bigint, b: bigint): Whole | null => {
    if (operation.divides && b === 0n) {
      if (site.name.startsWith('try_')) return null;
      throw divisionByZero(site);
    }
    if (operation === DIVIDE) return nearestQuotient(a, b, 0);
    return checkedDecimal(shifted(narrowLong(operation.exact(a, b)), shift), site);
  };
  return withConstants(([a, b], length, nulls) => {
    const [x, am, y, bm] = [left.doubles(a, length), rowMask(a), right.doubles(b, length), rowMask(b)];
    const out = output.start(length, nulls);
    operation.loop(x, am, y, bm, out, length);
    if (shift !== 0) shiftAll(out, shift, out, length);
    for (let i = 0; i < length; i++) {
      // Adding zero turns -0 into 0.
      out[i] += 0;
      if ((Math.abs(out[i]) <= limit && Math.abs(x[i & am]) <= SAFE && Math.abs(y[i & bm]) <= SAFE) || nulls?.[i])
        continue;
      output.set(i, exact(left.exact(a, i), right.exact(b, i)));
    }
    return output.finish();
  });
}

/**
 * For a function of one decimal or whole number. `compute` is also given the row, and the other arguments, and gives
 * the result's unscaled number, or a double.
 */
export function unscaledKernel(
  site: Call,
  compute: (value: Whole, row: number, args: readonly Vector[]) => Whole | null,
): Kernel {
  const [reader, output] = [new UnscaledReader(site.args[0].type), new UnscaledOutput(site.type)];
  return (args, length, nulls) => {
    const [values, out] = [reader.doubles(args[0], length), output.start(length, nulls)];
    for (let i = 0; i < length; i++) {
      if (nulls?.[i]) continue;
      const result = compute(Math.abs(values[i]) <= SAFE ? values[i] : reader.exact(args[0], i), i, args);
      if (typeof result === 'number') out[i] = result;
      else output.set(i, result);
    }
    return output.finish();
  };
}

/** The common casts to and from decimals. `convert` does the rows that the loops cannot, and raises the errors. */
export function decimalCastKernel(site: Call, convert: (cell: Cell) => Cell): Kernel | undefined {
  const [from, to] = [site.args[0].type, site.type];
  if (from.kind === 'decimal' && to.kind === 'double')
    return unscaledKernel(site, (value) => decimalToDouble(value, from.scale));
  return to.kind === 'decimal' ? toDecimalKernel(from, to, convert) : undefined;
}

/** Undefined if there is no loop for `from`. */
export function toDecimalKernel(from: DataType, to: DecimalType, convert: (cell: Cell) => Cell): Kernel | undefined {
  const [output, limit, read] = [new UnscaledOutput(to), quickLimit(to), cellReader(from)];
  const fill = quickCast(from, to);
  if (!fill) return undefined;
  return ([vector], length, nulls) => {
    const out = output.start(length, nulls);
    fill(vector, out, length);
    for (let i = 0; i < length; i++)
      if (!(Math.abs(out[i]) <= limit) && !nulls?.[i]) output.set(i, convert(read(vector, i)) as Whole | null);
    return output.finish();
  };
}

/** Fills in each row's unscaled number, or something that is not a safe integer. */
function quickCast(
  from: DataType,
  { scale }: DecimalType,
): ((vector: Vector, out: Float64Array, length: number) => void) | undefined {
  if (from.kind === 'string') {
    return (vector, out, length) => {
      const { bytes, starts, ends } = vector as TextVector;
      for (let i = 0; i < length; i++) out[i] = quickUnscaled(bytes, starts[i], ends[i], scale);
    };
  }
  if (from.kind === 'double' || widens(from)) {
    return (vector, out, length) => {
      const { values } = vector as NumberVector;
      for (let i = 0; i < length; i++) out[i] = quickScaled(values[i], scale);
    };
  }
  if (!isNumeric(from)) return undefined;
  const [reader, shift] = [new UnscaledReader(from), scale - scaleOf(from)];
  return (vector, out, length) => shiftAll(reader.doubles(vector, length), shift, out, length);
}
