import { preview, SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { compareBytes } from '../../base/slices.js';
import { ByteWriter } from './byte-writer.js';
import { instanceName } from './value-encoder.js';

/** Values of different kinds sort in this order. END closes a list, so that it sorts before a longer one. */
const END = 0;
const NULL = 1;
const FALSE = 2;
const TRUE = 3;
const NUMBER = 4;
const DATE = 5;
const STRING = 6;
const BYTES = 7;
const ARRAY = 8;
const OBJECT = 9;
const UNDEFINED = 10;

/** Writes eight bytes that compare as the numbers do, with the zeros equal and NaN last. `flip` -1 reverses that. */
export function writeOrderedDouble(view: DataView, at: number, value: number, flip: number): void {
  view.setFloat64(at, value + 0);
  const isNumber = !Number.isNaN(value);
  const high = isNumber ? view.getInt32(at) : 0x7ff80000;
  const low = isNumber ? view.getInt32(at + 4) : 0;
  const negative = high >> 31;
  view.setInt32(at, high ^ (negative | 0x80000000) ^ flip);
  view.setInt32(at + 4, low ^ negative ^ flip);
}

/** Writes JS values as bytes that compare in the values' order, and of which none is a prefix of another. */
export class OrderEncoder extends ByteWriter {
  private root: unknown;

  /** `operator` is named in errors. Plain objects have an order only as `structs`, whose fields are fixed. */
  constructor(
    private readonly operator: string,
    private readonly structs: boolean = false,
  ) {
    super();
  }

  write(value: unknown, descending: boolean = false): void {
    const start = this.length;
    this.root = value;
    this.any(value, 0);
    if (descending) this.invertFrom(start);
  }

  compare(a: unknown, b: unknown): number {
    this.length = 0;
    this.write(a);
    const middle = this.length;
    this.write(b);
    return compareBytes(this.view, 0, middle, this.view, middle, this.length);
  }

  private any(value: unknown, depth: number): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(NUMBER, value);
    else if (typeof value === 'bigint') this.bigint(value);
    else if (typeof value === 'boolean') this.byte(value ? TRUE : FALSE);
    else if (value === null || value === undefined) this.byte(value === null ? NULL : UNDEFINED);
    else if (Array.isArray(value)) this.list(ARRAY, value, depth + 1);
    else if (value instanceof Date) this.number(DATE, value.getTime());
    else if (value instanceof Uint8Array) this.list(BYTES, value, depth + 1);
    else if (this.structs && !(value instanceof Map)) this.list(OBJECT, Object.values(value), depth + 1);
    else {
      const what = typeof value === 'object' ? instanceName(value) : `a ${typeof value}`;
      const fix = 'sort by a number, string, boolean, Date or bytes, or by an array of those';
      throw new SpillwayError('BAD_KEY', `${this.operator}: ${what} has no order, in ${preview(this.root)}; ${fix}`);
    }
  }

  /** The last byte places a bigint below (0), at (1) or above (2) the double that stands for it. */
  private number(tag: number, value: number, side: number = 1): void {
    this.reserve(10);
    this.bytes[this.length] = tag;
    writeOrderedDouble(this.view, this.length + 1, value, 0);
    this.bytes[this.length + 9] = side;
    this.length += 10;
  }

  private bigint(value: bigint): void {
    const nearest = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(value)));
    const rest = value - BigInt(nearest);
    this.number(NUMBER, nearest, 1 + Math.sign(Number(rest)));
    if (rest === 0n) return;
    const start = this.length;
    const digits = (rest < 0n ? -rest : rest).toString(16);
    this.number(NUMBER, digits.length);
    this.string(digits);
    if (rest < 0n) this.invertFrom(start);
  }

  /** By UTF-16 code unit, as JavaScript's `<` compares. */
  private string(text: string): void {
    this.reserve(3 * text.length + 2);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = STRING;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < 0xfe) {
        bytes[at++] = unit + 1;
        continue;
      }
      bytes[at++] = 0xff;
      bytes[at++] = unit >>> 8;
      bytes[at++] = unit;
    }
    bytes[at++] = END;
    this.length = at;
  }

  private list(tag: number, items: ArrayLike<unknown>, depth: number): void {
    if (depth > LIMITS.nesting) {
      const problem = `the key ${preview(this.root)} is circular or nested more than ${LIMITS.nesting} deep`;
      throw new SpillwayError('LIMIT_EXCEEDED', `${this.operator}: ${problem}; flatten it`);
    }
    this.byte(tag);
    for (let i = 0; i < items.length; i++) this.any(items[i], depth);
    this.byte(END);
  }

  private invertFrom(start: number): void {
    const { bytes, length } = this;
    for (let at = start; at < length; at++) bytes[at] ^= 0xff;
  }
}
