// The files that queries read, and what is remembered of their samples.

import type { Task } from '../../execution/task.js';
import type { OpenedFiles } from '../../query/analyzer/environment.js';
import type { FileAccess, ReadRelation } from '../../query/ast/syntax.js';
import type { ReadOptions } from '../../sources/options.js';
import { resolveReadOptions } from '../../sources/options.js';
import type { TableLayout } from '../../sources/table.js';
import { openTable } from '../../sources/table.js';
import type { InputPaths } from '../../storage/inputs.js';
import { checkPaths, isOneShot } from '../../storage/inputs.js';
import { parseSchema } from '../../types/ddl.js';

type Layouts = Map<string, Promise<TableLayout>>;

export interface SampledFiles extends OpenedFiles {
  /** Has them opened with this layout from now on. */
  replace(layout: TableLayout): void;
}

const withFields = ({ schema, ...rest }: FileAccess['options']): ReadOptions => ({
  ...rest,
  schema: schema === undefined ? undefined : parseSchema(schema),
});

/** Files are sampled for each action, as they may have changed. What can be read only once is sampled once. */
export class FileSamples {
  private readonly warned = new Set<string>();

  constructor(
    /** The layouts that outlive an action, by path. Readers that share them read a pipe as one table. */
    private readonly kept: Layouts = new Map(),
    /** Whether to keep the layouts of ordinary files too. */
    private readonly keepsAll: boolean = false,
  ) {}

  /** `current` holds the layouts of this action, so that a table that it uses twice is sampled once. */
  async open({ paths, options }: ReadRelation, current: Layouts, task: Task): Promise<SampledFiles> {
    const warn = (message: string): void => {
      if (!this.warned.has(message)) task.warn(message);
      this.warned.add(message);
    };
    const oneShot = checkPaths(paths).some(isOneShot);
    const layouts = oneShot || this.keepsAll ? this.kept : current;
    const key = JSON.stringify(oneShot ? paths : [options.format, paths]);
    const layout = layouts.get(key) ?? openTable(paths, withFields(options), { ...task, warn });
    layouts.set(key, layout);
    return { layout: await layout, oneShot, replace: (decided) => void layouts.set(key, Promise.resolve(decided)) };
  }
}

/** Checks the paths and the options at once, and reads nothing. */
export function readRelation(
  paths: InputPaths,
  options: FileAccess['options'],
  samples: FileSamples = new FileSamples(),
): ReadRelation {
  const checked = [...checkPaths(paths)];
  resolveReadOptions(withFields(options));
  return { kind: 'read', paths: checked, options, samples };
}
