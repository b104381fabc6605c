import { badArgument, preview, SpillwayError } from '../base/errors.js';
import { checkOptions, rule } from '../base/option-rules.js';
import { didYouMean } from '../base/suggest.js';
import { isIterable } from '../operators/arguments.js';
import { literalOf } from '../query/ast/literal.js';
import type { FileAccess, Relation } from '../query/ast/syntax.js';
import { invalidQuery } from '../query/functions/define.js';
import type { Parameters, Statement } from '../query/sql/nodes.js';
import { parseSql } from '../query/sql/parse.js';
import type { UserAggregate, UserFunction } from '../query/user-functions.js';
import type { TableLayout } from '../sources/table.js';
import { checkName } from './dataframe/column.js';
import { DataFrame } from './dataframe/dataframe.js';
import { FileSamples } from './dataframe/files.js';
import { type Columns, datasetRelation, recordsRelation } from './dataframe/from-records.js';
import { DataFrameReader, type FrameReadOptions } from './dataframe/reader.js';
import { Dataset } from './dataset/dataset.js';
import { Session } from './dataset/session.js';
import { applicable, type UserDefined, udf } from './functions/user.js';

declare module './dataset/dataset.js' {
  interface SessionTypes {
    frame: DataFrame;
  }
}

export interface SqlOptions {
  /** Values for `?` markers, as a list, or for `:name` markers, as an object. */
  args?: Parameters;
  /** How to read the files that FROM names, and standard input. */
  read?: FrameReadOptions;
}

export interface FunctionRegistry {
  /**
   * Lets SQL call a JS function, or the result of `udf` or `udaf`, by `name`.
   * @example
   * ```js
   * sw.udf.register('shout', (text) => `${text}!`);
   * await sw.sql("SELECT shout('hi') AS said").first(); // { said: 'hi!' }
   * ```
   */
  register(name: string, fn: UserDefined | ((...args: never[]) => unknown), returnType?: string): UserDefined;
}

const AN_OBJECT = rule('an object', (value) => typeof value === 'object' && value !== null);

/** The way in to Datasets, DataFrames and SQL. It holds settings and views, and needs no closing. */
export class Spillway extends Session {
  /** @internal */
  readonly views = new Map<string, Relation>();
  /** @internal */
  readonly functions = new Map<string, UserFunction | UserAggregate>();
  /** @internal What `rand()` starts from. Where a job is built again, it is set to that of the first. */
  seed: number = Math.floor(Math.random() * 2 ** 48);
  /** Every mention of standard input, or of one pipe, is the same table. */
  readonly #streams = new Map<string, Promise<TableLayout>>();

  /**
   * The ways to read files as a DataFrame.
   * @example
   * ```js
   * await sw.read.csv('datas/orders.csv').count(); // 8
   * ```
   */
  get read(): DataFrameReader {
    return new DataFrameReader(this);
  }

  /**
   * A table of objects, arrays or single values. Types are inferred unless `columns` is a schema.
   * @example
   * ```js
   * await sw.createDataFrame([['ann', 2]], 'user string, qty int').first(); // { user: 'ann', qty: 2 }
   * ```
   */
  createDataFrame(records: Iterable<unknown> | AsyncIterable<unknown>, columns: Columns = []): DataFrame {
    if (typeof records === 'object' && isIterable(records))
      return new DataFrame(this, recordsRelation([...records], columns));
    return new DataFrame(this, datasetRelation(records instanceof Dataset ? records : this.from(records), columns));
  }

  /**
   * One column, `id`, from `start` up to but not including `end`. Given one number, from 0 up to it.
   * @example
   * ```js
   * await sw.range(0, 10, 5).collect(); // [{ id: 0 }, { id: 5 }]
   * ```
   */
  range(start: number, end?: number, step: number = 1): DataFrame {
    const args = (end === undefined ? [0, start, step] : [start, end, step]).map(literalOf);
    return new DataFrame(this, { kind: 'range', args });
  }

  /**
   * The view of that name.
   * @example
   * ```js
   * sw.range(3).createOrReplaceTempView('ids');
   * await sw.table('ids').count(); // 3
   * ```
   */
  table(name: string): DataFrame {
    if (!this.views.has(checkName(name).toLowerCase())) throw this.#unknownView(name);
    return this.#frameOf({ kind: 'table', name });
  }

  /**
   * False if there was no such view.
   * @example
   * ```js
   * sw.range(3).createOrReplaceTempView('ids');
   * sw.dropTempView('ids'); // true
   * ```
   */
  dropTempView(name: string): boolean {
    return this.views.delete(checkName(name).toLowerCase());
  }

  /**
   * The functions of your own that SQL may call.
   * @example
   * ```js
   * sw.udf.register('twice', (n) => n * 2, 'int');
   * await sw.sql('SELECT twice(21) AS n').first(); // { n: 42 }
   * ```
   */
  get udf(): FunctionRegistry {
    return {
      register: (name, fn, returnType) => {
        if (!/^[a-z_]\w*$/i.test(checkName(name))) throw badArgument(`${preview(name)} cannot name a function.`);
        const { definition } = typeof fn === 'function' && 'definition' in fn ? fn : udf(fn, returnType);
        const named = { ...definition, name: name.toLowerCase() };
        this.functions.set(named.name, named);
        return applicable(named);
      },
    };
  }

  /**
   * The result of a query. Statements that create or drop views may come before it, and take effect at once.
   * @example
   * ```js
   * await sw.sql("SELECT count(*) AS n FROM 'datas/orders.csv' WHERE qty > ?", { args: [2] }).first(); // { n: 4 }
   * ```
   */
  sql(text: string, options?: SqlOptions): DataFrame {
    const [statements, read] = parseScript(text, options);
    if (statements.length === 0) throw new SpillwayError('SYNTAX_ERROR', 'The SQL is empty.');
    if (statements.filter(({ kind }) => kind === 'query').length > 1) {
      throw invalidQuery('sql() takes one query. Call it for each, or combine them with UNION ALL.');
    }
    const frames = statements.map((statement) => this.#execute(statement, read));
    return frames.at(statements.findIndex(({ kind }) => kind === 'query')) as DataFrame;
  }

  /** @internal A frame for each statement. That of one which is no query has no columns, and checks the view. */
  script(text: string, options?: SqlOptions): { frame: DataFrame; isQuery: boolean }[] {
    const [statements, read] = parseScript(text, options);
    return statements.map((statement) => ({
      frame: this.#execute(statement, read),
      isQuery: statement.kind === 'query',
    }));
  }

  /** @internal */
  override frameOf(dataset: Dataset<unknown>, names: readonly string[]): DataFrame {
    return new DataFrame(this, datasetRelation(dataset, names.flat().map(checkName)));
  }

  #execute(statement: Statement, read?: FrameReadOptions): DataFrame {
    if (statement.kind === 'query') return this.#frameOf(statement.query, read);
    const { name } = statement;
    let input: Relation = { kind: 'values', rows: [[]] };
    if (statement.kind === 'create') {
      if (!statement.replace && this.views.has(name.toLowerCase())) {
        throw invalidQuery(`The view \`${name}\` exists already. Use CREATE OR REPLACE TEMPORARY VIEW.`);
      }
      this.views.set(name.toLowerCase(), { kind: 'view', input: statement.query, files: this.#fileAccess(read) });
      input = { kind: 'table', name };
    } else if (!this.dropTempView(name) && !statement.optional) throw this.#unknownView(name);
    return this.#frameOf({ kind: 'limit', input: { kind: 'select', input, columns: [] }, count: literalOf(0) });
  }

  /** A query sees the views and functions as they are when it is written. */
  #frameOf(input: Relation, read?: FrameReadOptions): DataFrame {
    const catalog = { views: new Map(this.views), functions: new Map(this.functions), files: this.#fileAccess(read) };
    return new DataFrame(this, { kind: 'catalog', input, catalog });
  }

  #fileAccess(options: FrameReadOptions = {}): FileAccess {
    return { options, samples: new FileSamples(this.#streams) };
  }

  #unknownView(name: string): SpillwayError {
    return new SpillwayError('UNKNOWN_TABLE', `There is no view \`${name}\`.${didYouMean(name, this.views.keys())}`);
  }
}

function parseScript(text: string, options: SqlOptions = {}): [Statement[], FrameReadOptions | undefined] {
  const { args, read } = checkOptions(options, { args: AN_OBJECT, read: AN_OBJECT }, 'sql');
  return [parseSql('Script', text, args), read];
}
