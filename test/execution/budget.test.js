import t from 'tap';
import { Budget } from '#src/execution/budget.js';
import { Job } from '#src/execution/job.js';
import { PAGE_HEADER, PageStore } from '#src/execution/page-store.js';
import { resolveSettings } from '#src/execution/settings.js';

const MIB = 2 ** 20;

t.test('operators share what the fixed reservations leave', async (t) => {
  const budget = new Budget(128 * MIB);
  const sort = budget.reserve('sort');
  t.equal(sort.limit, 96 * MIB);
  const join = budget.reserve('hash join');
  t.equal(sort.limit, 48 * MIB);
  const reader = budget.reserveFixed('CSV reader', 28 * MIB);
  t.equal(sort.limit, 38 * MIB);
  t.ok(sort.tryResize(30 * MIB));
  t.notOk(sort.tryResize(39 * MIB));
  t.equal(budget.describe(), 'sort 30 MiB, CSV reader 28 MiB', 'a refusal changes nothing');
  reader.release();
  join.release();
  t.equal(sort.limit, 96 * MIB);
});

t.test('what outlives a job counts against it', async (t) => {
  const retained = new Budget(0);
  retained.reserveFixed('cache', 16 * MIB);
  t.equal(new Budget(128 * MIB, retained).reserve('sort').limit, 88 * MIB);
});

t.test('a budget larger than any table keeps overflow in memory', async (t) => {
  for (const [memory, spills] of [
    ['16GB', 0],
    ['256MB', 1],
  ]) {
    const job = new Job(resolveSettings({ memory }));
    const store = PageStore.forOverflow(job.task, job.task.budget.reserve('sort'));
    store.spill();
    store.append(store.newChain(), Buffer.alloc(PAGE_HEADER + 1008), 1);
    t.equal(job.counters.spills, spills);
    t.equal(job.task.budget.describe(), spills ? '' : 'sort overflow 1 KiB');
    store.close();
    t.equal(job.task.budget.fixedBytes, 0);
    job.close();
  }
});
