import { sameName, scopeOf } from '../../query/analyzer/scope.js';
import type { Relation } from '../../query/ast/syntax.js';
import { type ReadOptions, resolveReadOptions } from '../../sources/options.js';
import { openTable, type TableLayout } from '../../sources/table.js';
import { checkPaths, isOneShot } from '../../storage/inputs.js';
import { parseSchema, type Schema } from '../../types/ddl.js';
import { DataFrame } from './dataframe.js';
import type { Execution } from './execution.js';
import type { FrameHost } from './host.js';

export interface FrameReadOptions extends Omit<ReadOptions, 'schema'> {
  /** Types for some or all columns, as in 'id string, price double': by name, or by position when there is no header. */
  schema?: Schema;
}

/** A file, a folder, a glob, '-' for standard input, or a list of those. */
export type Paths = string | readonly string[];

/** `sw.read`. Each method gives a new reader or a DataFrame, and reads nothing yet. */
export class DataFrameReader {
  readonly #session: FrameHost;
  readonly #options: FrameReadOptions;

  /** @internal */
  constructor(session: FrameHost, options: FrameReadOptions = {}) {
    this.#session = session;
    this.#options = options;
  }

  options(options: FrameReadOptions): DataFrameReader {
    return new DataFrameReader(this.#session, { ...this.#options, ...options });
  }

  option<K extends keyof FrameReadOptions>(name: K, value: FrameReadOptions[K]): DataFrameReader {
    return this.options({ [name]: value });
  }

  schema(schema: Schema): DataFrameReader {
    return this.options({ schema });
  }

  format(format: NonNullable<ReadOptions['format']>): DataFrameReader {
    return this.options({ format });
  }

  /** Any format, found from each file's name and content unless `format` says it. */
  load(paths: Paths, options?: FrameReadOptions): DataFrame {
    return new DataFrame(this.#session, fileRelation(paths, { ...this.#options, ...options }));
  }

  csv(paths: Paths, options?: FrameReadOptions): DataFrame {
    return this.format('csv').load(paths, options);
  }

  /** JSON Lines, or a JSON array. */
  json(paths: Paths, options?: FrameReadOptions): DataFrame {
    return this.format('json').load(paths, options);
  }

  jsonl(paths: Paths, options?: FrameReadOptions): DataFrame {
    return this.format('jsonl').load(paths, options);
  }

  parquet(paths: Paths, options?: FrameReadOptions): DataFrame {
    return this.format('parquet').load(paths, options);
  }
}

/** Files are sampled for each action, as they may have changed. What can be read only once is sampled once. */
export function fileRelation(given: Paths, { schema, ...rest }: FrameReadOptions): Relation {
  const paths = [...checkPaths(given)];
  const options = { ...rest, schema: schema === undefined ? undefined : parseSchema(schema) };
  resolveReadOptions(options);
  const warned = new Set<string>();
  let kept: Promise<TableLayout> | undefined;

  function layoutFor({ layouts, task }: Execution): Promise<TableLayout> {
    const warn = (message: string): void => {
      if (!warned.has(message)) task.warn(message);
      warned.add(message);
    };
    const layout = kept ?? layouts.get(paths) ?? openTable(paths, options, { ...task, warn });
    layouts.set(paths, layout);
    if (paths.some(isOneShot)) kept = layout;
    return layout;
  }

  return {
    kind: 'leaf',
    async open({ query, maker }) {
      const layout = await layoutFor(query);
      const columns = layout.fields.map((field) => maker.make(field.name, field));
      return scopeOf(
        { kind: 'scan', layout, columns, verbatim: verbatimPositions(layout), oneShot: kept !== undefined },
        columns,
      );
    },
  };
}

/** Text that has no word for null is as it was read anyway. A column that was given a type is written in that type. */
function verbatimPositions({ format, fields, settings }: TableLayout): number[] {
  if (format !== 'csv') return [];
  return [...fields.keys()].filter((i) => {
    const { name, type } = fields[i];
    return (
      (type.kind !== 'string' || settings.nullValue) && !settings.schema?.some((field) => sameName(field.name, name))
    );
  });
}
