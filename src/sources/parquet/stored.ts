// What a column's type remembers of its file, so that a column that nothing touches is written as it was read.
import { type DataType, isNested, type StoredType } from '../../types/data-type.js';
import { childTypes } from '../../types/widening.js';
import type { ArrowField } from './arrow-schema.js';
import type { SchemaElement } from './metadata.js';

export interface ParquetStored extends StoredType {
  readonly isRequired: boolean;
  /** A leaf's physical type and annotations. */
  readonly element?: SchemaElement;
  /** On a column of the file, if that says more. */
  readonly arrow?: ArrowField;
}

export function storedAs({ stored }: DataType): ParquetStored | undefined {
  return stored?.format === 'parquet' ? (stored as ParquetStored) : undefined;
}

export function withStored(type: DataType, parts: Partial<ParquetStored>): DataType {
  const stored: ParquetStored = { format: 'parquet', isRequired: false, ...storedAs(type), ...parts };
  return { ...type, stored };
}

/** False if any part of it is read as text that cannot be turned back, as a variant or a geometry is. */
export function isStoredThroughout(type: DataType): boolean {
  return isNested(type) ? childTypes(type).every(isStoredThroughout) : storedAs(type)?.element !== undefined;
}
