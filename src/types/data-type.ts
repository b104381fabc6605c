export type ScalarKind = 'null' | 'boolean' | 'int' | 'long' | 'double' | 'string' | 'binary' | 'date' | 'timestamp';

/** How a file stored a column, as plain data that only its format understands. It lets the column be written back the same. */
export interface StoredType {
  readonly format: 'parquet';
}

interface AnyType {
  /** @internal Kept only while the values are passed along untouched. */
  readonly stored?: StoredType;
}

interface ScalarType extends AnyType {
  readonly kind: Exclude<ScalarKind, 'timestamp'>;
  /** On a long inferred from a sample: later rows may hold fractions, which flow through it unrounded. */
  readonly widens?: true;
}

interface TimestampType extends AnyType {
  readonly kind: 'timestamp';
  /**
   * With a name, the values are instants, shown in that zone. With null they are times on a clock that has no zone.
   * Absent, nothing has said which: they are in UTC, or in the session's zone once a query has one.
   */
  readonly zone?: string | null;
  readonly widens?: undefined;
}

export interface DecimalType extends AnyType {
  readonly kind: 'decimal';
  /** The number of digits, of which `scale` come after the point. */
  readonly precision: number;
  readonly scale: number;
  readonly widens?: undefined;
}

export type IntervalUnit = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

export interface IntervalType extends AnyType {
  readonly kind: 'interval';
  /** Its first field and its last: both among years and months, or both among the rest. */
  readonly start: IntervalUnit;
  readonly end: IntervalUnit;
  readonly widens?: undefined;
}

export type DataType =
  | ScalarType
  | TimestampType
  | IntervalType
  | DecimalType
  | (AnyType & { readonly kind: 'array'; readonly element: DataType })
  | (AnyType & { readonly kind: 'map'; readonly key: DataType; readonly value: DataType })
  | (AnyType & { readonly kind: 'struct'; readonly fields: readonly Field[] });

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
}

export type Kind = DataType['kind'];

/** The types of one kind. */
export type TypeOf<K extends Kind> = DataType & { readonly kind: K };

export const NULL: DataType = { kind: 'null' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const INT: DataType = { kind: 'int' };
export const LONG: DataType = { kind: 'long' };
/** Whole numbers so far, in a sample that is not all of the input. */
export const WIDENING: DataType = { kind: 'long', widens: true };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const ZONED_TIMESTAMP: DataType = { kind: 'timestamp', zone: 'UTC' };
export const LOCAL_TIMESTAMP: DataType = { kind: 'timestamp', zone: null };

/** The most digits that SQL can name. A file's column may have twice as many. */
export const MAX_PRECISION = 38;

export const decimalType = (precision: number, scale: number): DecimalType => ({ kind: 'decimal', precision, scale });
export const scaleOf = (type: DataType): number => (type.kind === 'decimal' ? type.scale : 0);

export const isIntegral = (type: DataType): boolean => type.kind === 'int' || type.kind === 'long';
export const isNumeric = (type: DataType): boolean =>
  isIntegral(type) || type.kind === 'double' || type.kind === 'decimal';
export const widens = (type: DataType): boolean => type.kind === 'long' && type.widens === true;

export const isTemporal = (type: DataType): boolean => type.kind === 'date' || type.kind === 'timestamp';

/** Whether it is a timestamp that is known to hold instants. */
export const isZoned = (type: DataType): boolean => type.kind === 'timestamp' && typeof type.zone === 'string';

export const isNested = (type: DataType): boolean =>
  type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
