import { BlockStore } from '../../execution/block-store.js';
import type { Task } from '../../execution/task.js';
import type { Parcel } from '../../shuffle/exchange.js';
import type { Part } from '../partitions.js';
import { runNumber } from '../threads/shares.js';
import { FRAME, type Frame, parseBlock } from './frames.js';

interface IncomingShare {
  sides: Parcel[][];
  from?: Uint8Array;
  to?: Uint8Array;
}

/** Gathers the blocks that Spark brings a task into shares. They arrive by side, then by writer, then in order. */
export class Inbox {
  private readonly shares = new Map<string, IncomingShare>();
  private readonly store: BlockStore;

  constructor(task: Task) {
    this.store = BlockStore.forShuffle(task);
  }

  receive({ kind, body }: Frame): void {
    if (kind === FRAME.bound) {
      this.share(body.readUInt32BE(0), body.readUInt32BE(4))[body[8] ? 'to' : 'from'] = new Uint8Array(
        body.subarray(9),
      );
      return;
    }
    const { label, block } = parseBlock(body);
    const { sides } = this.share(label.shuffle, label.partition);
    sides[label.side] ??= [];
    const parcels = sides[label.side];
    const lane = runNumber(label.writer, label.lane);
    if (parcels.at(-1)?.lane !== lane) parcels.push({ chain: this.store.newChain(), lane });
    this.store.append(parcels[parcels.length - 1].chain, block, label.records);
  }

  /** `part` with the shares that it was waiting for. `sidesOf` says how many sides a shuffle has. */
  fill(part: Part, sidesOf: readonly number[]): Part {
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
