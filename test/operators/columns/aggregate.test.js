import assert from 'node:assert/strict';
import t from 'tap';
import { approxDistinct } from '#src/aggregates/approx-distinct.js';
import { extreme, extremeBy, positional } from '#src/aggregates/choice.js';
import { collectList, collectSet } from '#src/aggregates/collect.js';
import { count } from '#src/aggregates/count.js';
import { correlation, covariance, variance } from '#src/aggregates/moments.js';
import { percentile } from '#src/aggregates/percentile.js';
import { avg, sum } from '#src/aggregates/sum.js';
import { aggregateColumns } from '#src/operators/columns/aggregate.js';
import { shuffle } from '#src/runtime/plan.js';
import { BOOLEAN, DOUBLE, INT, LONG, STRING } from '#src/types/data-type.js';
import { MODES, rowsPlan, runPlan } from '../../support/engine.js';
import { seeded } from '../../support/random.js';

const LIST = { kind: 'array', element: STRING };
const TYPES = [INT, DOUBLE, STRING, LONG, BOOLEAN];
const present = (rows, column) => rows.map((row) => row[column]).filter((value) => value !== null);
const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => (values.length === 0 ? null : total(values) / values.length);
const asLong = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const ranked = (rows) => present(rows, 1).sort((a, b) => a - b);
const spread = (values) => total(values.map((value) => (value - mean(values)) ** 2));

/** Each aggregate with its inputs, its result type and what it means. */
const CASES = [
  [count(), [], LONG, (rows) => rows.length],
  [count(), [1, 2], LONG, (rows) => rows.filter((row) => row[1] !== null && row[2] !== null).length],
  [
    sum(LONG, 'sum'),
    [3],
    LONG,
    (rows) => (present(rows, 3).length ? asLong(present(rows, 3).reduce((a, b) => a + BigInt(b), 0n)) : null),
  ],
  [extreme(STRING, 1), [2], STRING, (rows) => present(rows, 2).sort().at(-1) ?? null],
  [extreme(DOUBLE, -1), [1], DOUBLE, (rows) => ranked(rows)[0] ?? null],
  [
    extremeBy(STRING, DOUBLE, 1),
    [2, 1],
    STRING,
    (rows) => rows.findLast((row) => row[1] === ranked(rows).at(-1))?.[2] ?? null,
  ],
  [positional(STRING, 'first', false), [2], STRING, (rows) => rows[0][2]],
  [positional(LONG, 'last', true), [3], LONG, (rows) => present(rows, 3).at(-1) ?? null],
  [collectList(STRING), [2], LIST, (rows) => present(rows, 2)],
  [collectSet(STRING), [2], LIST, (rows) => [...new Set(present(rows, 2))]],
  [
    percentile({ fractions: 0.25, discrete: DOUBLE }),
    [1],
    DOUBLE,
    (rows) => ranked(rows)[Math.ceil(ranked(rows).length / 4) - 1] ?? null,
  ],
  [avg(), [1], DOUBLE, (rows) => mean(present(rows, 1))],
  [
    variance('sample'),
    [1],
    DOUBLE,
    (rows) => (present(rows, 1).length < 2 ? null : spread(present(rows, 1)) / (present(rows, 1).length - 1)),
  ],
  [
    covariance('population'),
    [1, 1],
    DOUBLE,
    (rows) => (present(rows, 1).length ? spread(present(rows, 1)) / present(rows, 1).length : null),
  ],
  [correlation(), [1, 1], DOUBLE, (rows) => (spread(present(rows, 1)) ? 1 : null)],
];

function randomRows(random, size, keys) {
  const orNull = (value) => (random() < 0.15 ? null : value);
  return Array.from({ length: size }, () => [
    orNull(random.int(keys)),
    orNull(random.int(4000) / 8 - 100),
    orNull('é'.repeat(random.int(3)) + random.int(30)),
    orNull(asLong(BigInt(random.int(1000) - 500) * 2n ** BigInt(random.int(46)) + 1n)),
    orNull(random() < 0.5),
  ]);
}

function assertClose(actual, expected) {
  if (typeof expected === 'number' && actual !== null)
    assert.ok(Math.abs(actual - expected) <= 1e-12 * Math.abs(expected), `${actual} vs ${expected}`);
  else assert.deepEqual(actual, expected);
}

const aggregate = (rows, types, keys, aggregates, chunk) =>
  shuffle([rowsPlan(rows, types, chunk)], aggregateColumns({ keys, aggregates }));

t.test('every aggregate equals its model, however it is run', async (t) => {
  for (const [seed, keys] of [40, 700, 100_000].entries()) {
    const random = seeded(seed);
    const rows = randomRows(random, 3000, keys);
    const groups = new Map();
    for (const row of rows) groups.set(row[0], [...(groups.get(row[0]) ?? []), row]);
    const aggregates = [
      ...CASES.map(([aggregator, inputs]) => ({ aggregator, inputs })),
      { aggregator: count(), inputs: [], filter: 4 },
    ];
    const types = [INT, ...CASES.map(([, , type]) => type), LONG];
    for (const mode of MODES) {
      const result = await runPlan(aggregate(rows, TYPES, [INT], aggregates, 1 + random.int(900)), types, mode);
      for (const [key, ...values] of result.rows) {
        const group = groups.get(key);
        for (const [i, [, , type, model]] of CASES.entries())
          (type === DOUBLE ? assertClose : assert.deepEqual)(values[i], model(group));
        assert.equal(values.at(-1), group.filter((row) => row[4]).length);
      }
      t.equal(result.rows.length, groups.size);
      t.equal(result.spills > 0, mode.memory === '64KB');
    }
  }
});

t.test('no keys and no rows give one row', async (t) => {
  const aggregates = [
    { aggregator: count(), inputs: [] },
    { aggregator: avg(), inputs: [0] },
    { aggregator: approxDistinct(0.05), inputs: [0] },
  ];
  for (const mode of MODES)
    t.strictSame((await runPlan(aggregate([], [INT], [], aggregates), [LONG, DOUBLE, LONG], mode)).rows, [
      [0, null, 0],
    ]);
});

t.test('a group far larger than the budget has exact percentiles', async (t) => {
  const random = seeded(7);
  const rows = Array.from({ length: 60_000 }, (_, i) => [
    i % 50 === 0 ? i : 1,
    i === 5 ? Number.NaN : random() * 200 - 100,
  ]);
  const values = Float64Array.from(
    present(
      rows.filter(([key]) => key === 1),
      1,
    ),
  ).sort();
  const middle = values.length / 2;
  const aggregates = [{ aggregator: percentile({ fractions: [0, 0.5, 1] }), inputs: [1] }];
  for (const mode of MODES) {
    const result = await runPlan(aggregate(rows, [INT, DOUBLE], [INT], aggregates), [INT, LIST], mode);
    t.strictSame(result.rows.find(([key]) => key === 1)[1], [
      values[0],
      values[middle - 1] / 2 + values[middle] / 2,
      Number.NaN,
    ]);
    t.equal(result.rows.length, 1201);
  }
});

t.test('the variance of large, close values is exact', async (t) => {
  const plan = aggregate(
    [[1e9 + 1], [1e9 + 2], [1e9 + 3]],
    [DOUBLE],
    [],
    [{ aggregator: variance('sample'), inputs: [0] }],
  );
  for (const mode of MODES) t.strictSame((await runPlan(plan, [DOUBLE], mode)).rows, [[1]]);
});

t.test('a sum of longs is exact up to 64 bits and an error beyond', async (t) => {
  const sumOf = (...values) =>
    runPlan(
      aggregate(
        values.map((value) => [value]),
        [LONG],
        [],
        [{ aggregator: sum(LONG, 'sum(x)'), inputs: [0] }],
      ),
      [LONG],
    );
  t.strictSame((await sumOf(2n ** 63n - 2n, 1)).rows, [[2n ** 63n - 1n]]);
  t.strictSame((await sumOf(-(2n ** 63n) + 1n, -1)).rows, [[-(2n ** 63n)]]);
  t.strictSame((await sumOf(2n ** 62n + 1n, -(2n ** 62n))).rows, [[1]]);
  await t.rejects(sumOf(2n ** 63n - 1n, 1), { code: 'OVERFLOW', message: /sum\(x\)/ });
  await t.rejects(sumOf(-(2n ** 63n), -1), { code: 'OVERFLOW' });
});

t.test('zeros are one key, and so are NaNs and nulls', async (t) => {
  const plan = aggregate(
    [0, -0, Number.NaN, -Number.NaN, null].map((key) => [key]),
    [DOUBLE],
    [DOUBLE],
    [{ aggregator: count(), inputs: [] }],
  );
  t.strictSame((await runPlan(plan, [DOUBLE, LONG])).rows, [
    [0, 2],
    [Number.NaN, 2],
    [null, 1],
  ]);
});
