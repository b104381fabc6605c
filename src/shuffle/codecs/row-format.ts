// A row of a column batch is its fields one after another, each opening with one of these tags.
// src/kernels/shuffle/rows.ts writes them.
export const NULL_TAG = 0;
/** A null that equals no other side's null, for join keys. */
export const LONE_NULL_TAG = 1;
/** Then the number, or the length of the text, in 32 bits. */
export const INT32_TAG = 2;
export const DOUBLE_TAG = 3;
/** Then the double, and its rest in 32 bits. */
export const DOUBLE_AND_REST_TAG = 4;
/** Plus the number, or the length of the text, if that fits in the byte. */
export const SMALL_TAG = 8;
