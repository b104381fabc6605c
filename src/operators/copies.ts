import type { Codec } from '../shuffle/codecs/pair-codec.js';
import { copyValue } from '../shuffle/codecs/value-copy.js';
import { invalid, isObject } from './arguments.js';

/** A deep copy, made as a spill would make it. */
export function copyOf<T>(value: T, operator: string, codec?: Codec<T>): T {
  return codec ? codec.decode(copyValue(codec.encode(value), operator)) : copyValue(value, operator);
}

/**
 * Copies values that are about to become states, so that changing those leaves the input as it was. Once it has met
 * a value that cannot be stored, it hands on as they are all but the flat ones.
 */
export function valueCopier<T>(operator: string, codec?: Codec<T>): (value: T) => T {
  let canStore = true;
  return (value) => {
    if (codec) return copyOf(value, operator, codec);
    if (!isObject(value)) return value;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Array.prototype && !(value as unknown[]).some(isObject)) return (value as unknown[]).slice() as T;
    if (prototype === Object.prototype && !Object.values(value).some(isObject)) return { ...value };
    try {
      return canStore ? copyValue(value, operator) : value;
    } catch {
      canStore = false;
      return value;
    }
  };
}

/** `create`, but a state that is the value itself, or one of its members, is copied, as merges may change it. */
export function detached<V, C>(create: (value: V) => C, operator: string, codec?: Codec<C>): (value: V) => C {
  const copy = valueCopier(operator, codec);
  const isPartOf = (value: unknown, state: object): boolean =>
    state === value || (isObject(value) && !ArrayBuffer.isView(value) && Object.values(value).includes(state));
  return (value) => {
    const state = create(value);
    return isObject(state) && isPartOf(value, state) ? copy(state) : state;
  };
}

/** Makes a fresh copy of `zero`, as it is now, on each call. */
export function zeroCopier<T>(zero: T, operator: string, codec?: Codec<T>): () => T {
  if (!codec) return copier(copyValue(zero, operator), operator);
  const stored = copier(copyValue(codec.encode(zero), operator), operator);
  return () => codec.decode(stored());
}

/** The same for a state per key, which has to be data. */
export function stateCopier<T>(zero: T, operator: string, codec?: Codec<T>): () => T {
  if (typeof zero !== 'function' || codec) return zeroCopier(zero, operator, codec);
  throw invalid(operator, 'the zero comes first, and is a value such as 0 or [], not a function; each key gets a copy');
}

/** The shape is worked out once, since there is a copy for every key. */
function copier<T>(value: T, operator: string): () => T {
  if (!isObject(value)) return () => value;
  if (Array.isArray(value)) {
    if (!value.some(isObject)) return () => value.slice() as T;
    const items = value.map((item: unknown) => copier(item, operator));
    return () => items.map((item) => item()) as T;
  }
  if (value instanceof Set && value.size === 0) return () => new Set() as T;
  if (value instanceof Map && value.size === 0) return () => new Map() as T;
  if (Object.getPrototypeOf(value) !== Object.prototype) return () => copyValue(value, operator);
  const nested = Object.entries(value)
    .filter(([, field]) => isObject(field))
    .map(([name, field]) => ({ name, copy: copier(field, operator) }));
  return () => {
    const copy = { ...value } as Record<string, unknown>;
    for (const field of nested) copy[field.name] = field.copy();
    return copy as T;
  };
}
