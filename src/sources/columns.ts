// Finding columns by name, within a file and across files.

import { SpillwayError } from '../base/errors.js';
import { optionName } from '../base/option-rules.js';
import { didYouMean } from '../base/suggest.js';
import type { Task } from '../execution/task.js';
import { plural } from './text/bad-rows.js';

const folded = (name: string): string => name.normalize().toLowerCase();

/** Finds names exactly, or in any case where that is unambiguous. */
export class NameIndex {
  readonly names: string[] = [];
  private readonly exact = new Map<string, number>();
  private readonly loose = new Map<string, number>();

  constructor(names: readonly string[] = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): number {
    const position = this.names.push(name) - 1;
    this.exact.set(name, position);
    this.loose.set(folded(name), this.loose.has(folded(name)) ? -1 : position);
    return position;
  }

  /** The position of `name`, or -1. */
  find(name: string): number {
    return this.exact.get(name) ?? this.loose.get(folded(name)) ?? -1;
  }

  /** The positions that the `select` option asks for, or else all. */
  select(columns: readonly (string | number)[] | undefined, where: string): number[] {
    return columns?.map((column) => this.require(column, 'select', where)) ?? [...this.names.keys()];
  }

  /** The position of a column that `option` asks for, by name or by position. */
  require(column: string | number, option: string, where: string): number {
    const position = typeof column === 'number' ? column : this.find(column);
    if (position >= 0 && position < this.names.length) return position;
    const [asked, hint] =
      typeof column === 'number'
        ? [column, ` It has ${plural(this.names.length, 'column')}, counted from 0.`]
        : [`\`${column}\``, didYouMean(column, this.names)];
    const message = `${optionName(option)} asks for column ${asked}, which ${where} does not have.${hint}`;
    throw new SpillwayError('UNKNOWN_COLUMN', message);
  }
}

/** Lines up the columns of several files by name, in the order in which they first appear. */
export class ColumnAligner {
  private readonly all = new NameIndex();
  private readonly files: { name: string; columns: number[] }[] = [];

  get names(): string[] {
    return this.all.names;
  }

  /** Which of the table's columns each of a file's is. */
  add(file: string, names: readonly string[]): number[] {
    const { all } = this;
    const own = new Set(names);
    const used = new Set<number>();
    for (const name of names) {
      const found = all.find(name);
      const isAnothers = found < 0 || used.has(found) || (all.names[found] !== name && own.has(all.names[found]));
      used.add(isAnothers ? all.add(name) : found);
    }
    this.files.push({ name: file, columns: [...used] });
    return [...used];
  }

  warnOfGaps(task: Task): void {
    const lacking = this.files.filter(({ columns }) => columns.length > 0 && columns.length < this.names.length);
    if (lacking.length === 0) return;
    const present = new Set(lacking[0].columns);
    const missing = this.names.find((_, column) => !present.has(column));
    const others = lacking.length > 1 ? `; ${plural(lacking.length, 'file')} in all lack columns` : '';
    task.warn(`${lacking[0].name} has no column \`${missing}\`, so it is null there${others}`);
  }
}

export function checkWidth(count: number, most: number, where: string): void {
  if (count <= most) return;
  const advice = `If that is right, raise ${optionName('maxColumns')}`;
  throw new SpillwayError('LIMIT_EXCEEDED', `${where} has more than ${plural(most, 'column')}. ${advice}`);
}
