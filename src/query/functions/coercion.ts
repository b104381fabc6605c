// Which types convert to which, by the rules of Spark's ANSI mode.

import { mismatch, SpillwayError } from '../../base/errors.js';
import { conversion } from '../../types/casts.js';
import { type DataType, DOUBLE, isIntegral, isNested, isNumeric, isTemporal, STRING } from '../../types/data-type.js';
import type { Whole } from '../../types/longs.js';
import { traitsOf } from '../../types/table.js';
import { typeName } from '../../types/type-names.js';
import { sameType, widerType, withoutStored } from '../../types/widening.js';
import { call, describeBound, literal, subexpressions } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';

export function commonType(args: readonly Bound[], what: string, parsesText: boolean = true): DataType {
  // Text goes last, so that what it is read as does not depend on the order of the others.
  const isText = ({ type }: Bound): number => Number(parsesText && type.kind === 'string');
  return args
    .toSorted((a, b) => isText(a) - isText(b))
    .reduce<DataType>(
      (type, arg) => {
        const wider = widerType(type, arg.type, parsesText);
        if (wider) return wider;
        throw mismatch(`${what} cannot mix ${typeName(type).toUpperCase()} with ${typed(arg)}. Cast one of them.`);
      },
      { kind: 'null' },
    );
}

export function unify(args: readonly Bound[], what: string, parsesText: boolean = true): Bound[] {
  const type = commonType(args, what, parsesText);
  return args.map((arg) => castTo(arg, type));
}

export function castTo(value: Bound, type: DataType, lenient: boolean = false): Bound {
  if (sameType(value.type, type)) return value;
  if (!conversion(value.type, type))
    throw mismatch(`${typed(value)} cannot be cast to ${typeName(type).toUpperCase()}.`);
  if (value.type.kind === 'null') return literal(null, type);
  const nullable = value.nullable || lenient || value.type.kind === 'string' || type.kind === 'decimal';
  return call(lenient ? 'try_cast' : 'cast', [value], type, nullable);
}

/**
 * A cast that the query spells out. Even to the same type it counts: a column then loses the form that its file had,
 * and beside a decimal a whole literal has all the digits of its type.
 */
export function explicitCast(value: Bound, type: DataType, lenient: boolean = false): Bound {
  const cast = castTo(value, type, lenient);
  const isWholeLiteral = cast.kind === 'literal' && cast.value !== null && isIntegral(type);
  return isWholeLiteral || withoutStored(cast.type) !== cast.type ? call('cast', [cast], type) : cast;
}

/** The value of a whole literal, perhaps cast to a whole type. */
export function wholeConstant(value: Bound): Whole | undefined {
  if (!isIntegral(value.type)) return undefined;
  if (value.kind === 'call') return value.name === 'cast' ? wholeConstant(value.args[0]) : undefined;
  return value.kind === 'literal' ? ((value.value as Whole | null) ?? undefined) : undefined;
}

/** Converts an argument to the type that a function takes, where Spark would do so unasked. */
export function implicitCast(value: Bound, type: DataType, what: string): Bound {
  const from = value.type;
  const isAllowed =
    from.kind === 'null' ||
    from.kind === type.kind ||
    (!isNested(from) && !isNested(type) && (from.kind === 'string' || type.kind === 'string')) ||
    (isNumeric(from) && isNumeric(type)) ||
    (isTemporal(from) && isTemporal(type));
  if (isAllowed) return castTo(value, type);
  throw wrongType(what, typeName(type).toUpperCase(), value);
}

const isFromStoredBytes = (value: Bound): boolean =>
  value.type.kind === 'binary' && subexpressions([value]).some(({ type }) => type.kind === 'binary' && type.stored);

/** Some Parquet writers store text as plain bytes. Where those do not suit `bind`, it is given their text. */
export function bytesOrText(args: readonly Bound[], bind: (args: readonly Bound[]) => Bound): Bound {
  try {
    return bind(args);
  } catch (error) {
    if (!(error instanceof SpillwayError && error.code === 'TYPE_MISMATCH' && args.some(isFromStoredBytes)))
      throw error;
    return bind(args.map((arg) => (isFromStoredBytes(arg) ? castTo(arg, STRING) : arg)));
  }
}

/** A number as it is; text and null as a double. */
export function asNumber(value: Bound, what: string): Bound {
  if (isNumeric(value.type)) return value;
  if (value.type.kind === 'string' || value.type.kind === 'null') return castTo(value, DOUBLE);
  throw wrongType(what, 'a number', value);
}

export function asCondition(value: Bound, what: string): Bound {
  if (value.type.kind === 'boolean') return value;
  throw wrongType(what, 'a condition (BOOLEAN)', value);
}

/** Maps have neither order nor equality. */
export function comparable<B extends Bound>(value: B, what: string): B {
  if (!traitsOf(value.type).isComparable) throw wrongType(what, 'values that can be compared', value);
  return value;
}

function typed(value: Bound): string {
  const text = describeBound(value);
  return `\`${text.length > 80 ? `${text.slice(0, 79)}…` : text}\` (${typeName(value.type).toUpperCase()})`;
}

export function wrongType(what: string, wanted: string, value: Bound): SpillwayError {
  return mismatch(`${what} takes ${wanted}, not ${typed(value)}.`);
}
