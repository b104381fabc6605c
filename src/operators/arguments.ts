// Checks what users pass to operators, and what their functions return.
import { preview, SpillwayError } from '../base/errors.js';

export function invalid(operator: string, problem: string): SpillwayError {
  return new SpillwayError('INVALID_ARGUMENT', `${operator}: ${problem}`);
}

export function assertFunction(fn: unknown, operator: string): void {
  if (typeof fn !== 'function') throw invalid(operator, `expected a function but got ${preview(fn)}`);
}

/** For functions whose results are not looked at one by one, so that a promise would pass for a value. */
export function assertSynchronous(functions: readonly unknown[], operator: string): void {
  for (const fn of functions) {
    assertFunction(fn, operator);
    if (Object.prototype.toString.call(fn) === '[object AsyncFunction]') throw promised(operator);
  }
}

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isPair = (record: unknown): boolean => Array.isArray(record) && record.length === 2;

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';

/** What a user's function returned, unless that is a promise. */
export function settled<T>(result: T, operator: string): T {
  if (!isPromise(result)) return result;
  // The job is about to fail, and the promise's own failure must not end the process.
  if (result instanceof Promise) result.catch(() => {});
  throw promised(operator);
}

function promised(operator: string): SpillwayError {
  return invalid(operator, 'the function returns a promise, which is not awaited here; do that work in mapAsync');
}

export function assertWhole(value: unknown, least: number, name: string, operator: string): void {
  if (Number.isInteger(value) && (value as number) >= least) return;
  throw invalid(operator, `${name} must be a whole number from ${least} up, not ${preview(value)}`);
}

export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof (value as Iterable<unknown> | null | undefined)?.[Symbol.iterator] === 'function';

export const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  typeof (value as AsyncIterable<unknown> | null | undefined)?.[Symbol.asyncIterator] === 'function';

/** What a user's function returned, which must be something to iterate over. */
export function iterable<T>(result: Iterable<T>, operator: string): Iterable<T> {
  if (isIterable(settled(result, operator))) return result;
  const fix = isAsyncIterable(result) ? 'use mapPartitions for an async one' : 'return [] for no records';
  throw invalid(operator, `the function must return an iterable, such as an array, not ${preview(result)}; ${fix}`);
}
