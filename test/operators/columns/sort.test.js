import assert from 'node:assert/strict';
import t from 'tap';
import { sortColumns } from '#src/operators/columns/sort.js';
import { shuffle } from '#src/runtime/plan.js';
import { DOUBLE, INT, LONG, STRING } from '#src/types/data-type.js';
import { MODES, rowsPlan, runPlan } from '../../support/engine.js';
import { seeded } from '../../support/random.js';

const TYPES = [DOUBLE, STRING, LONG, { kind: 'array', element: INT }, INT];
const DOUBLES = [null, Number.NaN, Infinity, -Infinity, 0, -0, 1.5, -1.5, 5e-324, 1e300];
const LONGS = [null, 0, -1, 2 ** 53 - 1, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, 2n ** 63n - 2n, -(2n ** 63n)];
const PIECES = ['', 'a', 'b', '\0', 'é', '\uffff', '😀', 'long'.repeat(80)];

function compare(a, b) {
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (Array.isArray(a)) return compare(a.join(''), b.join(''));
  return Number.isNaN(a) || Number.isNaN(b) ? Number.isNaN(a) - Number.isNaN(b) : (a > b) - (a < b);
}

const byOrder = (order) => (x, y) => {
  for (const { column, descending, nullsFirst } of order) {
    const [a, b] = [x[column], y[column]];
    const sign =
      a === null || b === null
        ? ((a === null) - (b === null)) * (nullsFirst ? -1 : 1)
        : compare(a, b) * (descending ? -1 : 1);
    if (sign !== 0) return sign;
  }
  return 0;
};

t.test('the order is that of a stable in-memory sort, however it is run', async (t) => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const rows = Array.from({ length: 4000 }, (_, id) => [
      random() < 0.5 ? random.pick(DOUBLES) : random() - 0.5,
      random() < 0.1 ? null : random.pick(PIECES) + random.pick(PIECES) + random.pick(PIECES),
      random.pick(LONGS),
      random() < 0.1 ? null : Array.from({ length: random.int(3) }, () => random.int(3)),
      id,
    ]);
    const order = Array.from({ length: 1 + (seed % 3) }, (_, i) => ({
      column: (seed + i) % 4,
      descending: random() < 0.5,
      nullsFirst: random() < 0.5,
    }));
    const limit = [undefined, undefined, 0, 7, undefined, 2500][seed % 6];
    const expected = rows.toSorted(byOrder(order)).slice(0, limit);
    for (const mode of MODES) {
      const plan = shuffle([rowsPlan(rows, TYPES, 1 + random.int(900))], sortColumns({ types: TYPES, order, limit }));
      const result = await runPlan(plan, TYPES, mode);
      assert.deepEqual(result.rows, expected);
      if (limit === undefined) t.equal(result.spills > 0, mode.memory === '64KB');
    }
  }
});

t.test('a small top-k never spills', async (t) => {
  const rows = Array.from({ length: 50_000 }, (_, i) => [i]);
  const sort = sortColumns({ types: [INT], order: [{ column: 0, descending: true, nullsFirst: false }], limit: 2 });
  t.match(await runPlan(shuffle([rowsPlan(rows, [INT])], sort), [INT], { memory: '64KB' }), {
    rows: [[49_999], [49_998]],
    spills: 0,
  });
});
