import type { Batches } from '../../base/batches.js';
import type { Reservation } from '../../execution/budget.js';
import { byteCount, recordCount } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import { chainsOf, type Exchange } from '../exchange.js';
import { type RecordEncoder, readRecords, toRecordBatches } from '../record-batch.js';
import { readAheadStore } from '../record-pages.js';
import { RecordTable, tableCost } from '../record-table.js';
import { inPartitions, type SideChains, scatterToBlocks, splitToFit } from '../scatter.js';

/** Makes a value of `bytes[start, end)`, keeping no reference to the bytes. */
export type Decode<T> = (bytes: Buffer, start: number, end: number) => T;

/** One key's records, on every side. Valid until the next group is asked for. */
export interface KeyGroup {
  key<K>(decode: Decode<K>): K;
  /** How many payloads a side has, and about how many bytes. */
  measure(side: number): { count: number; bytes: number };
  /** A side's payloads in input order. May be called again, to start over. */
  values<V>(side: number, decode: Decode<V>): Generator<V, void>;
}

export interface GroupingSpec<I, O> {
  encoder(side: number): RecordEncoder<I>;
  /** Called for one set of groups after another. */
  emit(groups: Iterable<KeyGroup>, task: Task): Batches<O>;
}

const costOf = (sides: SideChains): number => tableCost(sides.flat());

/** The exchange that shows all the records of each key together: from disk, if the key alone outgrows memory. */
export function grouping<I, O>({ encoder, emit }: GroupingSpec<I, O>): Exchange<I, O> {
  async function* emitGroups(sides: SideChains, task: Task, reservation: Reservation): Batches<O> {
    const table = new RecordTable();
    try {
      for await (const piece of splitToFit(sides, costOf, task, reservation)) {
        if (recordCount(piece.sides.flat()) === 0) continue;
        const groups = piece.fits ? groupsInMemory(table.load(piece.sides), sides.length) : [groupOnDisk(piece.sides)];
        yield* emit(groups, task);
      }
    } finally {
      table.dispose();
    }
  }

  async function* whole(inputs: readonly Batches<I>[], task: Task, reservation: Reservation): Batches<O> {
    const records = inputs.map((input, side) => toRecordBatches(input, encoder(side)));
    const stores = inputs.map(() => readAheadStore(task, reservation));
    const sides = (): SideChains => stores.map(({ chains }) => chains);
    const fits = (): boolean => reservation.tryResize(costOf(sides()) + byteCount(sides().flat()));
    try {
      let isSmall = true;
      for (let side = 0; isSmall && side < stores.length; side++) {
        isSmall = await stores[side].readAhead(records[side], fits);
        records[side] = stores[side].drain();
      }
      if (isSmall) yield* emitGroups(sides(), task, reservation);
      else yield* inPartitions(records, task, reservation, (part) => emitGroups(part, task, reservation));
    } finally {
      await Promise.all(stores.map((store) => store.close()));
    }
  }

  return {
    routing: 'hash',
    write: (input, target, task) => scatterToBlocks(toRecordBatches(input, encoder(target.side)), target, task),
    read: ({ sides }, task) =>
      withReservation(task, 'grouping', (reservation) => emitGroups(sides.map(chainsOf), task, reservation)),
    whole: (inputs, task) => withReservation(task, 'grouping', (reservation) => whole(inputs, task, reservation)),
  };
}

function* groupsInMemory(table: RecordTable, sides: number): Generator<KeyGroup, void> {
  const keys = table.keys.keys(0, table.keys.size);
  for (let id = 0; id < keys.count; id++)
    yield new GroupInMemory(table, id * sides, keys.bytes, keys.starts[id], keys.ends[id]);
}

class GroupInMemory implements KeyGroup {
  constructor(
    private readonly table: RecordTable,
    private readonly firstList: number,
    private readonly keyBytes: Buffer,
    private readonly keyStart: number,
    private readonly keyEnd: number,
  ) {}

  key<K>(decode: Decode<K>): K {
    return decode(this.keyBytes, this.keyStart, this.keyEnd);
  }

  measure(side: number): { count: number; bytes: number } {
    const { heads, next, offsets } = this.table;
    let count = 0;
    let bytes = 0;
    for (let row = heads[this.firstList + side]; row >= 0; row = next[row]) {
      count += 1;
      bytes += offsets[row + 1] - offsets[row];
    }
    return { count, bytes };
  }

  *values<V>(side: number, decode: Decode<V>): Generator<V, void> {
    const { heads, next, offsets, arena } = this.table;
    for (let row = heads[this.firstList + side]; row >= 0; row = next[row])
      yield decode(arena, offsets[row], offsets[row + 1]);
  }
}

function groupOnDisk(sides: SideChains): KeyGroup {
  return {
    key(decode) {
      const [{ keys }] = readRecords(sides.flat());
      return decode(keys.bytes, keys.starts[0], keys.ends[0]);
    },
    measure: (side) => ({ count: recordCount(sides[side]), bytes: byteCount(sides[side]) }),
    *values(side, decode) {
      for (const { count, payloads } of readRecords(sides[side])) {
        for (let i = 0; i < count; i++) yield decode(payloads.bytes, payloads.starts[i], payloads.ends[i]);
      }
    },
  };
}
