import { PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import type { ShuffleBlock } from '../../shuffle/exchange.js';
import type { Partition } from '../partitions.js';
import { runNumber } from '../threads/shuffle-partitions.js';
import { FRAME, type Message, parsePage } from './frames.js';

interface IncomingShare {
  sides: ShuffleBlock[][];
  from?: Uint8Array;
  to?: Uint8Array;
}

/** Gathers the pages that Spark brings a task into shares. They arrive by side, then by writer, then in order. */
export class ShuffleReceiver {
  private readonly shares = new Map<string, IncomingShare>();
  private readonly store: PageStore;

  constructor(task: Task) {
    this.store = PageStore.forShuffle(task);
  }

  receive({ kind, body }: Message): void {
    if (kind === FRAME.bound) {
      this.share(body.readUInt32BE(0), body.readUInt32BE(4))[body[8] ? 'to' : 'from'] = new Uint8Array(
        body.subarray(9),
      );
      return;
    }
    const { label, page } = parsePage(body);
    const { sides } = this.share(label.shuffle, label.partition);
    sides[label.side] ??= [];
    const blocks = sides[label.side];
    const bucket = runNumber(label.writer, label.bucket);
    if (blocks.at(-1)?.bucket !== bucket) blocks.push({ chain: this.store.newChain(), bucket });
    this.store.append(blocks[blocks.length - 1].chain, page, label.records);
  }

  /** `part` with the shares that it was waiting for. `sidesOf` says how many sides a shuffle has. */
  fill(part: Partition, sidesOf: readonly number[]): Partition {
    const { pending, inputs } = part;
    if (!pending) return { ...part, inputs: inputs?.map((parts) => parts.map((input) => this.fill(input, sidesOf))) };
    const share = this.share(pending.shuffle, pending.partition);
    const sides = Array.from({ length: sidesOf[pending.shuffle] }, (_, side) => share.sides[side] ?? []);
    return { ...part, share: { ...share, sides } };
  }

  private share(shuffle: number, partition: number): IncomingShare {
    const key = `${shuffle}/${partition}`;
    const share = this.shares.get(key) ?? { sides: [] };
    this.shares.set(key, share);
    return share;
  }
}
