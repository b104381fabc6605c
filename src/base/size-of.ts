const SAMPLED_ITEMS = 32;
/** Past this many values, the rest of a structure is guessed at: it may be shared, or circular. */
const MAX_VISITS = 4096;
const MAX_DEPTH = 64;
const GUESS = 64;

export const stringSize = (text: string): number => 24 + 2 * text.length;

/** Estimates the heap that a JS value takes, from a sample of each large collection. */
export class Sizer {
  /** How many values the last estimate looked at. */
  visits = 0;

  sizeOf(value: unknown): number {
    this.visits = 0;
    return this.measure(value, 0);
  }

  private measure(value: unknown, depth: number): number {
    this.visits += 1;
    if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
    if (typeof value === 'string') return stringSize(value);
    if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? 32 : 0;
    if (depth > MAX_DEPTH || this.visits > MAX_VISITS) return GUESS;
    return Array.isArray(value) ? this.array(value, depth + 1) : this.object(value, depth + 1);
  }

  private array(items: readonly unknown[], depth: number): number {
    const { length } = items;
    const samples = Math.min(length, SAMPLED_ITEMS);
    let sampled = 0;
    for (let i = 0; i < samples; i++) sampled += this.measure(items[Math.floor((i * length) / samples)], depth);
    // An array that was pushed to has room for half as many again, plus sixteen.
    return 112 + 12 * length + (samples === 0 ? 0 : (sampled * length) / samples);
  }

  private object(value: object, depth: number): number {
    if (Object.getPrototypeOf(value) !== Object.prototype) {
      if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 200 + value.byteLength;
      if (value instanceof Map || value instanceof Set) return this.collection(value, depth);
      if (value instanceof Date) return 112;
    }
    let size = 32;
    let count = 0;
    for (const name in value) {
      size += 8 + this.measure((value as Record<string, unknown>)[name], depth);
      // With many properties, an object is a hash table that holds its own names.
      if (++count > 8) size += 64 + name.length;
    }
    return size;
  }

  private collection(collection: Map<unknown, unknown> | Set<unknown>, depth: number): number {
    const isMap = collection instanceof Map;
    let sampled = 0;
    let samples = 0;
    for (const [key, value] of collection.entries()) {
      sampled += this.measure(key, depth) + (isMap ? this.measure(value, depth) : 0);
      if (++samples === SAMPLED_ITEMS) break;
    }
    return 200 + collection.size * ((isMap ? 48 : 32) + sampled / Math.max(1, samples));
  }
}
