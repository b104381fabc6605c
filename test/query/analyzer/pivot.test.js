import { join } from 'node:path';
import t from 'tap';
import { sessions } from '../../support/frames.js';

const path = join(t.testdir({ 'late.csv': `v,pad\n${`2,${'x'.repeat(500)}\n`.repeat(3000)}2.5,x\n` }), 'late.csv');

for (const [memory, sw] of sessions()) {
  t.test(`a fraction that comes after the sample has its own column, at ${memory}`, async (t) => {
    const values = sw.read.csv(path).select('v');
    const pivots = [
      sw.sql(`SELECT * FROM (SELECT v FROM '${path}') PIVOT (count(*) FOR v IN (2, 2.5))`),
      values.groupBy().pivot('v', ['2', '2.5']).count(),
      values.groupBy().pivot('v').count(),
    ];
    for (const pivot of pivots) t.strictSame(await pivot.collect(), [{ 2: 3000, 2.5: 1 }]);
  });
}
