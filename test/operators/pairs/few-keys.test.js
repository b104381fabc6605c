// Batches with few distinct keys take a shorter way into the table, which must give the same groups.
import { Spillway } from 'spillway';
import t from 'tap';
import { seeded } from '../../support/random.js';

const PRIMITIVES = [1, '1', 1n, true, 'true', 0, -0, '', null, undefined, Number.NaN, 'NaN', 1.5];
const nameOf = (key) => (Array.isArray(key) ? `[${key}]` : `${typeof key} ${key}`);

for (const memory of ['256MB', '64KB']) {
  t.test(`stretches of few, many and nested keys at ${memory}`, async (t) => {
    const random = seeded(20);
    const few = () => random.pick(PRIMITIVES);
    const stretches = [few, () => random.int(5000), few, () => (random() < 0.001 ? [1] : few()), few];
    const pairs = Array.from({ length: 400_000 }, (_, i) => [stretches[Math.floor(i / 80_000)](), i]);
    const expected = new Map();
    for (const [key, i] of pairs) {
      const [first, , count] = expected.get(nameOf(key)) ?? [i, i, 0];
      expected.set(nameOf(key), [first, i, count + 1]);
    }
    const groups = await new Spillway({ memory })
      .parallelize(pairs, 1)
      .combineByKey(
        (i) => [i, i, 1],
        ([first, , count], i) => [first, i, count + 1],
        (a, b) => [a[0], b[1], a[2] + b[2]],
      )
      .collect();
    const lines = (entries) => entries.map(String).sort().join('\n');
    t.equal(lines(groups.map(([key, state]) => [nameOf(key), state])), lines([...expected]));
  });
}

t.test('a bad record among few keys is still named', async (t) => {
  const good = Array.from({ length: 3000 }, () => ['a', 1]);
  const count = (last) =>
    new Spillway()
      .parallelize([...good, last], 1)
      .reduceByKey((a, b) => a + b)
      .collect();
  await t.rejects(count('ab'), { code: 'NOT_A_PAIR' });
  await t.rejects(count([Symbol('key'), 1]), { code: 'BAD_KEY' });
});
