// The trailing arguments of operators.
import { preview } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { type JobOptions, parseMemory, resolveSettings, type Settings } from '../../execution/settings.js';
import { assertFunction, assertWhole, invalid } from '../../operators/arguments.js';
import { capped } from '../../operators/exchanges.js';
import type { SideCodecs } from '../../operators/pairs/pair-encoding.js';
import type { WindowTiming } from '../../operators/time-windows/window-by-key.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';

/** `memory` caps this operator; the other job options apply to the whole job that it is part of. */
export interface StorageOptions<V> extends JobOptions {
  /** How to store what the operator holds, if that is not plain data. */
  codec?: Codec<V>;
}

export interface ShuffleOptions<V> extends StorageOptions<V> {
  /** How many partitions the result has. By default the runtime decides. */
  numPartitions?: number;
}

export interface SortOptions<V> extends ShuffleOptions<V> {
  /** Default: true. */
  ascending?: boolean;
}

export interface JoinOptions<V, W> extends Omit<ShuffleOptions<never>, 'codec'> {
  /** One codec for the values of every side, or one for each. */
  codec?: Codec<V | W> | readonly [Codec<V> | undefined, ...(Codec<W> | undefined)[]];
}

export interface WindowOptions<K, V, C> extends WindowTiming<K, V>, StorageOptions<C> {}

/** An action that holds no records has no use for a cap on its memory. */
export type ActionOptions = Omit<JobOptions, 'memory'>;

/** Options, after Spark's `numPartitions` if that is given. */
export type Trailing<O> = [options?: O] | [numPartitions: number, options?: O];
export type SortTrailing<V> = [options?: SortOptions<V>] | [ascending: boolean, ...Trailing<ShuffleOptions<V>>];
export type SketchTrailing =
  | [options?: JobOptions]
  | [relativeSD: number, options?: JobOptions]
  | [p: number, sp: number, ...Trailing<JobOptions>];

const JOB_OPTIONS = ['memory', 'tmpDir', 'maxSpill', 'signal', 'onProgress', 'onWarning'];
const MAX_PARTITIONS = 2 ** 15;

/** `options`, once it is known to have only job options and the `others`, with sound values. */
export function checked<O extends JobOptions>(operator: string, options: O | undefined, ...others: string[]): O {
  if (options === undefined) return {} as O;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalid(operator, `expected an object of options but got ${preview(options)}`);
  }
  const names = [...JOB_OPTIONS, ...others];
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw invalid(operator, `there is no option \`${unknown}\`.${didYouMean(unknown, names)}`);
  const { codec, numPartitions } = options as ShuffleOptions<unknown>;
  for (const one of [codec].flat()) {
    if (one === undefined || (typeof one?.encode === 'function' && typeof one.decode === 'function')) continue;
    throw invalid(operator, `codec must have the functions encode and decode, but is ${preview(one)}`);
  }
  if (numPartitions !== undefined) assertPartitions(numPartitions, operator);
  if (options.signal !== undefined && typeof options.signal?.throwIfAborted !== 'function') {
    throw invalid(operator, `signal must be an AbortSignal, not ${preview(options.signal)}`);
  }
  for (const listener of [options.onProgress, options.onWarning])
    if (listener !== undefined) assertFunction(listener, operator);
  resolveSettings(options);
  return { ...options };
}

export function actionOptions(action: string, given: ActionOptions): ActionOptions {
  const options = checked<JobOptions>(action, given);
  if (options.memory === undefined) return options;
  throw invalid(action, 'a budget is given to the whole job, as in new Spillway({ memory }), or to one operator');
}

export function shuffleOptions<O extends JobOptions>(operator: string, rest: Trailing<O>, ...others: string[]): O {
  const names = ['codec', 'numPartitions', ...others];
  if (typeof rest[0] !== 'number') return checked(operator, rest[0] ?? (rest as unknown[] as O[])[1], ...names);
  assertPartitions(rest[0], operator);
  return { ...checked(operator, rest[1], ...names), numPartitions: rest[0] };
}

export function sortOptions<V>(operator: string, rest: SortTrailing<V>): SortOptions<V> & { ascending: boolean } {
  const [first, ...others] = rest;
  const options: SortOptions<V> =
    typeof first === 'boolean'
      ? { ...shuffleOptions(operator, others as Trailing<ShuffleOptions<V>>), ascending: first }
      : shuffleOptions(operator, rest as Trailing<SortOptions<V>>, 'ascending');
  const { ascending = true } = options;
  if (typeof ascending === 'boolean') return { ...options, ascending };
  throw invalid(operator, `ascending must be true or false, not ${preview(ascending)}`);
}

export function assertPartitions(count: number, operator: string): void {
  assertWhole(count, 1, 'the number of partitions', operator);
  if (count > MAX_PARTITIONS)
    throw invalid(operator, `there can be ${MAX_PARTITIONS} partitions at most, not ${count}`);
}

export function sideCodecs({ codec }: { codec?: unknown }, sides: number): SideCodecs {
  return Array.from({ length: sides }, (_, side) => (Array.isArray(codec) ? codec[side] : codec));
}

export const capOf = ({ memory }: JobOptions): number => (memory === undefined ? Infinity : parseMemory(memory));

/** `exchange`, held to the memory and the number of partitions that were asked for. A sort cuts its own ranges. */
export function configured<I, O>(
  exchange: Exchange<I, O>,
  options: JobOptions & { numPartitions?: number },
): Exchange<I, O> {
  const { numPartitions: partitions } = options;
  const isFixed = partitions !== undefined && exchange.routing === 'hash';
  return capped(isFixed ? { ...exchange, partitions, broadcasts: false } : exchange, capOf(options));
}

/** The settings of a job whose operators were given job options of their own. Every signal and listener counts. */
export function mergedSettings(base: Settings, extras: readonly JobOptions[]): Settings {
  function all<N extends keyof JobOptions>(name: N, from: readonly JobOptions[]): NonNullable<JobOptions[N]>[] {
    return [...new Set(from.flatMap((options) => options[name] ?? []))] as NonNullable<JobOptions[N]>[];
  }
  function callAll<A>(listeners: readonly ((argument: A) => void)[]): ((argument: A) => void) | undefined {
    if (listeners.length < 2) return listeners[0];
    return (argument) => {
      for (const listener of listeners) listener(argument);
    };
  }
  const signals = all('signal', [base, ...extras]);
  return {
    ...base,
    tmpDir: all('tmpDir', extras).at(-1) ?? base.tmpDir,
    maxSpill: Math.min(
      base.maxSpill,
      ...all('maxSpill', extras).map((maxSpill) => resolveSettings({ maxSpill }).maxSpill),
    ),
    signal: signals.length > 1 ? AbortSignal.any(signals) : signals[0],
    onProgress: callAll(all('onProgress', [base, ...extras])),
    onWarning: callAll(all('onWarning', extras)) ?? base.onWarning,
  };
}
