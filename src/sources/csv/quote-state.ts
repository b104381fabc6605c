// Follows only as much of the CSV syntax as tells where records end.

import { visitRange } from '../../storage/byte-source.js';
import type { Input } from '../../storage/inputs.js';
import { indexOfBreak, isBreak } from '../text/scan-buffer.js';
import { type Dialect, quoteByte } from './dialect.js';

const RECORD_START = 0;
const FIELD_START = 1;
const UNQUOTED = 2;
const QUOTED = 3;
/** After a quote inside quotes, which closes them unless another follows. */
const CLOSING = 4;
/** In the padding after a closing quote. */
const CLOSED = 5;
const BROKEN = 6;

export class QuoteState {
  /** Whether a byte has certainly been outside quotes. */
  hasBeenOutside = false;
  private readonly quote: number;
  private readonly delimiter: number;

  constructor(
    private readonly dialect: Dialect,
    public state: number = RECORD_START,
  ) {
    this.quote = quoteByte(dialect);
    this.delimiter = dialect.delimiter.charCodeAt(0);
  }

  get isQuoted(): boolean {
    return this.state === QUOTED;
  }

  private isPadding(byte: number): boolean {
    return this.dialect.trim && (byte === 32 || byte === 9) && byte !== this.delimiter;
  }

  step(byte: number): void {
    const { state } = this;
    if (state === BROKEN) return;
    if (state === QUOTED) this.state = byte === this.quote ? CLOSING : QUOTED;
    else if (isBreak(byte)) this.state = RECORD_START;
    else if (byte === this.delimiter) this.state = FIELD_START;
    else if (state === UNQUOTED) this.state = UNQUOTED;
    else if (byte === this.quote) this.state = state === CLOSED ? BROKEN : QUOTED;
    else if (this.isPadding(byte)) this.state = state >= CLOSING ? CLOSED : FIELD_START;
    else this.state = state >= CLOSING ? BROKEN : UNQUOTED;
    this.hasBeenOutside ||= this.state <= UNQUOTED;
  }

  /** Steps over all of `bytes`, leaping from quote to quote. */
  advance(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && this.state !== BROKEN; ) {
      if (this.state < CLOSING) {
        const found = bytes.indexOf(this.quote, at);
        const quote = found < 0 ? bytes.length : found;
        // Outside quotes, the last byte that is not padding decides the state by itself.
        let last = quote - 1;
        while (last >= at && this.isPadding(bytes[last])) last--;
        if (this.state !== QUOTED) for (let i = Math.max(at, last); i < quote; i++) this.step(bytes[i]);
        at = quote;
      }
      if (at < bytes.length) this.step(bytes[at++]);
    }
  }

  /** Steps up to the end of a record or to a syntax error, and says whether `bytes` held either. */
  finishesRecord(bytes: Buffer): boolean {
    for (let at = 0; at < bytes.length; at++) {
      if (this.state === QUOTED && bytes[at] !== this.quote) at = bytes.indexOf(this.quote, at);
      if (at < 0) return false;
      this.step(bytes[at]);
      if (this.state === RECORD_START || this.state === BROKEN) return true;
    }
    return false;
  }
}

/**
 * The state at `cut`. Every possible state is tried at a point before it, further back each time, until those that
 * remain agree. One that meets a syntax error or an overlong field is dropped: were it true, the split that holds
 * those bytes would fail the job.
 */
function stateAt(input: Input, known: number, cut: number, dialect: Dialect, maxRecordSize: number): QuoteState {
  for (const reach of [4096, 65_536, 1 << 20, Infinity].map((bytes) => Math.min(bytes, maxRecordSize + 1))) {
    if (cut - reach <= known) break;
    const tried = [FIELD_START, UNQUOTED, QUOTED, CLOSING].map((state) => new QuoteState(dialect, state));
    if (!dialect.quote) tried.length = 1;
    visitRange(input, { start: cut - reach, end: cut }, (block) => advanceAll(tried, block));
    const left = tried.filter(
      ({ state, hasBeenOutside }) => state !== BROKEN && (hasBeenOutside || reach <= maxRecordSize),
    );
    if (left.every(({ state }) => state === left[0].state)) return left[0] ?? new QuoteState(dialect, BROKEN);
  }
  const only = new QuoteState(dialect);
  visitRange(input, { start: known, end: cut }, (block) => only.advance(block));
  return only;
}

/** States that have met stay together, so only one of them needs to read the block. */
function advanceAll(states: QuoteState[], block: Buffer): void {
  const before = states.map(({ state }) => state);
  for (const [i, current] of states.entries()) {
    const twin = before.findIndex((state, j) => state === before[i] && (j === i || current.hasBeenOutside));
    if (twin === i) current.advance(block);
    else current.state = states[twin].state;
  }
}

/** The offset of the first record that starts in `range`, or its end. A record is known to start at `known`. */
export function recordStart(
  input: Input,
  range: { start: number; end: number },
  known: number,
  dialect: Dialect,
  maxRecordSize: number,
): number {
  let offset = Math.max(known, range.start);
  const quotes = stateAt(input, known, offset, dialect, maxRecordSize);
  visitRange(input, { start: offset, end: range.end }, (block) => {
    for (let at = 0; at < block.length; ) {
      if (quotes.state === RECORD_START && !isBreak(block[at])) return false;
      // A record can start only after a line break.
      const next = Math.min(indexOfBreak(block, at) + 1, block.length);
      quotes.advance(block.subarray(at, next));
      offset += next - at;
      at = next;
    }
    return true;
  });
  return offset;
}
