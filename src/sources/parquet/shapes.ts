// A file's schema as a tree of lists, maps, structs and leaves, with the levels at which each is present or repeats.
import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { uniqueNames } from '../../base/names.js';
import { type DataType, STRING } from '../../types/data-type.js';
import { annotationOf } from './annotations.js';
import { type LeafType, leafTypeOf, variantLeafType } from './leaf-types.js';
import { checkedSize, type SchemaElement, widthOf } from './metadata.js';
import { withStored } from './stored.js';

interface Levels {
  /** An entry with a lower definition level stands for a null here, or further up. */
  readonly definition: number;
  /** How many lists it is within. */
  readonly repetition: number;
}

interface ShapeBase extends Levels {
  readonly type: DataType;
  /** Its leaves, by their positions in the file. */
  readonly firstLeaf: number;
  readonly leafEnd: number;
}

export interface LeafShape extends ShapeBase, LeafType {
  readonly kind: 'leaf';
  readonly element: SchemaElement;
  readonly width: number;
}

/** A map's two parts are its key and its value, and a list's one part is its item. */
export interface GroupShape extends ShapeBase {
  readonly kind: 'list' | 'map' | 'struct' | 'variant';
  readonly parts: readonly ColumnShape[];
  readonly names: readonly string[];
}

export type ColumnShape = LeafShape | GroupShape;

export interface FileShape {
  readonly names: readonly string[];
  readonly columns: readonly ColumnShape[];
  readonly leaves: readonly LeafShape[];
}

interface SchemaNode {
  readonly element: SchemaElement;
  readonly children: SchemaNode[];
}

/** A list or a map takes two levels of the schema. */
const MAX_DEPTH = 2 * LIMITS.nesting + 2;

function schemaTree(elements: readonly SchemaElement[]): SchemaNode {
  let next = 0;
  const node = (depth: number): SchemaNode => {
    if (depth > MAX_DEPTH) throw new SpillwayError('LIMIT_EXCEEDED', `a column is over ${LIMITS.nesting} levels deep`);
    if (next === elements.length) throw new Error('its schema ends early');
    const element = elements[next++];
    const length = checkedSize(element.childCount ?? 0, "a group's number of fields", elements.length - next);
    return { element, children: Array.from({ length }, () => node(depth + 1)) };
  };
  return node(0);
}

const nameOf = ({ element }: SchemaNode): string => element.name ?? '';
const isRepeated = ({ element }: SchemaNode): boolean => element.repetition === 'REPEATED';
const within = ({ definition, repetition }: Levels): Levels => ({
  definition: definition + 1,
  repetition: repetition + 1,
});

function typeOfGroup(kind: GroupShape['kind'], parts: readonly ColumnShape[], names: readonly string[]): DataType {
  switch (kind) {
    case 'list':
      return { kind: 'array', element: parts[0].type };
    case 'map':
      return { kind: 'map', key: parts[0].type, value: parts[1].type };
    case 'struct':
      return { kind: 'struct', fields: parts.map(({ type }, i) => ({ name: names[i], type, nullable: true })) };
    case 'variant':
      return STRING;
  }
}

class ShapeBuilder {
  readonly leaves: LeafShape[] = [];
  private variantDepth = 0;
  /** Leaves that are stored alike share their type, as there may be thousands. */
  private readonly leafTypes = new Map<string, LeafType>();

  field(node: SchemaNode, outer: Levels): ColumnShape {
    if (isRepeated(node)) return this.group('list', outer, true, [this.value(node, within(outer))]);
    const isRequired = node.element.repetition === 'REQUIRED';
    return this.value(node, { definition: outer.definition + Number(!isRequired), repetition: outer.repetition });
  }

  private value(node: SchemaNode, levels: Levels): ColumnShape {
    const { element, children } = node;
    const isRequired = element.repetition === 'REQUIRED' || isRepeated(node);
    if (children.length === 0) return this.leaf(element, levels, isRequired);
    const { converted, logical } = element;
    const entry = children.length === 1 && isRepeated(children[0]) ? children[0] : undefined;
    const isMap = converted === 'MAP' || converted === 'MAP_KEY_VALUE' || logical?.map !== undefined;
    if (entry?.children.length === 2 && isMap)
      return this.group(
        'map',
        levels,
        isRequired,
        entry.children.map((child) => this.field(child, within(levels))),
      );
    if (entry && (converted === 'LIST' || logical?.list || (isMap && entry.children.length === 1))) {
      // Older writers repeat the item itself, with no group around it.
      const isItem = entry.children.length !== 1 || isLegacyItem(entry, node);
      const item = isItem ? this.value(entry, within(levels)) : this.field(entry.children[0], within(levels));
      return this.group('list', levels, isRequired, [item]);
    }
    const isVariant = logical?.variant !== undefined;
    this.variantDepth += Number(isVariant);
    const parts = children.map((child) => this.field(child, levels));
    this.variantDepth -= Number(isVariant);
    return this.group(isVariant ? 'variant' : 'struct', levels, isRequired, parts, uniqueNames(children.map(nameOf)));
  }

  private group(
    kind: GroupShape['kind'],
    levels: Levels,
    isRequired: boolean,
    parts: ColumnShape[],
    names: string[] = [],
  ): GroupShape {
    const [firstLeaf, leafEnd] = [parts[0].firstLeaf, this.leaves.length];
    const plain = typeOfGroup(kind, parts, names);
    const type = isRequired && kind !== 'variant' ? withStored(plain, { isRequired }) : plain;
    return { kind, ...levels, parts, names, firstLeaf, leafEnd, type };
  }

  private leaf(element: SchemaElement, { definition, repetition }: Levels, isRequired: boolean): LeafShape {
    const width = widthOf(element);
    const { type, decode } = this.variantDepth > 0 ? variantLeafType(element) : this.storedType(element, isRequired);
    const firstLeaf = this.leaves.length;
    const leafEnd = firstLeaf + 1;
    const leaf: LeafShape = { kind: 'leaf', element, width, type, decode, definition, repetition, firstLeaf, leafEnd };
    this.leaves.push(leaf);
    return leaf;
  }

  private storedType(
    { physical, length, converted, scale, precision, logical }: SchemaElement,
    isRequired: boolean,
  ): LeafType {
    // What is not known here could not be written again.
    const element: SchemaElement = {
      physical,
      length: physical === 'FIXED_LEN_BYTE_ARRAY' ? length : undefined,
      converted: converted === 'unknown' ? undefined : converted,
      scale,
      precision,
      logical: logical && Object.keys(logical).length > 0 ? logical : undefined,
    };
    const key = isRequired + JSON.stringify(element);
    let leafType = this.leafTypes.get(key);
    if (!leafType) {
      const { type, decode } = leafTypeOf(element);
      const isKept = annotationOf(element).kind !== 'geometry';
      leafType = { type: isKept ? withStored(type, { isRequired, element }) : type, decode };
      this.leafTypes.set(key, leafType);
    }
    return leafType;
  }
}

function isLegacyItem(entry: SchemaNode, list: SchemaNode): boolean {
  return nameOf(entry) === 'array' || nameOf(entry) === `${nameOf(list)}_tuple` || isRepeated(entry.children[0]);
}

export function fileShapeOf(elements: readonly SchemaElement[]): FileShape {
  const { children } = schemaTree(elements);
  const builder = new ShapeBuilder();
  const columns = children.map((child) => builder.field(child, { definition: 0, repetition: 0 }));
  return { names: uniqueNames(children.map(nameOf)), columns, leaves: builder.leaves };
}
