import t from 'tap';
import { sortColumns } from '#src/operators/columns/sort.js';
import { shuffle } from '#src/runtime/plan.js';
import { LONG, STRING } from '#src/types/data-type.js';
import { rowsPlan, runPlan } from '../../support/engine.js';
import { seeded } from '../../support/random.js';

const types = [STRING, LONG, STRING];
const LENGTHS = [0, 3, 255, 256, 1022, 1023, 1024, 1025, 5000, 70_000, 140_000, 200_000];

/** Keys that agree for a long way and often all the way, in records on both sides of a page's size. */
function rowsOf(seed) {
  const random = seeded(seed);
  const key = () => 'x'.repeat(random.pick(LENGTHS)) + random.pick(['', 'a', 'b', 'y']);
  return Array.from({ length: 150 }, (_, i) => [key(), i, 'p'.repeat(random.pick([0, 0, 10, 80_000]))]);
}

for (const [seed, mode] of [
  { memory: '64KB' },
  { memory: '1MB' },
  { memory: '1MB', executors: 3 },
  { memory: '8MB', executors: 2 },
].entries()) {
  t.test(`records larger than a page sort stably with ${JSON.stringify(mode)}`, async (t) => {
    const rows = rowsOf(seed + 1);
    for (const [descending, limit] of [[false], [true], [false, 40]]) {
      const exchange = sortColumns({ types, order: [{ column: 0, descending, nullsFirst: true }], limit });
      const result = await runPlan(shuffle([rowsPlan(rows, types, 7)], exchange), types, mode);
      const expected = rows
        .toSorted(([a], [b]) => (descending ? -1 : 1) * (a < b ? -1 : Number(a > b)))
        .slice(0, limit);
      const brief = (list) => list.map(([key, id, payload]) => [key.length, id, payload.length]);
      t.strictSame(brief(result.rows), brief(expected));
      if (!limit) t.ok(result.spills > 0);
    }
  });
}
