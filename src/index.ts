export { HyperLogLog } from './aggregates/hyperloglog.js';
export { Column } from './api/dataframe/column.js';
export { DataFrame } from './api/dataframe/dataframe.js';
export type { GroupedData, PivotOptions } from './api/dataframe/grouped-data.js';
export type { JoinKind } from './api/dataframe/join-types.js';
export type { DataFrameReader, FrameReadOptions } from './api/dataframe/reader.js';
export type { ShowOptions } from './api/dataframe/show.js';
export type { DataFrameWriter } from './api/dataframe/writer.js';
export { Dataset, type KeyValueGroupedDataset } from './api/dataset/dataset.js';
export type {
  JoinOptions,
  MapAsyncOptions,
  ShuffleOptions,
  SortOptions,
  StorageOptions,
  WindowOptions,
} from './api/dataset/options.js';
export type { OperatorStream, Stage } from './api/dataset/stages.js';
export type { UserDefined } from './api/functions/user.js';
export { Spillway, type SqlOptions } from './api/spillway.js';
export {
  type JsonOptions,
  type ParquetOptions,
  parseCsv,
  type RecordParser,
  readCsv,
  readJson,
  readJsonl,
  readLines,
  readParquet,
} from './api/streams/readers.js';
export type { ReadInput, RecordStream, StreamOptions } from './api/streams/record-stream.js';
export { type WriterOptions, writeCsv, writeJson, writeJsonl, writeParquet } from './api/streams/writers.js';
export { compose } from './api/transforms/compose.js';
export * from './api/transforms/joins.js';
export * from './api/transforms/pairs.js';
export * from './api/transforms/records.js';
export type { Duration } from './base/durations.js';
export { type ErrorCode, SpillwayError } from './base/errors.js';
export type { Size } from './base/sizes.js';
export type { JobOptions, Progress, SpillwayOptions } from './execution/settings.js';
export type { RecordSource } from './operators/iterables.js';
export type { GroupValues } from './operators/pairs/map-groups.js';
export type { Pair } from './operators/pairs/pair-fold.js';
export type { Stats } from './operators/records/stats.js';
export type { WindowAggregator, Windowed } from './operators/time-windows/window-by-key.js';
export type { AggregateDefinition } from './query/user-functions.js';
export type { Codec } from './shuffle/codecs/pair-codec.js';
export type { WriteFormat, WriteOptions } from './sinks/options.js';
export type { CsvOptions } from './sources/csv/record-source.js';
export type { LineOptions } from './sources/lines/record-source.js';
export type { ReadFormat, ReadOptions } from './sources/options.js';
export type { Destination } from './storage/destination.js';
export type { DataType, Field } from './types/data-type.js';
export type { Schema } from './types/ddl.js';
export type { Row } from './vectors/rows.js';
