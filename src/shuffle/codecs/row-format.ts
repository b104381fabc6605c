// A row of a column batch is its fields one after another, each opening with one of these tags.
// src/kernels/shuffle/rows.ts writes them.
export const NULL = 0;
/** A null that equals no other side's null, for join keys. */
export const LONE_NULL = 1;
/** Then the number, or the length of the text, in 32 bits. */
export const INT32 = 2;
export const DOUBLE = 3;
/** Then the double, and its rest in 32 bits. */
export const DOUBLE_AND_REST = 4;
/** Plus the number, or the length of the text, if that fits in the byte. */
export const SMALL = 8;
