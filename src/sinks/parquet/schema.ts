// Columns as a Parquet schema: a tree of groups, with a leaf column for each scalar.
import { SpillwayError } from '../../base/errors.js';
import { uniqueNames } from '../../base/names.js';
import { type SchemaElement, widthOf } from '../../sources/parquet/metadata.js';
import { storedAs } from '../../sources/parquet/stored.js';
import type { DataType, Field } from '../../types/data-type.js';
import { type LeafWriter, leafWriterOf } from './leaf-writers.js';
import { type Widening, wideningOf } from './widening.js';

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
  /** Replaced by the widening's, once a value calls for that. */
  writer: LeafWriter;
  readonly widening: Widening | undefined;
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

const wasRequired = (type: DataType): boolean => storedAs(type)?.isRequired === true;

const REPEATED_NAMES = { array: 'list', map: 'key_value' };

/** `isSettled` says that no value can call for a wider type than its column's. */
export function outputSchema(fields: readonly Field[], isSettled: boolean): OutputSchema {
  if (fields.length === 0) throw new SpillwayError('EMPTY_INPUT', 'Cannot write a Parquet file with no columns');
  const leaves: LeafNode[] = [];
  const writers = new Map<DataType, Pick<LeafNode, 'writer' | 'widening'>>();

  function node(name: string, type: DataType, outer: Place, isRequired: boolean = wasRequired(type)): OutputNode {
    const path = outer.path.concat(name);
    const [definition, repetition] = [outer.definition + Number(!isRequired), outer.repetition];
    const first = leaves.length;
    const parts = partsOf(type, { path, definition, repetition });
    if (parts.length > 0) return { path, definition, repetition, type, isRequired, parts, leaves: leaves.slice(first) };
    const writer = writers.get(type)?.writer ?? leafWriterOf(type);
    const widening = writers.get(type)?.widening ?? (isSettled ? undefined : wideningOf(type, writer));
    writers.set(type, { writer, widening });
    const width = widthOf(writer.element);
    leaves.push({
      path,
      definition,
      repetition,
      type,
      isRequired,
      parts: undefined,
      index: first,
      width,
      writer,
      widening,
    });
    return leaves[first];
  }

  function members(of: readonly Field[], place: Place): OutputNode[] {
    return uniqueNames(of.map(({ name }) => name)).map((name, i) => {
      const { type, nullable } = of[i];
      // An outer join, for one, brings nulls into a column that had none.
      return node(name, type, place, wasRequired(type) && (place.path.length > 0 || !nullable));
    });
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
