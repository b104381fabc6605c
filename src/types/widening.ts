// How types relate to one another.

import type { DataType, DecimalType, TypeOf } from './data-type.js';
import {
  DOUBLE,
  decimalType,
  isIntegral,
  isNested,
  isNumeric,
  isTemporal,
  isZoned,
  LONG,
  MAX_PRECISION,
  WIDENING,
  widens,
} from './data-type.js';
import { spanning } from './intervals.js';
import { typeName } from './type-names.js';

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

/** The type itself, unless `change` gives another for one of its timestamps. */
function mapTimestamps(type: DataType, change: (type: TypeOf<'timestamp'>) => DataType): DataType {
  if (type.kind === 'timestamp') return change(type);
  const parts = childTypes(type);
  const changed = parts.map((part) => mapTimestamps(part, change));
  if (changed.every((part, i) => part === parts[i])) return type;
  if (type.kind !== 'struct') return { ...type, ...withChildTypes(type, changed) } as DataType;
  return { ...type, fields: type.fields.map((field, i) => ({ ...field, type: changed[i] })) };
}

/** The type as a session in `timeZone` has it. In UTC, a timestamp that had no zone still has none. */
export function inSessionZone(type: DataType, timeZone: string = 'UTC'): DataType {
  return mapTimestamps(type, (time) =>
    time.zone === null || (time.zone ?? 'UTC') === timeZone ? time : { ...time, zone: timeZone },
  );
}

/** The type as users see it. */
export const withoutZones = (type: DataType): DataType => mapTimestamps(type, ({ zone: _, ...time }) => time);

function sameShape(a: DataType, b: DataType, test: (a: DataType, b: DataType) => boolean): boolean {
  const [x, y] = [childTypes(a), childTypes(b)];
  return a.kind === b.kind && x.length === y.length && x.every((part, i) => test(part, y[i]));
}

export function sameType(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind === 'timestamp' && b.kind === 'timestamp') return (a.zone ?? 'UTC') === (b.zone ?? 'UTC');
  if (a.kind === 'decimal' || a.kind === 'interval') return typeName(a) === typeName(b);
  return sameShape(a, b, sameType) && widens(a) === widens(b) && (a.kind !== 'struct' || typeName(a) === typeName(b));
}

const isStored = (type: DataType): boolean => type.stored !== undefined || childTypes(type).some(isStored);

/** The type of values that are computed from what a file stored, which lose its form. */
export function withoutStored(type: DataType): DataType {
  if (!isStored(type)) return type;
  const { stored: _, ...plain } = type;
  if (plain.kind !== 'struct') return withChildTypes(plain, childTypes(plain).map(withoutStored));
  return { ...plain, fields: plain.fields.map((field) => ({ ...field, type: withoutStored(field.type) })) };
}

/** A decimal type as it is, and for a whole type the decimal that holds it. */
export function asDecimal(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : decimalType(type.kind === 'long' ? 20 : 10, 0);
}

/** Past 38 digits, places are given up. */
function widerDecimal(a: DataType, b: DataType): DataType {
  if (a.kind === 'double' || b.kind === 'double') return DOUBLE;
  const [x, y] = [asDecimal(a), asDecimal(b)];
  const scale = Math.max(x.scale, y.scale);
  // A long that widens may come to hold any double.
  if (widens(a) || widens(b)) return scale === 0 ? WIDENING : DOUBLE;
  const wholeDigits = Math.max(x.precision - x.scale, y.precision - y.scale);
  const precision = Math.min(wholeDigits + scale, Math.max(MAX_PRECISION, x.precision, y.precision));
  return decimalType(precision, precision - wholeDigits);
}

/** The narrowest type that holds both. Text becomes the other type, where `parsesText` allows it. */
export function widerType(a: DataType, b: DataType, parsesText: boolean = true): DataType | undefined {
  if (!isStored(a) && !isStored(b)) return widerPlainType(a, b, parsesText);
  if (a.kind === 'null' || JSON.stringify(a) === JSON.stringify(b)) return b;
  return b.kind === 'null' ? a : widerPlainType(withoutStored(a), withoutStored(b), parsesText);
}

function widerPlainType(a: DataType, b: DataType, parsesText: boolean): DataType | undefined {
  if (a.kind === 'null' || b.kind === 'null') return a.kind === 'null' ? b : a;
  if (isNested(a) || isNested(b)) {
    const [x, y] = [childTypes(a), childTypes(b)];
    if (a.kind !== b.kind || x.length !== y.length) return undefined;
    const parts = x.map((part, i) => widerType(part, y[i], parsesText));
    return parts.every((part) => part !== undefined) ? withChildTypes(a, parts) : undefined;
  }
  if ((a.kind === 'decimal' || b.kind === 'decimal') && isNumeric(a) && isNumeric(b)) return widerDecimal(a, b);
  if (a.kind === 'interval' || b.kind === 'interval')
    return a.kind === 'interval' && b.kind === 'interval' ? spanning([a.start, a.end, b.start, b.end]) : undefined;
  if (a.kind === b.kind) return widens(a) || isZoned(a) ? a : b;
  if (isIntegral(a) && isIntegral(b)) return a.kind === 'long' ? a : b;
  if (isNumeric(a) && isNumeric(b)) return DOUBLE;
  if (isTemporal(a) && isTemporal(b)) return a.kind === 'timestamp' ? a : b;
  if (!parsesText || (a.kind !== 'string' && b.kind !== 'string')) return undefined;
  const other = a.kind === 'string' ? b : a;
  return other.kind === 'int' ? LONG : other.kind === 'decimal' ? DOUBLE : other;
}
