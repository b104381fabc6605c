// Types from JS values.

import { mismatch, preview, SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import {
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  LONG,
  NULL,
  STRING,
  TIMESTAMP,
  WIDENING,
  ZONED_TIMESTAMP,
} from './data-type.js';
import { isRecord } from './js-values.js';
import { fitsLong } from './longs.js';

/** `other` is what no column holds. */
type ValueKind =
  | 'boolean'
  | 'whole'
  | 'bigint'
  | 'double'
  | 'date'
  | 'timestamp'
  | 'instant'
  | 'text'
  | 'binary'
  | 'array'
  | 'map'
  | 'struct'
  | 'other';

/** Among loose values, an object with more keys than this is a look-up table, not a struct. */
const MOST_MEMBERS = 1000;

/**
 * Finds the type that holds every value that it is shown, whatever their order. Loose values, such as JSON's, become
 * text where no other type holds them.
 */
export class ValueSurvey {
  /** The first value of each kind. */
  private readonly examples = new Map<ValueKind, unknown>();
  private readonly members = new Map<string, ValueSurvey>();
  private key: ValueSurvey | undefined;
  private item: ValueSurvey | undefined;

  /**
   * `kindOf` may tell the kind of a value that shows more than its JS type, or null for one that shows nothing.
   * With an `origin` the values are not loose: those that no type holds are an error that starts with it.
   */
  constructor(
    private readonly kindOf: (value: unknown) => ValueKind | null | undefined = () => undefined,
    private readonly origin?: string,
    private readonly depth: number = 0,
  ) {
    if (depth <= LIMITS.nesting) return;
    const problem = origin ? `is nested more than ${LIMITS.nesting} deep.` : `is over ${LIMITS.nesting} levels deep`;
    throw new SpillwayError('LIMIT_EXCEEDED', `${origin ?? 'A value'} ${problem}`);
  }

  /** Whether it, or a part of it, has seen only nulls. */
  get isUndecided(): boolean {
    return (
      this.examples.size === 0 || [this.key, this.item, ...this.members.values()].some((part) => part?.isUndecided)
    );
  }

  add(value: unknown): void {
    const told = value === null || value === undefined ? null : this.kindOf(value);
    if (told === null) return;
    const kind = told ?? looseKind(value);
    if (!this.examples.has(kind)) this.examples.set(kind, value);
    if (kind === 'array' || kind === 'map') {
      this.item ??= this.inner();
      for (const item of (value as Set<unknown>).values()) this.item.add(item);
    }
    if (kind === 'map') {
      this.key ??= this.inner();
      for (const key of (value as Map<unknown, unknown>).keys()) this.key.add(key);
    }
    if (kind === 'struct' && (this.origin || this.members.size <= MOST_MEMBERS)) {
      for (const [name, member] of Object.entries(value as object)) {
        if (!this.members.has(name)) this.members.set(name, this.inner());
        this.members.get(name)?.add(member);
      }
    }
  }

  /** `isWhole` says that no other values will come. */
  type(isWhole: boolean): DataType {
    const { examples, members, origin } = this;
    const hasOnly = (...kinds: ValueKind[]): boolean => [...examples.keys()].every((kind) => kinds.includes(kind));
    const inner = (survey: ValueSurvey | undefined): DataType => (survey ?? this.inner()).type(isWhole);
    if (examples.size === 0) return origin ? NULL : STRING;
    if (hasOnly('whole', 'bigint')) return isWhole || (origin && hasOnly('bigint')) ? LONG : WIDENING;
    if (hasOnly('whole', 'double')) return DOUBLE;
    // Beside fractions, bigints would be rounded in a double.
    if (origin && hasOnly('whole', 'bigint', 'double')) return WIDENING;
    if (hasOnly('boolean')) return BOOLEAN;
    if (hasOnly('binary')) return BINARY;
    if (hasOnly('date')) return DATE;
    if (hasOnly('timestamp')) return TIMESTAMP;
    if (hasOnly('timestamp', 'instant')) return ZONED_TIMESTAMP;
    if (hasOnly('array')) return { kind: 'array', element: inner(this.item) };
    if (hasOnly('map')) return { kind: 'map', key: inner(this.key), value: inner(this.item) };
    if (hasOnly('struct') && (origin || (members.size > 0 && members.size <= MOST_MEMBERS))) {
      const fields = Array.from(members, ([name, member]) => ({ name, type: inner(member), nullable: true }));
      return { kind: 'struct', fields };
    }
    if (!origin || hasOnly('text')) return STRING;
    throw this.conflict();
  }

  private inner(): ValueSurvey {
    return new ValueSurvey(this.kindOf, this.origin, this.depth + 1);
  }

  private conflict(): SpillwayError {
    const values = [...this.examples.values()];
    const isNumber = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';
    const odd = values.find((value, i) => i > 0 && !(isNumber(value) && isNumber(values[0])));
    const problem = this.examples.has('other')
      ? `${preview(this.examples.get('other'))}, which no column type holds`
      : `${preview(odd)}, beside ${preview(values[0])}`;
    return mismatch(`${this.origin} has ${problem}. Convert the values first.`);
  }
}

/** The type of a program's values, which must all be of one. `isSample` says that whole numbers may yet widen. */
export function typeOfValues(values: Iterable<unknown>, origin: string, isSample: boolean = false): DataType {
  const survey = new ValueSurvey(exactKind, origin);
  for (const value of values) survey.add(value);
  return survey.type(!isSample);
}

/** Where a program's values are told apart more finely than loose ones. */
function exactKind(value: unknown): ValueKind | undefined {
  if (typeof value === 'bigint') return fitsLong(value) ? 'bigint' : 'other';
  if (typeof value === 'number') return Object.is(value, -0) ? 'double' : undefined;
  if (typeof value === 'string' || typeof value === 'boolean') return undefined;
  if (value instanceof Uint8Array) return 'binary';
  return Array.isArray(value) || value instanceof Map || value instanceof Date || isRecord(value) ? undefined : 'other';
}

function looseKind(value: unknown): ValueKind {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'whole' : 'double';
  if (typeof value === 'bigint')
    return !fitsLong(value) ? 'text' : BigInt.asIntN(54, value) === value ? 'whole' : 'bigint';
  if (typeof value !== 'object') throw new SpillwayError('BAD_VALUE', `No column can hold ${preview(value)}`);
  if (Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && 'values' in value)) return 'array';
  return value instanceof Date ? 'instant' : value instanceof Map ? 'map' : 'struct';
}
