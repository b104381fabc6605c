// Spillway against Spark's recorded answers to generated calls and queries.
import t from 'tap';
import { Execution } from '#src/api/dataframe/execution.js';
import { Spillway } from '#src/api/spillway.js';
import { AGGREGATE_FUNCTIONS } from '#src/query/analyzer/aggregates.js';
import { canThrow } from '#src/query/functions/properties.js';
import { SCALAR_FUNCTIONS } from '#src/query/functions/registry.js';
import { expressionsOf, planNodes } from '#src/query/logical/logical.js';
import { generatedCalls } from './calls.js';
import { callMismatches, hasErrors, queryMismatch } from './compare.js';
import { DIFFERENCES, differenceOf } from './differences.js';
import { AGGREGATE_FORMS, NOT_GENERATED, SCALAR_FORMS } from './forms.js';
import { generatedQueries, TABLES } from './queries.js';

const calls = generatedCalls();

t.test('every function and aggregate has a form', async (t) => {
  const words = new Set([...SCALAR_FORMS, ...AGGREGATE_FORMS].join(' ').toLowerCase().match(/\w+/g));
  const names = [...SCALAR_FUNCTIONS.keys(), ...AGGREGATE_FUNCTIONS.keys()].filter((name) => /^\w+$/.test(name));
  t.strictSame(
    names.filter((name) => !words.has(name) && !NOT_GENERATED.has(name)),
    [],
  );
});

t.test('no call that raises an error is defined as unable to', async (t) => {
  const sw = new Spillway();
  const wrong = [];
  for (const call of calls.filter((each) => !each.isAggregate && hasErrors(each))) {
    const frame = sw.sql(call.sql());
    const { plan } = await new Execution(sw).analyze(frame.relation);
    if (planNodes(plan).flatMap(expressionsOf).some(canThrow)) continue;
    await frame.collect().catch(() => wrong.push(call.name));
  }
  t.strictSame(wrong, []);
});

const used = new Set();

for (const memory of ['256MB', '64KB']) {
  let spills = 0;
  const onProgress = (progress) => (spills += progress.done ? progress.spills : 0);
  const sw = new Spillway({ memory, onProgress, onWarning() {} });
  sw.sql(TABLES);

  await t.test(`${calls.length} calls at ${memory}`, async (t) => {
    for (const call of calls) {
      const mismatches = await callMismatches(sw, call, memory === '64KB' && !call.isAggregate);
      const unexplained = mismatches.filter((mismatch) => {
        const difference = differenceOf(call, mismatch);
        used.add(difference);
        return !difference;
      });
      if (unexplained.length > 0) t.fail(call.name, { unexplained, at: null, stack: null });
    }
    t.pass('compared');
  });

  await t.test(`generated queries at ${memory}`, async (t) => {
    for (const query of generatedQueries()) {
      const mismatch = await queryMismatch(sw, query);
      if (mismatch) t.fail(query, { ...mismatch, at: null, stack: null });
    }
    t.equal(spills > 0, memory === '64KB', 'only the small budget spills');
  });
}

t.strictSame(
  DIFFERENCES.filter((difference) => !used.has(difference)).map(({ why }) => why),
  [],
  'each difference is still there',
);
