// Casts of single cells, by the rules of Spark's ANSI mode.
import { type DataType, isNested } from './data-type.js';
import { type Cell, type Conversion, identity } from './entry.js';
import type { Struct } from './js-values.js';
import { traitsOf } from './table.js';
import { childTypes, sameType } from './widening.js';

/**
 * What casts a cell that is not null; undefined if there is no such cast.
 * With `lenient`, a part of a nested value that does not convert becomes null.
 */
export function conversion(from: DataType, to: DataType, lenient: boolean = false): Conversion | undefined {
  const [source, target] = [traitsOf(from), traitsOf(to)];
  if (from.kind === 'null' || sameType(from, to)) return identity;
  if (isNested(to)) return nestedConversion(from, to, lenient);
  const own = (target.castFrom(from) ?? source.castTo(to)) as Conversion | undefined;
  if (own) return own;
  if (to.kind === 'string') return (cell) => source.text(cell, 'null');
  return from.kind === 'string' && to.kind !== 'null' ? (cell) => target.parse(cell as string) : undefined;
}

function nestedConversion(from: DataType, to: DataType, lenient: boolean): Conversion | undefined {
  const [sources, targets] = [childTypes(from), childTypes(to)];
  if (from.kind !== to.kind || sources.length !== targets.length) return undefined;
  const parts = sources.map((source, i) => conversion(source, targets[i], lenient));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const convert = (cell: Cell, part: number): Cell => {
    const result = cell === null ? null : parts[part](cell);
    return lenient ? (result ?? null) : result;
  };
  if (from.kind === 'struct' && to.kind === 'struct') {
    return (struct) => {
      const cells = from.fields.map(({ name }, i) => convert((struct as Struct)[name], i));
      return cells.includes(undefined)
        ? undefined
        : Object.fromEntries(to.fields.map(({ name }, i) => [name, cells[i]]));
    };
  }
  if (from.kind === 'map') {
    return (map) => {
      const entries = Array.from(map as Map<Cell, Cell>, ([key, value]) => [parts[0](key), convert(value, 1)] as const);
      const result = new Map(entries);
      // Keys that become equal would lose a value.
      return result.size < entries.length || entries.some((entry) => entry.includes(undefined)) ? undefined : result;
    };
  }
  return (items) => {
    const cells = (items as Cell[]).map((item) => convert(item, 0));
    return cells.includes(undefined) ? undefined : cells;
  };
}
