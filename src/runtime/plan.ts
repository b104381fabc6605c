import type { Operator } from '../execution/task.js';
import type { Exchange } from '../shuffle/exchange.js';
import type { Source } from '../sources/source.js';

/** What the front ends build and the runtime runs: a tree whose nodes each yield an ordered list of partitions. */
export type Plan<B = unknown> =
  | { readonly kind: 'source'; readonly source: Source<B> }
  | { readonly kind: 'pipe'; readonly inputs: readonly [Plan]; readonly operator: Operator<never, B> }
  | { readonly kind: 'gather'; readonly inputs: readonly [Plan<B>] }
  | { readonly kind: 'concat'; readonly inputs: readonly Plan<B>[] }
  | { readonly kind: 'exchange'; readonly inputs: readonly Plan[]; readonly exchange: Exchange<never, B> };

/** One partition per split. */
export function scan<B, S>(source: Source<B, S>): Plan<B> {
  return { kind: 'source', source };
}

/** Runs `operator` once for each partition, on whichever thread or machine has it. */
export function pipe<I, O>(input: Plan<I>, operator: Operator<I, O>): Plan<O> {
  return { kind: 'pipe', inputs: [input], operator };
}

/** All partitions, in order, as one: for an operator that must see everything, such as a limit. */
export function gather<B>(input: Plan<B>): Plan<B> {
  return { kind: 'gather', inputs: [input] };
}

/** The partitions of each input in turn. */
export function concat<B>(inputs: readonly Plan<B>[]): Plan<B> {
  return { kind: 'concat', inputs };
}

/** Brings together the records that belong together. The inputs are the exchange's sides, in order. */
export function shuffle<I, O>(inputs: readonly Plan<I>[], exchange: Exchange<I, O>): Plan<O> {
  return { kind: 'exchange', inputs, exchange };
}
