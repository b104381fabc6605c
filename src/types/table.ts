// The type table. A new kind of type is one entry here, and the compiler lists what that entry lacks.

import type { DataType, Kind, TypeOf } from './data-type.js';
import { BINARY_ENTRY } from './entries/binary.js';
import { BOOLEAN_ENTRY } from './entries/boolean.js';
import { DATE_ENTRY } from './entries/date.js';
import { DECIMAL_ENTRY } from './entries/decimal.js';
import { DOUBLE_ENTRY } from './entries/double.js';
import { INT_ENTRY, LONG_ENTRY } from './entries/integers.js';
import { INTERVAL_ENTRY } from './entries/interval.js';
import { ARRAY_ENTRY, MAP_ENTRY, STRUCT_ENTRY } from './entries/nested.js';
import { NULL_ENTRY } from './entries/null.js';
import { STRING_ENTRY } from './entries/string.js';
import { TIMESTAMP_ENTRY } from './entries/timestamp.js';
import type { Traits, TypeEntry } from './entry.js';

const TYPE_TABLE: { readonly [K in Kind]: TypeEntry<TypeOf<K>> } = {
  null: NULL_ENTRY,
  boolean: BOOLEAN_ENTRY,
  int: INT_ENTRY,
  long: LONG_ENTRY,
  double: DOUBLE_ENTRY,
  decimal: DECIMAL_ENTRY,
  binary: BINARY_ENTRY,
  string: STRING_ENTRY,
  date: DATE_ENTRY,
  timestamp: TIMESTAMP_ENTRY,
  interval: INTERVAL_ENTRY,
  array: ARRAY_ENTRY,
  map: MAP_ENTRY,
  struct: STRUCT_ENTRY,
};

const made = new WeakMap<DataType, Traits>();

/** Call it once for a column, not for each row. */
export function traitsOf(type: DataType): Traits {
  let traits = made.get(type);
  if (!traits) {
    traits = (TYPE_TABLE[type.kind] as TypeEntry<DataType>).traits(type, traitsOf);
    made.set(type, traits);
  }
  return traits;
}

/** The types that have a name, by that name in lower case. */
export const NAMED_TYPES: ReadonlyMap<string, (...parameters: number[]) => DataType> = new Map(
  Object.values(TYPE_TABLE).flatMap(({ names }) => Object.entries(names)),
);
