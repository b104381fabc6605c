// Arrays, maps and structs.

import { aliases } from '../../base/aliases.js';
import { badArgument, SpillwayError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { cellText, compareCells } from '../../types/cells.js';
import { BOOLEAN, type DataType, INT, NULL, STRING } from '../../types/data-type.js';
import type { Struct } from '../../types/js-values.js';
import { call, literal } from '../logical/bound.js';
import type { Bound, Call } from '../logical/nodes.js';
import { castTo, commonType, comparable, implicitCast, unify, wrongType } from './coercion.js';
import { type FunctionTable, invalidQuery, perRow, type ScalarFunction, simple } from './define.js';
import { type Compiler, nullAware } from './evaluate/kernels.js';
import { rowKernel } from './evaluate/row-kernel.js';
import { STRINGS } from './matching.js';

type Entries = Map<unknown, unknown>;

export const arrayOf = (element: DataType): DataType => ({ kind: 'array', element });

function elementType(value: Bound, name: string): DataType {
  if (value.type.kind === 'array') return value.type.element;
  throw wrongType(name, 'an array', value);
}

/** For a constructor, which takes nulls. */
function constructing(make: (cells: unknown[], site: Call) => unknown): Compiler {
  return nullAware((site) => rowKernel(site, (...cells: unknown[]) => make(cells, site)));
}

export function struct(names: readonly string[], values: readonly Bound[]): Bound {
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined)
    throw invalidQuery(`A struct cannot have two fields named \`${repeated}\`. Rename one with AS.`);
  const fields = values.map(({ type, nullable }, i) => ({ name: names[i], type, nullable }));
  return call('struct', values, { kind: 'struct', fields }, false);
}

function alternate(args: readonly Bound[], name: string): [Bound[], Bound[]] {
  if (args.length % 2 === 1)
    throw invalidQuery(`${name} takes names or keys and values by turns, not ${args.length} arguments.`);
  return [args.filter((_, i) => i % 2 === 0), args.filter((_, i) => i % 2 === 1)];
}

function constantName(name: Bound, what: string): string {
  if (name.kind === 'literal' && typeof name.value === 'string') return name.value;
  throw wrongType(what, 'a constant name', name);
}

/** A struct's field, a map's value, or that field of each struct in an array. */
export function member(value: Bound, name: string): Bound {
  if (value.type.kind === 'map') return item([value, literal(name, STRING)], '[]');
  const holder = value.type.kind === 'array' ? value.type.element : value.type;
  if (holder.kind !== 'struct') throw wrongType(`.${name}`, 'a struct or a map', value);
  const { fields } = holder;
  const field = fields.find((f) => f.name === name) ?? fields.find((f) => f.name.toLowerCase() === name.toLowerCase());
  if (!field) {
    const hint = didYouMean(
      name,
      fields.map((f) => f.name),
    );
    throw new SpillwayError('UNKNOWN_COLUMN', `The struct has no field \`${name}\`.${hint}`);
  }
  return call(
    '.',
    [value, literal(field.name, STRING)],
    holder === value.type ? field.type : arrayOf(field.type),
    true,
  );
}

function item([holder, key]: readonly Bound[], name: string): Bound {
  const { type } = holder;
  if (type.kind === 'struct' && name === '[]') return member(holder, constantName(key, 'A struct'));
  if (type.kind === 'map') return call(name, [holder, implicitCast(key, type.key, name)], type.value, true);
  return call(name, [holder, implicitCast(key, INT, name)], elementType(holder, name), true);
}

function lookUp(entries: Entries, key: unknown, type: DataType): unknown {
  if (typeof key !== 'object') return entries.get(key);
  return [...entries].find(([candidate]) => compareCells(candidate, key, type) === 0)?.[1];
}

const compileItem = perRow(({ name, args }) => (holder: unknown[] | Entries, key: number) => {
  if (holder instanceof Map) return lookUp(holder, key, args[1].type);
  const countsFromOne = name.endsWith('element_at');
  if (countsFromOne && key === 0)
    throw badArgument(`${name} counts from 1, or from -1 at the end; there is no element 0.`);
  const index = !countsFromOne ? key : key > 0 ? key - 1 : holder.length + key;
  if ((index >= 0 && index < holder.length) || name === 'get' || name === 'try_element_at') return holder[index];
  throw badArgument(
    `There is no index ${key} in an array of ${holder.length}. Use get or try_element_at to get null instead.`,
  );
});

const itemCanThrow = ({ name, args }: Call): boolean => name !== 'get' && args[0].type.kind !== 'map';

function makeMap(values: unknown[], { type }: Call): Entries {
  const entries: Entries = new Map();
  for (let i = 0; i < values.length && type.kind === 'map'; i += 2) {
    if (values[i] === null || lookUp(entries, values[i], type.key) !== undefined) {
      const key = cellText(values[i], type.key);
      throw badArgument(`The keys of a map must differ and not be null, but one is ${key}.`);
    }
    entries.set(values[i], values[i + 1]);
  }
  return entries;
}

/** A function of one array whose elements can be compared. */
function ofArray(
  result: 'array' | 'element',
  run: (items: unknown[], type: DataType, option?: boolean) => unknown,
  most = 1,
): ScalarFunction {
  return {
    arity: [1, most],
    bind([value, ...options], name) {
      const element = elementType(comparable(value, name), name);
      const args = [value, ...options.map((option) => implicitCast(option, BOOLEAN, name))];
      return call(name, args, result === 'array' ? value.type : element, result === 'element' || undefined);
    },
    canThrow: false,
    compile: perRow(
      (site) => (items: unknown[], option?: boolean) => run(items, elementType(site.args[0], site.name), option),
    ),
  };
}

const sorted = (items: unknown[], type: DataType): unknown[] => items.toSorted((a, b) => compareCells(a, b, type));
const present = (items: unknown[]): unknown[] => items.filter((value) => value !== null);

function distinctItems(items: unknown[], type: DataType): unknown[] {
  const order = [...items.keys()].sort((a, b) => compareCells(items[a], items[b], type));
  const firsts = new Set(order.filter((at, i) => i === 0 || compareCells(items[order[i - 1]], items[at], type) !== 0));
  return items.filter((_, at) => firsts.has(at));
}

function ofMap(part: 'key' | 'value'): ScalarFunction {
  return {
    arity: [1, 1],
    bind([value], name) {
      if (value.type.kind !== 'map') throw wrongType(name, 'a map', value);
      return call(name, [value], arrayOf(value.type[part]));
    },
    canThrow: false,
    compile: perRow(() => (entries: Entries) => [...(part === 'key' ? entries.keys() : entries.values())]),
  };
}

export const NESTED: FunctionTable = {
  array: {
    arity: [0, Infinity],
    bind(args, name) {
      const items = unify(args, name);
      return call(name, items, arrayOf(items[0]?.type ?? NULL), false);
    },
    canThrow: false,
    compile: constructing((values) => values),
  },
  map: {
    arity: [0, Infinity],
    bind(args, name) {
      const [key, value] = alternate(args, name).map((side) => commonType(side, name));
      const converted = args.map((arg, i) => (i % 2 === 0 ? comparable(castTo(arg, key), name) : castTo(arg, value)));
      return call(name, converted, { kind: 'map', key, value }, false);
    },
    compile: constructing(makeMap),
  },
  struct: {
    arity: [0, Infinity],
    bind: (args) =>
      struct(
        args.map((_, i) => `col${i + 1}`),
        args,
      ),
    canThrow: false,
    compile: constructing((values, { type }) =>
      Object.fromEntries(type.kind === 'struct' ? type.fields.map(({ name }, i) => [name, values[i]]) : []),
    ),
  },
  named_struct: {
    arity: [0, Infinity],
    bind(args, name) {
      const [names, values] = alternate(args, name);
      return struct(
        names.map((field) => constantName(field, name)),
        values,
      );
    },
  },
  '.': {
    arity: [2, 2],
    bind: ([value, name]) => member(value, constantName(name, 'A struct')),
    canThrow: false,
    compile: perRow(
      () => (holder: Struct | (Struct | null)[], name: string) =>
        Array.isArray(holder) ? holder.map((each) => each?.[name] ?? null) : holder[name],
    ),
  },
  ...aliases('[] get element_at try_element_at', {
    arity: [2, 2],
    bind: item,
    compile: compileItem,
    canThrow: itemCanThrow,
  }),
  ...aliases('size cardinality array_size', {
    arity: [1, 1],
    bind([value], name) {
      if (value.type.kind !== 'map') elementType(value, name);
      return call(name, [value], INT);
    },
    canThrow: false,
    compile: perRow(() => (holder: unknown[] | Entries) => (holder instanceof Map ? holder.size : holder.length)),
  }),
  array_contains: {
    arity: [2, 2],
    bind([array, value], name) {
      const type = commonType([literal(null, elementType(array, name)), value], name, false);
      return call(name, [castTo(array, arrayOf(type)), comparable(castTo(value, type), name)], BOOLEAN, true);
    },
    canThrow: false,
    compile: perRow(({ args: [, { type }] }) => (items: unknown[], value: unknown) => {
      return items.some((each) => compareCells(each, value, type) === 0) || (items.includes(null) ? null : false);
    }),
  },
  array_join: simple(
    [STRINGS, STRING, STRING],
    STRING,
    (items: unknown[], separator: string, forNull: string | null = null) =>
      present(items.map((each) => each ?? forNull)).join(separator),
    2,
  ),
  sort_array: ofArray(
    'array',
    (items, type, ascending = true) => (ascending ? sorted(items, type) : sorted(items, type).reverse()),
    2,
  ),
  array_sort: ofArray('array', (items, type) => [
    ...sorted(present(items), type),
    ...items.filter((each) => each === null),
  ]),
  array_distinct: ofArray('array', distinctItems),
  array_min: ofArray('element', (items, type) => sorted(present(items), type)[0]),
  array_max: ofArray('element', (items, type) => sorted(present(items), type).at(-1)),
  map_keys: ofMap('key'),
  map_values: ofMap('value'),
};
