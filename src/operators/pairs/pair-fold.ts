import { type Combiners, ObjectStates } from '../../aggregates/object-states.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { Sizer } from '../../base/size-of.js';
import type { Slices } from '../../base/slices.js';
import { type Codec, PairCodec } from '../../shuffle/codecs/pair-codec.js';
import { copyValue } from '../../shuffle/codecs/value-copy.js';
import type { Fold } from '../../shuffle/combine/state-table.js';
import type { Encoded } from '../../shuffle/record-batch.js';
import { objectVector } from '../../vectors/vector.js';
import { isPair } from '../arguments.js';
import { FewKeys } from './few-keys.js';

export type Pair<K, V> = [key: K, value: V];

export function assertPair(record: unknown, operator: string): void {
  if (isPair(record)) return;
  throw new SpillwayError(
    'NOT_A_PAIR',
    `${operator}: expected a [key, value] pair but got ${preview(record)}; make pairs with keyBy or map`,
  );
}

const BYTES_PER_SLOT = 12;

/** Folds batches of pairs into batches of (key, state). */
export class PairFold<K, V, C> implements Fold<readonly Readonly<Pair<K, V>>[], Pair<K, C>[]> {
  readonly isOnHeap = true;
  private readonly states: ObjectStates<V, C>;
  private readonly codec: PairCodec<K, C>;
  /** By group, the first key as it was written, where its bytes would bring back another spelling. */
  private spellings: K[] = [];
  private spellingBytes = 0;
  private readonly sizer = new Sizer();
  private size = 0;
  private readonly fewKeys = new FewKeys<K>();
  private sharesKeys = false;

  constructor(
    private readonly operator: string,
    combiners: Combiners<V, C>,
    codec?: Codec<C>,
  ) {
    this.states = new ObjectStates(combiners);
    this.codec = new PairCodec(operator, codec);
  }

  length(pairs: readonly unknown[]): number {
    return pairs.length;
  }

  slice<T>(pairs: readonly T[], from: number, to: number): T[] {
    return pairs.slice(from, to);
  }

  keys(pairs: readonly Readonly<Pair<K, V>>[], mayShare: boolean): Encoded {
    const few = mayShare ? this.fewKeys.find(pairs) : undefined;
    this.sharesKeys = few !== undefined;
    if (few) return this.codec.encodeKeys(few.length, (position) => few[position]);
    return this.codec.encodeKeys(pairs.length, (row) => {
      assertPair(pairs[row], this.operator);
      return pairs[row][0];
    });
  }

  add(pairs: readonly Readonly<Pair<K, V>>[], groups: Int32Array, size: number): void {
    const { spellings } = this.codec;
    // Copied, since the caller may go on to change its key.
    if (spellings.size > 0)
      this.keepSpellings(groups, pairs.length, (row) => copyValue(spellings.get(row), this.operator));
    this.resize(size);
    const rowGroups = this.sharesKeys ? this.fewKeys.groupsOfRows(groups, pairs.length) : groups;
    this.states.add([objectVector(pairs.map((pair) => pair[1]))], rowGroups, pairs.length);
  }

  merge({ bytes, starts, ends }: Slices, count: number, groups: Int32Array, size: number): void {
    const { decodeSpelling, decodeValue } = this.codec;
    this.keepSpellings(groups, count, (row) => decodeSpelling(bytes, starts[row], ends[row]));
    this.resize(size);
    const saved: C[] = [];
    for (let row = 0; row < count; row++) saved.push(decodeValue(bytes, starts[row], ends[row]));
    this.states.merge([objectVector(saved)], groups, count);
  }

  save(from: number, to: number): Slices {
    const { values } = this.states.finish(from, to);
    return this.codec.encodeValues(
      to - from,
      (row) => values[row] as C,
      (row) => this.spellings[from + row],
    );
  }

  finish({ bytes, starts, ends }: Slices, from: number, to: number): Pair<K, C>[] {
    const { values } = this.states.finish(from, to);
    return values.map((state, row) => [
      this.spellings[from + row] ?? this.codec.decodeKey(bytes, starts[row], ends[row]),
      state as C,
    ]);
  }

  bytes(): number {
    return this.states.bytes() + BYTES_PER_SLOT * this.spellings.length + this.spellingBytes;
  }

  clear(): void {
    this.states.clear();
    this.spellings = [];
    this.spellingBytes = 0;
    this.size = 0;
  }

  offload(): void {
    // A user's state has to be whole in memory for their functions to work on it.
  }

  dispose(): void {
    this.states.dispose();
  }

  private resize(size: number): void {
    this.size = size;
    this.states.resize(size);
  }

  /** New groups are numbered in the order of their first rows. */
  private keepSpellings(groups: Int32Array, count: number, spellingAt: (row: number) => K | undefined): void {
    for (let row = 0, next = this.size; row < count; row++) {
      if (groups[row] !== next) continue;
      const spelling = spellingAt(row);
      if (spelling !== undefined) {
        this.spellings[next] = spelling;
        this.spellingBytes += this.sizer.sizeOf(spelling);
      }
      next += 1;
    }
  }
}
