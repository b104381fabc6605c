// The operators that go by a record's position in the whole input.
import type { Operator } from '../../execution/task.js';
import { assertWhole } from '../arguments.js';

export function zipWithIndex<T>(): Operator<T[], [T, number][]> {
  return async function* (input) {
    let index = 0;
    for await (const batch of input) yield batch.map((record): [T, number] => [record, index++]);
  };
}

export function limit<T>(count: number, operator: string): Operator<T[], T[]> {
  assertWhole(count, 0, 'the count', operator);
  return async function* (input) {
    if (count === 0) return;
    let left = count;
    for await (const batch of input) {
      yield batch.length > left ? batch.slice(0, left) : batch;
      left -= batch.length;
      if (left <= 0) return;
    }
  };
}
