import { nodesOf, type Partition, summarizeSources, totalBytes } from './partitions.js';
import type { Plan } from './plan.js';

export type ExchangePlan = Plan & { kind: 'exchange' };

const MAX_BROADCAST_BYTES = 2 * 2 ** 20;

/** Cuts a plan into stages at its exchanges. What becomes of a stage is up to where the job runs. */
export abstract class Stager {
  protected readonly nodes: Plan[];

  /** `memory` is the budget of one task. With `alone`, there is no one to share the work with. */
  constructor(
    plan: Plan,
    protected readonly memory: number,
    private readonly alone: boolean,
  ) {
    this.nodes = nodesOf(plan);
  }

  /** The partitions of `plan`, with files cut at about `splitBytes`. */
  async partitionsOf(plan: Plan, splitBytes: number, alone: boolean = this.alone): Promise<Partition[]> {
    switch (plan.kind) {
      case 'source':
        return sourceParts(await plan.source.splits(splitBytes));
      case 'pipe':
        return this.partitionsOf(plan.inputs[0], splitBytes, alone);
      case 'gather':
        return [combined(0, await this.partitionsOfEach(plan.inputs, Infinity, alone))];
      case 'concat':
        return branchParts(await this.partitionsOfEach(plan.inputs, splitBytes, alone));
      case 'exchange':
        if (alone && (plan.exchange.partitions ?? 1) === 1) {
          return [combined(0, await this.partitionsOfEach(plan.inputs, Infinity, true))];
        }
        return (await this.canBroadcast(plan)) ? this.broadcast(plan, splitBytes) : this.shuffle(plan, alone);
    }
  }

  /** Sees to the stages that write to an exchange, and returns the partitions that read from it. */
  protected abstract shuffle(plan: ExchangePlan, alone: boolean): Promise<Partition[]>;

  private async partitionsOfEach(plans: readonly Plan[], splitBytes: number, alone: boolean): Promise<Partition[][]> {
    const parts: Partition[][] = [];
    for (const plan of plans) parts.push(await this.partitionsOf(plan, splitBytes, alone));
    return parts;
  }

  /** Whether the second side is so small that each task may as well read all of it, and the first need not move. */
  private async canBroadcast({ exchange, inputs }: ExchangePlan): Promise<boolean> {
    if (!exchange.broadcasts) return false;
    const { bytes = Infinity } = await summarizeSources(inputs[1]);
    return bytes <= Math.min(MAX_BROADCAST_BYTES, this.memory / 16);
  }

  private async broadcast({ inputs }: ExchangePlan, splitBytes: number): Promise<Partition[]> {
    const large = await this.partitionsOf(inputs[0], splitBytes);
    const small = await this.partitionsOf(inputs[1], Infinity, true);
    const repeated = small.map((part): Partition => ({ ...part, repeat: true }));
    return large.map((part, index) => combined(index, [[part], index === 0 ? small : repeated]));
  }
}

function sourceParts(splits: readonly unknown[]): Partition[] {
  return splits.map((split, index) => ({ index, bytes: (split as { bytes?: number } | null)?.bytes ?? 1, split }));
}

export function combined(index: number, inputs: readonly (readonly Partition[])[]): Partition {
  return { index, bytes: totalBytes(inputs.flat()), inputs };
}

function branchParts(branches: readonly (readonly Partition[])[]): Partition[] {
  return branches
    .flatMap((parts, branch) => parts.map((part) => [...new Array<Partition[]>(branch).fill([]), [part]]))
    .map((inputs, index) => combined(index, inputs));
}
