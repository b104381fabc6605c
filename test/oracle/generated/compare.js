// Runs generated cases here, and says where the results are not those that were recorded of Spark.
import { codeFor } from '../error-codes.js';
import { digest } from './calls.js';
import { summarize, TABLES } from './queries.js';
import { readRecording } from './recording.js';

const recording = readRecording();
const UNRECORDED = 'not recorded; run record.js';

async function attempt(makeFrame) {
  try {
    return { rows: await (await makeFrame()).collect({ arrays: true }) };
  } catch (error) {
    if (error.name === 'SpillwayError') return { code: error.code, message: error.message };
    return { code: 'a crash', message: error.stack };
  }
}

async function asText(sw, query) {
  const names = (await sw.sql(query).columns()).map((_, i) => `c${i}`);
  return sw
    .sql(query)
    .toDF(names)
    .selectExpr(names.map((name) => `CAST(${name} AS STRING)`));
}

/** Where its sign, point and exponent are. */
const notation = (text) => text.replace(/\d+/g, '0');

/** Doubles are compared to 12 digits, but must be written in the same way. */
function agrees(ours, spark, type) {
  if (spark?.error) return codeFor(spark.error) === ours?.code;
  if (ours === spark || type !== 'double' || typeof ours !== 'string' || spark === null) return ours === spark;
  return notation(ours) === notation(spark) && Math.abs(ours - spark) <= 1e-12 * Math.abs(spark);
}

/** Our result for each of `positions`, from one query; or if that fails, from one for each. */
async function resultsOf(sw, positions, sqlOf, read) {
  const { rows, ...failure } = await attempt(() => sw.sql(sqlOf(positions)));
  if (rows) return read(rows, positions);
  if (positions.length === 1) return [{ position: positions[0], ours: failure }];
  const results = [];
  for (const position of positions) results.push(...(await resultsOf(sw, [position], sqlOf, read)));
  return results;
}

const byRow = (rows) => rows.map(([position, ours, ourType]) => ({ position, ours, ourType }));
const byColumn = ([row], positions) => positions.map((position, i) => ({ position, ours: row[i] }));

/** Where a call's results are not Spark's. The arguments are columns, or with `asConstants` constants. */
export async function callMismatches(sw, call, asConstants) {
  const recorded = recording.get(digest(call.sql()));
  if (!recorded) return [{ spark: UNRECORDED }];
  if (recorded.error) {
    const ours = await attempt(() => sw.sql(call.sql([0])));
    return agrees(ours, recorded) ? [] : [{ ours: ours.rows ? 'accepted' : ours, spark: recorded }];
  }
  const [type, ...answers] = recorded;
  const all = [...answers.keys()];
  const batches = [all.filter((i) => !answers[i]?.error), ...all.filter((i) => answers[i]?.error).map((i) => [i])];
  const [sqlOf, read] = asConstants ? [(some) => call.constantSql(some), byColumn] : [(some) => call.sql(some), byRow];
  const results = [];
  for (const batch of batches) if (batch.length > 0) results.push(...(await resultsOf(sw, batch, sqlOf, read)));
  const { ourType = type } = results.find((result) => result.ourType) ?? {};
  const wrong = results
    .filter(({ position, ours }) => !agrees(ours, answers[position], type))
    .map(({ position, ours }) => ({ input: call.shown(position), ours, spark: answers[position] }));
  return type === null || ourType === type ? wrong : [{ ours: ourType, spark: type, isType: true }, ...wrong];
}

export async function queryMismatch(sw, query) {
  const spark = recording.get(digest(TABLES + query)) ?? UNRECORDED;
  const { rows, ...failure } = await attempt(() => asText(sw, query));
  const ours = rows ? summarize(rows) : failure;
  return agrees(ours, spark) ? undefined : { ours, spark };
}

/** Whether Spark raises an error for some of a call's inputs, but not for their types. */
export function hasErrors(call) {
  const recorded = recording.get(digest(call.sql()));
  return Array.isArray(recorded) && recorded.some((result) => result?.error);
}
