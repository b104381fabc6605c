import type { Call } from '../logical/nodes.js';
import { ARITHMETIC } from './arithmetic.js';
import { CASTS, compileCast } from './cast.js';
import { COMPARISONS } from './comparison.js';
import { DATES } from './dates.js';
import type { ScalarFunction } from './define.js';
import type { Compiler } from './evaluate/kernels.js';
import { userCompiler } from './evaluate/user-call.js';
import { FORMATTING } from './formatting.js';
import { LOGIC } from './logic.js';
import { MATCHING } from './matching.js';
import { MATH } from './math.js';
import { NESTED } from './nested.js';
import { RANDOM } from './random.js';
import { TEXT } from './strings.js';

/** Operators and scalar functions, by lower-case name. */
export const SCALAR_FUNCTIONS: ReadonlyMap<string, ScalarFunction> = new Map(
  [ARITHMETIC, CASTS, COMPARISONS, DATES, FORMATTING, LOGIC, MATCHING, MATH, NESTED, RANDOM, TEXT].flatMap(
    Object.entries,
  ),
);

export function compilerOf({ name, user }: Call): Compiler {
  if (user) return userCompiler(user);
  const compiler = name === 'cast' || name === 'try_cast' ? compileCast : SCALAR_FUNCTIONS.get(name)?.compile;
  if (!compiler) throw new Error(`${name} has no evaluator`);
  return compiler;
}
