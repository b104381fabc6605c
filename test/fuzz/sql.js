// Any text gives a result or a SpillwayError. Most inputs are damaged queries, and the rest are run to their end.
import { ok } from 'node:assert/strict';
import { inspect } from 'node:util';
import { Spillway, SpillwayError } from 'spillway';
import { seeded } from '../support/random.js';
import { Generator, TABLES } from './sql-generator.js';

const NOISE =
  String.raw`( ) , . * ; ' " ${'`'} \ /* */ -- [ ] :: ? :p < > - 0 1e 0x ${'\0'} ${'\ud800'} 😀 __proto__ constructor
  SELECT FROM WHERE GROUP BY ORDER HAVING LIMIT AS ON USING NATURAL JOIN UNION WITH VALUES CASE END CAST IN NOT NULL
  DISTINCT FILTER OVER PIVOT ROLLUP SETS INTERVAL EXISTS range(3) t.* struct<a:int> grouping(i) DROP VIEW v`.split(
    /\s+/,
  );

function damaged(text, random) {
  const tokens = text.match(/\w+|\S/g);
  for (let edits = 1 + random.int(3); edits > 0; edits--) {
    const [at, other] = [random.int(tokens.length), random.int(tokens.length)];
    const replacement = random.pick([[], [random.pick(NOISE)], tokens.slice(other, other + 1 + random.int(4))]);
    tokens.splice(at, random.int(3), ...replacement);
  }
  return tokens.slice(0, random() < 0.2 ? random.int(tokens.length) : undefined).join(' ');
}

/** The rows, or undefined if the query is refused. */
async function attempt(sw, text) {
  try {
    return await sw.sql(text).collect({ arrays: true });
  } catch (error) {
    if (!(error instanceof SpillwayError)) throw error;
    return undefined;
  }
}

const HOLDS = {
  int: (value) => Object.is(value, value | 0),
  long: (value) => (typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value)),
  double: (value) => typeof value === 'number',
  decimal: (value) => typeof value === 'bigint' || Number.isFinite(value),
  boolean: (value) => typeof value === 'boolean',
  string: (value) => typeof value === 'string',
  date: (value) => value.getTime() % 86_400_000 === 0,
  timestamp: (value) => !Number.isNaN(value.getTime()),
  array: Array.isArray,
};

async function checkTypes(sw, text) {
  const rows = await attempt(sw, text);
  for (const [i, { type, nullable }] of rows ? (await sw.sql(text).schema()).entries() : []) {
    for (const { [i]: value } of rows)
      ok(value === null ? nullable : HOLDS[type.kind](value), `${inspect(value)} as ${type.kind}`);
  }
}

/** Throws, showing the input, on a wrong result or an error that is not a SpillwayError. */
export async function fuzz(seed, runs) {
  const random = seeded(seed);
  const generator = new Generator(random);
  const sw = new Spillway({ threads: 1 });
  sw.sql(TABLES);
  const [schema, rows] = [await sw.table('t').schema(), await sw.table('t').collect({ arrays: true })];
  const table = sw.createDataFrame(rows, schema);
  let [query, shown] = ['SELECT 1', ''];
  try {
    for (let run = 0; run < runs; run++) {
      table.createOrReplaceTempView('t');
      if (run % 20 === 1) {
        query = shown = generator.query();
        await checkTypes(sw, query);
      } else {
        shown = damaged(run % 4 === 0 ? query : `SELECT ${generator.fill('X', 1)} FROM t`, random);
        // FROM 'text' would read whatever file has that name.
        if (!/(FROM|JOIN)[\s(]*['"]|\. `/.test(shown)) await attempt(sw, shown);
      }
    }
  } catch (cause) {
    throw new Error(`With seed ${seed}, on ${JSON.stringify(shown)}: ${cause.message}`, { cause });
  }
}
