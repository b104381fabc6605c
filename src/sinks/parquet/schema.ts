// Types and values as hyparquet-writer takes them.
import type { ParquetWriter } from 'hyparquet-writer';
import { preview, SpillwayError } from '../../base/errors.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import type { DataType, Field, ScalarKind } from '../../types/data-type.js';
import { plainText } from '../../types/json-text.js';

type SchemaElement = ParquetWriter['schema'][number];

const LEAVES: Record<ScalarKind, Partial<SchemaElement>> = {
  null: { type: 'INT32', logical_type: { type: 'NULL' } },
  boolean: { type: 'BOOLEAN' },
  int: { type: 'INT32' },
  long: { type: 'INT64' },
  double: { type: 'DOUBLE' },
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  date: { type: 'INT32', converted_type: 'DATE' },
  // Without a zone: readers then show the times as they are shown here, wherever they run.
  timestamp: { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MICROS' } },
};

function elementsOf(name: string, type: DataType, repetition: 'OPTIONAL' | 'REQUIRED' = 'OPTIONAL'): SchemaElement[] {
  const own = { name, repetition_type: repetition };
  switch (type.kind) {
    case 'array':
      return [
        { ...own, converted_type: 'LIST', num_children: 1 },
        { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
        ...elementsOf('element', type.element),
      ];
    case 'map':
      return [
        { ...own, converted_type: 'MAP', num_children: 1 },
        { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 },
        ...elementsOf('key', type.key, 'REQUIRED'),
        ...elementsOf('value', type.value),
      ];
    case 'struct':
      return [
        { ...own, num_children: type.fields.length },
        ...type.fields.flatMap((field) => elementsOf(field.name, field.type)),
      ];
    default:
      return [{ ...own, ...LEAVES[type.kind] }];
  }
}

export function parquetSchema(fields: readonly Field[]): SchemaElement[] {
  return [
    { name: 'schema', num_children: fields.length },
    ...fields.flatMap(({ name, type }) => elementsOf(name, type)),
  ];
}

/** A date or timestamp may be a Date, or milliseconds with a fraction. */
export function storedValue(value: unknown, type: DataType, column: string): unknown {
  if (value === null || value === undefined) return null;
  switch (type.kind) {
    case 'string':
      return plainText(value);
    case 'long':
      return BigInt(value as number | bigint);
    case 'double':
      if (typeof value !== 'bigint' || BigInt(Number(value)) === value) return Number(value);
      throw new SpillwayError(
        'BAD_VALUE',
        `Column \`${column}\` has fractions and also ${preview(value)}, which a double would round. Cast it to one type`,
      );
    case 'date':
      return Math.floor(Number(value) / MS_PER_DAY);
    case 'timestamp': {
      const ms = Math.floor(Number(value));
      if (Number.isNaN(ms)) throw new SpillwayError('BAD_VALUE', `Column \`${column}\` has an invalid Date`);
      return BigInt(ms) * 1000n + BigInt(Math.round((Number(value) - ms) * 1000));
    }
    case 'array':
      return Array.from(value as Iterable<unknown>, (item) => storedValue(item, type.element, column));
    case 'map':
      return Array.from(value as Map<unknown, unknown>, ([key, item]) => [
        storedValue(key, type.key, column),
        storedValue(item, type.value, column),
      ]);
    case 'struct': {
      const member = (name: string): unknown =>
        Object.hasOwn(value, name) ? Reflect.get(value as object, name) : null;
      return Object.fromEntries(
        type.fields.map((field) => [field.name, storedValue(member(field.name), field.type, column)]),
      );
    }
    default:
      return value;
  }
}

export function mayWiden(type: DataType): boolean {
  if (type.kind === 'array') return mayWiden(type.element);
  if (type.kind === 'map') return mayWiden(type.key) || mayWiden(type.value);
  return type.kind === 'struct' ? type.fields.some((field) => mayWiden(field.type)) : type.widens === true;
}

/** `type`, with a double in place of each widening long for which `values` hold more than whole numbers. */
export function widenFor(type: DataType, values: readonly unknown[]): DataType {
  if (!mayWiden(type)) return type;
  const present = values.filter((value) => value !== null && value !== undefined);
  const maps = present as Map<unknown, unknown>[];
  switch (type.kind) {
    case 'array':
      return { ...type, element: widenFor(type.element, present.flat()) };
    case 'map': {
      const key = widenFor(
        type.key,
        maps.flatMap((map) => [...map.keys()]),
      );
      return {
        ...type,
        key,
        value: widenFor(
          type.value,
          maps.flatMap((map) => [...map.values()]),
        ),
      };
    }
    case 'struct': {
      const members = (name: string): unknown[] => present.map((value) => Reflect.get(value as object, name));
      return {
        ...type,
        fields: type.fields.map((field) => ({ ...field, type: widenFor(field.type, members(field.name)) })),
      };
    }
    default: {
      const isLong = (value: unknown): boolean =>
        typeof value === 'bigint' ? value < 2n ** 63n : Number.isSafeInteger(value);
      return present.every(isLong) ? type : { kind: 'double' };
    }
  }
}
