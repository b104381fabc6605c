// Three-valued logic, and the functions that evaluate an argument only for the rows that need it.

import { aliases } from '../../base/aliases.js';
import { atLeast, NO_INTS } from '../../base/scratch.js';
import { BOOLEAN, DOUBLE, INT, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { MaskOutput, NumberOutput } from '../../vectors/builders.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { Chooser } from '../../vectors/chooser.js';
import type { Operand } from '../../vectors/encoded.js';
import { dictionaryVector, Flattener, rowMask, storageOf } from '../../vectors/encoded.js';
import type { Vector } from '../../vectors/vector.js';
import { type NumberVector, numberVector } from '../../vectors/vector.js';
import { call, literal } from '../logical/bound.js';
import type { Bound, Call } from '../logical/nodes.js';
import { asCondition, asNumber, castTo, implicitCast, unify } from './coercion.js';
import { compare } from './comparison.js';
import type { FunctionTable, ScalarFunction } from './define.js';
import { type Compiler, flat, nullAware, strict } from './evaluate/kernels.js';

/** AND is settled by a false operand, and OR by a true one. */
function connective(settling: number): ScalarFunction {
  const compile: Compiler = (_, args) => {
    const operands = args.map((arg) => flat<NumberVector>(arg));
    const [output, settledMask, unknownMask] = [new NumberOutput(), new MaskOutput(), new MaskOutput()];
    return (frame, skip) => {
      const settled = settledMask.copyOf(skip, frame.length);
      let unknown: Uint8Array | null = null;
      for (const [position, operand] of operands.entries()) {
        const { values, nulls } = operand(frame, position === 0 ? skip : settled);
        const { length } = frame;
        if (nulls && nulls !== settled) unknown ??= unknownMask.copyOf(null, length);
        if (nulls && unknown) for (let i = 0; i < length; i++) unknown[i] |= nulls[i];
        for (let i = 0; i < length; i++) if (values[i] === settling && !nulls?.[i]) settled[i] = 1;
      }
      const { length } = frame;
      const out = output.start(length, null);
      for (let i = 0; i < length; i++) out[i] = settled[i] ^ settling ^ 1;
      if (unknown) for (let i = 0; i < length; i++) unknown[i] &= settled[i] ^ 1;
      return numberVector(out, unknown);
    };
  };
  const bind: ScalarFunction['bind'] = (args, name) =>
    call(
      name,
      args.map((arg) => implicitCast(arg, BOOLEAN, name.toUpperCase())),
      BOOLEAN,
    );
  return { arity: [2, Infinity], bind, compile, canThrow: false };
}

function nullTest(whenNull: number): ScalarFunction {
  return {
    arity: [1, 1],
    bind: (args, name) => call(name, args, BOOLEAN, false),
    canThrow: false,
    compile: nullAware(() => {
      const output = new NumberOutput();
      return ([{ nulls }], length) => {
        const out = output.start(length, null);
        if (nulls) for (let i = 0; i < length; i++) out[i] = nulls[i] ^ whenNull ^ 1;
        else out.fill(whenNull ^ 1, 0, length);
        return output.finish();
      };
    }),
  };
}

/** `args` are conditions and results by turns, and perhaps a last result for the other rows. */
export function caseWhen(args: readonly Bound[]): Bound {
  const isResult = (i: number): boolean => i % 2 === 1 || i === args.length - 1;
  const results = unify(
    args.filter((_, i) => isResult(i)),
    'CASE',
  );
  const converted = args.map((arg, i) =>
    isResult(i) ? results[i >> 1] : asCondition(arg.type.kind === 'null' ? castTo(arg, BOOLEAN) : arg, 'WHEN'),
  );
  const nullable = args.length % 2 === 0 || results.some((result) => result.nullable);
  return call('case', converted, results[0].type, nullable);
}

/** The results of a CASE with a null after them, if they are all literals. */
function literalResults({ args, type }: Call): Vector | undefined {
  const results = args.filter((_, i) => i % 2 === 1 || i === args.length - 1);
  if (!results.every((result) => result.kind === 'literal')) return undefined;
  return vectorOfCells([...results.map(({ value }) => value), null], type);
}

const compileCase: Compiler = (site, args) => {
  const branches = Array.from({ length: Math.ceil(args.length / 2) }, (_, i) => ({
    test: 2 * i + 1 < args.length ? flat<NumberVector>(args[2 * i]) : undefined,
    result: args[2 * i + 1] ?? args[2 * i],
    flattener: new Flattener(),
  }));
  const literals = literalResults(site);
  const [chooser, decidedMask, othersMask] = [new Chooser(), new MaskOutput(), new MaskOutput()];
  let choices: Int32Array = NO_INTS;
  return (frame, skip) => {
    const decided = decidedMask.copyOf(skip, frame.length);
    const sources: Operand[] = [];
    choices = atLeast(choices, frame.length).fill(literals ? branches.length : -1, 0, frame.length);
    for (const [choice, { test, result, flattener }] of branches.entries()) {
      const truths = test?.(frame, choice === 0 ? skip : decided);
      const others = othersMask.copyOf(decided, frame.length);
      takeRows(truths, others, decided, choices, choice, frame.length);
      if (literals) continue;
      sources.push(flattener.operand(result(frame, others), frame.length));
      // A result's null mask may be the very mask that is about to be reused, so its nulls move into `choices`.
      const [{ nulls }, mask] = [storageOf(sources[choice]), rowMask(sources[choice])];
      if (!nulls || nulls === others) continue;
      for (let i = 0; i < frame.length; i++) if (nulls[i & mask] && choices[i] === choice) choices[i] = -1;
    }
    if (literals) return dictionaryVector(literals, branches.length + 1, choices);
    return chooser.choose(sources, choices, frame.length, frame);
  };
};

/** Gives a branch the undecided rows for which its condition is true, and marks the `others`. */
function takeRows(
  truths: NumberVector | undefined,
  others: Uint8Array,
  decided: Uint8Array,
  choices: Int32Array,
  choice: number,
  length: number,
): void {
  for (let i = 0; i < length; i++) {
    if (decided[i] || (truths && (truths.values[i] === 0 || truths.nulls?.[i]))) others[i] = 1;
    else {
      choices[i] = choice;
      decided[i] = 1;
    }
  }
}

export function coalesce(args: readonly Bound[], name: string = 'coalesce'): Bound {
  const values = unify(args, name);
  return call(
    'coalesce',
    values,
    values[0].type,
    values.every((value) => value.nullable),
  );
}

const compileCoalesce: Compiler = (_, args) => {
  const [chooser, foundMask, flatteners] = [new Chooser(), new MaskOutput(), args.map(() => new Flattener())];
  let choices: Int32Array = NO_INTS;
  return (frame, skip) => {
    const first = flatteners[0].operand(args[0](frame, skip), frame.length);
    if (!storageOf(first).nulls) return first;
    const found = foundMask.copyOf(skip, frame.length);
    choices = atLeast(choices, frame.length).fill(-1, 0, frame.length);
    const sources = args.map((arg, choice) => {
      const source = choice === 0 ? first : flatteners[choice].operand(arg(frame, found), frame.length);
      const [{ nulls }, mask, { length }] = [storageOf(source), rowMask(source), frame];
      for (let i = 0; i < length; i++) {
        if (found[i] || nulls?.[i & mask]) continue;
        choices[i] = choice;
        found[i] = 1;
      }
      return source;
    });
    return chooser.choose(sources, choices, frame.length, frame);
  };
};

export const isNull = (value: Bound): Bound => call('isnull', [value], BOOLEAN, false);
const nullIf = (a: Bound, b: Bound): Bound => caseWhen([compare('=', a, b), literal(null, a.type), a]);
const isNan = (value: Bound): Bound => compare('<=>', implicitCast(value, DOUBLE, 'isnan'), literal(NaN, DOUBLE));

export const LOGIC: FunctionTable = {
  and: connective(0),
  or: connective(1),
  not: {
    arity: [1, 1],
    bind: ([value]) => call('not', [implicitCast(value, BOOLEAN, 'NOT')], BOOLEAN),
    canThrow: false,
    compile: strict<NumberVector>(() => {
      const output = new NumberOutput();
      return ([{ values }], length, nulls) => {
        const out = output.start(length, nulls);
        for (let i = 0; i < length; i++) out[i] = 1 - values[i];
        return output.finish();
      };
    }),
  },
  isnull: nullTest(1),
  isnotnull: nullTest(0),
  case: { arity: [2, Infinity], bind: caseWhen, canThrow: false, compile: compileCase },
  if: { arity: [3, 3], bind: caseWhen },
  coalesce: { arity: [1, Infinity], bind: coalesce, canThrow: false, compile: compileCoalesce },
  ...aliases('nvl ifnull', { arity: [2, 2], bind: coalesce }),
  nvl2: { arity: [3, 3], bind: ([test, present, absent]) => caseWhen([isNull(test), absent, present]) },
  nullif: { arity: [2, 2], bind: ([a, b]) => nullIf(a, b) },
  nullifzero: { arity: [1, 1], bind: ([value]) => nullIf(value, literal(0, INT)) },
  zeroifnull: { arity: [1, 1], bind: ([value], name) => coalesce([value, literal(0, INT)], name) },
  isnan: { arity: [1, 1], bind: ([value]) => isNan(value) },
  nanvl: {
    arity: [2, 2],
    bind: ([a, b], name) => caseWhen([isNan(a), asNumber(b, name), castTo(a, DOUBLE)]),
  },
  typeof: { arity: [1, 1], bind: ([value]) => literal(typeName(value.type), STRING) },
};
