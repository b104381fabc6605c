import t from 'tap';
import { fuzz } from '../../fuzz/plans.js';

t.test('the optimized plan gives the rows of the plan as written, and no new error', async (t) => {
  const { refused, rows, error, spared } = await fuzz(1, 1000);
  t.comment(`${rows} gave rows, ${error} an error, ${spared} were spared one and ${refused} were refused`);
  t.ok(rows > 400 && error > 50 && spared > 0, 'all kinds of ending were compared');
});
