// The benchmark's input files, generated from fixed seeds on first use.
import { createReadStream, createWriteStream, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createGzip, gunzipSync } from 'node:zlib';
import { dataPath } from '../test/support/data.js';
import { seeded } from '../test/support/random.js';

export const DATA_DIR = process.env.SPILLWAY_BENCH_DATA ?? fileURLToPath(new URL('data', import.meta.url));
const KDD = dataPath('kdd99', 'kddcup.data_10_percent.gz');
const WORDS = 'the of spill river gate naïve café 水位 rain flow level, "dry" morning report weir channel'.split(' ');

export function* rows(header, count, seed, line) {
  const random = seeded(seed);
  let text = `${header}\n`;
  for (let i = 0; i < count; i++) {
    text += `${line(random, i)}\n`;
    if (text.length < 2 ** 20) continue;
    yield text;
    text = '';
  }
  yield text;
}

const padded = (value, width) => `id${String(value + 1).padStart(width, '0')}`;
const sentence = (random) => Array.from({ length: 4 + random.int(12) }, () => random.pick(WORDS)).join(' ');
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const floatOrNull = (random, scale) => (random() < 0.1 ? '' : (random() - 0.3) * scale);

/** Drawing n times from n users gives about 0.63 n distinct ones. */
const events = (count) => () =>
  rows(
    'user,qty,price,day',
    count,
    1,
    (r) => `u${r.int(count)},${1 + r.int(9)},${(r.int(100_000) / 100).toFixed(2)},${r.int(365)}`,
  );

const GENERATORS = {
  'kdd10.csv': () => new Array(10).fill(gunzipSync(readFileSync(KDD))),
  'kdd10.csv.gz': async () => createReadStream(await input('kdd10.csv')).pipe(createGzip()),
  // The shape of the db-benchmark's G1_1e7_1e2_0_0.
  'h2o.csv': () =>
    rows('id1,id2,id3,id4,id5,id6,v1,v2,v3', 1e7, 2, (r) => {
      const ids = [padded(r.int(100), 3), padded(r.int(100), 3), padded(r.int(1e5), 10)];
      return [...ids, ...[100, 100, 1e5, 5, 15].map((limit) => 1 + r.int(limit)), r.int(1e8) / 1e6].join();
    }),
  'quoted.csv': () =>
    rows('id,topic,title,body,score', 1_520_000, 3, (r, i) =>
      [
        i,
        quoted(`topic ${r.int(500)}`),
        quoted(sentence(r)),
        quoted(`${sentence(r)}\n${sentence(r)}`),
        r.int(100),
      ].join(),
    ),
  'floats.csv': () =>
    rows('sensor,a,b,c,d', 4_150_000, 4, (r) =>
      [r.int(1000), ...[1, 1e3, 1e6, 1e-3].map((scale) => floatOrNull(r, scale))].join(),
    ),
  'events-2m.csv': events(2e6),
  'events.csv': events(2e7),
  'events-200m.csv': events(2e8),
  'users.csv': () =>
    rows('user,country,age', 5e6, 5, (r, i) => `u${((i * 7_368_787) % 5e6) * 4},c${r.int(200)},${18 + r.int(70)}`),
  'ten.csv': events(10),
};

export const isAvailable = (name) => !name.startsWith('kdd') || existsSync(KDD);

/** The path of an input, which is made if it is not there yet. */
export const input = (name) => generated(name, GENERATORS[name]);

export async function generated(name, generate) {
  const path = join(DATA_DIR, name);
  if (existsSync(path)) return path;
  console.error(`generating ${name}`);
  mkdirSync(DATA_DIR, { recursive: true });
  await pipeline(await generate(), createWriteStream(`${path}.part`));
  renameSync(`${path}.part`, path);
  return path;
}
