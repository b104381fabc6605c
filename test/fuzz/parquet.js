// Random tables pass between our Parquet code and hyparquet's in both directions, and damaged copies must fail cleanly.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetReadObjects } from 'hyparquet';
import { dataPath } from '../support/data.js';
import { cellsOf, LIMITS, peerFile, scanFile } from '../support/parquet.js';
import { seeded } from '../support/random.js';
import { encodeTable, testContext } from '../support/tables.js';

const DAMAGES_PER_TABLE = 20;
const MAX_RESERVED = 48 * 2 ** 20;
const compressors = { GZIP: gzipSync, BROTLI: brotliCompressSync };

const long = (random) => BigInt.asIntN(64, BigInt(random.int(2 ** 32)) ** BigInt(1 + random.int(3)) - 99n);
const text = (random) => random.pick(['', 'é', 'prefix ', '😀']).repeat(random.int(50)) + random.int(1000);
const double = (random) => random.pick([NaN, -0, -Infinity, 1 + random.int(9), (random() - 0.5) * 1e9]);
const narrow = (value) => (typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value);

/** Our kind, hyparquet's type, a value, and the encodings that suit it besides plain and dictionary. */
const KINDS = [
  ['boolean', 'BOOLEAN', (random) => random() < 0.5, ['RLE']],
  ['int', 'INT32', (random) => random.int(2 ** 32) >> random.int(32), ['DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT']],
  ['long', 'INT64', long, ['DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT']],
  ['double', 'DOUBLE', double, ['BYTE_STREAM_SPLIT']],
  ['string', 'STRING', text, ['DELTA_LENGTH_BYTE_ARRAY', 'DELTA_BYTE_ARRAY']],
];

function randomValues(random, length, make) {
  const [nulls, repeats] = [random.pick([0, 0, 0.2, 0.95, 1]), random.pick([0, 0.9])];
  const few = random() < 0.5 && Array.from({ length: 1 + random.int(9) }, () => make(random));
  let last = make(random);
  return Array.from({ length }, () => {
    if (random() >= repeats) last = random() < nulls ? null : few ? random.pick(few) : make(random);
    return last;
  });
}

function peerTable(random, length) {
  const columns = Array.from({ length: 1 + random.int(4) }, (_, i) => {
    const [kind, type, make, encodings] = random.pick(KINDS);
    const encoding = random.pick([undefined, 'PLAIN', ...encodings]);
    return { name: `c${i}`, kind, type, encoding, data: randomValues(random, length, make) };
  });
  const codec = random.pick(['UNCOMPRESSED', 'UNCOMPRESSED', 'SNAPPY', 'SNAPPY', 'GZIP', 'BROTLI']);
  const options = { codec, compressors, rowGroupSize: random.pick([150, 1e6]), pageSize: random.pick([600, 1e6]) };
  const rows = Array.from({ length }, (_, row) => columns.map(({ data }) => narrow(data[row])));
  return { bytes: peerFile(columns, options), rows };
}

/** A type, and what makes a value of it. */
function randomType(random, depth) {
  const orNull = (make) => () => (random() < 0.2 ? null : make(random));
  const some = (make) => Array.from({ length: random.int(4) }, make);
  const shape = depth > 0 ? random.pick(['leaf', 'array', 'map', 'struct']) : 'leaf';
  if (shape === 'leaf') {
    const [kind, , make] = random.pick(KINDS);
    return [{ kind }, orNull(() => narrow(make(random)))];
  }
  const [[a, makeA], [b, makeB]] = [randomType(random, depth - 1), randomType(random, depth - 1)];
  if (shape === 'array') return [{ kind: 'array', element: a }, orNull(() => some(makeA))];
  if (shape === 'map')
    return [
      { kind: 'map', key: { kind: 'string' }, value: a },
      orNull(() => new Map(some((_, i) => [`k${i}`, makeA()]))),
    ];
  const fields = [a, b].map((type, i) => ({ name: 'ab'[i], type, nullable: true }));
  return [{ kind: 'struct', fields }, orNull(() => ({ a: makeA(), b: makeB() }))];
}

/** Hyparquet gives objects for maps, bigints for all longs and undefined for some nulls. */
function comparable(value) {
  if (value === undefined || value === null || typeof value !== 'object') return narrow(value) ?? null;
  if (Array.isArray(value)) return value.map(comparable);
  return Object.fromEntries(
    [...(value instanceof Map ? value : Object.entries(value))].map(([k, v]) => [k, comparable(v)]),
  );
}

async function ownTable(random, length) {
  const columns = Array.from({ length: 1 + random.int(3) }, () => randomType(random, random.int(4)));
  const data = columns.map(([, make]) => randomValues(random, length, make));
  const rows = Array.from({ length }, (_, row) => data.map((values) => values[row]));
  const fields = columns.map(([type], i) => ({ name: `c${i}`, type, nullable: true }));
  const bytes = await encodeTable(fields, rows, 'parquet');
  const objects = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
  assert.deepEqual(objects.map(Object.values).map(comparable), comparable(rows));
  return { bytes, rows };
}

function damaged(random, original) {
  const bytes = Buffer.from(original);
  for (let count = 1 + random.int(3); count > 0; count--) {
    const at = random.int(random.pick([bytes.length, bytes.length, 60]));
    const kind = random.int(4);
    if (kind === 0) bytes.fill(255, at, Math.min(bytes.length, at + 1 + random.int(5)));
    else bytes[at] = kind === 1 ? random.int(256) : bytes[at] ^ (1 << random.int(8));
  }
  return bytes;
}

async function failsCleanly(path, limits) {
  const task = testContext();
  const checkMemory = () => assert.ok(task.budget.fixedBytes < MAX_RESERVED);
  try {
    await scanFile(path, limits, checkMemory, task);
  } catch (error) {
    assert.ok(error.name === 'SpillwayError' && error.message.includes(path), error);
    assert.ok(!(error.cause instanceof TypeError || error.cause?.name === 'RuntimeError'), error);
    assert.doesNotMatch(error.message, /allocation|out of range|outside the bounds|Invalid .*array length/i);
  }
  assert.equal(task.budget.fixedBytes, 0);
}

/** Other writers' files, where the public data is at hand, for the codecs and layouts that neither writer here has. */
function samples() {
  const folder = dataPath('parquet-testing');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.parquet')) : [];
  const own = readFileSync(new URL('../sources/parquet/fixtures/zstd.parquet', import.meta.url));
  return [own, ...names.map((name) => readFileSync(join(folder, name))).filter((bytes) => bytes.length < 8192)];
}

export async function fuzz(seed, runs) {
  const random = seeded(seed);
  const folder = mkdtempSync(join(tmpdir(), 'spillway-fuzz-'));
  const path = join(folder, 'a.parquet');
  const [others, limits] = [samples(), Object.values(LIMITS)];
  try {
    for (let run = 0; run < runs; run += DAMAGES_PER_TABLE) {
      const length = random.pick([1, 9, 70, 400]);
      const { bytes, rows } = await (random() < 0.6 ? peerTable : ownTable)(random, length);
      writeFileSync(path, bytes);
      assert.deepEqual(await cellsOf(path, random.pick(limits)), rows);
      for (let i = 0; i < DAMAGES_PER_TABLE; i++) {
        writeFileSync(path, damaged(random, i % 3 === 0 ? random.pick(others) : bytes));
        await failsCleanly(path, random.pick(limits));
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
