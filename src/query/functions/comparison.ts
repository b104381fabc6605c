import { compareBytes, equalBytes, viewOf } from '../../base/slices.js';
import { compareCells } from '../../types/cells.js';
import { BOOLEAN, DOUBLE, isNested } from '../../types/data-type.js';
import { DOUBLE_DIGITS } from '../../types/decimals.js';
import { decimalWidth } from '../../types/entries/decimal.js';
import { traitsOf } from '../../types/table.js';
import { MaskOutput, NumberOutput } from '../../vectors/builders.js';
import type { Operand } from '../../vectors/encoded.js';
import { rowMask, storageOf } from '../../vectors/encoded.js';
import type { NumberVector, TextVector, Vector } from '../../vectors/vector.js';
import { call } from '../logical/bound.js';
import type { Bound, Call, Literal } from '../logical/nodes.js';
import { castTo, commonType, comparable, unify } from './coercion.js';
import { comparisonType, operandDecimal } from './decimal-types.js';
import type { FunctionTable, ScalarFunction } from './define.js';
import { type Kernel, nullAware, strict, withConstants } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';
import { memberKernel } from './membership.js';

/** The result when the left side is less than, equal to and greater than the right. */
type Outcomes = readonly [number, number, number];

const EQUAL: Outcomes = [0, 1, 0];

type Comparison<V extends Vector> = (
  left: Operand<V>,
  right: Operand<V>,
  out: Float64Array,
  length: number,
  outcomes: Outcomes,
) => void;

const compareNumbers: Comparison<NumberVector> = (left, right, out, length, outcomes) => {
  const [less, equal, greater] = outcomes;
  const [a, am, b, bm] = [storageOf(left), rowMask(left), storageOf(right), rowMask(right)];
  const [xs, ys] = [a.values, b.values];
  const isRounded = a.rest !== null || b.rest !== null;
  for (let i = 0; i < length; i++) {
    const x = xs[i & am];
    const y = ys[i & bm];
    if (x < y) out[i] = less;
    else if (x > y) out[i] = greater;
    else if (x !== y) out[i] = outcomes[1 + Number(Number.isNaN(x)) - Number(Number.isNaN(y))];
    else out[i] = isRounded ? outcomes[1 + Math.sign((a.rest?.[i & am] ?? 0) - (b.rest?.[i & bm] ?? 0))] : equal;
  }
};

const compareTexts: Comparison<TextVector> = (left, right, out, length, outcomes) => {
  const [a, am, b, bm] = [storageOf(left), rowMask(left), storageOf(right), rowMask(right)];
  const [x, y] = [viewOf(a.bytes), viewOf(b.bytes)];
  if (outcomes === EQUAL) {
    for (let i = 0; i < length; i++) {
      const aStart = a.starts[i & am];
      const bStart = b.starts[i & bm];
      const size = a.ends[i & am] - aStart;
      out[i] = size === b.ends[i & bm] - bStart && equalBytes(x, aStart, y, bStart, size) ? 1 : 0;
    }
    return;
  }
  for (let i = 0; i < length; i++) {
    const order = compareBytes(x, a.starts[i & am], a.ends[i & am], y, b.starts[i & bm], b.ends[i & bm]);
    out[i] = outcomes[1 + Math.sign(order)];
  }
};

function comparisonKernel(site: Call, outcomes: Outcomes): Kernel<Operand> {
  const { layout, compare } = traitsOf(site.args[0].type);
  if (layout.vector === 'object') return rowKernel(site, (a, b) => outcomes[1 + Math.sign(compare(a, b))] === 1);
  const compareRows = (layout.vector === 'number' ? compareNumbers : compareTexts) as Comparison<Vector>;
  const output = new NumberOutput();
  return withConstants(([a, b], length, nulls) => {
    compareRows(a, b, output.start(length, nulls), length, outcomes);
    return output.finish();
  });
}

function nullSafeKernel(site: Call): Kernel {
  const equals = comparisonKernel(site, EQUAL);
  const mask = new MaskOutput();
  return (args, length, skip, allowance) => {
    const nulls = mask.union(skip, args, length);
    const result = equals(args, length, nulls, allowance) as NumberVector;
    const [a, b] = args.map((arg) => arg.nulls);
    for (let i = 0; nulls && i < length; i++) if (nulls[i]) result.values[i] = a && b ? a[i] & b[i] : 0;
    return { ...result, nulls: null };
  };
}

function operands(args: readonly Bound[], name: string, parsesText?: boolean): Bound[] {
  return unify(args, name, parsesText).map((arg) => comparable(arg, name));
}

/** The same for values that are only compared, and so may take whichever type compares them exactly. */
export function comparands(args: readonly Bound[], name: string): Bound[] {
  if (commonType(args, name).kind !== 'decimal') return operands(args, name);
  const type = args
    .filter((arg) => arg.type.kind !== 'null')
    .map(operandDecimal)
    .reduce(comparisonType);
  // Short decimals keep their order as doubles, and are below any long that a double rounds.
  const [first, ...others] = args.filter((arg) => operandDecimal(arg).precision > DOUBLE_DIGITS);
  const prefersDouble = decimalWidth(type) > 0 && others.length === 0 && first?.type.kind !== 'decimal';
  return args.map((arg) => castTo(arg, prefersDouble ? DOUBLE : type));
}

export function compare(name: string, left: Bound, right: Bound): Call {
  return call(name, comparands([left, right], name), BOOLEAN, name === '<=>' ? false : undefined);
}

function comparison(outcomes: Outcomes): ScalarFunction {
  return {
    arity: [2, 2],
    bind: ([left, right], name) => compare(name, left, right),
    canThrow: false,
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
    canThrow: false,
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
  return call('in', comparands([value, ...items], 'IN'), BOOLEAN);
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
    canThrow: false,
    compile(site, args) {
      const [{ type }, ...items] = site.args;
      if (isNested(type) || !items.every(isLiteral)) return nullAware(anyEqualKernel)(site, args);
      const cells = items.map(({ value }) => value);
      return strict(() => memberKernel(cells, type))(site, args.slice(0, 1));
    },
  },
  greatest: extreme(1),
  least: extreme(-1),
};
