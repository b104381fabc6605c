import { preview, SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { BOOLEAN, DATE, type DataType, DOUBLE, LONG, STRING, TIMESTAMP, WIDENING } from './data-type.js';

type Kind = 'boolean' | 'whole' | 'bigint' | 'double' | 'date' | 'timestamp' | 'text' | 'array' | 'map' | 'struct';

/** An object with more keys than this is a look-up table, not a struct. */
const MOST_MEMBERS = 1000;

/** Finds a type for loosely typed values, such as JSON's, one value at a time. Values of mixed kinds become text. */
export class ValueSurvey {
  private readonly kinds = new Set<Kind>();
  private readonly members = new Map<string, ValueSurvey>();
  private key: ValueSurvey | undefined;
  private item: ValueSurvey | undefined;

  /** `kindOf` may tell the kind of a value that shows more than its JS type, or null for one that shows nothing. */
  constructor(
    private readonly kindOf: (value: unknown) => Kind | null | undefined = () => undefined,
    private readonly depth: number = 0,
  ) {
    if (depth > LIMITS.nesting)
      throw new SpillwayError('LIMIT_EXCEEDED', `A value is over ${LIMITS.nesting} levels deep`);
  }

  add(value: unknown): void {
    const told = value === null || value === undefined ? null : this.kindOf(value);
    if (told === null) return;
    const kind = told ?? plainKind(value);
    this.kinds.add(kind);
    if (kind === 'array' || kind === 'map') {
      this.item ??= this.inner();
      for (const item of (value as Set<unknown>).values()) this.item.add(item);
    }
    if (kind === 'map') {
      this.key ??= this.inner();
      for (const key of (value as Map<unknown, unknown>).keys()) this.key.add(key);
    }
    if (kind === 'struct' && this.members.size <= MOST_MEMBERS) {
      for (const [name, member] of Object.entries(value as object)) {
        if (!this.members.has(name)) this.members.set(name, this.inner());
        this.members.get(name)?.add(member);
      }
    }
  }

  private inner(): ValueSurvey {
    return new ValueSurvey(this.kindOf, this.depth + 1);
  }

  /** `isWhole` says that no other values will come. */
  type(isWhole: boolean): DataType {
    const hasOnly = (...kinds: Kind[]): boolean => [...this.kinds].every((kind) => kinds.includes(kind));
    const inner = (survey: ValueSurvey | undefined): DataType => survey?.type(isWhole) ?? STRING;
    if (this.kinds.size === 0) return STRING;
    if (hasOnly('whole', 'bigint')) return isWhole ? LONG : WIDENING;
    if (hasOnly('whole', 'double')) return DOUBLE;
    if (hasOnly('boolean')) return BOOLEAN;
    if (hasOnly('date')) return DATE;
    if (hasOnly('timestamp')) return TIMESTAMP;
    if (hasOnly('array')) return { kind: 'array', element: inner(this.item) };
    if (hasOnly('map')) return { kind: 'map', key: inner(this.key), value: inner(this.item) };
    if (!hasOnly('struct') || this.members.size === 0 || this.members.size > MOST_MEMBERS) return STRING;
    return {
      kind: 'struct',
      fields: [...this.members].map(([name, member]) => ({ name, type: inner(member), nullable: true })),
    };
  }
}

function plainKind(value: unknown): Kind {
  switch (typeof value) {
    case 'string':
      return 'text';
    case 'boolean':
      return 'boolean';
    case 'number':
      return Number.isSafeInteger(value) ? 'whole' : 'double';
    case 'bigint':
      return BigInt.asIntN(64, value) !== value ? 'text' : BigInt.asIntN(54, value) === value ? 'whole' : 'bigint';
    case 'object':
      if (Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && 'values' in value))
        return 'array';
      return value instanceof Date ? 'timestamp' : value instanceof Map ? 'map' : 'struct';
    default:
      throw new SpillwayError('BAD_VALUE', `No column can hold ${preview(value)}`);
  }
}
