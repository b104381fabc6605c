import { SpillwayError } from '../../base/errors.js';
import * as Tag from './tags.js';

const CACHED_LENGTH = 16;
const MAX_DEPTH = 1001;
/** Property names and labels repeat, and finding one here is several times quicker than making a string. */
const recentStrings: string[] = new Array(2048).fill('');

// Decoding calls no outside code, so one cursor serves all callers.
let bytes: Buffer;
let at = 0;
let end = 0;
let seen: unknown[] = [];

/** The value that a ValueEncoder wrote at `start`. It shares no memory with `source`. */
export function decodeValue(source: Buffer, start: number, limit: number): unknown {
  bytes = source;
  at = start;
  end = limit;
  if (seen.length > 0) seen = [];
  return read(0);
}

/** Where the value that was decoded last ends. */
export function decodedEnd(): number {
  return at;
}

function read(depth: number): unknown {
  const tag = bytes[take(1)];
  if (tag >= Tag.SMALL_INT) return tag - Tag.SMALL_INT;
  if (tag >= Tag.SHORT_ASCII) return ascii(tag - Tag.SHORT_ASCII);
  if (depth > MAX_DEPTH) throw malformed();
  if (tag === Tag.REPEAT) return seen[varint()];
  const value = readTagged(tag, depth);
  if (depth > 0 && tag >= Tag.DATE) seen.push(value);
  return value;
}

function readTagged(tag: number, depth: number): unknown {
  switch (tag) {
    case Tag.INT: {
      const zigzag = varint();
      return (zigzag >>> 1) ^ -(zigzag & 1);
    }
    case Tag.DOUBLE:
      return bytes.readDoubleLE(take(8));
    case Tag.ARRAY:
      return items(depth);
    case Tag.OBJECT:
      return properties({}, depth);
    case Tag.NULL:
      return null;
    case Tag.UNDEFINED:
      return undefined;
    case Tag.FALSE:
    case Tag.TRUE:
      return tag === Tag.TRUE;
    case Tag.UTF8:
    case Tag.UTF16:
      return bytes.toString(tag === Tag.UTF8 ? 'utf8' : 'utf16le', take(varint()), at);
    case Tag.DATE:
      return new Date(bytes.readDoubleLE(take(8)));
    default:
      return readRare(tag, depth);
  }
}

function readRare(tag: number, depth: number): unknown {
  try {
    switch (tag) {
      case Tag.BIGINT:
        return BigInt(read(depth + 1) as string);
      case Tag.BARE_OBJECT:
        return properties(Object.create(null), depth);
      case Tag.SET:
        return new Set(items(depth));
      case Tag.MAP:
        return mapOf(items(depth));
      case Tag.REGEXP:
        return new RegExp(...(items(depth) as [string, string]));
      case Tag.BINARY:
        return binary();
      case Tag.OWN_CLASS:
        return Tag.OWN_CLASSES[bytes[take(1)]].deserialize(bytes.subarray(take(varint()), at));
    }
  } catch (cause) {
    throw malformed(cause);
  }
  throw malformed();
}

/** Steps over `count` bytes and returns where they start. */
function take(count: number): number {
  if (count > end - at) throw malformed();
  at += count;
  return at - count;
}

function varint(): number {
  let value = 0;
  for (let shift = 0; shift < 35; shift += 7) {
    const byte = bytes[take(1)];
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value >>> 0;
  }
  throw malformed();
}

function ascii(length: number): string {
  const start = take(length);
  if (length > CACHED_LENGTH) return bytes.toString('latin1', start, at);
  let hash = length;
  for (let i = start; i < at; i++) hash = (Math.imul(hash, 31) + bytes[i]) | 0;
  const slot = (hash ^ (hash >>> 11)) & (recentStrings.length - 1);
  const recent = recentStrings[slot];
  let same = recent.length === length;
  for (let i = 0; same && i < length; i++) same = recent.charCodeAt(i) === bytes[start + i];
  if (!same) recentStrings[slot] = bytes.toString('latin1', start, at);
  return recentStrings[slot];
}

function items(depth: number): unknown[] {
  const count = varint();
  if (count > end - at) throw malformed();
  // Pairs and short tuples are common, and a literal has no spare capacity.
  if (count === 2) return [read(depth + 1), read(depth + 1)];
  const values = new Array<unknown>(count);
  for (let i = 0; i < count; i++) values[i] = read(depth + 1);
  return values;
}

function properties(target: Record<string, unknown>, depth: number): object {
  for (let count = varint(); count > 0; count--) {
    const name = read(depth + 1);
    if (typeof name !== 'string') throw malformed();
    const value = read(depth + 1);
    if (name === '__proto__')
      Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
    else target[name] = value;
  }
  return target;
}

function mapOf(flat: readonly unknown[]): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  for (let i = 0; i < flat.length; i += 2) map.set(flat[i], flat[i + 1]);
  return map;
}

function binary(): unknown {
  const type = Tag.BINARY_TYPES[bytes[take(1)]];
  const { buffer } = new Uint8Array(bytes.subarray(take(varint()), at));
  if (type === Buffer) return Buffer.from(buffer);
  return type === ArrayBuffer ? buffer : new (type as new (buffer: ArrayBuffer) => unknown)(buffer);
}

function malformed(cause?: unknown): SpillwayError {
  return new SpillwayError('SPILL_CORRUPT', 'a stored value is damaged; run the job again', { cause });
}
