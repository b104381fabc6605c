// The trailing arguments of operators.

import { ANY_VALUE, checkOptions, FUNCTION, type OptionRule, rule } from '../../base/option-rules.js';
import { parseSize, type Size } from '../../base/sizes.js';
import { type JobOptions, parseMemory, resolveSettings, type Settings } from '../../execution/settings.js';
import { assertWhole, invalid } from '../../operators/arguments.js';
import { capped } from '../../operators/exchanges.js';
import type { SideCodecs } from '../../operators/pairs/pair-encoding.js';
import type { Concurrency } from '../../operators/records/map-async.js';
import type { WindowTiming } from '../../operators/time-windows/window-by-key.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { VALUE_RULES } from '../../types/js-forms.js';
import { TIME_ZONE } from '../../types/pattern-option.js';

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

export interface MapAsyncOptions extends Concurrency, JobOptions {}

/** An action that holds no records has no use for a cap on its memory. */
export type ActionOptions = Omit<JobOptions, 'memory'>;

/** Options, after Spark's `numPartitions` if that is given. */
export type Trailing<O> = [options?: O] | [numPartitions: number, options?: O];
export type Rest<V> = Trailing<ShuffleOptions<V>>;
export type JoinRest<V, W> = Trailing<JoinOptions<V, W>>;
export type PartitionByRest<K, V> = [options?: StorageOptions<V>] | [(key: K) => number, options?: StorageOptions<V>];
/** A key to order by, then options; either may be left out. */
export type Ranking<T> = [options?: StorageOptions<T>] | [keyOf: KeyOf<T>, options?: StorageOptions<T>];
/** Declared as a method, so that a Dataset of a subtype is still a Dataset of its supertype. */
type KeyOf<T> = { keyOf(record: T): unknown }['keyOf'];
export type SortTrailing<V> = [options?: SortOptions<V>] | [ascending: boolean, ...Trailing<ShuffleOptions<V>>];
export type SketchTrailing =
  | [options?: JobOptions]
  | [relativeSD: number, options?: JobOptions]
  | [p: number, sp: number, ...Trailing<JobOptions>];

const MAX_PARTITIONS = 2 ** 15;

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 1;
const COUNT = rule('a whole number from 1 up', isCount);

function isCodec(value: unknown): boolean {
  const { encode, decode } = Object(value) as Partial<Codec<unknown>>;
  return typeof encode === 'function' && typeof decode === 'function';
}

const JOB_RULES: Record<keyof JobOptions, OptionRule> = {
  memory: rule('a size', (value) => value === null || parseMemory(value as Size) > 0),
  tmpDir: ANY_VALUE,
  maxSpill: rule('a size', (value) => parseSize(value as Size, 'maxSpill') >= 0),
  signal: rule('an AbortSignal', (value) => typeof Object(value).throwIfAborted === 'function'),
  onProgress: FUNCTION,
  onWarning: FUNCTION,
};

/** The options that only some callers take. */
const OTHER_RULES = {
  threads: ANY_VALUE,
  timeZone: TIME_ZONE,
  ...VALUE_RULES,
  codec: rule('an object with the functions encode and decode', (value) =>
    [value].flat().every((side) => side === undefined || isCodec(side)),
  ),
  numPartitions: rule(
    `a whole number from 1 to ${MAX_PARTITIONS}`,
    (value) => isCount(value) && value <= MAX_PARTITIONS,
  ),
  ascending: rule('true or false', (value) => typeof value === 'boolean'),
  concurrency: COUNT,
  ordered: ANY_VALUE,
  size: ANY_VALUE,
  slide: ANY_VALUE,
  late: ANY_VALUE,
  time: ANY_VALUE,
  onLate: ANY_VALUE,
};

type OtherOption = keyof typeof OTHER_RULES;

/** Checks the options of an operator that takes the job options and the `others`. */
export function operatorOptions<O extends JobOptions>(
  operator: string,
  given: O | undefined,
  ...others: OtherOption[]
): O {
  if (given === undefined) return {} as O;
  const rules = { ...JOB_RULES, ...Object.fromEntries(others.map((name) => [name, OTHER_RULES[name]])) };
  return checkOptions(given, rules as Record<keyof O, OptionRule>, operator);
}

export function actionOptions(action: string, given: ActionOptions | undefined): ActionOptions {
  const options = operatorOptions<JobOptions>(action, given);
  if (options.memory === undefined) return options;
  throw invalid(action, 'a budget is given to the whole job, as in new Spillway({ memory }), or to one operator');
}

export function shuffleOptions<O extends JobOptions>(operator: string, rest: Trailing<O>, ...others: OtherOption[]): O {
  const names: OtherOption[] = ['codec', 'numPartitions', ...others];
  if (typeof rest[0] !== 'number') return operatorOptions(operator, rest[0] ?? (rest as unknown[] as O[])[1], ...names);
  assertPartitions(rest[0], operator);
  return { ...operatorOptions(operator, rest[1], ...names), numPartitions: rest[0] };
}

export function sortOptions<V>(operator: string, rest: SortTrailing<V>): SortOptions<V> & { ascending: boolean } {
  const [first, ...others] = rest;
  const options: SortOptions<V> =
    typeof first === 'boolean'
      ? { ...shuffleOptions(operator, others as Trailing<ShuffleOptions<V>>), ascending: first }
      : shuffleOptions(operator, rest as Trailing<SortOptions<V>>, 'ascending');
  return { ascending: true, ...options };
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
