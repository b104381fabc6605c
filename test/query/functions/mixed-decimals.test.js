import { Spillway } from 'spillway';
import t from 'tap';

const row = async (select) => (await new Spillway().sql(`SELECT ${select}`).collect({ arrays: true }))[0];

t.test('an IN subquery compares every digit, as = does', async (t) => {
  const [small, zeros] = ['CAST(0.0000001 AS DECIMAL(38, 18))', 'SELECT CAST(id AS DECIMAL(38, 0)) FROM range(2)'];
  t.strictSame(await row(`${small} IN (${zeros}), CAST(1 AS DECIMAL(38, 18)) IN (${zeros})`), [false, true]);
});

t.test('bit operators take a decimal with no places', async (t) => {
  t.strictSame(await row('floor(3 * 1.5) & 6, shiftleft(CAST(3 AS DECIMAL(10, 0)), 2)'), [4, 12]);
});
