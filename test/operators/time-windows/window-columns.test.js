import assert from 'node:assert/strict';
import t from 'tap';
import { count } from '#src/aggregates/count.js';
import { percentile } from '#src/aggregates/percentile.js';
import { aggregateColumns } from '#src/operators/columns/aggregate.js';
import { runningColumns, windowColumns } from '#src/operators/time-windows/window-columns.js';
import { gather, pipe, shuffle } from '#src/runtime/plan.js';
import { DOUBLE, LONG, STRING, TIMESTAMP } from '#src/types/data-type.js';
import { rowsPlan, runPlan } from '../../support/engine.js';
import { seeded } from '../../support/random.js';

const random = seeded(11);
const TYPES = [STRING, DOUBLE, TIMESTAMP];
const RESULTS = [LONG, DOUBLE];
const aggregatesOf = (value) => [
  { aggregator: count(), inputs: [] },
  { aggregator: percentile({ fractions: 0.5 }), inputs: [value] },
];
const aggregation = { keys: [STRING], aggregates: aggregatesOf(1) };
const lines = (rows) => rows.map((row) => JSON.stringify(row)).sort();
const rowsOf = (length, key) =>
  Array.from({ length }, (_, i) => [key(), random.int(1000), new Date(i + random.int(50))]);
const applied = (rows, operator, chunk) => pipe(gather(rowsPlan(rows, TYPES, chunk)), operator);

t.test('windows give what GROUP BY gives', async (t) => {
  const rows = rowsOf(8000, () => `key ${random.int(900)}`);
  const edged = rows.map((row) => [...[0, 1000].map((offset) => new Date(row[2] - (row[2] % 1000) + offset)), ...row]);
  const keys = [TIMESTAMP, TIMESTAMP, STRING];
  const grouped = shuffle(
    [rowsPlan(edged, [TIMESTAMP, TIMESTAMP, ...TYPES])],
    aggregateColumns({ keys, aggregates: aggregatesOf(3) }),
  );
  const expected = await runPlan(grouped, [...keys, ...RESULTS]);
  for (const [memory, chunk] of [
    ['256MB', 5000],
    ['64KB', 77],
  ]) {
    const plan = applied(rows, windowColumns({ aggregation, time: 2, size: '1s', late: 50 }), chunk);
    const actual = await runPlan(plan, [...keys, ...RESULTS], { memory });
    assert.deepEqual(lines(actual.rows), lines(expected.rows));
    t.strictSame([actual.spills > 0, actual.lateRows], [memory === '64KB', 0]);
  }
});

t.test('late rows are routed, and a null time is refused', async (t) => {
  const late = [];
  const onLate = ({ columns, length }) => late.push(...columns[1].values.subarray(0, length));
  const windows = windowColumns({ aggregation, time: 2, size: 10, onLate });
  const rows = [25, 3, 21, 19].map((at) => ['k', at, new Date(at)]);
  t.strictSame([(await runPlan(applied(rows, windows), [])).lateRows, late], [2, [3, 19]]);
  await t.rejects(runPlan(applied([['k', 1, null]], windows), []), { code: 'BAD_VALUE' });
});

t.test('each snapshot holds the totals so far, and comes while the input is idle', async (t) => {
  const MANY_KEYS = () => `key ${random.int(3000)}`;
  for (const [key, memory] of [
    [MANY_KEYS, '256MB'],
    [MANY_KEYS, '64KB'],
    [() => 'one huge median', '64KB'],
  ]) {
    const rows = rowsOf(15_000, key);
    const ends = [];
    let [taken, output, resume] = [0, 0];
    async function* pausing(input) {
      for await (const batch of input) {
        yield batch;
        taken += batch.length;
        await new Promise((resolve) => {
          resume = resolve;
        });
      }
    }
    async function* counting(input) {
      for await (const batch of input) {
        output += batch.length;
        yield batch;
      }
    }
    function onSnapshotEnd() {
      ends.push(output);
      setImmediate(() => resume());
    }
    const running = runningColumns({ aggregation, everyMs: 1, onSnapshotEnd });
    const plan = applied(rows, (input, task) => counting(running(pausing(input), task)), 3000);
    const actual = await runPlan(plan, [STRING, ...RESULTS], { memory });
    t.strictSame([ends.length, taken, actual.spills > 0], [5, 15_000, memory === '64KB']);
    for (const [i, end] of ends.entries()) {
      const soFar = shuffle([rowsPlan(rows.slice(0, 3000 * (i + 1)), TYPES)], aggregateColumns(aggregation));
      assert.deepEqual(
        lines(actual.rows.slice(ends[i - 1], end)),
        lines((await runPlan(soFar, [STRING, ...RESULTS])).rows),
      );
    }
  }
});

t.test('with no keys and no rows, the one snapshot has one row', async (t) => {
  const running = runningColumns({ aggregation: { ...aggregation, keys: [] }, everyMs: 1000 });
  t.strictSame((await runPlan(applied([], running), RESULTS)).rows, [[0, null]]);
});
