// node test/oracle/generated/record.js [PYTHON]: asks PySpark for the answers that answers.txt lacks.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { Spillway } from 'spillway';
import { digest, generatedCalls } from './calls.js';
import { generatedQueries, summarize, TABLES } from './queries.js';
import { readRecording, writeRecording } from './recording.js';

const script = fileURLToPath(new URL('ask.py', import.meta.url));
const python = spawn(process.argv[2] ?? 'python', [script], { stdio: ['pipe', 'pipe', 'inherit'] });
const replies = createInterface(python.stdout)[Symbol.asyncIterator]();

async function ask(query, casts = false) {
  python.stdin.write(`${JSON.stringify({ query, casts })}\n`);
  const { value, done } = await replies.next();
  if (done) throw new Error('Spark has stopped');
  return JSON.parse(value);
}

const sw = new Spillway({ threads: 1 });
const failsHere = (query) =>
  (async () => sw.sql(query).collect())().then(
    () => false,
    ({ code }) => code !== 'UNSUPPORTED',
  );

/** One error spoils a whole query. So the inputs that fail here are asked one by one, and the others together. */
async function answerCall(call) {
  const all = [...call.inputs.keys()];
  const answer = [null, ...all.map(() => null)];
  const waiting = [all];
  for (const positions of waiting) {
    const { rows = [], error, isRefusal } = await ask(call.sql(positions));
    if (isRefusal && positions === all) return { error };
    for (const [i, text, type] of rows) [answer[0], answer[Number(i) + 1]] = [type, text];
    if (!error) continue;
    if (positions.length === 1) {
      answer[positions[0] + 1] = { error };
      continue;
    }
    const suspects = [];
    if (positions === all) for (const i of all) if (await failsHere(call.sql([i]))) suspects.push(i);
    const others = positions.filter((i) => !suspects.includes(i));
    const half = suspects.length > 0 ? others.length : others.length >> 1;
    waiting.push(
      ...[...suspects.map((i) => [i]), others.slice(0, half), others.slice(half)].filter(({ length }) => length > 0),
    );
  }
  return answer;
}

async function answerQuery(query) {
  const { rows, error } = await ask(query, true);
  return rows ? summarize(rows) : { error };
}

const known = readRecording();
const cases = [
  ...generatedCalls().map((call) => [digest(call.sql()), () => answerCall(call)]),
  ...generatedQueries().map((query) => [digest(TABLES + query), () => answerQuery(query)]),
];
const save = () => writeRecording(cases.flatMap(([key]) => (known.has(key) ? [[key, known.get(key)]] : [])));
await ask(TABLES);
for (const [i, [key, answer]] of cases.filter(([key]) => !known.has(key)).entries()) {
  known.set(key, await answer());
  if (i % 20 === 19) save();
}
save();
python.stdin.end();
