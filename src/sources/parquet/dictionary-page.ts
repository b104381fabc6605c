// A column chunk's dictionary, in memory or on disk.

import { NO_INTS } from '../../base/scratch.js';
import { ByteCursor, PADDING } from './cursor.js';
import {
  BytesDictionary,
  type Dictionary,
  FixedDictionary,
  indexByteArrays,
  StoredDictionary,
} from './encodings/dictionary.js';
import { type CompressionCodec, checkedSize } from './metadata.js';
import type { PageLoader, PageSlot, StoredPage } from './page-loader.js';
import type { LeafShape } from './shapes.js';

/** A byte array's offsets follow the page in its buffer. */
const offsetsAt = (size: number): number => 4 * Math.ceil((size + PADDING) / 4);

export function dictionaryLength({ element, width }: LeafShape, { header, size }: StoredPage): number {
  const most = element.physical === 'BOOLEAN' ? Math.min(8, 8 * size) : size / (width || 4);
  return checkedSize(header.dictionary?.entries, "a dictionary's length", most);
}

/** What it takes in memory. */
export function dictionaryBytes(leaf: LeafShape, page: StoredPage): number {
  return offsetsAt(page.size) + (leaf.width > 0 ? 0 : 4 * (dictionaryLength(leaf, page) + 1));
}

/** Loads it into `slot`, or leaves it on disk if `isStored`. The slot then holds no more than its offsets. */
export async function loadDictionary(
  leaf: LeafShape,
  page: StoredPage,
  codec: CompressionCodec,
  loader: PageLoader,
  slot: PageSlot,
  isStored: boolean,
): Promise<Dictionary> {
  const { width, element } = leaf;
  const count = dictionaryLength(leaf, page);
  const offsetsIn = ({ buffer, byteOffset }: Buffer, at: number): Int32Array =>
    new Int32Array(buffer, byteOffset + at, count + 1);
  if (isStored) {
    const { file, start } = await loader.loadOnDisk(page, codec);
    if (width > 0) return new StoredDictionary(file, start, count, width, NO_INTS);
    const cursor = ByteCursor.inFile(file, start, start + page.size, loader);
    const offsets = indexByteArrays(cursor, offsetsIn(loader.resize(slot, 4 * (count + 1)), 0));
    cursor.close();
    return new StoredDictionary(file, start, count, width, offsets);
  }
  const buffer = loader.resize(slot, dictionaryBytes(leaf, page));
  await loader.loadInto(page, codec, buffer);
  if (element.physical === 'BOOLEAN')
    return new FixedDictionary(Buffer.from(Array.from({ length: count }, (_, i) => (buffer[0] >> i) & 1)), count, 1);
  if (width > 0) return new FixedDictionary(buffer, count, width);
  const offsets = offsetsIn(buffer, offsetsAt(page.size));
  return new BytesDictionary(buffer, indexByteArrays(ByteCursor.inMemory(buffer, 0, page.size), offsets));
}
