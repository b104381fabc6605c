// The hybrid of run-length encoding and bit packing. Each function returns the end of what it wrote.

export function writeVarint(output: u32, value: u32): u32 {
  let at = output;
  let rest = value;
  for (; rest >= 128; rest >>= 7) store<u8>(at++, rest | 128);
  store<u8>(at, rest);
  return at + 1;
}

// @inline
function itemAt<T>(items: u32, index: u32): u32 {
  return u32(load<T>(items + index * u32(sizeof<T>())));
}

/** Whole groups of eight, the last filled up with zeros. */
function pack<T>(items: u32, from: u32, to: u32, width: u32, output: u32): u32 {
  const end = output + ((to - from + 7) >> 3) * width;
  let at = output;
  let bits: u64 = 0;
  let filled: u32 = 0;
  for (let i = from; i < to; i++) {
    bits |= u64(itemAt<T>(items, i)) << filled;
    filled += width;
    if (filled < 32) continue;
    store<u32>(at, u32(bits));
    at += 4;
    bits >>= 32;
    filled -= 32;
  }
  for (; at < end; bits >>= 8) store<u8>(at++, u8(bits));
  return end;
}

function packedRun<T>(items: u32, from: u32, to: u32, width: u32, output: u32): u32 {
  if (from === to) return output;
  return pack<T>(items, from, to, width, writeVarint(output, (((to - from + 7) >> 3) << 1) | 1));
}

function encodeRuns<T>(items: u32, count: u32, width: u32, output: u32): u32 {
  let at = output;
  let unpacked: u32 = 0;
  for (let i: u32 = 0; i < count; ) {
    const value = itemAt<T>(items, i);
    let end = i + 1;
    while (end < count && itemAt<T>(items, end) === value) end++;
    if (end - i < 8) {
      i += 8;
      continue;
    }
    at = writeVarint(packedRun<T>(items, unpacked, i, width, at), (end - i) << 1);
    store<u32>(at, value);
    at += (width + 7) >> 3;
    unpacked = i = end;
  }
  return packedRun<T>(items, unpacked, count, width, at);
}

export function encodeLevels(levels: u32, count: u32, width: u32, output: u32): u32 {
  return encodeRuns<u16>(levels, count, width, output);
}

export function encodeIndexes(indexes: u32, count: u32, width: u32, output: u32): u32 {
  return encodeRuns<u32>(indexes, count, width, output);
}

export function packBooleans(values: u32, count: u32, output: u32): u32 {
  return pack<u8>(values, 0, count, 1, output);
}
