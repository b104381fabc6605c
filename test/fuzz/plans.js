// The optimizer changes no answer, and brings no error that the plan as written would not raise.
import { deepStrictEqual, ok } from 'node:assert/strict';
import { inspect } from 'node:util';
import { Execution } from '#src/api/dataframe/execution.js';
import { Spillway } from '#src/api/spillway.js';
import { SpillwayError } from '#src/base/errors.js';
import { queryOf } from '#src/query/analyzer/scope.js';
import { planNodes } from '#src/query/logical/logical.js';
import { optimize } from '#src/query/optimizer/optimize.js';
import { resolveSubqueries } from '#src/query/optimizer/subqueries.js';
import { planQuery } from '#src/query/planner/recipe.js';
import { run } from '#src/runtime/run.js';
import { arrayMaker, rowBatches } from '#src/vectors/rows.js';
import { seeded } from '../support/random.js';
import { Generator, ORDERLESS, TABLES } from './sql-generator.js';

async function outcomeOf(work) {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof SpillwayError) return { error };
    throw error;
  }
}

/** A group's key may be either zero. */
const textOf = (row) => inspect(row, { depth: 9 }).replaceAll(/-0\b(?!\.)/g, '0');

async function rowsOf(sw, query, root, nextId) {
  const rows = [];
  const batches = run(planQuery({ ...query, root, nextId }).plan, sw.settings);
  for await (const batch of rowBatches(batches, arrayMaker(query.fields))) rows.push(...batch.map(textOf));
  return rows.sort();
}

/** Only by these can a step be spared a row, and so an error. */
const dropsRows = ({ kind }) => kind === 'filter' || kind === 'join' || kind === 'limit';

/** Says what came of it: 'refused', 'rows', 'error', or 'spared' if only the plan as written raised one. */
async function comparePlans(sw, text) {
  const execution = new Execution(sw);
  const { value: planned } = await outcomeOf(async () => {
    const query = queryOf(await execution.analyze(sw.sql(text).relation));
    return { query, root: await resolveSubqueries(query.root, execution.maker, execution) };
  });
  if (!planned) return 'refused';
  const { query, root } = planned;
  const plain = await outcomeOf(() => rowsOf(sw, query, root, execution.maker.nextId));
  const optimized = await outcomeOf(() => rowsOf(sw, query, optimize(root), execution.maker.nextId));
  if (!plain.error) {
    ok(!optimized.error, `only the optimized plan fails: ${optimized.error?.message}`);
    deepStrictEqual(optimized.value, plain.value);
    return 'rows';
  }
  if (planNodes(root).some(dropsRows)) return optimized.error ? 'error' : 'spared';
  deepStrictEqual(optimized.error?.code, plain.error.code);
  return 'error';
}

/** Throws, showing the query, on a difference. Gives how many queries came to each end. */
export async function fuzz(seed, runs) {
  const generator = new Generator(seeded(seed), ORDERLESS);
  const sw = new Spillway({ threads: 1, onWarning() {} });
  sw.sql(TABLES);
  const table = sw.createDataFrame(await sw.table('t').collect({ arrays: true }), await sw.table('t').schema());
  table.createOrReplaceTempView('t');
  const ends = { refused: 0, rows: 0, error: 0, spared: 0 };
  for (let i = 0; i < runs; i++) {
    const text =
      i % 2 === 0 ? generator.query() : `SELECT * FROM ${generator.table(2)} WHERE ${generator.fill('B AND B', 2)}`;
    try {
      ends[await comparePlans(sw, text)]++;
    } catch (cause) {
      throw new Error(`With seed ${seed}, on ${text}: ${cause.message}`, { cause });
    }
  }
  return ends;
}
