// The types of JS values, and the check that a value is of the type that was promised.
import { mismatch, preview, SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { MS_PER_DAY } from './calendar.js';
import type { Struct } from './cells.js';
import { BOOLEAN, type DataType, DOUBLE, LONG, NULL, STRING, TIMESTAMP, WIDENING, widens } from './data-type.js';
import { fitsInt, fitsLong, narrowLong } from './longs.js';
import { typeName } from './type-names.js';
import { widerType } from './widening.js';

/** An object that is no more than its own properties. */
export function isRecord(value: unknown): value is Struct {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Finds the type that holds every value that it is shown. */
export class TypeFinder {
  /** `isSample` says that other values may follow, so that whole numbers may yet widen. */
  constructor(
    private readonly origin: string,
    private readonly isSample: boolean = false,
  ) {}

  typeOf(values: readonly unknown[], depth: number = 0): DataType {
    if (depth > LIMITS.nesting) {
      throw new SpillwayError('LIMIT_EXCEEDED', `${this.origin} is nested more than ${LIMITS.nesting} deep.`);
    }
    const present = values.filter((value) => value !== null && value !== undefined);
    const inner = (parts: readonly unknown[]): DataType => this.typeOf(parts, depth + 1);
    if (present.length === 0) return NULL;
    if (present.every(Array.isArray)) return { kind: 'array', element: inner(present.flat()) };
    if (present.every((value) => value instanceof Map)) {
      const [key, value] = [present.flatMap((map) => [...map.keys()]), present.flatMap((map) => [...map.values()])].map(
        inner,
      );
      return { kind: 'map', key, value };
    }
    if (!present.every(isRecord)) return this.scalarTypeOf(present);
    const fields = namesIn(present).map((name) => ({
      name,
      type: inner(present.map((record) => own(record, name))),
      nullable: true,
    }));
    return { kind: 'struct', fields };
  }

  private scalarTypeOf(values: readonly unknown[]): DataType {
    let type = NULL;
    for (const value of values) {
      const next = scalarType(value, this.isSample ? WIDENING : LONG);
      const wider = next && widerType(type, next, false);
      if (!wider) {
        const held = values.every((other) => other === value)
          ? 'which no column type holds'
          : `beside ${preview(values.find((other) => other !== value))}`;
        throw mismatch(`${this.origin} has ${preview(value)}, ${held}. Convert the values first.`);
      }
      type = wider;
    }
    // Beside fractions, bigints would be rounded in a double.
    return type === DOUBLE && values.some((value) => typeof value === 'bigint') ? WIDENING : type;
  }
}

function scalarType(value: unknown, whole: DataType): DataType | undefined {
  if (typeof value === 'number') return Number.isSafeInteger(value) && !Object.is(value, -0) ? whole : DOUBLE;
  if (typeof value === 'bigint') return fitsLong(value) ? LONG : undefined;
  if (typeof value === 'string') return STRING;
  if (typeof value === 'boolean') return BOOLEAN;
  return value instanceof Date ? TIMESTAMP : undefined;
}

export function namesIn(records: readonly Struct[]): string[] {
  const names = new Set<string>();
  for (const record of records) for (const name of Object.keys(record)) names.add(name);
  return [...names];
}

export function own(record: Struct, name: string): unknown {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** The value as a column of `type` holds it. Nothing is converted from another type, rounded or dropped. */
export function conform(value: unknown, type: DataType, origin: string): unknown {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string' && /\p{Surrogate}/u.test(value)) {
    throw new SpillwayError(
      'BAD_VALUE',
      `${origin} is ${preview(value)}, whose half of a surrogate pair UTF-8 cannot hold.`,
    );
  }
  const result = conformed(value, type, origin);
  if (result !== undefined) return result;
  const expected =
    type.kind === 'null' ? 'null, like all the values that were sampled' : `of type ${typeName(type).toUpperCase()}`;
  throw new SpillwayError(
    'BAD_VALUE',
    `${origin} is ${preview(value)}, which is not ${expected}. Declare the type that it has.`,
  );
}

function conformed(value: unknown, type: DataType, origin: string): unknown {
  switch (type.kind) {
    case 'string':
    case 'boolean':
      return typeof value === type.kind ? value : undefined;
    case 'int':
    case 'long':
    case 'double':
      return typeof value === 'number' || typeof value === 'bigint' ? conformedNumber(value, type) : undefined;
    case 'date':
    case 'timestamp':
      if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
      return type.kind === 'timestamp' || value.getTime() % MS_PER_DAY === 0 ? value : undefined;
    case 'array':
      return Array.isArray(value) ? Array.from(value, (item) => conform(item, type.element, origin)) : undefined;
    case 'map': {
      const entries = value instanceof Map ? [...value] : isRecord(value) ? Object.entries(value) : undefined;
      return (
        entries && new Map(entries.map(([k, v]) => [conform(k, type.key, origin), conform(v, type.value, origin)]))
      );
    }
    case 'struct':
      if (!isRecord(value) || Object.keys(value).some((key) => !type.fields.some(({ name }) => name === key)))
        return undefined;
      return Object.fromEntries(
        type.fields.map((field) => [field.name, conform(own(value, field.name), field.type, origin)]),
      );
    default:
      return undefined;
  }
}

function conformedNumber(value: number | bigint, type: DataType): number | bigint | undefined {
  const number = Number(value);
  if (type.kind === 'double')
    return typeof value === 'number' || (Number.isFinite(number) && BigInt(number) === value) ? number : undefined;
  if (type.kind === 'int') return Number.isInteger(number) && fitsInt(number) ? number + 0 : undefined;
  if (typeof value === 'bigint') return fitsLong(value) ? narrowLong(value) : undefined;
  return Number.isSafeInteger(value) || widens(type) ? value + 0 : undefined;
}
