// The values in the sketches of sketches.jsonl. Like that file, what is here may be added to and never changed.
const upTo = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Each kind of key, on both sides of the sizes at which an encoding might change its form. */
const KINDS = {
  integers: [0, -0, 1, -1, 127, 128, 255, 256, 65_536, 2 ** 31 - 1, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1],
  doubles: [0.1, -2.5, 1e21, 1e-7, Number.MIN_VALUE, Number.MAX_VALUE, Number.NaN, Infinity, -Infinity],
  text: ['', '1', 'ann', 'chloé', '札幌', '😀', 'a\0b', ...[7, 8, 32, 33, 127, 128, 70_000].map((n) => 'x'.repeat(n))],
  'lone surrogates': ['\ud800', 'a\udc00b'],
  constants: [null, undefined, true, false],
  bigints: [0n, 1n, -1n, 2n ** 53n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 64n, -(10n ** 40n)],
  dates: [0, -1, 1_709_283_605_123, 8.64e15, Number.NaN].map((ms) => new Date(ms)),
  bytes: [new Uint8Array(0), Uint8Array.of(0, 255), Buffer.from('ann'), new Uint8Array(300).fill(7)],
  arrays: [[], [[]], [1, 2], [2, 1], ['a', ['b', null]], upTo(300, (i) => i)],
  objects: [{}, { a: 1, b: 2 }, { b: 2, a: 1 }, { a: undefined }, { 10: 1, 9: 2, é: 3 }, { a: { b: [1] } }],
};

const everyKind = Object.values(KINDS).flat();

export const INPUTS = {
  nothing: [],
  ...KINDS,
  // Inside an array, numbers and text take the key encoding too.
  'every kind, nested': everyKind.map((value) => [value]),
  'many numbers': upTo(3000, (i) => (i % 3 ? i : i / 8)),
  'many texts': upTo(3000, (i) => `user-${i}`),
  'many keys': upTo(3000, (i) => ({ id: i, value: everyKind[i % everyKind.length] })),
};
