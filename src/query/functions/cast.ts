import { aliases } from '../../base/aliases.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { conversion } from '../../types/casts.js';
import type { Cell } from '../../types/cells.js';
import { cellText } from '../../types/cells.js';
import type { DataType } from '../../types/data-type.js';
import {
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  decimalType,
  INT,
  isNumeric,
  LONG,
  STRING,
  TIMESTAMP,
  widens,
} from '../../types/data-type.js';
import { POWERS_OF_TEN, readDecimal } from '../../types/decimals.js';
import { typeName } from '../../types/type-names.js';
import { childTypes, sameType } from '../../types/widening.js';
import { NumberOutput } from '../../vectors/builders.js';
import { cellAt } from '../../vectors/cells.js';
import { type NumberVector, numberVector, type TextVector } from '../../vectors/vector.js';
import { describeBound } from '../logical/bound.js';
import type { Call } from '../logical/nodes.js';
import { decimalCastKernel } from './decimal-kernels.js';
import type { FunctionTable } from './define.js';
import { type Kernel, strict } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';
import { sessionCast } from './times/define-time.js';
import { timeCastKernel } from './times/time-casts.js';

const hasText = (type: DataType): boolean => type.kind === 'string' || childTypes(type).some(hasText);

/** Whether a cast failed for want of room, and not because the value makes no sense in the other type. */
function isTooLarge(cell: Cell, from: DataType, to: DataType): boolean {
  if (from.kind === 'string') return to.kind === 'decimal' && readDecimal((cell as string).trim()) !== undefined;
  return (
    !hasText(from) &&
    !((to.kind === 'timestamp' || to.kind === 'interval') && typeof cell === 'number' && !Number.isFinite(cell))
  );
}

function converter(site: Call): (cell: Cell) => Cell {
  const [source] = site.args;
  const lenient = site.name === 'try_cast';
  const convert = conversion(source.type, site.type, lenient);
  return (cell) => {
    const result = convert?.(cell);
    if (result !== undefined || lenient) return result ?? null;
    // Spark has no decimal for NaN or an infinity, and no error either.
    if (site.type.kind === 'decimal' && typeof cell === 'number' && !Number.isFinite(cell)) return null;
    const shown = source.type.kind === 'string' ? preview(cell) : cellText(cell, source.type);
    const origin = source.kind === 'literal' ? '' : ` of \`${describeBound(source)}\``;
    const message = `The value ${shown}${origin} cannot be cast to ${typeName(site.type).toUpperCase()}.`;
    const code = isTooLarge(cell, source.type, site.type) ? 'OVERFLOW' : 'CAST_FAILED';
    throw new SpillwayError(code, `${message} Use try_cast to get null instead.`);
  };
}

function truncationKernel(site: Call): Kernel<NumberVector> {
  const [output, convert] = [new NumberOutput(), converter(site)];
  const limit = site.type.kind === 'int' ? 2 ** 31 - 1 : Number.MAX_SAFE_INTEGER;
  return ([vector], length, nulls) => {
    const out = output.start(length, nulls);
    for (let i = 0; i < length; i++) {
      out[i] = Math.trunc(vector.values[i]) + 0;
      if (Math.abs(out[i]) <= limit || nulls?.[i]) continue;
      output.set(i, convert(cellAt(vector, site.args[0].type, i)) as number | bigint | null);
    }
    return output.finish();
  };
}

/** NaN unless the bytes are a plain number of at most 15 digits, for which one division is exact. */
function quickNumber(bytes: Buffer, start: number, end: number, allowsPoint: boolean): number {
  const first = bytes[start] === 45 ? start + 1 : start;
  if (first >= end || end - first > 15) return NaN;
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && allowsPoint && point < 0 && at > first) point = at;
    else return NaN;
  }
  const size = point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
  return first > start ? -size : size;
}

function parsingKernel(site: Call): Kernel<TextVector> {
  const [output, convert] = [new NumberOutput(), converter(site)];
  const isDouble = site.type.kind === 'double';
  const limit = site.type.kind === 'int' ? 2 ** 31 - 1 : Infinity;
  return ([vector], length, nulls) => {
    const out = output.start(length, nulls);
    for (let i = 0; i < length; i++) {
      const quick = quickNumber(vector.bytes, vector.starts[i], vector.ends[i], isDouble);
      if (Math.abs(quick) <= limit) out[i] = isDouble ? quick : quick + 0;
      else if (!nulls?.[i]) output.set(i, convert(cellAt(vector, STRING, i)) as number | bigint | null);
    }
    return output.finish();
  };
}

function castKernel(site: Call): Kernel<never> {
  const [from, to] = [site.args[0].type, site.type];
  if (sameType(from, to)) return ([vector]) => vector;
  if (from.kind === 'decimal' || to.kind === 'decimal')
    return decimalCastKernel(site, converter(site)) ?? rowKernel(site, converter(site));
  const ofTimes = timeCastKernel(site, converter(site));
  if (ofTimes) return ofTimes;
  if (isNumeric(to) && from.kind === 'string') return parsingKernel(site);
  if (!isNumeric(to) || !(isNumeric(from) || from.kind === 'boolean')) return rowKernel(site, converter(site));
  if (to.kind === 'double') return ([{ values }]: readonly NumberVector[], _, nulls) => numberVector(values, nulls);
  const fits = from.kind === 'boolean' || from.kind === 'int' || (from.kind === 'long' && widens(to));
  return fits ? ([vector]) => vector : truncationKernel(site);
}

export const compileCast = strict(castKernel);

const SHORTHANDS = {
  boolean: BOOLEAN,
  ...aliases('tinyint smallint int', INT),
  bigint: LONG,
  ...aliases('float double', DOUBLE),
  decimal: decimalType(10, 0),
  string: STRING,
  binary: BINARY,
  date: DATE,
  timestamp: TIMESTAMP,
};

/** `int(x)` and the like. */
export const CASTS: FunctionTable = Object.fromEntries(
  Object.entries(SHORTHANDS).map(([name, type]) => [
    name,
    { arity: [1, 1], bind: ([value], _, clock) => sessionCast(value, type, false, clock) },
  ]),
);
