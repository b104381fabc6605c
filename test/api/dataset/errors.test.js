import assert from 'node:assert/strict';
import { map, reduceByKey, Spillway, SpillwayError } from 'spillway';
import t from 'tap';
import { add, methodOf, OPERATORS, piped } from '../../support/operators.js';

const sw = new Spillway();
const numbers = sw.parallelize([1, 2, 3]);
const pairs = numbers.keyBy((x) => x % 2);
const nothing = sw.parallelize([]);

t.test('a keyed operator names itself and what is not a pair', async () => {
  const keyed = OPERATORS.filter(({ name }) =>
    /ByKey|Values|Groups|[jJ]oin|cogroup|^keys|^values|partitionBy/.test(name),
  );
  assert.ok(keyed.length > 20);
  for (const operator of keyed) {
    const message = new RegExp(`^${operator.name}: .*\\[ 1, 2, 3 \\]`);
    const output = methodOf(operator, sw.parallelize([[1, 2, 3]]), { other: [[1, 1]] });
    await assert.rejects(piped(output), { code: 'NOT_A_PAIR', message });
  }
});

t.test('bad input is refused with its cause and the fix', async () => {
  const refusals = [
    [
      () =>
        sw
          .parallelize([[new Map(), 1]])
          .reduceByKey(add)
          .collect(),
      'BAD_KEY',
      /^reduceByKey: .*Map\(0\)/,
    ],
    [
      () =>
        sw
          .parallelize([Symbol('s')])
          .distinct()
          .collect(),
      'BAD_KEY',
      /^distinct: a symbol/,
    ],
    [() => sw.parallelize([{ a: 1 }]).top(1), 'BAD_KEY', /^top: .*has no order/],
    [() => nothing.reduce(add), 'EMPTY_INPUT', /^reduce: .*fold/],
    [() => nothing.first(), 'EMPTY_INPUT', /^first: /],
    [() => nothing.max(), 'EMPTY_INPUT', /^max: /],
    [() => sw.parallelize(['1']).sum(), 'BAD_VALUE', /^sum: .*'1'.*map\(Number\)/],
    [() => numbers.map(async (x) => x).collect(), 'INVALID_ARGUMENT', /^map: .*mapAsync/],
    [() => numbers.filter(() => Promise.reject(new Error('unseen'))).collect(), 'INVALID_ARGUMENT', /mapAsync/],
    [() => pairs.reduceByKey(async (a, b) => a + b), 'INVALID_ARGUMENT', /^reduceByKey: .*mapAsync/],
    [() => numbers.flatMap((x) => x + 1).collect(), 'INVALID_ARGUMENT', /^flatMap: .*iterable/],
    [() => numbers.mapPartitions(async (records) => [...records]).collect(), 'INVALID_ARGUMENT', /for await/],
    [() => numbers.sortBy((a, b) => a - b), 'INVALID_ARGUMENT', /not a comparator/],
    [() => numbers.sample(0.5), 'INVALID_ARGUMENT', /withReplacement, fraction/],
    [() => numbers.sample(false, 2), 'INVALID_ARGUMENT', /from 0 to 1/],
    [() => numbers.take(-1), 'INVALID_ARGUMENT', /^take: .*-1/],
    [() => numbers.repartition(0), 'INVALID_ARGUMENT', /partitions/],
    [() => numbers.through(7), 'INVALID_ARGUMENT', /^through: .*7/],
    [() => pairs.partitionBy(2, String).collect(), 'INVALID_ARGUMENT', /whole number, not '1'/],
    [() => pairs.join('other.csv'), 'INVALID_ARGUMENT', /^join: .*textFile/],
    [() => pairs.groupByKey({ codec: {} }), 'INVALID_ARGUMENT', /encode and decode/],
    [() => pairs.groupByKey((pair) => pair[0], { memory: '1MB' }), 'INVALID_ARGUMENT', /mapGroups/],
    [() => pairs.countApproxDistinctByKey(2, 0), 'INVALID_ARGUMENT', /p must be/],
    [() => reduceByKey(add, { memroy: '1MB' }), 'INVALID_ARGUMENT', /Did you mean `memory`/],
    [() => reduceByKey(add, { memory: '1KB' }), 'INVALID_ARGUMENT', /at least 64KB/],
    [() => reduceByKey(add, { signal: new AbortController() }), 'INVALID_ARGUMENT', /signal/],
    [() => map(), 'INVALID_ARGUMENT', /^map: expected a function/],
    [
      () =>
        piped(
          [1],
          map(() => null),
        ),
      'NULL_RECORD',
      /^map: .*null/,
    ],
    [
      () =>
        piped(
          [1],
          map(() => undefined),
        ),
      'NULL_RECORD',
      /^map: .*undefined/,
    ],
    [() => piped(numbers.map(() => null).toStream()), 'NULL_RECORD', /^toStream: /],
    [
      () =>
        pairs
          .mapGroups((_, values) => values)
          .map((view) => [...view])
          .collect(),
      'GROUP_EXPIRED',
      /\[\.\.\.values\]/,
    ],
  ];
  for (const [job, code, message] of refusals) {
    await assert.rejects(
      async () => job(),
      (error) => {
        assert.ok(error instanceof SpillwayError, `${job}: ${error.stack}`);
        assert.match(error.message, message);
        return error.code === code;
      },
      `${job}`,
    );
  }
});

t.test('the records before an error come out, wherever batches end', async (t) => {
  const failing = sw.parallelize([1, 2, 3]).map((x) => (x < 3 ? x : JSON.parse('{')));
  t.strictSame(await failing.take(2), [1, 2]);
  await t.rejects(failing.take(3), SyntaxError);
});
