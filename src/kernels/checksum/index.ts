/** One-to-one in `state` and in `words`, so a change to any one word always shows. */
// @inline
function absorb(state: v128, words: v128): v128 {
  const product = i32x4.mul(v128.xor(state, words), i32x4.splat(0x2c1b3c6d));
  return v128.xor(product, i32x4.shr_u(product, 15));
}

/** A check on `length` bytes, after which up to 64 are overwritten. It is several times quicker than zlib's CRC. */
export function checksum(start: u32, length: u32, seed: u32): u32 {
  memory.fill(start + length, 0, 64);
  let a = i32x4(seed, length, 1, 2);
  let b = i32x4(3, 4, 5, 6);
  let c = i32x4(7, 8, 9, 10);
  let d = i32x4(11, 12, 13, 14);
  for (let at = start; at < start + length; at += 64) {
    a = absorb(a, v128.load(at));
    b = absorb(b, v128.load(at, 16));
    c = absorb(c, v128.load(at, 32));
    d = absorb(d, v128.load(at, 48));
  }
  let all = absorb(absorb(absorb(absorb(a, i32x4.splat(0)), b), c), d);
  all = absorb(absorb(all, i32x4.splat(0)), i32x4.shuffle(all, i32x4.splat(0), 2, 3, 4, 4));
  return i32x4.extract_lane(all, 0) * 0x297a2d39 + i32x4.extract_lane(all, 1);
}

/** The first address that the caller may use. */
export function freeMemory(): u32 {
  return u32(__heap_base);
}
