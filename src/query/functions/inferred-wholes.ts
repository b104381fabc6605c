// Arithmetic between a decimal and a column whose sample held only whole numbers. In a small file that column is
// known to be whole, and the result is exact; a large file or a pipe has to give the same.

import { SpillwayError } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import { DOUBLE, LONG, widens } from '../../types/data-type.js';
import type { NumberVector } from '../../vectors/vector.js';
import { numberVector } from '../../vectors/vector.js';
import { call, describeBound, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';
import { castTo } from './coercion.js';
import type { CallDefinition } from './define.js';
import { strict } from './evaluate/kernels.js';

const [WHOLE, MAX_EXACT_POWER] = ['as_whole', 22];

/** A number such as 0.5, or arithmetic on such numbers. */
const isWrittenOut = (value: Bound): boolean =>
  value.kind === 'literal' || (value.kind === 'call' && /^\W$/.test(value.name) && value.args.every(isWrittenOut));

/** The operands, with such a column held to whole numbers if the other is a decimal that the user chose. */
export function heldWhole(args: readonly Bound[]): readonly Bound[] {
  if (!args.some((arg) => arg.type.kind === 'decimal' && !isWrittenOut(arg))) return args;
  return args.map((arg) => (widens(arg.type) ? call(WHOLE, [arg], LONG) : arg));
}

/**
 * Beside a literal the column may still widen, so the result is a double. It is worked out on whole numbers and
 * divided once, which makes it the double nearest to the exact result: 3 * 0.1 is 0.3.
 */
export function nearestToExact(name: string, args: readonly Bound[]): Bound | undefined {
  const constant = args.find(({ type }) => type.kind === 'decimal');
  if (constant?.type.kind !== 'decimal' || !args.some(({ type }) => widens(type)) || !/^[-+*%]$/.test(name))
    return undefined;
  const { precision, scale } = constant.type;
  if (scale === 0 || scale > MAX_EXACT_POWER || precision > 15) return undefined;
  const power = literal(10 ** scale, DOUBLE);
  const scaled = (value: Bound): Bound => call('*', [castTo(value, DOUBLE), power], DOUBLE);
  const operands = args.map((arg) =>
    arg === constant ? call('rint', [scaled(arg)], DOUBLE) : name === '*' ? castTo(arg, DOUBLE) : scaled(arg),
  );
  return call('/', [call(name, operands, DOUBLE), power], DOUBLE, name === '%' || undefined);
}

export const AS_WHOLE: readonly [string, CallDefinition] = [
  WHOLE,
  {
    canThrow: true,
    compile: strict<NumberVector>(({ args: [operand] }) => ([{ values, rest }], length, nulls) => {
      for (let i = 0; i < length; i++) {
        if (nulls?.[i] || (Number.isInteger(values[i]) && Math.abs(values[i]) <= 2 ** 63)) continue;
        const problem = `\`${describeBound(operand)}\` was taken for whole numbers beside a decimal, but has ${values[i]}`;
        throw new SpillwayError('BAD_VALUE', `${problem}. Give its type with ${optionName('schema')}, or cast it.`);
      }
      return numberVector(values, nulls, rest);
    }),
  },
];
