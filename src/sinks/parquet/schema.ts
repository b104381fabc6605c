// Columns as a Parquet schema: a tree of groups, with a leaf column for each scalar.
import { SpillwayError } from '../../base/errors.js';
import { uniqueNames } from '../../base/names.js';
import { type SchemaElement, widthOf } from '../../sources/parquet/metadata.js';
import type { DataType, Field } from '../../types/data-type.js';
import { type LeafWriter, leafWriterOf } from './leaf-writers.js';

interface Place {
  readonly path: readonly string[];
  /** The level of an entry that is not null here, and the number of lists around it. */
  readonly definition: number;
  readonly repetition: number;
}

interface NodeBase extends Place {
  readonly type: DataType;
  readonly isRequired: boolean;
}

export interface LeafNode extends NodeBase {
  readonly parts: undefined;
  readonly index: number;
  readonly width: number;
  /** A long that widens is written as doubles if any of its values turns out to be one. */
  writer: LeafWriter;
}

/** A list's item, a map's key and value, or a struct's fields. */
export interface GroupNode extends NodeBase {
  readonly parts: readonly OutputNode[];
  readonly leaves: readonly LeafNode[];
}

export type OutputNode = LeafNode | GroupNode;

export interface OutputSchema {
  readonly columns: readonly OutputNode[];
  readonly leaves: readonly LeafNode[];
}

export const leavesOf = (node: OutputNode): readonly LeafNode[] => (node.parts ? node.leaves : [node]);

const REPEATED_NAMES = { array: 'list', map: 'key_value' };

export function outputSchema(fields: readonly Field[]): OutputSchema {
  if (fields.length === 0) throw new SpillwayError('EMPTY_INPUT', 'Cannot write a Parquet file with no columns');
  const leaves: LeafNode[] = [];

  function node(name: string, type: DataType, outer: Place, isRequired: boolean = false): OutputNode {
    const path = outer.path.concat(name);
    const [definition, repetition] = [outer.definition + Number(!isRequired), outer.repetition];
    const first = leaves.length;
    const parts = partsOf(type, { path, definition, repetition });
    if (parts.length > 0) return { path, definition, repetition, type, isRequired, parts, leaves: leaves.slice(first) };
    const writer = leafWriterOf(type);
    const width = widthOf(writer.element);
    leaves.push({ path, definition, repetition, type, isRequired, parts: undefined, index: first, width, writer });
    return leaves[first];
  }

  function members(of: readonly Field[], place: Place): OutputNode[] {
    return uniqueNames(of.map(({ name }) => name)).map((name, i) => node(name, of[i].type, place));
  }

  function partsOf(type: DataType, place: Place): OutputNode[] {
    if (type.kind === 'struct') return members(type.fields, place);
    if (type.kind !== 'array' && type.kind !== 'map') return [];
    const path = [...place.path, REPEATED_NAMES[type.kind]];
    const inner = { path, definition: place.definition + 1, repetition: place.repetition + 1 };
    if (type.kind === 'array') return [node('element', type.element, inner)];
    return [node('key', type.key, inner, true), node('value', type.value, inner)];
  }

  return { columns: members(fields, { path: [], definition: 0, repetition: 0 }), leaves };
}

function* elementsOf(node: OutputNode): Generator<SchemaElement> {
  const { type, parts, path, isRequired } = node;
  const own = { name: path.at(-1), repetition: isRequired ? 'REQUIRED' : 'OPTIONAL' } as const;
  if (!parts) {
    yield { ...node.writer.element, ...own };
    return;
  }
  if (type.kind === 'array' || type.kind === 'map') {
    const isList = type.kind === 'array';
    yield { ...own, childCount: 1, converted: isList ? 'LIST' : 'MAP', logical: isList ? { list: {} } : { map: {} } };
    yield { name: REPEATED_NAMES[type.kind], repetition: 'REPEATED', childCount: parts.length };
  } else yield { ...own, childCount: parts.length };
  for (const part of parts) yield* elementsOf(part);
}

export function schemaElements({ columns }: OutputSchema): SchemaElement[] {
  return [{ name: 'schema', childCount: columns.length }, ...columns.flatMap((column) => [...elementsOf(column)])];
}
