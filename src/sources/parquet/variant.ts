// Variants and geometries as JSON text. hyparquet knows their binary forms.
import type { ParquetParsers } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decodeVariantColumn } from 'hyparquet/src/variant.js';
import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import { viewOf } from '../../base/slices.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import { jsonText } from '../../types/json-text.js';

/** Times are milliseconds with a fraction, since a Date has no microseconds. */
const PARSERS: ParquetParsers = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (micros) => Number(micros / 1000n) + Number(micros % 1000n) / 1000,
  timestampFromNanoseconds: (nanos) =>
    Number(nanos / 1_000_000n) + Math.floor(Number(nanos % 1_000_000n) / 1000) / 1000,
  dateFromDays: (days) => days * MS_PER_DAY,
};

/** `parts` are the variant's metadata, its value and whatever of that is stored in typed columns. */
export function variantText(parts: Record<string, unknown>): string | null {
  const value: unknown = decodeVariantColumn(parts, PARSERS);
  if (value === null || value === undefined) return null;
  return typeof value === 'string' ? value : jsonText(value);
}

export function geometryText(bytes: Uint8Array): string {
  return jsonText(wkbToGeojson({ view: viewOf(bytes), offset: 0 }));
}
