// Spillway against the answers that record.py took from Spark.
import { readdirSync, readFileSync } from 'node:fs';
import { Spillway, SpillwayError } from 'spillway';
import * as functions from 'spillway/functions';
import t from 'tap';
import { EQUIVALENTS, OTHER_CODES, REFUSED } from './differences.js';
import { codeFor } from './error-codes.js';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const linesOf = (name) => read(name).trimEnd().split('\n');
const answers = new Map(linesOf('answers.jsonl').map((line) => [JSON.parse(line).case, JSON.parse(line)]));
const tables = [...read('tables.sql').matchAll(/VIEW (\w+)/g)].map(([, name]) => name);

/** A value as record.py writes Spark's. */
function plain(value) {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value);
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map(plain);
  const entries = value instanceof Map ? [...value].sort() : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item)]));
}

/** Doubles are compared to 12 digits, also where `describe` has made text of them. */
function rounded(_, value) {
  if (typeof value === 'string' && /^-?\d+\.\d{11,}$/.test(value)) return Number(value).toPrecision(12);
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(12)) : value;
}

/** `/` and `avg` give doubles where Spark gives decimals. */
function comparable({ columns, types, rows }, isOrdered, ours) {
  const texts = rows.map((row) => JSON.stringify(row, rounded));
  const ownTypes = types.map((type, i) =>
    (ours.types[i] === 'double' && type.startsWith('decimal') ? 'double' : type).replace('tinyint', 'int'),
  );
  return { columns, types: ownTypes, rows: isOrdered ? texts : texts.sort() };
}

function evaluate(sw, python) {
  const source = python
    .replace(/\b(and|or|not)_\(/g, '$1(')
    .replace('.try_cast', '.tryCast')
    .replace('startswith', 'startsWith');
  return new Function('F', ...tables, `return ${source}`)(functions, ...tables.map((name) => sw.table(name)));
}

async function answer(makeFrame) {
  try {
    const frame = makeFrame();
    const dtypes = await frame.dtypes();
    const rows = plain(await frame.collect({ arrays: true }));
    return { columns: dtypes.map(([name]) => name), types: dtypes.map(([, type]) => type), rows };
  } catch (error) {
    if (error instanceof SpillwayError) return { code: error.code, message: error.message };
    throw error;
  }
}

function mismatch(text, ours) {
  const spark = answers.get(EQUIVALENTS.get(text) ?? text);
  if (!spark) return { text, problem: 'not recorded; run record.py' };
  if (REFUSED.has(text)) return ours.code === REFUSED.get(text) && spark.rows ? undefined : { text, ours, spark };
  if (spark.error) {
    const code = OTHER_CODES.get(text) ?? codeFor(spark.error);
    return ours.code === code ? undefined : { text, ours, spark: spark.error };
  }
  if (ours.code) return { text, ours, spark: spark.rows };
  const isOrdered = /ORDER BY(?![^(]*\))|orderBy|\.sort\(|describe/.test(text);
  const [found, wanted] = [ours, spark].map((result) => comparable(result, isOrdered, ours));
  const parts = EQUIVALENTS.has(text) ? ['rows'] : ['columns', 'types', 'rows'];
  const part = parts.find((key) => JSON.stringify(found[key]) !== JSON.stringify(wanted[key]));
  return part && { text, ours: found[part], spark: wanted[part] };
}

for (const memory of ['256MB', '64KB']) {
  let spills = 0;
  const sw = new Spillway({
    memory,
    onWarning() {},
    onProgress: (progress) => (spills += progress.done ? progress.spills : 0),
  });
  sw.sql(read('tables.sql'));
  for (const file of readdirSync(new URL('cases', import.meta.url))) {
    const cases = linesOf(`cases/${file}`);
    await t.test(`${cases.length} cases of ${file} at ${memory}`, async (t) => {
      for (const text of cases) {
        const wrong = mismatch(text, await answer(() => (file.endsWith('.sql') ? sw.sql(text) : evaluate(sw, text))));
        if (wrong) t.fail(text, wrong);
      }
      t.pass('compared');
    });
  }
  t.equal(spills > 0, memory === '64KB', 'only the small budget spills');
}
