// Records of any shape as rows of cells.
import { preview, SpillwayError } from '../base/errors.js';

export const isKeyed = (record: unknown): record is Record<string, unknown> =>
  typeof record === 'object' && record !== null && Object.prototype.toString.call(record) === '[object Object]';

/** An array is its items, an object its values under the first one's keys, and anything else one cell. */
export class RecordShape {
  /** Undefined until an object has come, unless they were given. */
  names: readonly string[] | undefined;
  private known: Set<string> | undefined;
  private count = 0;

  constructor(private readonly columns: readonly string[] | undefined) {
    this.names = columns;
  }

  cells(record: unknown): readonly unknown[] {
    this.count++;
    if (!isKeyed(record)) {
      const cells = Array.isArray(record) ? record : [record];
      if (!this.names || cells.length === this.names.length) return cells;
      throw this.misfit(record, `does not have the ${this.names.length} fields of the header`);
    }
    const keys = Object.keys(record);
    if (!this.names && this.count > 1) throw this.misfit(record, 'is an object, but those before it were not');
    this.names ??= keys;
    const { names } = this;
    if (keys.length === names.length && keys.every((key, i) => key === names[i])) return Object.values(record);
    this.known ??= new Set(names);
    const extra = this.columns ? undefined : keys.find((key) => !this.known?.has(key) && record[key] !== undefined);
    if (extra === undefined) return names.map((name) => (Object.hasOwn(record, name) ? record[name] : null));
    throw this.misfit(
      record,
      `has the key \`${extra}\`, which the first lacks. List the keys to write with the columns option`,
    );
  }

  private misfit(record: unknown, problem: string): SpillwayError {
    return new SpillwayError('BAD_ROW', `Record ${this.count}, ${preview(record)}, ${problem}`);
  }
}
