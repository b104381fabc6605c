// The inputs of the memory matrix: the same four columns in each shape of data, at a size and at ten times that.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DATA_DIR, generated, rows } from './inputs.js';
import { measure, spillway } from './measure.js';

const HEADER = 'k,n,v,t';
const time = (i) => new Date(1.7e12 + 10 * i).toISOString();
const short = (r) => `v${r.int(1e9).toString(36)} and some words`;

/** Values agree up to their last bytes, so that nothing can be told from their starts. */
const long = (bytes) => (count) =>
  rows(HEADER, count, 3, (r, i) => `k${r.int(count)},${r.int(100)},${'x'.repeat(bytes)}${r.int(1e9)},${time(i)}`);

const wide = (width) => (count) => {
  const more = (cell) => Array.from({ length: width - 4 }, (_, column) => cell(column));
  const line = (r, i) => [`k${i}`, r.int(100), short(r), time(i), more((c) => (c % 2 ? r.int(999) : `a${r.int(99)}`))];
  return rows([HEADER, more((c) => `c${c}`)].join(), count, 4, line);
};

export const SHAPES = {
  keys: {
    title: 'Many keys',
    sizes: [100_000, 1_000_000],
    make: (count) => rows(HEADER, count, 1, (r, i) => `k${r.int(4 * count)},${r.int(100)},${short(r)},${time(i)}`),
  },
  hot: {
    title: 'One hot key',
    sizes: [100_000, 1_000_000],
    make: (count) =>
      rows(
        HEADER,
        count,
        2,
        (r, i) => `${r() < 0.9 ? 'hot' : `k${r.int(count)}`},${r.int(100)},${short(r)},${time(i)}`,
      ),
  },
  wide: { title: '10,000 columns', sizes: [30, 300], make: wide(10_000) },
  long: { title: '2 MB values', sizes: [10, 100], make: long(2_000_000) },
};

const OTHERS = { 'tenth-as-wide': { make: wide(1000) }, '100kb': { make: long(100_000) } };

/** The path of an input. Spillway itself converts the CSV to the other formats. */
export async function shaped(shape, size, extension = 'csv') {
  const csv = await generated(`${shape}-${size}.csv`, () => (SHAPES[shape] ?? OTHERS[shape]).make(size));
  const path = join(DATA_DIR, `${shape}-${size}.${extension}`);
  if (!existsSync(path)) measure(spillway('cat', csv, '-o', path));
  return path;
}
