// Three-valued logic, and the functions that evaluate an argument only for the rows that need it.

import { aliases } from '../../base/aliases.js';
import { atLeast } from '../../base/scratch.js';
import { BOOLEAN, DOUBLE, INT, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { Chooser, MaskOutput, NumberOutput } from '../../vectors/builders.js';
import { type NumberVector, numberVector, vectorKind } from '../../vectors/vector.js';
import { call, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';
import { asCondition, asNumber, castTo, implicitCast, unify } from './coercion.js';
import { compare } from './comparison.js';
import type { FunctionTable, ScalarFunction } from './define.js';
import { type Compiler, nullAware, strict } from './evaluate/kernels.js';

/** AND is settled by a false operand, and OR by a true one. */
function connective(settling: number): ScalarFunction {
  const compile: Compiler = (_, args) => {
    const [output, settledMask, unknownMask] = [new NumberOutput(), new MaskOutput(), new MaskOutput()];
    return (batch, skip) => {
      const { length } = batch;
      const settled = settledMask.copyOf(skip, length);
      let unknown: Uint8Array | null = null;
      for (const [position, arg] of args.entries()) {
        const { values, nulls } = arg(batch, position === 0 ? skip : settled) as NumberVector;
        if (nulls && nulls !== settled) unknown ??= unknownMask.copyOf(null, length);
        if (nulls && unknown) for (let i = 0; i < length; i++) unknown[i] |= nulls[i];
        for (let i = 0; i < length; i++) if (values[i] === settling && !nulls?.[i]) settled[i] = 1;
      }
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
  return { arity: [2, Infinity], bind, compile };
}

function nullTest(whenNull: number): ScalarFunction {
  return {
    arity: [1, 1],
    bind: (args, name) => call(name, args, BOOLEAN, false),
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

const compileCase: Compiler = (site, args) => {
  const [chooser, decidedMask, othersMask] = [new Chooser(), new MaskOutput(), new MaskOutput()];
  let choices: Int32Array = new Int32Array(0);
  return (batch, skip) => {
    const { length } = batch;
    const decided = decidedMask.copyOf(skip, length);
    const sources = [];
    choices = atLeast(choices, length).fill(-1, 0, length);
    for (let at = 0; at < args.length; at += 2) {
      const test = at + 1 < args.length ? (args[at](batch, at === 0 ? skip : decided) as NumberVector) : undefined;
      const others = othersMask.copyOf(decided, length);
      for (let i = 0; i < length; i++) {
        if (decided[i] || (test && (test.values[i] === 0 || test.nulls?.[i]))) others[i] = 1;
        else choices[i] = sources.length;
      }
      for (let i = 0; i < length; i++) decided[i] |= others[i] ^ 1;
      sources.push(ownNulls(args[test ? at + 1 : at](batch, others), others, choices, sources.length, length));
    }
    return chooser.choose(vectorKind(site.type), sources, choices, length);
  };
};

/** A result's null mask may be the very mask that is about to be reused, so its nulls move into `choices`. */
function ownNulls<V extends { nulls: Uint8Array | null }>(
  vector: V,
  skipped: Uint8Array,
  choices: Int32Array,
  choice: number,
  length: number,
): V {
  const { nulls } = vector;
  if (nulls && nulls !== skipped)
    for (let i = 0; i < length; i++) if (nulls[i] && choices[i] === choice) choices[i] = -1;
  return { ...vector, nulls: null };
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

const compileCoalesce: Compiler = (site, args) => {
  const [chooser, foundMask] = [new Chooser(), new MaskOutput()];
  let choices: Int32Array = new Int32Array(0);
  return (batch, skip) => {
    const { length } = batch;
    const first = args[0](batch, skip);
    if (!first.nulls) return first;
    const found = foundMask.copyOf(skip, length);
    choices = atLeast(choices, length).fill(-1, 0, length);
    const sources = args.map((arg, choice) => {
      const vector = choice === 0 ? first : arg(batch, found);
      for (let i = 0; i < length; i++) {
        if (found[i] || vector.nulls?.[i]) continue;
        choices[i] = choice;
        found[i] = 1;
      }
      return { ...vector, nulls: null };
    });
    return chooser.choose(vectorKind(site.type), sources, choices, length);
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
  case: { arity: [2, Infinity], bind: caseWhen, compile: compileCase },
  if: { arity: [3, 3], bind: caseWhen },
  coalesce: { arity: [1, Infinity], bind: coalesce, compile: compileCoalesce },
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
