import { preview, SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { ByteWriter } from './byte-writer.js';
import * as Tag from './tags.js';

/**
 * - `value`: everything comes back as it was.
 * - `key`: equal keys give equal bytes, and others do not. So there is one zero and one NaN, properties are
 *   sorted, and a Buffer is the same as a Uint8Array.
 * - `ordered-key`: the same for the nested values of a column, whose type already fixes the order of fields.
 */
export type EncodingMode = 'value' | 'key' | 'ordered-key';

const MAX_VALUE_DEPTH = 1000;
const MAX_SEARCHED = 64;
const MAX_MAP_SIZE = 2 ** 23;

/** Writes JS values as tagged bytes, for `decodeValue`. */
export class ValueEncoder extends ByteWriter {
  /** Set when a key will not come back exactly as it was written. The caller resets it. */
  respelled = false;
  private readonly isKey: boolean;
  private root: unknown;
  /** The objects within the value so far; and their positions, once there are too many to search. */
  private seen: object[] = [];
  private numbers: Map<object, number> | undefined;

  /** `operator` is named in errors. */
  constructor(
    private readonly mode: EncodingMode,
    private readonly operator: string,
  ) {
    super();
    this.isKey = mode !== 'value';
  }

  write(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else {
      this.root = value;
      if (this.seen.length > 0) this.seen = [];
      this.numbers = undefined;
      this.any(value, 0);
    }
  }

  private any(value: unknown, depth: number): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else if (value === null) this.byte(Tag.NULL);
    else if (typeof value === 'object' && (this.isKey || depth === 0)) this.object(value, depth + 1);
    else if (typeof value === 'object') this.innerObject(value, depth + 1);
    else if (typeof value === 'boolean') this.byte(value ? Tag.TRUE : Tag.FALSE);
    else if (value === undefined) this.byte(Tag.UNDEFINED);
    else if (typeof value === 'bigint') {
      this.byte(Tag.BIGINT);
      this.string(value.toString());
    } else throw this.refuse(`a ${typeof value}`);
  }

  private number(value: number): void {
    if ((value | 0) !== value || (value === 0 && !this.isKey && 1 / value < 0)) {
      this.byte(Tag.DOUBLE);
      this.canonicalDouble(value);
    } else if (value >>> 7 === 0) {
      this.byte(Tag.SMALL_INT + value);
    } else {
      this.byte(Tag.INT);
      this.varint((value << 1) ^ (value >> 31));
    }
  }

  /** NaN has many bit patterns. */
  private canonicalDouble(value: number): void {
    this.double(value);
    if (Number.isNaN(value)) this.view.setBigUint64(this.length - 8, 0x7ff8n << 48n, true);
  }

  private string(text: string): void {
    const { length } = text;
    if (length < Tag.SHORT_LIMIT) {
      this.reserve(length + 1);
      const { bytes } = this;
      const start = this.length + 1;
      let seen = 0;
      for (let i = 0; i < length; i++) {
        const unit = text.charCodeAt(i);
        bytes[start + i] = unit;
        seen |= unit;
      }
      if (seen < 0x80) {
        bytes[start - 1] = Tag.SHORT_ASCII + length;
        this.length = start + length;
        return;
      }
    }
    const encoding = text.isWellFormed() ? 'utf8' : 'utf16le';
    const size = Buffer.byteLength(text, encoding);
    this.byte(encoding === 'utf8' ? Tag.UTF8 : Tag.UTF16);
    this.varint(size);
    this.reserve(size);
    this.length += this.bytes.write(text, this.length, size, encoding);
  }

  /** An object that a state holds in two places must still be one object after a spill, as a function may change it. */
  private innerObject(value: object, depth: number): void {
    const number = this.numbers ? (this.numbers.get(value) ?? -1) : this.seen.indexOf(value);
    if (number >= 0) {
      this.byte(Tag.REPEAT);
      this.varint(number);
      return;
    }
    this.object(value, depth);
    const count = this.seen.push(value);
    if (count === MAX_SEARCHED) this.numbers = new Map(this.seen.map((object, i) => [object, i]));
    else if (count < MAX_MAP_SIZE) this.numbers?.set(value, count - 1);
  }

  private object(value: object, depth: number): void {
    if (depth > (this.isKey ? LIMITS.nesting : MAX_VALUE_DEPTH)) throw this.tooDeep(depth - 1);
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Array.prototype) this.items(Tag.ARRAY, value as unknown[], depth);
    else if (prototype === Object.prototype) this.properties(Tag.OBJECT, value, depth);
    else if (prototype === null) this.properties(this.isKey ? Tag.OBJECT : Tag.BARE_OBJECT, value, depth);
    else if (prototype === Date.prototype) {
      this.byte(Tag.DATE);
      this.canonicalDouble((value as Date).getTime());
    } else this.rareObject(value, prototype, depth);
  }

  private rareObject(value: object, prototype: unknown, depth: number): void {
    const binaryType = Tag.BINARY_TYPES.findIndex((type) => type.prototype === prototype);
    if (binaryType >= 0) this.binary(value as ArrayBufferView | ArrayBuffer, binaryType);
    else if (this.mode === 'key') throw this.refuse(instanceName(value));
    else if (prototype === Map.prototype) this.items(Tag.MAP, [...(value as Map<unknown, unknown>)].flat(), depth);
    else if (prototype === Set.prototype) this.items(Tag.SET, [...(value as Set<unknown>)], depth);
    else if (prototype === RegExp.prototype)
      this.items(Tag.REGEXP, [(value as RegExp).source, (value as RegExp).flags], depth);
    else this.ownInstance(value, prototype);
  }

  private ownInstance(value: object, prototype: unknown): void {
    const index = Tag.OWN_CLASSES.findIndex((type) => type.prototype === prototype);
    if (index < 0) throw this.refuse(instanceName(value));
    const bytes = (value as Tag.OwnClass['prototype']).serialize();
    this.byte(Tag.OWN_CLASS);
    this.byte(index);
    this.varint(bytes.length);
    this.raw(bytes);
  }

  private items(tag: number, items: readonly unknown[], depth: number): void {
    this.byte(tag);
    this.varint(items.length);
    for (let i = 0; i < items.length; i++) this.any(items[i], depth);
  }

  private properties(tag: number, value: object, depth: number): void {
    const names = Object.keys(value);
    if (this.mode === 'key' && names.some((name, i) => i > 0 && name < names[i - 1])) {
      names.sort();
      this.respelled = true;
    }
    this.byte(tag);
    this.varint(names.length);
    for (const name of names) {
      this.string(name);
      this.any((value as Record<string, unknown>)[name], depth);
    }
  }

  private binary(value: ArrayBufferView | ArrayBuffer, type: number): void {
    const asBuffer = this.isKey && Tag.BINARY_TYPES[type] === Uint8Array;
    this.respelled ||= asBuffer;
    this.byte(Tag.BINARY);
    this.byte(asBuffer ? Tag.BINARY_TYPES.indexOf(Buffer) : type);
    this.varint(value.byteLength);
    this.raw(
      ArrayBuffer.isView(value)
        ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
        : new Uint8Array(value),
    );
  }

  private refuse(what: string): SpillwayError {
    if (this.isKey) {
      const fix = 'use a primitive, Date, bytes, array or plain object';
      return new SpillwayError(
        'BAD_KEY',
        `${this.operator}: ${what} cannot be a key or part of one, in ${preview(this.root)}; ${fix}`,
      );
    }
    const fix = 'pass the option `codec: { encode, decode }`, to turn it into plain data and back';
    return new SpillwayError(
      'NEEDS_CODEC',
      `${this.operator}: ${what} cannot be stored as it is, in ${preview(this.root)}; ${fix}`,
    );
  }

  private tooDeep(limit: number): SpillwayError {
    const subject = `the ${this.isKey ? 'key' : 'value'} ${preview(this.root)}`;
    return new SpillwayError(
      'LIMIT_EXCEEDED',
      `${this.operator}: ${subject} is circular or nested more than ${limit} deep; flatten it`,
    );
  }
}

export function instanceName(value: object): string {
  return `an instance of ${value.constructor?.name || 'a class'}`;
}
