export { cutPage, findBounds } from './chunk';
export { compressSnappy } from './compress';
export {
  decodeLz4,
  decodeSnappy,
  farDistance,
  inputPosition,
  outputPosition,
  pendingBytes,
  setBuffers,
  skipMatch,
  startBlock,
} from './decompress';
export { buildDictionary, dictionaryEnd } from './dictionary';
export { encodeIndexes, encodeLevels, packBooleans } from './runs';

/** The first address that the caller may use. */
export function freeMemory(): u32 {
  return u32(__heap_base);
}
