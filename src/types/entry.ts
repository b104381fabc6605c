// What the type table must know about each type.

import { preview, SpillwayError } from '../base/errors.js';
import type { DataType, Kind } from './data-type.js';

/**
 * One value, exactly as the engine holds it: plain data that is never changed, so that it can be shared, spilled and
 * sent. Each entry says what its cells are. Arrays, maps and structs hold cells; JS values are made only for users.
 */
export type Cell = unknown;

/** A cell as a double, and a whole number of at most 32 bits for what that misses. Rows sort by the two in turn. */
export interface NumberLayout {
  readonly vector: 'number';
  read(value: number, rest: number): Cell;
  value(cell: Cell): number;
  /** Absent if the double alone is exact. */
  rest?(cell: Cell): number;
}

/** A cell as bytes, which sort as the cells do. */
export interface BytesLayout {
  readonly vector: 'text';
  read(bytes: Buffer, start: number, end: number): Cell;
  /** The bytes, spelled in `encoding`. */
  write(cell: Cell): string;
  readonly encoding: 'utf8' | 'latin1' | 'hex';
}

export type VectorLayout = NumberLayout | BytesLayout | { readonly vector: 'object' };

/** How values reach JS where there is a choice. */
export interface JsForms {
  readonly decimals?: 'number' | 'string';
  readonly binary?: 'text' | 'bytes';
  /** Told of each value that its JS form does not hold exactly. The message is made only if it is to be shown. */
  onLoss?(kind: Kind, message: () => string): void;
}

/** Gives undefined for a cell that has no value in the other type. */
export type Conversion = (cell: Cell) => Cell | undefined;

/** All that depends on a type. `C` is its cell; no method is given null. */
export interface Traits<C = Cell> {
  /** As SQL writes it, in lower case: `bigint`, `array<string>`. */
  readonly name: string;
  /** As `printSchema` writes it. */
  readonly label: string;
  readonly layout: VectorLayout;
  /** False if values have neither order nor equality, and so cannot be keys. */
  readonly isComparable: boolean;
  /** Spark's order. */
  compare(a: C, b: C): number;
  /** A primitive that equal cells share, for a Map or a Set. */
  key(cell: C): unknown;
  /** What a cast to string gives. `nullText` is for the nulls inside. */
  text(cell: C, nullText: string): string;
  /** What a CSV file or a table shows. */
  fileText(cell: C): string;
  json(cell: C): string;
  /** What a cast from string gives. Undefined if the text is no such value. */
  parse(text: string): C | undefined;
  /** The value that users see. Nothing in it is shared with the cell. */
  toJs(cell: C, forms: JsForms): unknown;
  /** Undefined unless the value is of this type. Nothing is rounded or dropped. `origin` starts an error's message. */
  fromJs(value: unknown, origin: string): C | undefined;
  /** A cast between two scalar types is defined by one of them, and is undefined in the other. */
  castFrom(source: DataType): ((cell: never) => C | undefined) | undefined;
  castTo(target: DataType): ((cell: never) => Cell | undefined) | undefined;
}

export interface TypeEntry<T extends DataType, C = Cell> {
  /** The names that DDL and casts know it by. The numbers are those in brackets, as in `decimal(10,2)`. */
  readonly names: Readonly<Record<string, (...parameters: number[]) => DataType>>;
  /** `traitsOf` is for the types inside it. */
  traits(type: T, traitsOf: (type: DataType) => Traits): Traits<C>;
}

/** For a type whose cell is the vector's double. */
export const PLAIN_NUMBER: NumberLayout = { vector: 'number', read: (value) => value, value: Number };

export const identity = <T>(value: T): T => value;
export const noCast = (): undefined => undefined;

/** NaN is greater than any number. */
export function ascending(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

export function compareNullsFirst(traits: Traits, a: Cell, b: Cell): number {
  return a === null || b === null ? Number(a !== null) - Number(b !== null) : traits.compare(a, b);
}

/** The cell for a JS value, or an error if the value is not of the type. */
export function checkedCell(traits: Traits, value: unknown, origin: string): Cell {
  if (value === null || value === undefined) return null;
  const cell = traits.fromJs(value, origin);
  if (cell !== undefined) return cell;
  const expected =
    traits.name === 'void' ? 'null, like all the values that were sampled' : `of type ${traits.name.toUpperCase()}`;
  throw new SpillwayError(
    'BAD_VALUE',
    `${origin} is ${preview(value)}, which is not ${expected}. Declare the type that it has.`,
  );
}
