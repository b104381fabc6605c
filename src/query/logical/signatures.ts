import type { DataType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { childTypes } from '../../types/widening.js';
import { childrenOf } from './bound.js';
import type { Bound } from './nodes.js';

const COMMUTATIVE = new Set(['+', '*', '=', '<=>', 'and', 'or']);

/** Numbers expressions so that those that mean the same have the same number. */
export class Signatures {
  private readonly numbers = new Map<unknown, number>();

  of(bound: Bound): number {
    const number = this.numbers.get(bound) ?? this.intern(this.describe(bound));
    this.numbers.set(bound, number);
    return number;
  }

  private intern(key: unknown): number {
    const number = this.numbers.get(key) ?? this.numbers.size;
    this.numbers.set(key, number);
    return number;
  }

  /** A name does not show a timestamp's zone. */
  private typeKey(type: DataType): string {
    return (
      typeName(type) + (type.kind === 'timestamp' ? type.zone : childTypes(type).map((part) => this.typeKey(part)))
    );
  }

  private describe(bound: Bound): unknown {
    if (bound.kind === 'column') return `column ${bound.id}`;
    if (bound.kind === 'literal')
      return `${this.intern(bound.value)} ${Object.is(bound.value, -0)} ${this.typeKey(bound.type)}`;
    const children = childrenOf(bound).map((child) => this.of(child));
    if (bound.kind === 'subquery') return `${bound.mode} ${this.intern(bound.plan)} ${children}`;
    if (COMMUTATIVE.has(bound.name)) children.sort();
    const options = bound.kind === 'aggregate' ? [bound.distinct === true, bound.args.length, bound.parameters] : [];
    return JSON.stringify([bound.name, this.intern(bound.user), this.typeKey(bound.type), children, options]);
  }
}
