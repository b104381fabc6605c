import { aliases } from '../../base/aliases.js';
import { mismatch } from '../../base/errors.js';
import type { DecimalType } from '../../types/data-type.js';
import {
  type DataType,
  DOUBLE,
  INT,
  isIntegral,
  isNumeric,
  LONG,
  MAX_PRECISION,
  widens,
} from '../../types/data-type.js';
import { fitsInt, fitsLong, isWhole, narrowLong, overflow } from '../../types/longs.js';
import { typeName } from '../../types/type-names.js';
import { NumberOutput } from '../../vectors/builders.js';
import { longAt } from '../../vectors/cells.js';
import type { Operand } from '../../vectors/encoded.js';
import { rowMask, storageOf } from '../../vectors/encoded.js';
import type { NumberVector } from '../../vectors/vector.js';
import { call, describeBound, literal } from '../logical/bound.js';
import type { Bound, Call } from '../logical/nodes.js';
import { asNumber, castTo, commonType, implicitCast, wrongType } from './coercion.js';
import { decimalKernel } from './decimal-kernels.js';
import { operandDecimal, productType, remainderType, sumType } from './decimal-types.js';
import { type FunctionTable, perRow, type ScalarFunction } from './define.js';
import { type Kernel, strict, withConstants } from './evaluate/kernels.js';
import { heldWhole, nearestToExact } from './inferred-wholes.js';
import type { Operation } from './operations.js';
import {
  ADD,
  DIVIDE,
  divisionByZero,
  MULTIPLY,
  POSITIVE_REMAINDER,
  QUOTIENT,
  REMAINDER,
  SUBTRACT,
} from './operations.js';

function arithmeticKernel(site: Call, operation: Operation): Kernel<Operand<NumberVector>> {
  const output = new NumberOutput();
  const lenient = site.name.startsWith('try_');
  const limit = site.type.kind === 'int' ? 2 ** 31 - 1 : Number.MAX_SAFE_INTEGER;
  const redo = (a: number | bigint, b: number | bigint, quick: number): number | bigint | null => {
    if (!isWhole(a) || !isWhole(b)) return quick;
    const result = operation.exact(BigInt(a), BigInt(b));
    if (site.type.kind === 'int' ? fitsInt(Number(result)) : fitsLong(result)) return result;
    if (lenient) return null;
    const fix = `Cast an operand to ${site.type.kind === 'int' ? 'BIGINT' : 'DOUBLE'}.`;
    throw overflow(`${describeBound(site)}, at ${result},`, typeName(site.type), fix);
  };
  return withConstants<NumberVector>((operands, length, nulls) => {
    const [[a, b], [am, bm]] = [operands.map(storageOf), operands.map(rowMask)];
    const out = output.start(length, nulls);
    operation.loop(a.values, am, b.values, bm, out, length);
    for (let i = 0; operation.divides && i < length; i++) {
      if (b.values[i & bm] !== 0 || nulls?.[i]) continue;
      if (!lenient) throw divisionByZero(site);
      output.set(i, null);
    }
    if (site.type.kind === 'double') return output.finish();
    const isRounded = a.rest !== null || b.rest !== null;
    for (let i = 0; i < length; i++) {
      // Adding zero turns -0 into 0.
      out[i] += 0;
      if (!isRounded && Math.abs(out[i]) <= limit && Math.abs(a.values[i & am]) <= limit) continue;
      if (nulls?.[i] || (operation.divides && b.values[i & bm] === 0)) continue;
      output.set(i, redo(longAt(a, i & am), longAt(b, i & bm), out[i]));
    }
    return output.finish();
  });
}

function operandType(args: readonly Bound[], name: string): DataType {
  const odd = args.find(({ type }) => !isNumeric(type) && type.kind !== 'string' && type.kind !== 'null');
  if (odd) throw wrongType(name, 'numbers', odd);
  const type = commonType(args, name);
  if (type.kind !== 'string') return type.kind === 'null' ? DOUBLE : type;
  throw wrongType(name, 'at least one number (join text with ||)', args[0]);
}

/** The type of the result, given the one that holds both operands; and if that is a decimal, given theirs. */
interface ResultRule {
  common?(type: DataType, args: readonly Bound[], name: string): DataType;
  decimal(a: DecimalType, b: DecimalType): DataType;
}

function mayFail({ name, type, args: [, divisor] }: Call, operation: Operation): boolean {
  if (name.startsWith('try_')) return false;
  if (operation.divides && (divisor.kind !== 'literal' || divisor.value === 0)) return true;
  if (operation === REMAINDER || type.kind === 'double') return false;
  // A decimal's type has room for any result until it reaches the most digits. pmod adds its divisor.
  return type.kind !== 'decimal' || type.precision >= MAX_PRECISION || operation === POSITIVE_REMAINDER;
}

function arithmetic(operation: Operation, rule: ResultRule): ScalarFunction {
  return {
    arity: [2, 2],
    bind(given, name) {
      const args = operation === DIVIDE ? given : heldWhole(given);
      const nearest = nearestToExact(name, args);
      if (nearest) return nearest;
      const common = operandType(args, name);
      const nullable = operation.divides || name.startsWith('try_') || undefined;
      if (common.kind === 'decimal') {
        const operands = args.map((arg) => (arg.type.kind === 'null' ? castTo(arg, common) : arg));
        return call(name, operands, rule.decimal(operandDecimal(operands[0]), operandDecimal(operands[1])), nullable);
      }
      const type = rule.common?.(common, args, name) ?? common;
      return call(
        name,
        args.map((arg) => castTo(arg, type)),
        type,
        nullable,
      );
    },
    canThrow: (site) => mayFail(site, operation),
    compile: strict<NumberVector>((site) =>
      site.args.some(({ type }) => type.kind === 'decimal')
        ? decimalKernel(site, operation)
        : arithmeticKernel(site, operation),
    ),
  };
}

function quotientType(type: DataType, args: readonly Bound[], name: string): DataType {
  if (isIntegral(type)) return widens(type) ? type : LONG;
  throw wrongType(name, 'whole numbers or decimals', args.find((arg) => arg.type.kind === 'double') ?? args[0]);
}

function bitwise(run: (a: bigint, b: bigint, bits: number) => bigint, isShift: boolean = false): ScalarFunction {
  return {
    arity: [2, 2],
    bind(given, name) {
      // Parquet's unsigned longs are such decimals, and so is what `floor` gives for one.
      const args = given.map((arg) => (arg.type.kind === 'decimal' && arg.type.scale === 0 ? castTo(arg, LONG) : arg));
      const type = commonType(isShift ? args.slice(0, 1) : args, name);
      if (!isIntegral(type) && type.kind !== 'null') throw wrongType(name, 'whole numbers', args[0]);
      const result = type.kind === 'long' ? type : INT;
      return call(name, [castTo(args[0], result), implicitCast(args[1], isShift ? INT : result, name)], result);
    },
    compile: perRow((site) => (a: number | bigint, b: number | bigint) => {
      if (!isWhole(a) || !isWhole(b)) throw mismatch(`${describeBound(site)} takes whole numbers, not ${a} and ${b}.`);
      const bits = site.type.kind === 'int' ? 32 : 64;
      return narrowLong(
        BigInt.asIntN(bits, run(BigInt(a), isShift ? BigInt(Number(b) & (bits - 1)) : BigInt(b), bits)),
      );
    }),
  };
}

const xor = bitwise((a, b) => a ^ b);

export const ARITHMETIC: FunctionTable = {
  '+': arithmetic(ADD, { decimal: sumType }),
  '-': arithmetic(SUBTRACT, { decimal: sumType }),
  try_add: arithmetic(ADD, { decimal: sumType }),
  try_subtract: arithmetic(SUBTRACT, { decimal: sumType }),
  ...aliases('* try_multiply', arithmetic(MULTIPLY, { decimal: productType })),
  ...aliases('/ try_divide', arithmetic(DIVIDE, { common: () => DOUBLE, decimal: () => DOUBLE })),
  div: arithmetic(QUOTIENT, { common: quotientType, decimal: () => LONG }),
  ...aliases('% mod try_mod', arithmetic(REMAINDER, { decimal: remainderType })),
  pmod: arithmetic(POSITIVE_REMAINDER, { decimal: remainderType }),
  ...aliases('unary+ positive', { arity: [1, 1], bind: ([value], name) => asNumber(value, name) }),
  ...aliases('unary- negative', {
    arity: [1, 1],
    bind([value]) {
      const number = asNumber(value, '-');
      return call('*', [literal(-1, number.type.kind === 'decimal' ? INT : number.type), number], number.type);
    },
  }),
  '&': bitwise((a, b) => a & b),
  '|': bitwise((a, b) => a | b),
  '^': xor,
  '~': { arity: [1, 1], bind: ([value]) => xor.bind([value, literal(-1, INT)], '^') },
  ...aliases(
    '<< shiftleft',
    bitwise((a, b) => a << b, true),
  ),
  ...aliases(
    '>> shiftright',
    bitwise((a, b) => a >> b, true),
  ),
  ...aliases(
    '>>> shiftrightunsigned',
    bitwise((a, b, bits) => BigInt.asUintN(bits, a) >> b, true),
  ),
};
