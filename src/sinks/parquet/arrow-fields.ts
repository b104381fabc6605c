// The Arrow schema for the footer. It is written only when a column came with one that says more than Parquet's.
import { annotationOf } from '../../sources/parquet/annotations.js';
import { ARROW_TYPE, type ArrowField, encodeArrowSchema } from '../../sources/parquet/arrow-schema.js';
import type { FlatTable } from '../../sources/parquet/flatbuffers.js';
import type { SchemaElement } from '../../sources/parquet/metadata.js';
import { storedAs } from '../../sources/parquet/stored.js';
import type { OutputNode, OutputSchema } from './schema.js';

type ArrowType = readonly [id: number, parameters: FlatTable];

/** Arrow counts seconds, milliseconds, microseconds and nanoseconds from 0. */
const unitOf = (perMs: number): number => 1 + Math.round(Math.log10(perMs) / 3);

function physicalType({ physical, length = 0, logical, converted = 'unknown' }: SchemaElement): ArrowType {
  switch (physical) {
    case 'BOOLEAN':
      return [ARROW_TYPE.bool, []];
    case 'INT32':
      return [ARROW_TYPE.int, [logical?.integer?.bitWidth ?? Number(/^INT_(\d+)$/.exec(converted)?.[1] ?? 32), 1]];
    case 'INT64':
      return [ARROW_TYPE.int, [64, 1]];
    case 'INT96':
      return [ARROW_TYPE.timestamp, [unitOf(1e6)]];
    case 'FLOAT':
    case 'DOUBLE':
      return [ARROW_TYPE.float, [physical === 'FLOAT' ? 1 : 2]];
    case 'FIXED_LEN_BYTE_ARRAY':
      return [ARROW_TYPE.fixedBinary, [length]];
    default:
      return [ARROW_TYPE.binary, []];
  }
}

function leafType(element: SchemaElement): ArrowType {
  const annotation = annotationOf(element);
  switch (annotation.kind) {
    case 'null':
      return [ARROW_TYPE.null, []];
    case 'text':
      return [ARROW_TYPE.utf8, []];
    case 'date':
      return [ARROW_TYPE.date, [0]];
    case 'float16':
      return [ARROW_TYPE.float, [0]];
    case 'unsigned':
      return [ARROW_TYPE.int, [annotation.bits, 0]];
    case 'decimal':
      return [ARROW_TYPE.decimal, [annotation.precision, annotation.scale, annotation.precision > 38 ? 256 : 128]];
    case 'time':
      return [ARROW_TYPE.time, [unitOf(annotation.perMs), annotation.perMs > 1 ? 64 : 32]];
    case 'timestamp':
      return [ARROW_TYPE.timestamp, [unitOf(annotation.perMs), annotation.isUtc ? 'UTC' : null]];
    default:
      return physicalType(element);
  }
}

function fieldOf(node: OutputNode): ArrowField {
  const name = Buffer.from(node.path[node.path.length - 1]).toString('latin1');
  const nullable = Number(!node.isRequired);
  const kept = storedAs(node.type)?.arrow;
  if (kept) return [name, nullable, kept[2], kept[3], kept[4], kept[5], kept[6]];
  if (!node.parts) return [name, nullable, ...leafType(node.writer.element), null, [], null];
  const parts = node.parts.map(fieldOf);
  if (node.type.kind !== 'map')
    return [name, nullable, node.type.kind === 'array' ? ARROW_TYPE.list : ARROW_TYPE.struct, [], null, parts, null];
  return [name, nullable, ARROW_TYPE.map, [], null, [['entries', 0, ARROW_TYPE.struct, [], null, parts, null]], null];
}

export function arrowSchemaOf({ columns }: OutputSchema): string | undefined {
  return columns.some(({ type }) => storedAs(type)?.arrow) ? encodeArrowSchema(columns.map(fieldOf)) : undefined;
}
