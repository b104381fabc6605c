import type { Batches } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reservation } from '../../execution/budget.js';
import { byteCount, recordCount } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import { chainsOf, type Exchange } from '../exchange.js';
import { HeldInput } from '../held-input.js';
import { encodeRecords, type RecordEncoder, type Records, readRecords } from '../record-batch.js';
import { RecordTable, tableCost } from '../record-table.js';
import { inPartitions, type Sides, scatterToBlocks, splitToFit } from '../scatter.js';
import { joinHotKey } from './hot-key.js';
import { JOIN_RULES, type JoinedRows, JoinProbe, type JoinType, type Residual } from './probe.js';

export interface Joining<I, O> {
  readonly type: JoinType;
  encoder(side: number): RecordEncoder<I>;
  /** What one task needs to turn joined bytes into output. */
  decoder(task: Task): JoinDecoder<O>;
}

export interface JoinDecoder<O> {
  readonly residual?: Residual;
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
    write: (input, outlet, task) => scatterToBlocks(encodeRecords(input, encoder(outlet.side)), outlet, task),
    read: ({ sides }, task) =>
      withReservation(task, 'hash join', (reservation) =>
        using(task, reservation, (join) => join.partition(sides.map(chainsOf))),
      ),
    whole(inputs, task) {
      const sides = inputs.map((input, side) => encodeRecords(input, encoder(side)));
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

  /** Holds a small side and streams the other past it; failing that, partitions both. */
  async *streams(inputs: readonly Batches<Records>[]): Batches<O> {
    const { task, reservation } = this;
    const [left, right] = inputs.map((input) => new HeldInput(input, task));
    const canHold = (side: HeldInput): Promise<boolean> =>
      side.holdWhile(
        () => reservation.tryResize(tableCost(side.chains) + byteCount([...left.chains, ...right.chains])),
        reservation.limit,
      );
    try {
      if (await canHold(right)) {
        this.table.load([right.chains]);
        right.free();
        yield* this.stream(left.replay(), 1);
      } else if ((await canHold(left)) && this.loadIfUnique(left)) {
        yield* this.stream(right.replay(), 0);
      } else {
        yield* inPartitions([left.replay(), right.replay()], task, reservation, (sides) => this.partition(sides));
      }
    } finally {
      await Promise.all([left.close(), right.close()]);
    }
  }

  async *partition(sides: Sides): Batches<O> {
    const rules = JOIN_RULES[this.type];
    for await (const piece of splitToFit(sides, ([, right]) => tableCost(right), this.task, this.reservation)) {
      const [left, right] = piece.sides;
      if (recordCount(left) === 0 && (rules.alone[1] === 'none' || recordCount(right) === 0)) continue;
      if (piece.fits) {
        this.table.load([right]);
        yield* this.stream(readRecords(left), 1);
      } else {
        yield* this.decoded(joinHotKey(piece.sides, rules, this.decoder.residual));
      }
    }
  }

  dispose(): void {
    this.table.dispose();
  }

  /** Streaming the right past repeated left keys would put a key's rows in another order. */
  private loadIfUnique(left: HeldInput): boolean {
    this.table.load([left.chains]);
    if (this.table.keys.size === this.table.rows) return true;
    this.table.dispose();
    this.table = new RecordTable();
    return false;
  }

  private async *stream(input: Batches<Records> | Iterable<Records>, heldSide: 0 | 1): Batches<O> {
    const matcher = new JoinProbe(this.table, heldSide, JOIN_RULES[this.type], this.decoder.residual);
    for await (const records of input) yield* this.decoded(matcher.match(records));
    yield* this.decoded(matcher.rest());
  }

  private async *decoded(output: Iterable<JoinedRows>): Batches<O> {
    for (const rows of output) {
      if (rows.count > 0) yield this.decoder.decode(rows);
      await yieldToEventLoop(this.task);
    }
  }
}
