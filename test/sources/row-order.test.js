// Shuffling a file's rows, splitting it into files or piping it gives the same answer, or a message.
import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import t from 'tap';
import { Spillway, SpillwayError } from '#src/index.js';
import { saver } from '../support/tables.js';

const save = saver(t);
/** However small the sample is asked to be, a CSV file gives it 32 KiB. */
const PADDING = 'p'.repeat(1000);

const KINDS = {
  blank: [null],
  words: ['NA', 'NULL', null],
  whole: [9, 100, 25, -3],
  long: [3_000_000_000, 7],
  fraction: [2.5, 10.25, 9],
  codes: ['09', '10', '007'],
  text: ['ann', 'Bob', '9a'],
  truth: [true, false],
  dates: ['2024-03-01', '2023-12-31'],
  times: ['2024-03-01T10:00:00+02:00', '2024-03-01T09:00:00Z'],
  local: ['01/02/2024', '02/01/2023'],
  groups: ['1.234', '12.500'],
  commas: ['2,50', '10,75'],
};
const NESTED = { lists: [[], [9], [100]], empty: [[]], structs: [{ a: 9 }, { a: 100 }], hollow: [{ a: null }] };
const QUERIES = [
  'SELECT min(v), max(v), count(v), count(*) FROM t',
  'SELECT v, count(*) FROM t GROUP BY v ORDER BY v',
  'SELECT sum(v) FROM t',
  'SELECT count(*) FROM t WHERE v > 9',
  'SELECT v FROM t ORDER BY v DESC LIMIT 3',
];
const FORMATS = {
  csv: { header: 'k;v\n', line: (v) => `${PADDING};${v ?? ''}\n`, kinds: KINDS, queries: QUERIES },
  jsonl: {
    header: '',
    line: (v) => `${JSON.stringify({ k: PADDING, v })}\n`,
    kinds: { ...KINDS, ...NESTED },
    queries: [...QUERIES, 'SELECT max(v.a) FROM t', 'SELECT max(get(v, 0)) FROM t'],
  },
};

let files = 0;
function piped(text) {
  const path = join(save.folder, `pipe${files++}`);
  execFileSync('mkfifo', [path]);
  createWriteStream(path)
    .on('error', () => {})
    .end(text);
  return path;
}

/** The rows, or undefined if the job had something to say. */
async function answer(paths, query, options, memory) {
  let hasSpoken = false;
  const sw = new Spillway({ memory, onWarning: () => (hasSpoken = true) });
  const table = sw.read.load(paths, options);
  table.createOrReplaceTempView('t');
  try {
    const rows = await sw.sql(query).collect();
    return hasSpoken ? undefined : rows;
  } catch (error) {
    if (!(error instanceof SpillwayError)) throw error;
    // A pipe that was sampled stays open until it has been read.
    await table.count().catch(() => {});
    return undefined;
  }
}

for (const memory of ['256MB', '64KB']) {
  for (const [format, { header, line, kinds, queries }] of Object.entries(FORMATS)) {
    t.test(`${format} at ${memory}`, async (t) => {
      const run = fc
        .constantFrom(...Object.values(kinds))
        .chain((values) => fc.array(fc.constantFrom(...values), { minLength: 70, maxLength: 70 }));
      const blanks = fc.constantFrom(null, 'NA').map((blank) => Array(70).fill(blank));
      const cases = fc
        .tuple(fc.oneof(blanks, run), run)
        .map((runs) => runs.flat())
        .chain((values) =>
          fc.record({
            values: fc.constant(values),
            shuffled: fc.shuffledSubarray(values, { minLength: values.length }),
            cut: fc.integer({ min: 1, max: values.length - 1 }),
            query: fc.constantFrom(...queries),
          }),
        );
      let compared = 0;
      const text = (values) => header + values.map(line).join('');
      const file = (values) => save(text(values), `${files++}.${format}`);
      const property = fc.asyncProperty(cases, async ({ values, shuffled, cut, query }) => {
        const small = { format, sampleSize: 2000 };
        // With the usual sample, the whole file is seen.
        const answers = [await answer(file(values), query, { format }, memory)];
        const ways = [
          () => file(values),
          () => file(values.toReversed()),
          () => file(shuffled),
          () => [file(values.slice(cut)), file(values.slice(0, cut))],
        ];
        if (process.platform !== 'win32') ways.push(() => piped(text(values)));
        for (const way of ways) answers.push(await answer(way(), query, small, memory));
        const given = answers.filter((rows) => rows !== undefined);
        compared += Math.max(0, given.length - 1);
        const other = given.find((rows) => !isDeepStrictEqual(rows, given[0]));
        if (other) throw new Error(`${query} gave ${JSON.stringify(answers)}`);
      });
      await fc.assert(property, {
        seed: Number(process.env.SEED ?? memory.length),
        numRuns: Number(process.env.RUNS ?? 25),
        endOnFailure: true,
        includeErrorInReport: true,
      });
      t.ok(compared > 30, `${compared} answers were compared`);
    });
  }
}
