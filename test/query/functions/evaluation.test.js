// Kernels against plain JS, over several batches, so that reused buffers and masks are put to work.
import { Spillway } from 'spillway';
import t from 'tap';
import { seeded } from '../../support/random.js';

const random = seeded(7);
const sw = new Spillway();
const orNull = (value, i) => (i > 1024 && random() < 0.2 ? null : value);
const long = () => BigInt.asIntN(random.pick([4, 33, 54, 62]), BigInt(random.int(2 ** 32)) * 0x9e3779b97f4a7c15n);
const text = (i) =>
  Array.from({ length: random.int(6) }, () => random.pick(i < 2048 ? 'aB z' : [...'aB é😀'])).join('');
const rows = Array.from({ length: 3500 }, (_, i) => ({
  a: orNull(long(), i),
  b: orNull(long(), i),
  k: orNull(random.int(9) - 4, i),
  c: orNull(random.int(200_001) - 100_000, i),
  s: orNull(text(i), i),
}));
sw.createDataFrame(rows, 'a long, b long, k int, c int, s string').createOrReplaceTempView('t');

/** Null if an argument is. */
const strict = (names, compute) => (row) => ([...names].some((name) => row[name] === null) ? null : compute(row));
const fitting = (value) => (BigInt.asIntN(64, value) === value ? value : null);
const seen = (value) => (typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value);

function substring({ s, k }, length) {
  const start = k > 0 ? k - 1 : k < 0 ? [...s].length + k : 0;
  return [...s].slice(Math.max(0, start), Math.max(0, start + length)).join('');
}

function roundedThousandths(c, toEven) {
  const [whole, rest] = [Math.floor(Math.abs(c) / 10), Math.abs(c) % 10];
  return (Math.sign(c) * (whole + Number(rest > 5 || (rest === 5 && (!toEven || whole % 2 === 1))))) / 100 + 0;
}

const MODELS = {
  'a + b': strict('ab', ({ a, b }) => a + b),
  'try_multiply(a, b)': strict('ab', ({ a, b }) => fitting(a * b)),
  'if(b = 0, a, a div b)': strict('ab', ({ a, b }) => (b === 0n ? a : a / b)),
  'a % nullif(b, 0)': strict('ab', ({ a, b }) => (b === 0n ? null : a % b)),
  'a + 1 > a AND a - b < k': strict('abk', ({ a, b, k }) => a - b < k),
  'k <> 0 AND 8 / k > 2': strict('k', ({ k }) => k > 0 && k < 4),
  'k = 0 OR c IS NULL OR 8 / k > 2': ({ k, c }) => c === null || (k === null ? null : k >= 0 && k < 4),
  'coalesce(a, b, k)': ({ a, b, k }) => a ?? b ?? k,
  "CASE WHEN k > 1 THEN s WHEN k < 0 THEN coalesce(upper(s), '?') ELSE string(a) END": ({ k, s, a }) =>
    k > 1 ? s : k < 0 ? (s?.toUpperCase() ?? '?') : (a?.toString() ?? null),
  'bigint(string(a))': ({ a }) => a,
  'round(c / 1000, 2)': strict('c', ({ c }) => roundedThousandths(c, false)),
  'bround(c / 1000, 2)': strict('c', ({ c }) => roundedThousandths(c, true)),
  'double(string(c / 1000))': strict('c', ({ c }) => c / 1000),
  'substring(s, k)': strict('sk', (row) => substring(row, Infinity)),
  'substring(s, k, 2)': strict('sk', (row) => substring(row, 2)),
  'lower(trim(s)) || k || rtrim(s)': strict('sk', ({ s, k }) => s.trim().toLowerCase() + k + s.trimEnd()),
  "s LIKE 'a%B%'": strict('s', ({ s }) => /^a.*B/.test(s)),
  "s LIKE '%_ _'": strict('s', ({ s }) => /. .$/u.test(s)),
  "s IN ('', 'a', 'é', 'aB', '😀')": strict('s', ({ s }) => ['', 'a', 'é', 'aB', '😀'].includes(s)),
};

for (const [expression, model] of Object.entries(MODELS)) {
  const found = await sw.sql(`SELECT ${expression} FROM t`).collect({ arrays: true });
  const wrong = rows.findIndex((row, i) => !Object.is(found[i][0], seen(model(row))));
  t.equal(wrong, -1, expression, { row: rows[wrong], found: found[wrong] });
}
