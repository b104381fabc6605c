import type { Batches } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Slices } from '../../base/slices.js';
import type { Reservation } from '../../execution/budget.js';
import { recordCount } from '../../execution/page-store.js';
import type { ReplayStore } from '../../execution/replay-store.js';
import type { Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import { chainsOf, type Exchange } from '../exchange.js';
import { type RecordEncoder, type Records, readRecords, toRecordBatches } from '../record-batch.js';
import { readAheadStore } from '../record-pages.js';
import { RecordTable, tableCost } from '../record-table.js';
import { inPartitions, type SideChains, scatterToBlocks, splitToFit } from '../scatter.js';
import { joinHotKey } from './hot-key.js';
import type { JoinType } from './join-types.js';
import { JOIN_RULES } from './join-types.js';
import { type JoinedRows, JoinProbe, type Residual } from './probe.js';

export interface Joining<I, O> {
  readonly type: JoinType;
  encoder(side: number): RecordEncoder<I>;
  /** What one task needs to turn joined bytes into output. */
  decoder(task: Task): JoinDecoder<O>;
}

export interface JoinDecoder<O> {
  readonly residual?: Residual;
  /** The most rows to decode at once. A missing side takes no bytes, but decodes to a null for each of its columns. */
  readonly maxRows?: number;
  decode(rows: JoinedRows): O;
}

/** The exchange that pairs the records of two sides by key. Within a key: each left row in turn, with each right row. */
export function joining<I, O>({ type, encoder, decoder }: Joining<I, O>): Exchange<I, O> {
  async function* using(task: Task, reservation: Reservation, body: (join: Join<O>) => Batches<O>): Batches<O> {
    const join = new Join(type, decoder(task), task, reservation);
    try {
      yield* body(join);
    } finally {
      join.dispose();
    }
  }

  return {
    routing: 'hash',
    broadcasts: JOIN_RULES[type].alone[1] === 'none',
    write: (input, target, task) => scatterToBlocks(toRecordBatches(input, encoder(target.side)), target, task),
    read: ({ sides }, task) =>
      withReservation(task, 'hash join', (reservation) =>
        using(task, reservation, (join) => join.partition(sides.map(chainsOf))),
      ),
    whole(inputs, task) {
      const sides = inputs.map((input, side) => toRecordBatches(input, encoder(side)));
      return withReservation(task, 'hash join', (reservation) =>
        using(task, reservation, (join) => join.streams(sides)),
      );
    },
  };
}

class Join<O> {
  private table = new RecordTable();

  constructor(
    private readonly type: JoinType,
    private readonly decoder: JoinDecoder<O>,
    private readonly task: Task,
    private readonly reservation: Reservation,
  ) {}

  /** Builds a table of a small side and probes it with the other; failing that, partitions both. */
  async *streams(inputs: readonly Batches<Records>[]): Batches<O> {
    const { task, reservation } = this;
    const sides = inputs.map(() => readAheadStore(task, reservation));
    const [left, right] = sides;
    const canBuild = (side: number): Promise<boolean> =>
      sides[side].readAhead(inputs[side], () =>
        reservation.tryResize(tableCost(sides[side].chains) + left.memoryBytes + right.memoryBytes),
      );
    try {
      if (await canBuild(1)) {
        this.table.load([right.chains]);
        right.free();
        yield* this.probe(inputs[0], 1);
      } else if ((await canBuild(0)) && this.loadIfUnique(left)) {
        yield* this.probe(right.drain(), 0);
      } else {
        yield* inPartitions([left.drain(), right.drain()], task, reservation, (parts) => this.partition(parts));
      }
    } finally {
      await Promise.all(sides.map((side) => side.close()));
    }
  }

  async *partition(sides: SideChains): Batches<O> {
    const rules = JOIN_RULES[this.type];
    for await (const piece of splitToFit(sides, ([, right]) => tableCost(right), this.task, this.reservation)) {
      const [left, right] = piece.sides;
      if (recordCount(left) === 0 && (rules.alone[1] === 'none' || recordCount(right) === 0)) continue;
      if (piece.fits) {
        this.table.load([right]);
        yield* this.probe(readRecords(left), 1);
      } else {
        yield* this.decoded(joinHotKey(piece.sides, rules, this.decoder.residual));
      }
    }
  }

  dispose(): void {
    this.table.dispose();
  }

  /** Probing repeated left keys with the right side would put a key's rows in another order. */
  private loadIfUnique(left: ReplayStore<Records>): boolean {
    this.table.load([left.chains]);
    if (this.table.keys.size === this.table.rows) return true;
    this.table.dispose();
    this.table = new RecordTable();
    return false;
  }

  private async *probe(input: Batches<Records> | Iterable<Records>, buildSide: 0 | 1): Batches<O> {
    const probe = new JoinProbe(this.table, buildSide, JOIN_RULES[this.type], this.decoder.residual);
    for await (const records of input) yield* this.decoded(probe.match(records));
    yield* this.decoded(probe.rest());
  }

  private async *decoded(output: Iterable<JoinedRows>): Batches<O> {
    const { maxRows = Infinity } = this.decoder;
    for (const rows of output) {
      for (let from = 0; from < rows.count; from += maxRows) {
        yield this.decoder.decode(rows.count <= maxRows ? rows : someRows(rows, from, maxRows));
      }
      await yieldToEventLoop(this.task);
    }
  }
}

function someRows({ count, keys, left, right }: JoinedRows, from: number, most: number): JoinedRows {
  const rest = ({ bytes, starts, ends }: Slices): Slices => ({
    bytes,
    starts: starts.subarray(from),
    ends: ends.subarray(from),
  });
  return { count: Math.min(most, count - from), keys: rest(keys), left: rest(left), right: rest(right) };
}
