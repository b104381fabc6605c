// A tournament of sorted runs, in which each inner node remembers its loser, so that replacing the winner takes
// log k matches. A run takes 32 bytes: its key's first sixteen as two numbers, its record (zero once it has ended)
// the end of its page, and whether the record is a stub. The tree is a list of the runs' addresses, with the winner first.
import { setWord, wordAt } from './memory';
import { compareKeys, emit, keyWord, recordBytes } from './sorted-records';

const RUN_BYTES: u32 = 32;

/** Compares the whole keys of two runs, by their addresses, where a stub holds only the start of one. */
declare function compareLongKeys(a: u32, b: u32): i32;

// @inline
function moveTo(run: u32, record: u32): void {
  store<u64>(run, keyWord(record, 0));
  store<u64>(run, keyWord(record, 8), 8);
  store<u32>(run, record, 16);
}

/**
 * Points a run at the first record of a page whose key is not below that of the record `lowest`, if given, and
 * says whether there is one. If not, the run has ended unless it is given another page.
 */
export function enterPage(run: u32, start: u32, end: u32, lowest: u32, isStub: bool): bool {
  let record = start;
  while (lowest !== 0 && record < end && compareKeys(record, lowest) < 0) record += recordBytes(record);
  store<u32>(run, end, 20);
  store<u32>(run, u32(isStub), 24);
  if (record < end) {
    moveTo(run, record);
    return true;
  }
  v128.store(run, i32x4.splat(-1));
  store<u32>(run, 0, 16);
  return false;
}

/** Among equal keys the earlier run goes first, which keeps the sort stable. */
function precedesOnTie(a: u32, b: u32): bool {
  const recordA = load<u32>(a, 16);
  const recordB = load<u32>(b, 16);
  if (recordA === 0 || recordB === 0) return recordA !== 0;
  let order = compareKeys(recordA, recordB);
  if (order === 0 && (load<u32>(a, 24) | load<u32>(b, 24)) !== 0) order = compareLongKeys(a, b);
  return order === 0 ? a < b : order < 0;
}

// @inline
function precedes(a: u32, b: u32): u32 {
  const highA = load<u64>(a);
  const highB = load<u64>(b);
  const lowA = load<u64>(a, 8);
  const lowB = load<u64>(b, 8);
  if (((highA ^ highB) | (lowA ^ lowB)) === 0) return u32(precedesOnTie(a, b));
  return u32(highA < highB) | (u32(highA === highB) & u32(lowA < lowB));
}

function play(tree: u32, runs: u32, count: u32, node: u32): u32 {
  if (node >= count) return runs + (node - count) * RUN_BYTES;
  const a = play(tree, runs, count, 2 * node);
  const b = play(tree, runs, count, 2 * node + 1);
  const aWins = precedes(a, b) !== 0;
  setWord(tree, node, aWins ? b : a);
  return aWins ? a : b;
}

export function playTournament(tree: u32, runs: u32, count: u32): void {
  setWord(tree, 0, play(tree, runs, count, 1));
}

/** After the winner has moved on. Matches swap by masks, since no predictor could guess their outcomes. */
export function replayWinner(tree: u32, runs: u32, count: u32): void {
  let winner = wordAt(tree, 0);
  for (let node = ((winner - runs) / RUN_BYTES + count) >> 1; node > 0; node >>= 1) {
    const rival = wordAt(tree, node);
    const swap = (rival ^ winner) & -precedes(rival, winner);
    setWord(tree, node, rival ^ swap);
    winner ^= swap;
  }
  setWord(tree, 0, winner);
}

/**
 * Moves records to the output. The first run only marks the end of the range that is wanted. Returns the number of
 * a run whose page is used up, or 0 at the end, or -1 when the output is full.
 */
export function mergeRecords(tree: u32, runs: u32, count: u32, output: u32): i32 {
  for (let winner = wordAt(tree, 0); winner !== runs && load<u32>(winner, 16) !== 0; winner = wordAt(tree, 0)) {
    const record = load<u32>(winner, 16);
    if (!emit(output, record)) return -1;
    const next = record + recordBytes(record);
    if (next >= load<u32>(winner, 20)) return (winner - runs) / RUN_BYTES;
    moveTo(winner, next);
    replayWinner(tree, runs, count);
  }
  return 0;
}
