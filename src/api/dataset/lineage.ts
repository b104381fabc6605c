import type { JobOptions, Settings } from '../../execution/settings.js';
import type { Operator } from '../../execution/task.js';
import { cappedTask } from '../../operators/exchanges.js';
import type { RecordSource } from '../../operators/iterables.js';
import { gather, type Plan, pipe, shuffle } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import type { Exchange } from '../../shuffle/exchange.js';
import type { Cache } from './cache.js';
import type { Dataset } from './dataset.js';
import { capOf, configured, mergedSettings } from './options.js';
import type { Session } from './session.js';

/** As a function's result type, it makes TypeScript infer `[key, value]` as a pair and not as an array. */
export type Tupled<T> = T | [never];

/** How a Dataset is made: its plan, and the ways to build on it. */
export abstract class Lineage<T> {
  /** @internal */
  protected cached: Cache<unknown> | undefined;

  /** @internal `extras` are the job options that its operators were given. */
  constructor(
    /** @internal */
    readonly session: Session,
    /** @internal */
    protected readonly build: () => Promise<Plan<T[]>>,
    /** @internal */
    readonly extras: readonly JobOptions[] = [],
  ) {}

  /** @internal Builds the plan anew, reading no records. It has the same shape wherever it is built. */
  async plan(): Promise<Plan<T[]>> {
    return this.cached ? (this.cached.plan() as Plan<T[]>) : this.build();
  }

  /** @internal */
  get settings(): Settings {
    return mergedSettings(this.session.settings, this.extras);
  }

  /** @internal The job's budget, or an operator's own cap if that is less. */
  budgetFor(options: JobOptions): number {
    return Math.min(this.session.settings.memory, capOf(options));
  }

  /** @internal Runs the plan as one job. */
  async *batches(settings: Settings = this.settings): AsyncGenerator<T[], void> {
    yield* run(await this.plan(), settings);
  }

  /** @internal A Dataset whose plan is made from this one's and those of the `others`. */
  derive<U>(
    extend: (...plans: Plan<T[]>[]) => Plan<U[]> | Promise<Plan<U[]>>,
    options?: JobOptions,
    others: readonly RecordSource<unknown>[] = [],
  ): Dataset<U> {
    const inputs = [this, ...others.map((other) => this.session.from(other))] as Lineage<T>[];
    const extras = new Set([...inputs.flatMap((input) => input.extras), ...(options ? [options] : [])]);
    const build = async (): Promise<Plan<U[]>> => extend(...(await Promise.all(inputs.map((input) => input.plan()))));
    return this.session.dataset(build, [...extras]);
  }

  /** @internal The same records, from a job that has these options too. */
  under(options: JobOptions): Dataset<T> {
    return this.derive((plan) => plan, options);
  }

  /** @internal Runs `operator` on each partition. */
  piped<U>(operator: Operator<T[], U[]>, options?: JobOptions): Dataset<U> {
    const cap = capOf(options ?? {});
    return this.derive((plan) => pipe(plan, (input, task) => operator(input, cappedTask(task, cap))), options);
  }

  /** @internal Runs `operator` once, over all partitions in order. */
  gathered<U>(operator: Operator<T[], U[]>, options: JobOptions = {}): Dataset<U> {
    return this.derive(gather).piped(operator, options);
  }

  /** @internal */
  shuffled<U>(exchange: Exchange<T[], U[]>, options: JobOptions, ...others: RecordSource<unknown>[]): Dataset<U> {
    return this.derive((...plans) => shuffle(plans, configured(exchange, options)), options, others);
  }
}
