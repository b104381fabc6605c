import type { JobOptions } from '../../execution/settings.js';
import { withJobOptions } from '../dataset/lineage.js';
import { operatorOptions } from '../dataset/options.js';
import {
  type Apply,
  applyStages,
  type Chunk,
  memoryFor,
  type OperatorStream,
  type Stage,
  type Untyped,
} from '../dataset/stages.js';
import { transform } from './adapter.js';

/**
 * Fuses stages into one Transform: one job, with one budget and no stream between our own operators. The budget is the
 * `memory` of the trailing options, or else the most that a stage was given.
 * @example
 * ```js
 * const counts = compose(keyBy((word) => word[0]), countByKey(), { memory: '16MB' });
 * await Readable.from(['tea', 'toast']).pipe(counts).toArray(); // [['t', 2]]
 * ```
 */
export function compose<A = Chunk, B = Chunk>(a: Stage<A, B>, options?: JobOptions): OperatorStream<A, B>;
export function compose<A = Chunk, B = Chunk, C = Chunk>(
  a: Stage<A, B>,
  b: Stage<B, C>,
  options?: JobOptions,
): OperatorStream<A, C>;
export function compose<A = Chunk, B = Chunk, C = Chunk, D = Chunk>(
  a: Stage<A, B>,
  b: Stage<B, C>,
  c: Stage<C, D>,
  options?: JobOptions,
): OperatorStream<A, D>;
export function compose<A = Chunk, B = Chunk, C = Chunk, D = Chunk, E = Chunk>(
  a: Stage<A, B>,
  b: Stage<B, C>,
  c: Stage<C, D>,
  d: Stage<D, E>,
  options?: JobOptions,
): OperatorStream<A, E>;
export function compose<A = Chunk, B = Chunk, C = Chunk, D = Chunk, E = Chunk, F = Chunk>(
  a: Stage<A, B>,
  b: Stage<B, C>,
  c: Stage<C, D>,
  d: Stage<D, E>,
  e: Stage<E, F>,
  options?: JobOptions,
): OperatorStream<A, F>;
export function compose<A = Chunk, B = Chunk, C = Chunk, D = Chunk, E = Chunk, F = Chunk, G = Chunk>(
  a: Stage<A, B>,
  b: Stage<B, C>,
  c: Stage<C, D>,
  d: Stage<D, E>,
  e: Stage<E, F>,
  f: Stage<F, G>,
  options?: JobOptions,
): OperatorStream<A, G>;
export function compose<A = Chunk, B = Chunk, C = Chunk, D = Chunk, E = Chunk, F = Chunk, G = Chunk, H = Chunk>(
  a: Stage<A, B>,
  b: Stage<B, C>,
  c: Stage<C, D>,
  d: Stage<D, E>,
  e: Stage<E, F>,
  f: Stage<F, G>,
  g: Stage<G, H>,
  options?: JobOptions,
): OperatorStream<A, H>;
/** Beyond seven stages types are not followed; nest `compose` to keep them. */
export function compose(
  ...stages: [Untyped, Untyped, Untyped, Untyped, Untyped, Untyped, Untyped, Untyped, ...(Untyped | JobOptions)[]]
): OperatorStream<Chunk, Chunk>;
export function compose(...args: unknown[]): OperatorStream<unknown, unknown> {
  const hasOptions = args.length > 0 && isOptions(args.at(-1));
  const stages = hasOptions ? args.slice(0, -1) : args;
  const options = operatorOptions('compose', hasOptions ? (args.at(-1) as JobOptions) : undefined);
  const apply: Apply<unknown, unknown> = (input) => withJobOptions(applyStages(input, stages, 'compose'), options);
  return transform('compose', [{ memory: options.memory ?? memoryFor(stages) }], apply);
}

function isOptions(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === undefined;
  return Object.getPrototypeOf(value) === Object.prototype && !('writable' in value);
}
