// Nested values taken apart into the levels and the cells of their leaves.
import { SpillwayError } from '../../base/errors.js';
import { type LeafNode, leavesOf, type OutputNode } from './schema.js';

export interface LeafEntries {
  readonly definitions: number[];
  readonly repetitions: number[];
  /** Only those that are present. */
  readonly cells: unknown[];
}

export function nullInRequired({ path }: OutputNode): SpillwayError {
  const what =
    path.at(-2) === 'key_value' && path.at(-1) === 'key' ? 'a map with a null key' : 'a null where none is allowed';
  return new SpillwayError('BAD_VALUE', `Column \`${path[0]}\` has ${what}, which Parquet cannot hold`);
}

/** The entries of each of the column's leaves, in their order. */
export function shred(column: OutputNode, rows: Iterable<unknown>): LeafEntries[] {
  const first = leavesOf(column)[0].index;
  const entries = leavesOf(column).map((): LeafEntries => ({ definitions: [], repetitions: [], cells: [] }));

  function add({ index }: LeafNode, definition: number, repetition: number): LeafEntries {
    const leaf = entries[index - first];
    leaf.definitions.push(definition);
    leaf.repetitions.push(repetition);
    return leaf;
  }

  function visit(node: OutputNode, value: unknown, repetition: number): void {
    const { type, parts, definition } = node;
    if (value === null || value === undefined) {
      if (node.isRequired) throw nullInRequired(node);
      for (const leaf of leavesOf(node)) add(leaf, definition - 1, repetition);
    } else if (!parts) add(node, definition, repetition).cells.push(value);
    else if (type.kind === 'struct') {
      for (const [i, { name }] of type.fields.entries())
        visit(parts[i], Object.hasOwn(value, name) ? Reflect.get(value as object, name) : null, repetition);
    } else {
      let level = repetition;
      for (const item of value as Iterable<unknown>) {
        if (type.kind === 'array') visit(parts[0], item, level);
        else for (const [i, part] of parts.entries()) visit(part, (item as unknown[])[i], level);
        level = node.repetition + 1;
      }
      if (level === repetition) for (const leaf of node.leaves) add(leaf, definition, repetition);
    }
  }

  for (const row of rows) visit(column, row, 0);
  return entries;
}
