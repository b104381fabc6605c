// Which types convert to which, by the rules of Spark's ANSI mode.
import { SpillwayError } from '../../base/errors.js';
import { type DataType, DOUBLE, isIntegral, isNumeric, LONG, TIMESTAMP, widens } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { isTemporal } from '../../vectors/cells.js';
import { vectorKind } from '../../vectors/vector.js';
import { type Bound, call, describeBound, literal } from '../logical/bound.js';

export const isNested = (type: DataType): boolean => vectorKind(type) === 'object';

export function childTypes(type: DataType): readonly DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((field) => field.type) : [];
}

function withChildTypes(type: DataType, parts: readonly DataType[]): DataType {
  if (type.kind === 'array') return { kind: 'array', element: parts[0] };
  if (type.kind === 'map') return { kind: 'map', key: parts[0], value: parts[1] };
  if (type.kind !== 'struct') return type;
  return { kind: 'struct', fields: type.fields.map(({ name }, i) => ({ name, type: parts[i], nullable: true })) };
}

function sameShape(a: DataType, b: DataType, test: (a: DataType, b: DataType) => boolean): boolean {
  const [x, y] = [childTypes(a), childTypes(b)];
  return a.kind === b.kind && x.length === y.length && x.every((part, i) => test(part, y[i]));
}

export function sameType(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  return sameShape(a, b, sameType) && widens(a) === widens(b) && (a.kind !== 'struct' || typeName(a) === typeName(b));
}

/** The narrowest type that holds both. Text becomes the other type, where `parsesText` allows it. */
export function widerType(a: DataType, b: DataType, parsesText: boolean = true): DataType | undefined {
  if (a.kind === 'null' || b.kind === 'null') return a.kind === 'null' ? b : a;
  if (isNested(a) || isNested(b)) {
    const [x, y] = [childTypes(a), childTypes(b)];
    if (a.kind !== b.kind || x.length !== y.length) return undefined;
    const parts = x.map((part, i) => widerType(part, y[i], parsesText));
    return parts.every((part) => part !== undefined) ? withChildTypes(a, parts) : undefined;
  }
  if (a.kind === b.kind) return widens(a) ? a : b;
  if (isIntegral(a) && isIntegral(b)) return a.kind === 'long' ? a : b;
  if (isNumeric(a) && isNumeric(b)) return DOUBLE;
  if (isTemporal(a) && isTemporal(b)) return TIMESTAMP;
  if (!parsesText || (a.kind !== 'string' && b.kind !== 'string')) return undefined;
  const other = a.kind === 'string' ? b : a;
  return other.kind === 'int' ? LONG : other;
}

export function commonType(args: readonly Bound[], what: string, parsesText: boolean = true): DataType {
  return args.reduce<DataType>(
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

function canCast(from: DataType, to: DataType): boolean {
  if (from.kind === 'null' || to.kind === 'string') return true;
  if (isNested(from) || isNested(to)) return sameShape(from, to, canCast);
  if (to.kind === 'null') return false;
  if (from.kind === 'string' || from.kind === to.kind || (isTemporal(from) && isTemporal(to))) return true;
  return (isNumeric(from) || isNumeric(to)) && from.kind !== 'date' && to.kind !== 'date';
}

export function castTo(value: Bound, type: DataType, lenient: boolean = false): Bound {
  if (sameType(value.type, type)) return value;
  if (!canCast(value.type, type)) throw mismatch(`${typed(value)} cannot be cast to ${typeName(type).toUpperCase()}.`);
  if (value.type.kind === 'null') return literal(null, type);
  const nullable = value.nullable || lenient || value.type.kind === 'string';
  return call(lenient ? 'try_cast' : 'cast', [value], type, nullable);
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

const hasMap = (type: DataType): boolean => type.kind === 'map' || childTypes(type).some(hasMap);

/** Maps have neither order nor equality. */
export function comparable<B extends Bound>(value: B, what: string): B {
  if (hasMap(value.type)) throw wrongType(what, 'values that can be compared', value);
  return value;
}

function typed(value: Bound): string {
  const text = describeBound(value);
  return `\`${text.length > 80 ? `${text.slice(0, 79)}…` : text}\` (${typeName(value.type).toUpperCase()})`;
}

export function wrongType(what: string, wanted: string, value: Bound): SpillwayError {
  return mismatch(`${what} takes ${wanted}, not ${typed(value)}.`);
}

export function mismatch(message: string): SpillwayError {
  return new SpillwayError('TYPE_MISMATCH', message);
}
