import { aliases } from '../../base/aliases.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import type { Cell, Struct } from '../../types/cells.js';
import { cellText, cellToValue, valueToCell } from '../../types/cells.js';
import {
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  INT,
  isIntegral,
  isNumeric,
  LONG,
  STRING,
  TIMESTAMP,
  widens,
} from '../../types/data-type.js';
import { parseDate, parseTimestamp } from '../../types/date-patterns.js';
import { fitsInt, fitsLong, narrowLong } from '../../types/longs.js';
import { typeName } from '../../types/type-names.js';
import { childTypes } from '../../types/widening.js';
import { NumberOutput } from '../../vectors/builders.js';
import { cellAt } from '../../vectors/cells.js';
import { type NumberVector, numberVector, type TextVector, vectorKind } from '../../vectors/vector.js';
import { describeBound } from '../logical/bound.js';
import type { Call } from '../logical/nodes.js';
import { castTo } from './coercion.js';
import type { FunctionTable } from './define.js';
import { type Kernel, rowKernel, strict } from './evaluate/kernels.js';

const TRUTHS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

/** The range of a JS Date, which is a little less than Spark's. */
export const MAX_MS = 8.64e15;

function parseDouble(text: string): number | undefined {
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?[df]?$/i.test(text)) return Number.parseFloat(text);
  if (/^[-+]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? NaN : undefined;
}

function parse(padded: string, to: DataType): Cell {
  const text = padded.trim();
  if (to.kind === 'boolean') return TRUTHS.get(text.toLowerCase());
  if (to.kind === 'date') return parseDate(text);
  if (to.kind === 'timestamp') return parseTimestamp(text);
  if (to.kind === 'double') return parseDouble(text);
  const whole = /^[-+]?\d{1,400}$/.test(text) ? toWhole(BigInt(text), to) : undefined;
  return whole ?? (widens(to) ? parseDouble(text) : undefined);
}

function toWhole(value: number | bigint, to: DataType): number | bigint | undefined {
  if (typeof value === 'number' && !Number.isFinite(value)) return undefined;
  // As in Java, the double nearest to the greatest long converts to it.
  const whole = typeof value === 'bigint' ? value : BigInt(Math.trunc(value)) - BigInt(value === 2 ** 63);
  return (to.kind === 'int' ? fitsInt(Number(whole)) : fitsLong(whole)) ? narrowLong(whole) : undefined;
}

function castNested(cell: Cell, from: DataType, to: DataType, lenient: boolean): Cell {
  const [sources, targets] = [childTypes(from), childTypes(to)];
  let failed = false;
  const part = (value: unknown, i: number): unknown => {
    const result = castCell(valueToCell(value, sources[i]), sources[i], targets[i], lenient);
    failed ||= result === undefined && (!lenient || (from.kind === 'map' && i === 0));
    return cellToValue(result ?? null, targets[i]);
  };
  let result: Cell;
  if (from.kind === 'struct' && to.kind === 'struct') {
    result = Object.fromEntries(to.fields.map(({ name }, i) => [name, part((cell as Struct)[from.fields[i].name], i)]));
  } else if (cell instanceof Map) result = new Map([...cell].map(([key, value]) => [part(key, 0), part(value, 1)]));
  else result = (cell as unknown[]).map((item) => part(item, 0));
  return failed ? undefined : result;
}

/** Undefined if the value does not convert. */
export function castCell(cell: Cell, from: DataType, to: DataType, lenient: boolean = false): Cell {
  if (cell === null) return null;
  if (to.kind === 'string') return cellText(cell, from);
  if (from.kind === 'string') return parse(cell as string, to);
  if (vectorKind(to) === 'object') return castNested(cell, from, to, lenient);
  if (from.kind === to.kind && (!widens(from) || widens(to))) return cell;
  if (to.kind === 'date') return Math.floor(Number(cell) / MS_PER_DAY);
  if (to.kind === 'timestamp') {
    const ms = from.kind === 'date' ? Number(cell) * MS_PER_DAY : Math.trunc(Number(cell) * 1e6) / 1000;
    return Math.abs(ms) <= MAX_MS ? ms : undefined;
  }
  const number = from.kind === 'timestamp' ? Math.round(Number(cell) * 1000) / 1e6 : Number(cell);
  if (to.kind === 'boolean') return number !== 0;
  if (to.kind === 'double') return number;
  return toWhole(typeof cell === 'bigint' ? cell : from.kind === 'timestamp' ? Math.floor(number) : number, to);
}

function converter(site: Call): (cell: Cell) => Cell {
  const [source] = site.args;
  const lenient = site.name === 'try_cast';
  return (cell) => {
    const result = castCell(cell, source.type, site.type, lenient);
    if (result !== undefined || lenient) return result ?? null;
    const shown = source.type.kind === 'string' ? preview(cell) : cellText(cell, source.type);
    const origin = source.kind === 'literal' ? '' : ` of \`${describeBound(source)}\``;
    const message = `The value ${shown}${origin} cannot be cast to ${typeName(site.type).toUpperCase()}.`;
    const code = isNumeric(source.type) && isIntegral(site.type) ? 'OVERFLOW' : 'CAST_FAILED';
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

export const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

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
  string: STRING,
  date: DATE,
  timestamp: TIMESTAMP,
};

/** `int(x)` and the like. */
export const CASTS: FunctionTable = Object.fromEntries(
  Object.entries(SHORTHANDS).map(([name, type]) => [name, { arity: [1, 1], bind: ([value]) => castTo(value, type) }]),
);
