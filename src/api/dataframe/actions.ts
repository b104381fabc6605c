import type { Batches } from '../../base/batches.js';
import { checkOptions, rule, SWITCH, wholeNumber } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import { recordsOf } from '../../operators/iterables.js';
import { fieldsOf } from '../../query/analyzer/scope.js';
import { literalOf } from '../../query/ast/literal.js';
import { callOf, type Relation } from '../../query/ast/syntax.js';
import { outlineText } from '../../query/planner/planner.js';
import { encoderOf, type FrameRecipe, type Output, planFromRecipe, planQuery } from '../../query/planner/recipe.js';
import { type Plan, pipe } from '../../runtime/plan.js';
import { cellText } from '../../types/cells.js';
import type { Field } from '../../types/data-type.js';
import { schemaTree, typeName } from '../../types/type-names.js';
import { cellAt } from '../../vectors/cells.js';
import type { BatchRows } from '../../vectors/rows.js';
import { arrayMaker, objectMaker, type Row, rowBatches, rowsReadBy } from '../../vectors/rows.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { Dataset } from '../dataset/dataset.js';
import { Execution, portable } from './execution.js';
import type { FrameHost } from './host.js';
import { type ShowOptions, showText } from './show.js';

/** @internal A query that is ready to run. */
export interface FrameJob {
  /** Yields bytes if it was made for an output, and otherwise column batches. */
  readonly plan: Plan;
  /** Absent if the plan holds a closure, or input that only this thread can read. */
  readonly recipe?: FrameRecipe;
  /** To be written before the plan's bytes. */
  readonly header: Uint8Array;
  readonly fields: readonly Field[];
  readonly task: Task;
  /** Frees what was stored to read an input twice. */
  close(): void;
}

const SHOW_RULES = {
  numRows: wholeNumber(0),
  truncate: rule('true, false or a width', (value) => typeof value === 'boolean' || Number.isInteger(value)),
  vertical: SWITCH,
};

type MakeRows<T> = (fields: readonly Field[]) => BatchRows<T>;

/** The methods of a DataFrame that read something, and so return promises. */
export abstract class FrameActions implements AsyncIterable<Row> {
  /** @internal */
  readonly session: FrameHost;
  /** @internal Only `cache` changes it. */
  relation: Relation;

  /** @internal */
  constructor(session: FrameHost, relation: Relation) {
    this.session = session;
    this.relation = relation;
  }

  /** The name, type and nullability of each column. It reads a sample of each file, and no more. */
  async schema(): Promise<Field[]> {
    return fieldsOf(await new Execution(this.session).analyze(this.relation));
  }

  async columns(): Promise<string[]> {
    return (await this.schema()).map(({ name }) => name);
  }

  /** Each column's name, and its type as SQL writes it. */
  async dtypes(): Promise<[string, string][]> {
    return (await this.schema()).map(({ name, type }) => [name, typeName(type)]);
  }

  async printSchema(): Promise<void> {
    console.log(schemaTree(await this.schema()));
  }

  /** Prints the steps that an action would take, and returns that text. It runs the query's subqueries. */
  async explain(): Promise<string> {
    const execution = new Execution(this.session);
    const { plan } = await execution.prepare(this.relation).finally(() => execution.close());
    const text = `== Physical Plan ==\n${outlineText(planQuery(plan))}`;
    console.log(text);
    return text;
  }

  /** The rows one by one, under backpressure. Leaving the loop ends the job. */
  [Symbol.asyncIterator](): AsyncGenerator<Row, void> {
    return recordsOf(this.rows(this.relation, objectMaker));
  }

  /** Every row, as plain objects, or with `arrays` as arrays. */
  collect(options: { arrays: true }): Promise<unknown[][]>;
  collect<T = Row>(options?: { arrays?: false }): Promise<T[]>;
  async collect(options: { arrays?: boolean } = {}): Promise<unknown[]> {
    const { arrays } = checkOptions(options, { arrays: SWITCH }, 'collect');
    return this.all<unknown>(this.relation, arrays ? arrayMaker : objectMaker);
  }

  /** The first rows. Reading stops there. */
  async take<T = Row>(count: number): Promise<T[]> {
    return this.all(this.limited(count), objectMaker) as Promise<T[]>;
  }

  /** Undefined if there are no rows. */
  async first<T = Row>(): Promise<T | undefined> {
    return (await this.take<T>(1))[0];
  }

  /** As `take`, or with no count as `first`. */
  head<T = Row>(): Promise<T | undefined>;
  head<T = Row>(count: number): Promise<T[]>;
  head(count?: number): Promise<unknown> {
    return count === undefined ? this.first() : this.take(count);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.take(1)).length === 0;
  }

  async count(): Promise<number> {
    const counted: Relation = { kind: 'select', input: this.relation, columns: [callOf('count', literalOf(1))] };
    return Number((await this.all(counted, arrayMaker))[0][0]);
  }

  /** Prints the first rows as Spark does. */
  show(options?: ShowOptions): Promise<void>;
  show(numRows: number, truncate?: boolean | number | ShowOptions, vertical?: boolean): Promise<void>;
  show(truncate: boolean): Promise<void>;
  async show(...args: (number | boolean | ShowOptions | undefined)[]): Promise<void> {
    const positions = ['numRows', 'truncate', 'vertical'].slice(typeof args[0] === 'boolean' ? 1 : 0);
    const given = Object.assign({}, ...args.map((arg, i) => (typeof arg === 'object' ? arg : { [positions[i]]: arg })));
    const options = {
      numRows: 20,
      truncate: true,
      vertical: false,
      ...checkOptions<ShowOptions>(given, SHOW_RULES, 'show'),
    };
    let names: string[] = [];
    const rows = await this.all(this.limited(options.numRows + 1), (fields) => {
      names = fields.map(({ name }) => name);
      return rowsReadBy<string[]>(
        fields.map(
          ({ type }) =>
            (vector, row) =>
              cellText(cellAt(vector, type, row), type, 'NULL'),
        ),
      );
    });
    console.log(await showText(names, rows, options));
  }

  /** The rows as a Dataset of plain objects. */
  get rdd(): Dataset<Row> {
    return this.session.dataset(async () => {
      const { plan, fields } = await this.physical();
      return pipe(plan as Plan<ColumnBatch>, (batches) => rowBatches(batches, objectMaker(fields)));
    });
  }

  /** @internal Opens the files, runs any subqueries and plans the rest. */
  async physical(output?: Output): Promise<FrameJob> {
    const execution = new Execution(this.session);
    const close = (): void => execution.close();
    try {
      const recipe = await execution.prepare(this.relation, output);
      const header = output ? (await encoderOf(recipe.plan, output)).header : new Uint8Array(0);
      const { fields } = recipe.plan;
      return {
        plan: await planFromRecipe(recipe),
        recipe: portable(recipe),
        header,
        fields,
        task: execution.task,
        close,
      };
    } catch (error) {
      close();
      throw error;
    }
  }

  /** @internal */
  protected limited(count: number): Relation {
    return { kind: 'limit', input: this.relation, count: count === Infinity ? undefined : literalOf(count) };
  }

  private async *rows<T>(relation: Relation, makeRows: MakeRows<T>): Batches<T[]> {
    const execution = new Execution(this.session);
    try {
      const recipe = await execution.prepare(relation);
      yield* rowBatches(execution.batches(recipe), makeRows(recipe.plan.fields));
    } finally {
      execution.close();
    }
  }

  private async all<T>(relation: Relation, makeRows: MakeRows<T>): Promise<T[]> {
    const rows: T[] = [];
    for await (const batch of this.rows(relation, makeRows)) rows.push(...batch);
    return rows;
  }
}
