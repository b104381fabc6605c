import type { Batches } from '../base/batches.js';
import { zeroCounters } from '../execution/counters.js';
import type { Task } from '../execution/task.js';
import type { ShufflePartition } from '../shuffle/exchange.js';
import type { Plan } from './plan.js';

/**
 * Names one partition of a plan node, in plain data that can be sent wherever the same plan was built. Which of
 * the optional fields it has follows from the node; a pipe's partitions are those of its input.
 */
export interface Partition {
  readonly index: number;
  /** A measure of the work, for sharing it out. */
  readonly bytes: number;
  readonly split?: unknown;
  readonly shuffled?: ShufflePartition;
  /** On a cluster: the partition of a shuffle that Spark will bring to the task. */
  readonly pending?: { readonly shuffle: number; readonly partition: number };
  /** The partitions of each input that go into this one. */
  readonly inputs?: readonly (readonly Partition[])[];
  /** Set on a small input that several tasks read, so that only one of them counts its rows. */
  readonly repeat?: true;
}

export const totalBytes = (parts: readonly Partition[]): number => parts.reduce((sum, part) => sum + part.bytes, 0);

/** The batches of some partitions, one partition after another. */
export function openPartitions<B>(plan: Plan<B>, parts: readonly Partition[], task: Task): Batches<B> {
  if (parts.length === 1) return openPartition(plan, parts[0], task);
  return (async function* () {
    for (const part of parts) yield* openPartition(plan, part, task);
  })();
}

function openPartition<B>(plan: Plan<B>, part: Partition, parent: Task): Batches<B> {
  const task = { ...parent, partition: part.index, counters: part.repeat ? zeroCounters() : parent.counters };
  const inputs = part.inputs ?? [];
  switch (plan.kind) {
    case 'source':
      return plan.source.read(part.split, task);
    case 'pipe':
      return plan.operator(openPartition(plan.inputs[0], part, task) as Batches<never>, task);
    case 'gather':
    case 'concat': {
      const branch = Math.max(
        0,
        inputs.findIndex((parts) => parts.length > 0),
      );
      return openPartitions(plan.inputs[branch], inputs[branch], task);
    }
    case 'exchange': {
      if (part.shuffled) return plan.exchange.read(part.shuffled, task);
      const sides = plan.inputs.map((input, side) => openPartitions(input, inputs[side], task) as Batches<never>);
      return plan.exchange.whole(sides, task);
    }
  }
}

/** Every node once, in an order that is the same wherever the plan is built. A node's position is its address. */
export function nodesOf(plan: Plan): Plan[] {
  const nodes = new Set([plan]);
  for (const node of nodes) if (node.kind !== 'source') for (const input of node.inputs) nodes.add(input);
  return [...nodes];
}

export interface SourceSummary {
  /** The stored size of all the sources, if each has one. */
  readonly bytes: number | undefined;
  /** The stored size of those that have one. */
  readonly knownBytes: number;
  /** Whether all can be read from elsewhere. */
  readonly portable: boolean;
}

export async function summarizeSources(plan: Plan): Promise<SourceSummary> {
  const sources = nodesOf(plan).flatMap((node) => (node.kind === 'source' ? [node.source] : []));
  const sizes: (number | undefined)[] = [];
  for (const source of sources) sizes.push(await source.size());
  const knownBytes = sizes.reduce((sum: number, size = 0) => sum + size, 0);
  const portable = sources.every((source) => source.portable);
  return { bytes: sizes.includes(undefined) ? undefined : knownBytes, knownBytes, portable };
}

/** What a plan's sources make each thread keep besides its reservations, as far as they say. */
export async function sourceThreadBytes(plan: Plan, task: Task): Promise<number> {
  let bytes = 0;
  for (const node of nodesOf(plan)) if (node.kind === 'source') bytes += (await node.source.threadBytes?.(task)) ?? 0;
  return bytes;
}

/** Cuts `parts` into at most `count` runs of about equal work, in order. */
export function contiguousGroups(parts: readonly Partition[], count: number): Partition[][] {
  const target = totalBytes(parts) / count;
  const groups: Partition[][] = [];
  let done = 0;
  for (const part of parts) {
    const isDue = groups.length < count && done + part.bytes / 2 >= target * groups.length;
    if (groups.length === 0 || isDue) groups.push([]);
    groups[groups.length - 1].push(part);
    done += part.bytes;
  }
  return groups;
}
