import type { Call } from '../logical/nodes.js';
import { ARITHMETIC } from './arithmetic.js';
import { BYTES } from './binary.js';
import { CASTS, compileCast } from './cast.js';
import { COMPARISONS } from './comparison.js';
import { DATES } from './dates.js';
import type { CallDefinition, ScalarFunction } from './define.js';
import type { Compiler } from './evaluate/kernels.js';
import { userCompiler } from './evaluate/user-call.js';
import { FORMATTING } from './formatting.js';
import { AS_WHOLE } from './inferred-wholes.js';
import { INTERNAL_CALLS } from './internal.js';
import { LOGIC } from './logic.js';
import { MATCHING } from './matching.js';
import { MATH } from './math.js';
import { NESTED } from './nested.js';
import { RANDOM } from './random.js';
import { STRING_FUNCTIONS } from './strings.js';
import { withTimeOperands } from './times/time-operators.js';

/** Operators and scalar functions, by lower-case name. */
export const SCALAR_FUNCTIONS: ReadonlyMap<string, ScalarFunction> = new Map(
  [
    withTimeOperands({ ...ARITHMETIC, ...MATH }),
    BYTES,
    CASTS,
    COMPARISONS,
    DATES,
    FORMATTING,
    LOGIC,
    MATCHING,
    NESTED,
    RANDOM,
    STRING_FUNCTIONS,
  ].flatMap(Object.entries),
);

const CAST_CALLS: ReadonlyMap<string, CallDefinition> = new Map([
  ['cast', { compile: compileCast, canThrow: castCanThrow }],
  ['try_cast', { compile: compileCast, canThrow: false }],
  AS_WHOLE,
]);

/** Anything can be made text, and these types hold every value of those before them. */
function castCanThrow({ type, args: [{ type: from }] }: Call): boolean {
  const widening = ['boolean', 'int', 'long', 'double'];
  const rank = widening.indexOf(from.kind);
  return type.kind !== 'string' && (rank < 0 || widening.indexOf(type.kind) <= rank);
}

/** Undefined for a user's function. */
export function definitionOf({ name, user }: Call): CallDefinition | undefined {
  return user ? undefined : (SCALAR_FUNCTIONS.get(name) ?? CAST_CALLS.get(name) ?? INTERNAL_CALLS.get(name));
}

export function compilerOf(site: Call): Compiler {
  const compiler = site.user ? userCompiler(site.user) : definitionOf(site)?.compile;
  if (!compiler) throw new Error(`${site.name} has no evaluator`);
  return compiler;
}
