// Thrift's compact protocol. A struct is described once, for reading and for writing, and unlisted fields are skipped.
import type { ByteCursor } from './cursor.js';

export const WIRE = {
  stop: 0,
  true: 1,
  false: 2,
  i8: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  map: 11,
  struct: 12,
  uuid: 13,
} as const;

export interface ThriftType<T> {
  readonly wire: number;
  read(cursor: ByteCursor, wire: number): T;
  write(out: number[], value: T): void;
}

export type ThriftValue<T> = T extends ThriftType<infer V> ? V : never;

const MAX_DEPTH = 32;
/** No name or list that is kept comes near this. */
const MAX_KEPT = 2 ** 24;

function readSigned(cursor: ByteCursor): number {
  const zigzag = cursor.varint();
  return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
}

function writeVarint(out: number[], value: number): void {
  let rest = value;
  for (; rest >= 128; rest = Math.floor(rest / 128)) out.push(128 + (rest % 128));
  out.push(rest);
}

function writeSigned(out: number[], value: number): void {
  writeVarint(out, value < 0 ? -2 * value - 1 : 2 * value);
}

function keptLength(length: number): number {
  if (length > MAX_KEPT) throw new Error(`a field of its metadata claims a length of ${length}`);
  return length;
}

export const I32: ThriftType<number> = { wire: WIRE.i32, read: readSigned, write: writeSigned };
export const I64: ThriftType<number> = { ...I32, wire: WIRE.i64 };
export const I8: ThriftType<number> = {
  wire: WIRE.i8,
  read: (cursor, wire) => (wire === WIRE.i8 ? cursor.byte() : readSigned(cursor)),
  write: (out, value) => void out.push(value),
};
/** Its value is in the field's header. */
export const FLAG: ThriftType<boolean> = { wire: WIRE.true, read: (_, wire) => wire === WIRE.true, write() {} };

export const BLOB: ThriftType<Uint8Array> = {
  wire: WIRE.binary,
  read(cursor) {
    const at = cursor.advance(keptLength(cursor.varint()));
    return new Uint8Array(cursor.bytes.subarray(at, cursor.at));
  },
  write(out, value) {
    writeVarint(out, value.length);
    for (const byte of value) out.push(byte);
  },
};

export const UTF8_TEXT: ThriftType<string> = {
  wire: WIRE.binary,
  read(cursor) {
    const at = cursor.advance(keptLength(cursor.varint()));
    return cursor.bytes.toString('utf8', at, cursor.at);
  },
  write: (out, value) => BLOB.write(out, Buffer.from(value)),
};

/** An enum, by its members' names. A member that is not listed reads as 'unknown'. */
export function thriftEnum<const N extends string>(names: readonly N[]): ThriftType<N | 'unknown'> {
  return {
    wire: WIRE.i32,
    read: (cursor) => names[readSigned(cursor)] ?? 'unknown',
    write: (out, name) => writeSigned(out, names.indexOf(name as N)),
  };
}

/** Calls `visit` for each item of a list, with the cursor at it. */
export function readItems(cursor: ByteCursor, visit: (index: number, wire: number) => void): void {
  const header = cursor.byte();
  const count = header >> 4 === 15 ? cursor.varint() : header >> 4;
  if (count > cursor.left) throw new Error(`a list in its metadata claims ${count} items`);
  for (let index = 0; index < count; index++) visit(index, header & 15);
}

export function writeListHeader(out: number[], wire: number, count: number): void {
  out.push((Math.min(count, 15) << 4) | wire);
  if (count >= 15) writeVarint(out, count);
}

export function thriftList<T>(item: ThriftType<T>): ThriftType<T[]> {
  return {
    wire: WIRE.list,
    read(cursor) {
      const items: T[] = [];
      readItems(cursor, (index, wire) => {
        items[keptLength(index)] = item.read(cursor, wire);
      });
      return items;
    },
    write(out, items) {
      writeListHeader(out, item.wire, items.length);
      for (const value of items) item.write(out, value);
    },
  };
}

/** Calls `visit` for each field of a struct, with the cursor at it. A field for which it returns false is skipped. */
export function readFields(cursor: ByteCursor, visit: (id: number, wire: number) => boolean, depth: number = 0): void {
  for (let id = 0, header = cursor.byte(); header !== WIRE.stop; header = cursor.byte()) {
    id = header >> 4 === 0 ? readSigned(cursor) : id + (header >> 4);
    const wire = header & 15;
    if (!visit(id, wire) && wire !== WIRE.true && wire !== WIRE.false) skipValue(cursor, wire, depth + 1);
  }
}

export function writeFieldHeader(out: number[], previousId: number, id: number, wire: number): void {
  const isNear = id - previousId < 16;
  out.push(isNear ? ((id - previousId) << 4) | wire : wire);
  if (!isNear) writeSigned(out, id);
}

const unwanted = (): boolean => false;

export function skipValue(cursor: ByteCursor, wire: number, depth: number = 0): void {
  if (depth > MAX_DEPTH) throw new Error('its metadata is nested too deeply');
  if (wire === WIRE.struct) readFields(cursor, unwanted, depth);
  else if (wire >= WIRE.i16 && wire <= WIRE.i64) cursor.varint();
  else if (wire >= WIRE.true && wire <= WIRE.i8) cursor.byte();
  else if (wire === WIRE.binary) cursor.skip(cursor.varint());
  else if (wire === WIRE.double || wire === WIRE.uuid) cursor.skip(wire === WIRE.double ? 8 : 16);
  else if (wire === WIRE.list || wire === WIRE.set) readItems(cursor, (_, item) => skipValue(cursor, item, depth + 1));
  else if (wire === WIRE.map) {
    const count = cursor.varint();
    const wires = count > 0 ? cursor.byte() : 0;
    for (let i = 0; i < 2 * count; i++) skipValue(cursor, i % 2 === 0 ? wires >> 4 : wires & 15, depth + 1);
  } else throw new Error('its metadata is garbled');
}

/** Writers differ in the width that they give an integer. */
function family(wire: number): number {
  if (wire >= WIRE.i8 && wire <= WIRE.i64) return WIRE.i32;
  return wire === WIRE.false ? WIRE.true : wire;
}

type Members<S> = { [K in keyof S]: readonly [id: number, type: ThriftType<S[K]>] };

/** `members` are in the order of their ids. Any of them may be missing from a value. */
export function thriftStruct<S>(members: Members<S>): ThriftType<Partial<S>> {
  const fields = (Object.keys(members) as (keyof S)[]).map((name) => ({
    name,
    id: members[name][0],
    type: members[name][1],
  }));
  const byId = new Map(fields.map((field) => [field.id, field]));
  return {
    wire: WIRE.struct,
    read(cursor) {
      const value: Partial<S> = {};
      readFields(cursor, (id, wire) => {
        const field = byId.get(id);
        if (!field || family(wire) !== family(field.type.wire)) return false;
        value[field.name] = field.type.read(cursor, wire);
        return true;
      });
      return value;
    },
    write(out, value) {
      let previousId = 0;
      for (const { name, id, type } of fields) {
        const member = value[name];
        if (member === undefined) continue;
        writeFieldHeader(out, previousId, id, member === false ? WIRE.false : type.wire);
        type.write(out, member);
        previousId = id;
      }
      out.push(WIRE.stop);
    },
  };
}
