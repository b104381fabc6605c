import { PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import type { ShuffleBlock } from '../../shuffle/exchange.js';
import type { Partition } from '../partitions.js';
import { runNumber } from '../threads/shuffle-partitions.js';
import { FRAME, type Message, parsePage } from './frames.js';

interface IncomingPartition {
  sides: ShuffleBlock[][];
  from?: Uint8Array;
  to?: Uint8Array;
}

/** Gathers the pages that Spark brings a task into partitions. They arrive by side, then by writer, then in order. */
export class ShuffleReceiver {
  private readonly partitions = new Map<string, IncomingPartition>();
  private readonly store: PageStore;

  constructor(task: Task) {
    this.store = PageStore.forShuffle(task);
  }

  receive({ kind, body }: Message): void {
    if (kind === FRAME.bound) {
      this.incoming(body.readUInt32BE(0), body.readUInt32BE(4))[body[8] ? 'to' : 'from'] = new Uint8Array(
        body.subarray(9),
      );
      return;
    }
    const { label, page } = parsePage(body);
    const { sides } = this.incoming(label.shuffle, label.partition);
    sides[label.side] ??= [];
    const blocks = sides[label.side];
    const bucket = runNumber(label.writer, label.bucket);
    if (blocks.at(-1)?.bucket !== bucket) blocks.push({ chain: this.store.newChain(), bucket });
    this.store.append(blocks[blocks.length - 1].chain, page, label.records);
  }

  /** `part` with the shuffle's partitions that it was waiting for. `sidesOf` says how many sides a shuffle has. */
  fill(part: Partition, sidesOf: readonly number[]): Partition {
    const { pending, inputs } = part;
    if (!pending) return { ...part, inputs: inputs?.map((parts) => parts.map((input) => this.fill(input, sidesOf))) };
    const received = this.incoming(pending.shuffle, pending.partition);
    const sides = Array.from({ length: sidesOf[pending.shuffle] }, (_, side) => received.sides[side] ?? []);
    return { ...part, shuffled: { ...received, sides } };
  }

  private incoming(shuffle: number, partition: number): IncomingPartition {
    const key = `${shuffle}/${partition}`;
    const received = this.partitions.get(key) ?? { sides: [] };
    this.partitions.set(key, received);
    return received;
  }
}
