// How a Dataset's records are made, and the steps from which every operator's plan is built.
import type { JobOptions, Settings } from '../../execution/settings.js';
import type { Operator } from '../../execution/task.js';
import { cappedTask } from '../../operators/exchanges.js';
import { valuePages } from '../../operators/records/value-pages.js';
import { PlanCache } from '../../runtime/cache.js';
import { gather, type Plan, pipe, shuffle } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { capOf, configured, mergedSettings, type StorageOptions } from './options.js';

/** As a function's result type, it makes TypeScript infer `[key, value]` as a pair and not as an array. */
export type Tupled<T> = T | [never];

interface Dependencies {
  readonly parents?: readonly Lineage<unknown>[];
  /** The streams and iterators that this step itself reads. */
  readonly oneShots?: readonly object[];
  /** The job options that this step was given. */
  readonly options?: JobOptions;
}

/** One step of a Dataset, which knows the steps before it. Its plan is built anew for each action. */
export class Lineage<T> {
  readonly parents: readonly Lineage<unknown>[];
  readonly oneShots: readonly object[];
  /** The job options of this step and of all before it. */
  readonly extras: readonly JobOptions[];
  private stored: PlanCache<unknown[]> | undefined;

  constructor(
    readonly sessionSettings: Settings,
    /** Builds the plan, leaving this step's cache aside. */
    readonly build: () => Promise<Plan<T[]>>,
    { parents = [], oneShots = [], options }: Dependencies = {},
  ) {
    this.parents = parents;
    this.oneShots = oneShots;
    this.extras = [...new Set([...parents.flatMap(({ extras }) => extras), ...(options ? [options] : [])])];
  }

  get settings(): Settings {
    return mergedSettings(this.sessionSettings, this.extras);
  }

  get isCached(): boolean {
    return this.stored !== undefined;
  }

  /** Reads no records. The plan has the same shape wherever it is built. */
  async plan(): Promise<Plan<T[]>> {
    return this.stored ? (this.stored.plan() as Plan<T[]>) : this.build();
  }

  /** Runs the plan as one job. */
  async *batches(settings: Settings = this.settings): AsyncGenerator<T[], void> {
    yield* run(await this.plan(), settings);
  }

  cache(options: StorageOptions<T>): void {
    const settings = mergedSettings(this.settings, [options]);
    const pages = valuePages('cache', options.codec);
    this.stored ??= new PlanCache(this.build, settings, pages, capOf(options)) as PlanCache<unknown[]>;
  }

  unpersist(): void {
    this.stored?.drop();
    this.stored = undefined;
  }
}

/** A step whose plan is made from those of its `parents`. It runs with the first one's settings. */
export function derived<T, U>(
  parents: readonly Lineage<T>[],
  extend: (...plans: Plan<T[]>[]) => Plan<U[]> | Promise<Plan<U[]>>,
  dependencies: Omit<Dependencies, 'parents'> = {},
): Lineage<U> {
  const build = async (): Promise<Plan<U[]>> => extend(...(await Promise.all(parents.map((parent) => parent.plan()))));
  return new Lineage(parents[0].sessionSettings, build, { ...dependencies, parents });
}

/** The same records, from a job that has these options too. */
export function withJobOptions<T>(input: Lineage<T>, options: JobOptions): Lineage<T> {
  return derived([input], (plan) => plan, { options });
}

/** Runs `operator` on each partition. */
export function piped<T, U>(input: Lineage<T>, operator: Operator<T[], U[]>, options?: JobOptions): Lineage<U> {
  const cap = capOf(options ?? {});
  return derived([input], (plan) => pipe(plan, (batches, task) => operator(batches, cappedTask(task, cap))), {
    options,
  });
}

/** Runs `operator` once, over all partitions in order. `oneShots` are the streams that it uses. */
export function gathered<T, U>(
  input: Lineage<T>,
  operator: Operator<T[], U[]>,
  { options, oneShots }: Omit<Dependencies, 'parents'> = {},
): Lineage<U> {
  return piped(derived([input], gather, { oneShots }), operator, options);
}

/** Passes the `sides` through `exchange`. */
export function shuffled<T, U>(
  sides: readonly Lineage<T>[],
  exchange: Exchange<T[], U[]>,
  options: JobOptions,
): Lineage<U> {
  return derived(sides, (...plans) => shuffle(plans, configured(exchange, options)), { options });
}

/** The job's budget, or an operator's own cap if that is less. */
export function budgetFor(input: Lineage<unknown>, options: JobOptions): number {
  return Math.min(input.sessionSettings.memory, capOf(options));
}
