// As much of FlatBuffers as an Arrow schema needs. A table is described by the kinds of its slots, in order.

export type SlotKind = 'byte' | 'short' | 'int' | 'long' | 'text' | TableKind | { readonly listOf: () => TableKind };
/** A function is given the slots before it, for a union's member. */
export type TableKind = readonly (SlotKind | ((earlier: FlatTable) => TableKind))[];
/** Null for a slot that is absent, and so has its default. */
export type FlatTable = readonly FlatValue[];
export type FlatValue = null | number | string | FlatTable;

const SIZES: Partial<Record<string, number>> = { byte: 1, short: 2, int: 4, long: 8 };
const sizeOf = (kind: SlotKind): number | undefined => (typeof kind === 'string' ? SIZES[kind] : undefined);
const resolved = (kind: TableKind[number], earlier: FlatTable): SlotKind =>
  typeof kind === 'function' ? kind(earlier) : kind;

/** Throws a RangeError for damage. */
export function readFlatBuffer(bytes: Buffer, root: TableKind): FlatTable {
  // Tables may be shared, so a small buffer could otherwise stand for a huge tree.
  let allowance = 2 * bytes.length;

  function value(kind: SlotKind, at: number): FlatValue {
    const size = sizeOf(kind);
    if (size) return bytes.readIntLE(at, Math.min(size, 6));
    const start = at + bytes.readUInt32LE(at);
    const length = Array.isArray(kind) ? 0 : bytes.readUInt32LE(start);
    allowance -= 4 + length;
    if (allowance < 0) throw new RangeError('The buffer holds more than it has room for');
    if (typeof kind === 'string') return bytes.toString('latin1', start + 4, start + 4 + length);
    if ('listOf' in kind) return Array.from({ length }, (_, i) => value(kind.listOf(), start + 4 + 4 * i));
    const vtable = start - bytes.readInt32LE(start);
    const slots: FlatValue[] = [];
    for (const [i, slot] of kind.entries()) {
      const offset = 4 + 2 * i < bytes.readUInt16LE(vtable) ? bytes.readUInt16LE(vtable + 4 + 2 * i) : 0;
      slots.push(offset === 0 ? null : value(resolved(slot, slots), start + offset));
    }
    return slots;
  }

  return value(root, 0) as FlatTable;
}

/** Text is given as it is read: a character for each byte. */
export function writeFlatBuffer(table: FlatTable, root: TableKind): Buffer {
  const out: number[] = [];
  const set = (at: number, number: number, size: number): void => {
    for (let i = 0; i < size; i++) out[at + i] = i < 4 ? (number >> (8 * i)) & 255 : 0;
  };
  const add = (size: number, alignment: number): number => {
    const at = Math.ceil(out.length / alignment) * alignment;
    while (out.length < at + size) out.push(0);
    return at;
  };

  /** What is not a number goes at the end, and `at` gets its offset. */
  function put(kind: SlotKind, value: FlatValue, at: number): void {
    if (typeof value === 'number') set(at, value, sizeOf(kind) ?? 0);
    else if (typeof value === 'string') set(at, putText(value) - at, 4);
    else if (value && typeof kind === 'object')
      set(at, ('listOf' in kind ? putList(kind.listOf(), value) : putTable(kind, value)) - at, 4);
  }

  function putText(text: string): number {
    const start = add(4 + text.length + 1, 4);
    set(start, text.length, 4);
    for (let i = 0; i < text.length; i++) out[start + 4 + i] = text.charCodeAt(i);
    return start;
  }

  function putList(kind: TableKind, items: FlatTable): number {
    const start = add(4 + 4 * items.length, 4);
    set(start, items.length, 4);
    for (const [i, item] of items.entries()) put(kind, item, start + 4 + 4 * i);
    return start;
  }

  function putTable(kind: TableKind, slots: FlatTable): number {
    const vtable = add(4 + 2 * slots.length, 2);
    const start = add(4, 4);
    const kinds = slots.map((_, i) => resolved(kind[i], slots));
    const places = kinds.map((slot, i) => (slots[i] === null ? start : add(sizeOf(slot) ?? 4, sizeOf(slot) ?? 4)));
    set(start, start - vtable, 4);
    for (const [i, word] of [4 + 2 * slots.length, out.length - start, ...places.map((at) => at - start)].entries())
      set(vtable + 2 * i, word, 2);
    for (const [i, slot] of kinds.entries()) put(slot, slots[i], places[i]);
    return start;
  }

  put(root, table, add(4, 4));
  add(0, 8);
  return Buffer.from(out);
}
