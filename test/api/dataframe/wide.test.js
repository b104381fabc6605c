// Wide tables take other plans than narrow ones, and must give the same answers.

import { DataFrame } from 'spillway';
import t from 'tap';
import { rounded, sessions } from '../../support/frames.js';

const WIDTH = 150;
const KINDS = [(n) => n % 5, (n) => `t${n % 3}`, (n) => n / 4, (n) => 2n ** 60n + BigInt(n % 2)];
const names = Array.from({ length: WIDTH }, (_, i) => `c${i}`);
const rows = Array.from({ length: 60 }, (_, row) =>
  names.map((_, i) => ((row + i) % 7 === 0 ? null : KINDS[i % KINDS.length](row + i))),
);

const figures = async (frame) =>
  (await frame.collect({ arrays: true })).map((row) =>
    rounded(row.map((text) => (text === null || Number.isNaN(+text) ? text : +text))),
  );
const summary = async (frame) =>
  rounded(await new DataFrame(frame.session, { kind: 'summary', input: frame.relation }).collect({ arrays: true }));

for (const [memory, sw] of sessions()) {
  const table = sw.createDataFrame(rows, names);

  t.test(`describe at ${memory}`, async (t) => {
    for (const frame of [table, table.limit(0)]) {
      const [left, right] = [frame.select(names.slice(0, 75)), frame.select(names.slice(75))];
      const [a, b] = [await figures(left.describe()), await figures(right.describe())];
      t.strictSame(
        await figures(frame.describe()),
        a.map((row, i) => [...row, ...b[i].slice(1)]),
      );
      t.strictSame(await summary(frame), [...(await summary(left)), ...(await summary(right))]);
    }
  });

  t.test(`the first row of each key at ${memory}`, async (t) => {
    const firsts = rows.filter((row, i) => rows.findIndex((other) => other[1] === row[1]) === i);
    const found = await table.dropDuplicates('c1').collect({ arrays: true });
    t.strictSame(found.sort(), firsts.sort());
  });
}
