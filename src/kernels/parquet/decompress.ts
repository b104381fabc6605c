// Snappy and LZ4, resumable at any byte, so that a page of any size passes through buffers of a fixed size.

/** The next byte to read and to write. Up to 16 bytes past either buffer's end may be touched. */
let input: u32 = 0;
let output: u32 = 0;
let inputEnd: u32 = 0;
let outputEnd: u32 = 0;
/** The oldest output that a match may refer to. */
let history: u32 = 0;
/** What is left of the element at hand. */
let literal: u32 = 0;
let match: u32 = 0;
let distance: u32 = 0;

/** The part of an LZ4 sequence that comes next. */
const TOKEN = 0;
const LITERAL_LENGTH = 1;
const DISTANCE = 2;
const MATCH_LENGTH = 3;
let phase = TOKEN;
let token: u32 = 0;
let length: u32 = 0;

export function startBlock(): void {
  literal = match = 0;
  phase = TOKEN;
}

export function setBuffers(from: u32, fromEnd: u32, oldest: u32, to: u32, toEnd: u32): void {
  input = from;
  inputEnd = fromEnd;
  history = oldest;
  output = to;
  outputEnd = toEnd;
}

export function inputPosition(): u32 {
  return input;
}

export function outputPosition(): u32 {
  return output;
}

export function pendingBytes(): u32 {
  return literal | match;
}

/** The distance of a match that starts before the history, or else 0. */
export function farDistance(): u32 {
  return match > 0 && literal === 0 && distance > output - history ? distance : 0;
}

/** The caller has written the rest of the match itself. */
export function skipMatch(): void {
  output += match;
  match = 0;
}

// @inline
function copyMatch(to: u32, back: u32, count: u32): void {
  if (back >= 16) for (let i: u32 = 0; i < count; i += 16) v128.store(to + i, v128.load(to + i - back));
  else if (back >= 8) for (let i: u32 = 0; i < count; i += 8) store<u64>(to + i, load<u64>(to + i - back));
  else for (let i: u32 = 0; i < count; i++) store<u8>(to + i, load<u8>(to + i - back));
}

/** Writes what it can of the element at hand, and says whether that was all of it. */
function drain(): bool {
  if (literal > 0) {
    const count = min(literal, min(inputEnd - input, outputEnd - output));
    if (count <= 16) v128.store(output, v128.load(input));
    else memory.copy(output, input, count);
    input += count;
    output += count;
    literal -= count;
  } else if (match > 0 && distance - 1 < output - history) {
    const count = min(match, outputEnd - output);
    copyMatch(output, distance, count);
    output += count;
    match -= count;
  }
  return (literal | match) === 0;
}

/** The short elements that make up most of a block, while neither buffer is near its end. */
function decodeShortElements(): void {
  let from = input;
  let to = output;
  const fromLimit = inputEnd - 20;
  const toLimit = outputEnd - 64;
  const oldest = history;
  while (from < fromLimit && to < toLimit) {
    const tag: u32 = load<u8>(from);
    const kind = tag & 3;
    if (kind === 0) {
      if (tag >= 64) break;
      v128.store(to, v128.load(from, 1));
      to += (tag >> 2) + 1;
      from += (tag >> 2) + 2;
    } else {
      const back = select<u32>(((tag >> 5) << 8) | load<u8>(from, 1), load<u16>(from, 1), kind === 1);
      const count = select<u32>(((tag >> 2) & 7) + 4, (tag >> 2) + 1, kind === 1);
      if (kind === 3 || back - 1 >= to - oldest) break;
      copyMatch(to, back, count);
      to += count;
      from += kind + 1;
    }
  }
  input = from;
  output = to;
}

/** Decodes until the input or the room runs out, or a match lies outside the history. */
export function decodeSnappy(): void {
  while (drain()) {
    decodeShortElements();
    if (input >= inputEnd) return;
    const tag: u32 = load<u8>(input);
    const kind = tag & 3;
    const size = tag >> 2;
    const extraBytes: u32 = kind === 0 ? (size < 60 ? 0 : size - 59) : kind === 3 ? 4 : kind;
    if (input + extraBytes >= inputEnd) return;
    const extra = u32(u64(load<u32>(input, 1)) & ((u64(1) << (8 * extraBytes)) - 1));
    input += 1 + extraBytes;
    if (kind === 0) literal = size < 60 ? size + 1 : max(extra, extra + 1);
    else {
      match = kind === 1 ? (size & 7) + 4 : size + 1;
      distance = kind === 1 ? ((tag >> 5) << 8) | extra : extra;
    }
  }
}

export function decodeLz4(): void {
  while (drain() && input + u32(phase === DISTANCE) < inputEnd) {
    let isComplete = false;
    if (phase === TOKEN) {
      token = load<u8>(input++);
      length = token >> 4;
      isComplete = length < 15;
      phase = LITERAL_LENGTH;
    } else if (phase === DISTANCE) {
      distance = load<u16>(input);
      input += 2;
      length = token & 15;
      isComplete = length < 15;
      phase = MATCH_LENGTH;
    } else {
      const more: u32 = load<u8>(input++);
      length += more;
      isComplete = more < 255;
    }
    if (!isComplete) continue;
    if (phase === LITERAL_LENGTH) literal = length;
    else match = length + 4;
    phase = phase === LITERAL_LENGTH ? DISTANCE : TOKEN;
  }
}
