// Arrays, maps and structs. Their cells are an Array, a Map and a plain object, which hold cells in turn.
// DDL has a syntax of its own for them, and their casts are those of their parts.
import type { TypeOf } from '../data-type.js';
import {
  type Cell,
  checkedCell,
  compareNullsFirst,
  type JsForms,
  noCast,
  type Traits,
  type TypeEntry,
} from '../entry.js';
import { isRecord, own, type Struct } from '../js-values.js';

const NESTED_TRAITS = {
  layout: { vector: 'object' },
  parse: () => undefined,
  castFrom: noCast,
  castTo: noCast,
} as const;

const textOf = (traits: Traits, cell: Cell, nullText: string): string =>
  cell === null ? nullText : traits.text(cell, nullText);
const jsonOf = (traits: Traits, cell: Cell): string => (cell === null ? 'null' : traits.json(cell));
const jsOf = (traits: Traits, cell: Cell, forms: JsForms): unknown => (cell === null ? null : traits.toJs(cell, forms));

/** The length keeps neighbouring parts apart. */
function keyOf(traits: Traits, cell: Cell): string {
  if (cell === null) return '-';
  const key = String(traits.key(cell));
  return `${key.length}:${key}`;
}

export const ARRAY_ENTRY: TypeEntry<TypeOf<'array'>, readonly Cell[]> = {
  names: {},
  traits(type, traitsOf) {
    const element = traitsOf(type.element);
    const json = (items: readonly Cell[]): string => `[${items.map((item) => jsonOf(element, item))}]`;
    return {
      ...NESTED_TRAITS,
      name: `array<${element.name}>`,
      label: 'array',
      isComparable: element.isComparable,
      compare(a, b) {
        let order = 0;
        for (let i = 0; i < a.length && i < b.length && order === 0; i++)
          order = compareNullsFirst(element, a[i], b[i]);
        return order || a.length - b.length;
      },
      key: (items) => items.map((item) => keyOf(element, item)).join(''),
      text: (items, nullText) => `[${items.map((item) => textOf(element, item, nullText)).join(', ')}]`,
      fileText: json,
      json,
      toJs: (items, forms) => items.map((item) => jsOf(element, item, forms)),
      fromJs: (value, origin) =>
        Array.isArray(value) ? Array.from(value, (item) => checkedCell(element, item, origin)) : undefined,
    };
  },
};

export const MAP_ENTRY: TypeEntry<TypeOf<'map'>, ReadonlyMap<Cell, Cell>> = {
  names: {},
  traits(type, traitsOf) {
    const [key, value] = [traitsOf(type.key), traitsOf(type.value)];
    const memberName = (cell: Cell): string => {
      const text = jsonOf(key, cell);
      return text[0] === '"' ? text : JSON.stringify(text);
    };
    const json = (map: ReadonlyMap<Cell, Cell>): string =>
      `{${Array.from(map, ([k, v]) => `${memberName(k)}:${jsonOf(value, v)}`)}}`;
    return {
      ...NESTED_TRAITS,
      name: `map<${key.name},${value.name}>`,
      label: 'map',
      isComparable: false,
      compare() {
        throw new Error('Maps have no order');
      },
      key: (map) =>
        Array.from(map, ([k, v]) => keyOf(key, k) + keyOf(value, v))
          .sort()
          .join(''),
      text: (map, nullText) =>
        `{${Array.from(map, ([k, v]) => `${textOf(key, k, nullText)} -> ${textOf(value, v, nullText)}`).join(', ')}}`,
      fileText: json,
      json,
      toJs: (map, forms) => new Map(Array.from(map, ([k, v]) => [jsOf(key, k, forms), jsOf(value, v, forms)])),
      fromJs(given, origin) {
        const entries = given instanceof Map ? [...given] : isRecord(given) ? Object.entries(given) : undefined;
        return (
          entries && new Map(entries.map(([k, v]) => [checkedCell(key, k, origin), checkedCell(value, v, origin)]))
        );
      },
    };
  },
};

export const STRUCT_ENTRY: TypeEntry<TypeOf<'struct'>, Struct> = {
  names: {},
  traits({ fields }, traitsOf) {
    const names = fields.map(({ name }) => name);
    const parts = fields.map(({ type }) => traitsOf(type));
    const known = new Set(names);
    const each = <T>(make: (part: Traits, name: string) => T): T[] => parts.map((part, i) => make(part, names[i]));
    const json = (struct: Struct): string =>
      `{${each((part, name) => `${JSON.stringify(name)}:${jsonOf(part, struct[name])}`)}}`;
    return {
      ...NESTED_TRAITS,
      name: `struct<${each((part, name) => `${name}:${part.name}`)}>`,
      label: 'struct',
      isComparable: parts.every((part) => part.isComparable),
      compare(a, b) {
        let order = 0;
        for (let i = 0; i < parts.length && order === 0; i++)
          order = compareNullsFirst(parts[i], a[names[i]], b[names[i]]);
        return order;
      },
      key: (struct) => each((part, name) => keyOf(part, struct[name])).join(''),
      text: (struct, nullText) => `{${each((part, name) => textOf(part, struct[name], nullText)).join(', ')}}`,
      fileText: json,
      json,
      toJs: (struct, forms) => Object.fromEntries(each((part, name) => [name, jsOf(part, struct[name], forms)])),
      fromJs(value, origin) {
        if (!isRecord(value) || Object.keys(value).some((name) => !known.has(name))) return undefined;
        return Object.fromEntries(each((part, name) => [name, checkedCell(part, own(value, name), origin)]));
      },
    };
  },
};
