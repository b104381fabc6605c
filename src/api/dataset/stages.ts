// What `through` and `compose` take.
import { type Duplex, Transform } from 'node:stream';
import type { ReadableWritablePair } from 'node:stream/web';
import { preview } from '../../base/errors.js';
import { isWebStream } from '../../base/web-streams.js';
import type { JobOptions } from '../../execution/settings.js';
import { invalid } from '../../operators/arguments.js';
import { isNodeStream } from '../../operators/iterables.js';
import { map } from '../../operators/records/map.js';
import { throughDuplex, throughWebStreams } from '../../operators/records/through.js';
import { gathered, type Lineage, piped } from './lineage.js';
import { consume } from './one-shots.js';
import { capOf } from './options.js';

/** What Node's own types say of a chunk. It stands in for a record whose type nothing gives. */
export type Chunk = ReturnType<Transform['read']>;

/** Only for the type checker. */
declare const records: unique symbol;

/** An operator as a Transform in object mode, from records of `I` to records of `O`. */
export type OperatorStream<I, O> = Transform & AsyncIterable<O> & { readonly [records]: (record: I) => O };

/** One of our operators, another Duplex, a web TransformStream, or a function as stream-chain runs it. */
export type Stage<I, O> =
  | OperatorStream<I, O>
  | (NodeJS.WritableStream & AsyncIterable<O> & { readonly [records]?: never })
  | { readonly readable: AsyncIterable<O>; readonly writable: { getWriter(): { write(record: I): unknown } } }
  | ((record: I) => Generator<O> | AsyncGenerator<O> | Promise<O> | O);

export type Untyped = Stage<Chunk, Chunk>;

export type Apply<I, O> = (input: Lineage<I>) => Lineage<O>;

/** What each of our Transforms does, so that it can be made part of another job, and the memory that it asks for. */
export const ownStages = new WeakMap<object, { apply: Apply<never, unknown>; memory?: JobOptions['memory'] }>();

/** The budget of a job that is made of `stages`: the most that any of them asks for. */
export function memoryFor(stages: readonly unknown[]): number | undefined {
  const caps = stages.map((stage) => capOf(ownStages.get(stage as object) ?? {})).filter(Number.isFinite);
  return caps.length > 0 ? Math.max(...caps) : undefined;
}

export function applyStages(input: Lineage<unknown>, stages: readonly unknown[], operator: string): Lineage<unknown> {
  if (stages.length === 0) return input;
  const isFunction = stages.map((stage) => typeof stage === 'function');
  // Neighbouring functions make one chain, since stream-chain's signals pass between them.
  const count = isFunction[0] ? [...isFunction, false].indexOf(false) : 1;
  const output = isFunction[0] ? applyChain(input, stages.slice(0, count)) : applyStream(input, stages[0], operator);
  return applyStages(output, stages.slice(count), operator);
}

function applyChain(input: Lineage<unknown>, functions: readonly unknown[]): Lineage<unknown> {
  const open = async (): Promise<Duplex> => (await import('stream-chain')).chainUnchecked(functions);
  return piped(gathered(input, throughDuplex(open)), map(refuseStage));
}

/** A function that makes a stage, or an operator that was not called, would yield a stream for each record. */
function refuseStage(record: unknown): unknown {
  if (!(record instanceof Transform)) return record;
  throw invalid(
    'a function as a stage',
    'it is called for each record, and returned a Transform; pass the Transform itself',
  );
}

function applyStream(input: Lineage<unknown>, stage: unknown, operator: string): Lineage<unknown> {
  const own = ownStages.get(stage as object);
  if (own) return own.apply(input as Lineage<never>);
  function claim<S>(oneShot: object): S {
    consume(oneShot, `the stream given to ${operator}`, 'call cache() on the result, or make a new stream');
    return stage as S;
  }
  if (isNodeStream(stage) && 'write' in stage) {
    // An early error stays on the stream, and fails the job that reads it.
    stage.on('error', () => {});
    return gathered(
      input,
      throughDuplex(() => claim<Duplex>(stage)),
      { oneShots: [stage] },
    );
  }
  const readable = (stage as ReadableWritablePair | undefined)?.readable;
  if (isWebStream(readable)) {
    return gathered(
      input,
      throughWebStreams(() => claim<ReadableWritablePair>(readable)),
      { oneShots: [readable] },
    );
  }
  throw invalid(
    operator,
    `expected an operator, a Transform, a TransformStream or a function but got ${preview(stage)}`,
  );
}
