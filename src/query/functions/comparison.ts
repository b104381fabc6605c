import { compareBytes, equalBytes, viewOf } from '../../base/slices.js';
import { compareCells } from '../../types/cells.js';
import { BOOLEAN, isNested } from '../../types/data-type.js';
import { MaskOutput, NumberOutput } from '../../vectors/builders.js';
import { type NumberVector, type ObjectVector, type TextVector, vectorKind } from '../../vectors/vector.js';
import { call } from '../logical/bound.js';
import type { Bound, Call, Literal } from '../logical/nodes.js';
import { comparable, unify } from './coercion.js';
import type { FunctionTable, ScalarFunction } from './define.js';
import { type Kernel, nullAware, rowKernel, strict } from './evaluate/kernels.js';
import { memberKernel } from './membership.js';

/** The result when the left side is less than, equal to and greater than the right. */
type Outcomes = readonly [number, number, number];

const EQUAL: Outcomes = [0, 1, 0];

function compareNumbers(a: NumberVector, b: NumberVector, out: Float64Array, length: number, outcomes: Outcomes): void {
  const [less, equal, greater] = outcomes;
  const [x, y] = [a.values, b.values];
  const isRounded = a.rest !== null || b.rest !== null;
  for (let i = 0; i < length; i++) {
    if (x[i] < y[i]) out[i] = less;
    else if (x[i] > y[i]) out[i] = greater;
    else if (x[i] !== y[i]) out[i] = outcomes[1 + Number(Number.isNaN(x[i])) - Number(Number.isNaN(y[i]))];
    else out[i] = isRounded ? outcomes[1 + Math.sign((a.rest?.[i] ?? 0) - (b.rest?.[i] ?? 0))] : equal;
  }
}

function compareText(a: TextVector, b: TextVector, out: Float64Array, length: number, outcomes: Outcomes): void {
  const [x, y] = [viewOf(a.bytes), viewOf(b.bytes)];
  if (outcomes === EQUAL) {
    for (let i = 0; i < length; i++) {
      const size = a.ends[i] - a.starts[i];
      out[i] = size === b.ends[i] - b.starts[i] && equalBytes(x, a.starts[i], y, b.starts[i], size) ? 1 : 0;
    }
    return;
  }
  for (let i = 0; i < length; i++) {
    out[i] = outcomes[1 + Math.sign(compareBytes(x, a.starts[i], a.ends[i], y, b.starts[i], b.ends[i]))];
  }
}

function comparisonKernel(site: Call, outcomes: Outcomes): Kernel {
  const output = new NumberOutput();
  const { type } = site.args[0];
  return ([a, b], length, nulls) => {
    const out = output.start(length, nulls);
    if (a.kind === 'number') compareNumbers(a, b as NumberVector, out, length, outcomes);
    else if (a.kind === 'text') compareText(a, b as TextVector, out, length, outcomes);
    else {
      for (let i = 0; i < length; i++) {
        if (!nulls?.[i])
          out[i] = outcomes[1 + Math.sign(compareCells(a.values[i], (b as ObjectVector).values[i], type))];
      }
    }
    return output.finish();
  };
}

function nullSafeKernel(site: Call): Kernel {
  const equals = comparisonKernel(site, EQUAL);
  const mask = new MaskOutput();
  return (args, length, skip) => {
    const nulls = mask.union(skip, args, length);
    const result = equals(args, length, nulls) as NumberVector;
    const [a, b] = args.map((arg) => arg.nulls);
    for (let i = 0; nulls && i < length; i++) if (nulls[i]) result.values[i] = a && b ? a[i] & b[i] : 0;
    return { ...result, nulls: null };
  };
}

function operands(args: readonly Bound[], name: string, parsesText?: boolean): Bound[] {
  return unify(args, name, parsesText).map((arg) => comparable(arg, name));
}

export function compare(name: string, left: Bound, right: Bound): Call {
  return call(name, operands([left, right], name), BOOLEAN, name === '<=>' ? false : undefined);
}

function comparison(outcomes: Outcomes): ScalarFunction {
  return {
    arity: [2, 2],
    bind: ([left, right], name) => compare(name, left, right),
    compile: strict((site) => comparisonKernel(site, outcomes)),
  };
}

function extreme(sign: number): ScalarFunction {
  return {
    arity: [2, Infinity],
    bind(args, name) {
      const values = operands(args, name, false);
      return call(
        name,
        values,
        values[0].type,
        values.every((value) => value.nullable),
      );
    },
    compile: nullAware((site) =>
      rowKernel(site, (...cells: unknown[]) =>
        cells.reduce((a, b) => (a === null || (b !== null && compareCells(b, a, site.type) * sign > 0) ? b : a)),
      ),
    ),
  };
}

/** `value IN (items)`. Long lists are constants nearly always, and those are looked up in a table. */
export function isIn(value: Bound, items: readonly Bound[]): Bound {
  if (items.length === 0) return { kind: 'literal', value: false, type: BOOLEAN, nullable: false };
  return call('in', operands([value, ...items], 'IN'), BOOLEAN);
}

const isLiteral = (bound: Bound): bound is Literal => bound.kind === 'literal';

function anyEqualKernel(site: Call): Kernel {
  const { type } = site.args[0];
  return rowKernel(site, (value: unknown, ...items: unknown[]) => {
    if (value === null) return null;
    return items.some((item) => compareCells(value, item, type) === 0) || (items.includes(null) ? null : false);
  });
}

export const COMPARISONS: FunctionTable = {
  '=': comparison(EQUAL),
  '<': comparison([1, 0, 0]),
  '<=': comparison([1, 1, 0]),
  '>': comparison([0, 0, 1]),
  '>=': comparison([0, 1, 1]),
  '<=>': { ...comparison(EQUAL), compile: nullAware(nullSafeKernel) },
  equal_null: { arity: [2, 2], bind: ([left, right]) => compare('<=>', left, right) },
  between: {
    arity: [3, 3],
    bind: ([value, low, high]) => call('and', [compare('>=', value, low), compare('<=', value, high)], BOOLEAN),
  },
  in: {
    arity: [1, Infinity],
    bind: ([value, ...items]) => isIn(value, items),
    compile(site, args) {
      const [{ type }, ...items] = site.args;
      if (isNested(type) || !items.every(isLiteral)) return nullAware(anyEqualKernel)(site, args);
      const cells = items.map(({ value }) => value);
      return strict(() => memberKernel(cells, vectorKind(type)))(site, args.slice(0, 1));
    },
  },
  greatest: extreme(1),
  least: extreme(-1),
};
