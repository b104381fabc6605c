// One type for a column whose files differ, and each file's values as that type.
import { SpillwayError } from '../../base/errors.js';
import { conversion } from '../../types/casts.js';
import type { Cell } from '../../types/cells.js';
import { BINARY, type DataType, type Field, isIntegral, isNumeric, scaleOf, WIDENING } from '../../types/data-type.js';
import type { Struct } from '../../types/js-values.js';
import { typeName } from '../../types/type-names.js';
import { childTypes, sameType, widerType, withoutStored } from '../../types/widening.js';
import { storedAs, withStored } from './stored.js';

const isAlike = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
const isWholeType = (type: DataType): boolean => isIntegral(type) || (type.kind === 'decimal' && type.scale === 0);
const optional = (type: DataType): DataType => (type.stored ? withStored(type, { isRequired: false }) : type);

function mergedScalar(a: DataType, b: DataType): DataType | undefined {
  const kinds = [a.kind, b.kind];
  if (kinds.includes('string') && kinds.includes('binary')) return BINARY;
  if (!isNumeric(a) || !isNumeric(b)) return a.kind === b.kind ? widerType(a, b) : undefined;
  // Whole numbers and fractions together, with nothing rounded.
  if (kinds.includes('double') && (isWholeType(a) || isWholeType(b))) return WIDENING;
  const wider = widerType(a, b);
  return wider?.kind === 'decimal' && wider.scale < Math.max(scaleOf(a), scaleOf(b)) ? undefined : wider;
}

function mergedFields(a: readonly Field[], b: readonly Field[]): Field[] | undefined {
  const [first, second] = [a, b].map((fields) => new Map(fields.map(({ name, type }) => [name, type])));
  const fields: Field[] = [];
  for (const [name, either] of new Map([...first, ...second])) {
    const earlier = first.get(name);
    const type = earlier && second.has(name) ? mergedType(earlier, either) : optional(either);
    if (!type) return undefined;
    fields.push({ name, type, nullable: true });
  }
  return fields;
}

function mergedPlain(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === 'struct' && b.kind === 'struct') {
    const fields = mergedFields(a.fields, b.fields);
    return fields && { kind: 'struct', fields };
  }
  if (a.kind !== b.kind || (a.kind !== 'array' && a.kind !== 'map'))
    return mergedScalar(withoutStored(a), withoutStored(b));
  const [first, second] = childTypes(a).map((part, i) => mergedType(part, childTypes(b)[i]));
  if (a.kind === 'array') return first && { kind: 'array', element: first };
  return first && second && { kind: 'map', key: first, value: second };
}

/** Undefined if no type holds both. Structs are merged by their fields' names. */
export function mergedType(a: DataType, b: DataType): DataType | undefined {
  if (isAlike(a, b)) return a;
  if (a.kind === 'null' || b.kind === 'null') return optional(a.kind === 'null' ? b : a);
  const [type, x, y] = [mergedPlain(a, b), storedAs(a), storedAs(b)];
  if (!type || !x || !y || !isAlike(x.element, y.element)) return type;
  return withStored(type, { element: x.element, isRequired: x.isRequired && y.isRequired });
}

/** Whether a file's vectors are already those of the merged type. */
export function sharesVectors(from: DataType, to: DataType): boolean {
  const isDoubles = (type: DataType): boolean => isIntegral(type) || type.kind === 'double';
  return (
    sameType(from, to) || (isDoubles(from) && isDoubles(to)) || (from.kind === 'timestamp' && to.kind === 'timestamp')
  );
}

export function mergedCells(from: DataType, to: DataType): (cell: Cell) => Cell {
  const convert = presentCells(from, to);
  return (cell) => (cell === null ? null : convert(cell as never));
}

function presentCells(from: DataType, to: DataType): (cell: never) => Cell {
  if (from.kind === 'null' || sharesVectors(from, to)) return (cell) => cell;
  if (from.kind === 'struct' && to.kind === 'struct') {
    const types = new Map(from.fields.map(({ name, type }) => [name, type]));
    const parts = to.fields.map(({ name, type }) => {
      const own = types.get(name);
      return { name, convert: own && mergedCells(own, type) };
    });
    return (struct: Struct) =>
      Object.fromEntries(parts.map(({ name, convert }) => [name, convert?.(struct[name]) ?? null]));
  }
  const [first, second] = childTypes(from).map((part, i) => mergedCells(part, childTypes(to)[i]));
  if (from.kind === 'array') return (items: Cell[]) => items.map(first);
  if (from.kind === 'map')
    return (map: Map<Cell, Cell>) => new Map(Array.from(map, ([key, value]) => [first(key), second(value)]));
  const cast = conversion(from, to);
  return (cell) => {
    const result = cast?.(cell);
    if (result !== undefined) return result;
    throw new SpillwayError(
      'BAD_VALUE',
      `a value does not fit ${typeName(to)}, the type that it shares with the other files. Read them apart`,
    );
  };
}
