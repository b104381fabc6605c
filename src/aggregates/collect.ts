import type { DataType } from '../types/data-type.js';
import { traitsOf } from '../types/table.js';
import { cellReader } from '../vectors/cells.js';
import { type ObjectVector, objectVector, type Vector } from '../vectors/vector.js';
import type { Aggregator } from './aggregator.js';
import { scripted } from './scripted.js';

function cellsOf(input: Vector, type: DataType, count: number): ObjectVector {
  const read = cellReader(type);
  return objectVector(
    Array.from({ length: count }, (_, row) => read(input, row)),
    input.nulls,
  );
}

/** The values that are not null, in input order. */
export function collectList(type: DataType): Aggregator {
  return scripted<unknown, unknown[]>({
    values: ([input], count) => cellsOf(input, type, count),
    create: (value) => [value],
    add(list, value) {
      list.push(value);
      return list;
    },
    merge(list, later) {
      for (const value of later) list.push(value);
      return list;
    },
    finish: (lists, empty) => objectVector(lists.map((list, i) => (empty?.[i] ? [] : list))),
  });
}

/** The distinct values that are not null, in order of first appearance. */
export function collectSet(type: DataType): Aggregator {
  const { key } = traitsOf(type);
  function add(set: Map<unknown, unknown>, value: unknown): Map<unknown, unknown> {
    const identity = key(value);
    return set.has(identity) ? set : set.set(identity, value);
  }
  return scripted<unknown, Map<unknown, unknown>>({
    values: ([input], count) => cellsOf(input, type, count),
    create: (value) => add(new Map(), value),
    add,
    merge: (set, later) => [...later.values()].reduce<Map<unknown, unknown>>(add, set),
    finish: (sets, empty) => objectVector(sets.map((set, i) => (empty?.[i] ? [] : [...set.values()]))),
  });
}
