// What a leaf's logical type, or the older converted type, says of its values.
import { MAX_PRECISION } from '../../types/data-type.js';
import type { SchemaElement } from './metadata.js';

export type Annotation =
  | { readonly kind: 'none' | 'null' | 'text' | 'date' | 'float16' | 'uuid' | 'geometry' }
  | { readonly kind: 'decimal'; readonly precision: number; readonly scale: number }
  | { readonly kind: 'unsigned'; readonly bits: number }
  /** `perMs` is the number of its units in a millisecond. */
  | { readonly kind: 'time' | 'timestamp'; readonly perMs: number; readonly isUtc: boolean };

const NONE: Annotation = { kind: 'none' };

function claimed({ logical = {}, converted = 'unknown', precision = 0, scale = 0 }: SchemaElement): Annotation {
  const time = logical.time ?? logical.timestamp;
  if (time) {
    const perMs = time.unit?.nanos ? 1e6 : time.unit?.micros ? 1e3 : 1;
    return { kind: logical.time ? 'time' : 'timestamp', perMs, isUtc: time.isAdjustedToUTC === true };
  }
  if (logical.decimal || converted === 'DECIMAL') {
    const stated = { precision, scale, ...logical.decimal };
    return {
      kind: 'decimal',
      precision: Math.max(stated.precision || MAX_PRECISION, stated.scale),
      scale: stated.scale,
    };
  }
  if (logical.integer)
    return logical.integer.isSigned ? NONE : { kind: 'unsigned', bits: logical.integer.bitWidth ?? 0 };
  if (logical.string || logical.enum || logical.json || /^(UTF8|ENUM|JSON)$/.test(converted)) return { kind: 'text' };
  if (logical.date || converted === 'DATE') return { kind: 'date' };
  if (logical.geometry || logical.geography) return { kind: 'geometry' };
  for (const kind of ['null', 'uuid', 'float16'] as const) if (logical[kind]) return { kind };
  if (converted.startsWith('UINT_')) return { kind: 'unsigned', bits: Number(converted.slice(5)) };
  if (!converted.startsWith('TIME')) return NONE;
  const perMs = converted.endsWith('MICROS') ? 1e3 : 1;
  return { kind: converted.startsWith('TIMESTAMP') ? 'timestamp' : 'time', perMs, isUtc: true };
}

function suits(annotation: Annotation, { physical, length }: SchemaElement): boolean {
  const isBytes = physical === 'BYTE_ARRAY' || physical === 'FIXED_LEN_BYTE_ARRAY';
  const isInteger = physical === 'INT32' || physical === 'INT64';
  switch (annotation.kind) {
    case 'text':
      return isBytes;
    case 'geometry':
      return physical === 'BYTE_ARRAY';
    case 'decimal':
      return (isBytes || isInteger) && annotation.scale >= 0 && annotation.precision > 0;
    case 'date':
      return physical === 'INT32';
    case 'time':
      return isInteger;
    case 'timestamp':
      return physical === 'INT64';
    case 'unsigned':
      return physical === (annotation.bits === 64 ? 'INT64' : 'INT32');
    case 'float16':
    case 'uuid':
      return physical === 'FIXED_LEN_BYTE_ARRAY' && length === (annotation.kind === 'uuid' ? 16 : 2);
    default:
      return true;
  }
}

/** An annotation that does not suit the physical type is ignored, as the format says that it may be. */
export function annotationOf(element: SchemaElement): Annotation {
  const annotation = claimed(element);
  return suits(annotation, element) ? annotation : NONE;
}
