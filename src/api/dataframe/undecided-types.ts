// A column with no value in its sample is analyzed as text. If the query turns out to need its type, the file is read
// further, and the query is analyzed again.

import { SpillwayError } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Settings } from '../../execution/settings.js';
import { standaloneTask } from '../../execution/task.js';
import type { Query } from '../../query/logical/nodes.js';
import type { ColumnUses, ResultForm } from '../../query/optimizer/column-uses.js';
import { answersAtEnd, columnUses, rowsRead } from '../../query/optimizer/column-uses.js';
import type { DecideRequest } from '../../sources/format.js';
import type { ReadSettings } from '../../sources/options.js';
import type { TableLayout } from '../../sources/table.js';
import { decideFields } from '../../sources/table.js';
import type { SampledFiles } from './files.js';

/** Unwinds an analysis that was made with types that have since been decided. */
class StaleAnalysis extends Error {}

type Reach = Pick<DecideRequest, 'waits' | 'rows'>;

/** The files of one action. */
export class UndecidedTypes {
  private readonly tables = new Map<ReadSettings, SampledFiles>();

  constructor(private readonly settings: Settings) {}

  add(files: SampledFiles): SampledFiles {
    this.tables.set(files.layout.settings, files);
    return files;
  }

  /** Runs `work`, which analyzes a query, until the types that it needs have been decided as far as they can be. */
  async retry<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (error instanceof StaleAnalysis) continue;
        if (error instanceof SpillwayError && error.code === 'UNKNOWN_COLUMN') throw this.withKeyAdvice(error);
        // Text may have been refused where the true type would do, as in `s.field` or `s.*`.
        if (!(error instanceof SpillwayError && /^(TYPE_MISMATCH|UNKNOWN_TABLE)$/.test(error.code))) throw error;
        if (!(await this.decideAll())) throw this.withAdvice(error);
      }
    }
  }

  /** To be called within `retry`. */
  async require(query: Query, form: ResultForm, waits: boolean = answersAtEnd(query.root)): Promise<ColumnUses> {
    const uses = columnUses(query, form);
    const typed = ({ settings }: TableLayout): number[] =>
      [...(uses.get(settings) ?? [])].flatMap(([field, use]) => (use.isTyped ? field : []));
    if (await this.decide(typed, { waits, rows: form === 'schema' ? Infinity : rowsRead(query.root) }))
      throw new StaleAnalysis();
    return uses;
  }

  async requireAll(): Promise<void> {
    if (await this.decideAll()) throw new StaleAnalysis();
  }

  private decideAll(): Promise<boolean> {
    return this.decide(({ fields }) => [...fields.keys()], { waits: false, rows: Infinity });
  }

  /** Says whether anything was decided. */
  private async decide(fieldsOf: (layout: TableLayout) => number[], reach: Reach): Promise<boolean> {
    let hasDecided = false;
    for (const files of this.tables.values()) {
      const layout = await decideFields(files.layout, fieldsOf(files.layout), {
        ...reach,
        task: standaloneTask(this.settings),
      });
      if (layout === files.layout) continue;
      files.replace(layout);
      this.add({ ...files, layout });
      hasDecided = true;
    }
    return hasDecided;
  }

  private withKeyAdvice(error: SpillwayError): SpillwayError {
    if (![...this.tables.values()].some(({ layout }) => layout.table.mayLackColumns)) return error;
    const advice = `JSON's keys are found in its first rows; add one that comes later with ${optionName('schema')}.`;
    return new SpillwayError(error.code, `${error.message} ${advice}`);
  }

  private withAdvice(error: SpillwayError): SpillwayError {
    const columns = [...this.tables.values()].flatMap(({ layout }) => layout.table.columns);
    const open = columns.find(({ name, undecided }) => undecided && error.message.includes(name));
    if (!open) return error;
    const advice = `No value of \`${open.name}\` has come yet to tell its type by; give it with ${optionName('schema')}.`;
    return new SpillwayError(error.code, `${error.message} ${advice}`);
  }
}
