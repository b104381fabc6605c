import { SpillwayError } from '../../../base/errors.js';
import type { ByteCursor } from '../cursor.js';
import { type SchemaElement, type ValueEncoding, widthOf } from '../metadata.js';
import { DeltaPrefixDecoder, deltaIntegerDecoder, deltaLengthDecoder } from './delta.js';
import { type Dictionary, DictionaryDecoder } from './dictionary.js';
import {
  alpDecoder,
  ByteStreamSplitDecoder,
  PlainBooleanDecoder,
  PlainBytesDecoder,
  PlainFixedDecoder,
} from './plain.js';
import { rleBooleanDecoder } from './rle.js';
import type { ValueDecoder } from './values.js';

/** The decoder for the values that `cursor` is at, of which there are at most `entries`. */
export function pageDecoder(
  encoding: ValueEncoding,
  cursor: ByteCursor,
  element: SchemaElement,
  entries: number,
  dictionary?: Dictionary,
): ValueDecoder {
  const { physical, name } = element;
  const width = widthOf(element);
  if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
    if (dictionary) return new DictionaryDecoder(cursor, dictionary);
    throw new Error(`column \`${name}\` has no dictionary page`);
  }
  if (physical === 'BOOLEAN') {
    if (encoding === 'PLAIN') return new PlainBooleanDecoder(cursor);
    if (encoding === 'RLE') return rleBooleanDecoder(cursor);
  } else if (encoding === 'PLAIN') {
    return width > 0 ? new PlainFixedDecoder(cursor, width) : new PlainBytesDecoder(cursor);
  } else if (encoding === 'BYTE_STREAM_SPLIT' && width > 0) {
    return new ByteStreamSplitDecoder(cursor, width);
  } else if (physical === 'INT32' || physical === 'INT64') {
    if (encoding === 'DELTA_BINARY_PACKED') return deltaIntegerDecoder(cursor, width);
  } else if (physical === 'FLOAT' || physical === 'DOUBLE') {
    if (encoding === 'ALP') return alpDecoder(cursor, physical, entries);
  } else if (encoding === 'DELTA_BYTE_ARRAY') {
    return new DeltaPrefixDecoder(cursor, width);
  } else if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && width === 0) {
    return deltaLengthDecoder(cursor);
  }
  throw unreadableEncoding(name, encoding);
}

export function unreadableEncoding(column: string | undefined, encoding: ValueEncoding): SpillwayError {
  const problem = `column \`${column}\` is in an encoding, ${encoding}, that cannot be read for its type`;
  return new SpillwayError('UNSUPPORTED', `${problem}. Write it with the default encodings`);
}
