// The shuffle's loops over bytes. Every position is an address in this module's memory, whose layout the caller
// decides. Up to 16 bytes past any input may be read, and as many past any output may be overwritten.
export { hashKeys } from './hash';
export { listKeys, lookUp, rebuildSlots } from './key-table';
export { enterPage, mergeRecords, playTournament, replayWinner } from './merge';
export { encodeOrder } from './order';
export { packRecords } from './pack';
export { encodeRows } from './rows';
export { measureSlices, moveSlices } from './slices';
export { appendRecords, gatherRecords, sortRecords } from './sort';

/** The first address that the caller may use. */
export function freeMemory(): u32 {
  return u32(__heap_base);
}
