import { clamp } from '../../base/clamp.js';
import type { MapTask } from '../executor.js';
import { contiguousGroups, type Partition, summarizeSources, totalBytes } from '../partitions.js';
import type { Plan } from '../plan.js';
import { combined, type ExchangePlan, Stager } from '../stager.js';

export interface ClusterTask {
  readonly parts: readonly Partition[];
  /** The partitions of shuffles that it reads, as [shuffle, partition]. */
  readonly reads: readonly (readonly [number, number])[];
}

/** One `mapPartitions`. All but the last write a side of a shuffle. */
export interface ClusterStage {
  readonly tasks: readonly ClusterTask[];
  readonly writes?: Omit<MapTask, 'parts'> & { readonly routing: 'hash' | 'range' };
}

export interface ClusterSizing {
  readonly memory: number;
  readonly splitBytes: number;
  /** How many partitions a shuffle has. By default, one for each split of its input. */
  readonly partitions?: number;
}

const MAX_PARTITIONS = 8192;

/** The stages of a plan, each after those that it reads. */
export async function clusterStages(plan: Plan, sizing: ClusterSizing): Promise<ClusterStage[]> {
  const stager = new ClusterStager(plan, sizing);
  const tasks = await stager.tasksOf(plan);
  return [...stager.stages, { tasks }];
}

/** Only describes the stages: Spark runs them. */
class ClusterStager extends Stager {
  readonly stages: ClusterStage[] = [];
  private shuffles = 0;

  constructor(
    plan: Plan,
    private readonly sizing: ClusterSizing,
  ) {
    super(plan, sizing.memory, false);
  }

  /** Small files share a task, since each task starts a process. */
  async tasksOf(plan: Plan): Promise<ClusterTask[]> {
    const { splitBytes } = this.sizing;
    const parts = await this.partitionsOf(plan, splitBytes);
    const isFiles = parts.every(({ split, bytes }) => split !== undefined && bytes > 1);
    const count = Math.max(2, Math.ceil(totalBytes(parts) / splitBytes));
    const groups = isFiles ? contiguousGroups(parts, count) : parts.map((part) => [part]);
    return (groups.length > 0 ? groups : [[]]).map((group) => ({
      parts: group,
      reads: group.flatMap(pendingPartitions),
    }));
  }

  protected async shuffle(plan: ExchangePlan): Promise<Partition[]> {
    const { routing } = plan.exchange;
    const sides: ClusterTask[][] = [];
    for (const input of plan.inputs) sides.push(await this.tasksOf(input));
    const hasLoneWriters = sides.every((tasks) => tasks.length === 1);
    const { knownBytes } = await summarizeSources(plan);
    const wanted =
      this.sizing.partitions ?? Math.max(hasLoneWriters ? 1 : 2, Math.ceil(knownBytes / this.sizing.splitBytes));
    const partitions = plan.exchange.partitions ?? clamp(wanted, 1, MAX_PARTITIONS);
    if (hasLoneWriters && partitions === 1) {
      // From one task to one task, nothing needs to move.
      const inputs = sides.map(([task]) => task.parts);
      return [combined(0, inputs)];
    }
    const shuffle = this.shuffles++;
    for (const [side, tasks] of sides.entries()) {
      this.stages.push({ tasks, writes: { shuffle, node: this.nodes.indexOf(plan), side, partitions, routing } });
    }
    return Array.from({ length: partitions }, (_, index) => ({
      index,
      bytes: 1,
      pending: { shuffle, partition: index },
    }));
  }
}

function pendingPartitions({ pending, inputs = [] }: Partition): [number, number][] {
  return pending ? [[pending.shuffle, pending.partition]] : inputs.flat().flatMap(pendingPartitions);
}
