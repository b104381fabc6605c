// From JSON values to cells.

import { type DataType, widens } from '../../types/data-type.js';
import { plainText } from '../../types/json-text.js';
import type { ReadSettings } from '../options.js';
import { exactDecimal, NULL_WORDS, styleOf, valueParser, wholeValue } from '../text/value-parsers.js';
import { WrittenNumber } from './parse.js';

/** Gives a value's cell, or undefined if that would lose something. */
export type JsonConverter = (value: unknown) => unknown;

export const isJsonObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

export const memberOf = (object: Record<string, unknown>, name: string): unknown =>
  Object.hasOwn(object, name) ? object[name] : null;

const unlessLost = <T>(parts: unknown[], make: (parts: unknown[]) => T): T | undefined =>
  parts.includes(undefined) ? undefined : make(parts);

function scalarConverter(type: DataType, declared: boolean, settings: ReadSettings): JsonConverter {
  const { kind } = type;
  const parse = valueParser({ name: '', type, declared, style: styleOf(settings) }, settings);
  const takesFractions = kind === 'double' || widens(type);
  const isNumeric = takesFractions || kind === 'int' || kind === 'long';
  const fromText = (text: string): unknown => (text === '' ? null : parse(text));
  return (given) => {
    if (typeof given === 'string') return kind === 'binary' ? parse(given) : fromText(given.trim());
    if (type.kind === 'decimal')
      return typeof given !== 'object' || given instanceof WrittenNumber
        ? exactDecimal(String(given), type)
        : undefined;
    const value = given instanceof WrittenNumber ? given.toJSON() : given;
    if (typeof value === 'boolean') return kind === 'boolean' ? value : undefined;
    if (!isNumeric || typeof value === 'object') return undefined;
    if (typeof value === 'bigint') return wholeValue(value, { type, declared });
    if (takesFractions || (kind === 'long' && Number.isSafeInteger(value))) return value;
    return Number.isInteger(value) ? wholeValue(BigInt(value as number), { type, declared }) : undefined;
  };
}

function nonNullConverter(type: DataType, declared: boolean, settings: ReadSettings): JsonConverter {
  const inner = (part: DataType): JsonConverter => jsonConverter(part, declared, settings);
  switch (type.kind) {
    case 'string':
      return plainText;
    case 'array': {
      const fit = inner(type.element);
      return (value) => (Array.isArray(value) ? unlessLost(value.map(fit), (items) => items) : undefined);
    }
    case 'map': {
      const [fitKey, fitItem] = [inner(type.key), inner(type.value)];
      const entryOf = ([key, item]: [string, unknown]): unknown =>
        unlessLost([fitKey(key), fitItem(item)], (entry) => entry);
      return (value) =>
        isJsonObject(value)
          ? unlessLost(Object.entries(value).map(entryOf), (entries) => new Map(entries as [unknown, unknown][]))
          : undefined;
    }
    case 'struct': {
      const names = type.fields.map(({ name }) => name);
      const fits = type.fields.map((field) => inner(field.type));
      const known = new Set(names);
      return (value) => {
        if (
          !isJsonObject(value) ||
          !(declared || Object.keys(value).every((key) => known.has(key) || value[key] === null))
        )
          return undefined;
        const members = names.map((name, i) => fits[i](memberOf(value, name)));
        return unlessLost(members, () => Object.fromEntries(names.map((name, i) => [name, members[i]])));
      };
    }
    default:
      return scalarConverter(type, declared, settings);
  }
}

export function jsonConverter(type: DataType, declared: boolean, settings: ReadSettings): JsonConverter {
  const fit = nonNullConverter(type, declared, settings);
  const words = settings.nullValue ?? (type.kind === 'string' || type.kind === 'binary' ? [] : NULL_WORDS);
  return (value) => (value === null || (typeof value === 'string' && words.includes(value)) ? null : fit(value));
}

/** Whether a value has something other than a string where its type has text. */
export function hasOtherThanText(value: unknown, type: DataType): boolean {
  if (value === null) return false;
  if (type.kind === 'array') return Array.isArray(value) && value.some((item) => hasOtherThanText(item, type.element));
  if (type.kind !== 'struct') return type.kind === 'string' && typeof value !== 'string';
  return isJsonObject(value) && type.fields.some((field) => hasOtherThanText(memberOf(value, field.name), field.type));
}
