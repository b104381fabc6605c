import { Readable } from 'node:stream';
import { Spillway } from 'spillway';
import { col, count, lit, sum, udaf, udf, when } from 'spillway/functions';
import t from 'tap';
import { refuses, sessions, sortedRows } from '../../support/frames.js';

const sw = new Spillway();
const numbers = (length) => Array.from({ length }, (_, i) => i);

t.test('every type goes in and comes out the same', async (t) => {
  const row = {
    b: true,
    n: 2n ** 60n + 1n,
    x: -0.5,
    s: 'é',
    ts: new Date(1500),
    a: [1, null],
    m: new Map([['k', [new Date(0)]]]),
    o: { p: 'q' },
    z: null,
  };
  const df = sw.createDataFrame([row, { n: 3 }]);
  t.equal(
    (await df.dtypes()).map(([, type]) => type).join(' '),
    'boolean bigint double string timestamp array<bigint> map<string,array<timestamp>> struct<p:string> void',
  );
  t.strictSame((await df.orderBy(col('n').desc()).collect())[0], row);
  t.strictSame(await df.rdd.map(({ n }) => n).collect(), [row.n, 3]);
  t.strictSame(await sw.createDataFrame([0.5, row.n]).collect({ arrays: true }), [[0.5], [row.n]]);
});

t.test('names and schemas', async (t) => {
  t.strictSame(await sw.createDataFrame([[1, 'a']]).collect(), [{ _1: 1, _2: 'a' }]);
  t.strictSame(await sw.createDataFrame([{ a: 1, b: 2 }], ['b', 'a']).collect({ arrays: true }), [[2, 1]]);
  t.strictSame(
    await sw
      .parallelize([{ a: 1, b: 2 }])
      .toDF('x', 'y')
      .collect(),
    [{ x: 1, y: 2 }],
  );
  t.strictSame(await sw.createDataFrame([], ['a', 'b']).columns(), ['a', 'b']);
  t.strictSame(await sw.createDataFrame([], '`a b` INT NOT NULL, c: array<map<string, date>>').dtypes(), [
    ['a b', 'int'],
    ['c', 'array<map<string,date>>'],
  ]);
  t.strictSame(await sw.createDataFrame([[1]], { x: 'double' }).dtypes(), [['x', 'double']]);
  await refuses(t, () => sw.createDataFrame([[1]], 'a'), 'SYNTAX_ERROR', /expected a type/);
  await refuses(t, () => sw.createDataFrame([[1]], ['a', 'b']), 'INVALID_ARGUMENT');
});

t.test('no value is converted or dropped in silence', async (t) => {
  await refuses(t, () => sw.createDataFrame([[1], ['1']]), 'TYPE_MISMATCH', /`_1`/);
  await refuses(t, () => sw.createDataFrame([[new Set()]]), 'TYPE_MISMATCH', /no column type/);
  await refuses(t, () => sw.createDataFrame([[1], [1, 2]]), 'BAD_ROW');
  await refuses(t, () => sw.createDataFrame(['😀'[0]]), 'BAD_VALUE', /surrogate/);
  await refuses(t, () => sw.createDataFrame([[2.5]], 'a long'), 'BAD_VALUE', /2\.5/);
  await refuses(t, () => sw.createDataFrame([[2 ** 31]], 'a int'), 'BAD_VALUE');
  await refuses(t, () => sw.createDataFrame([[null]], 'a int not null'), 'BAD_VALUE');
  await refuses(t, () => sw.createDataFrame([{ a: 1, b: 2 }], 'a int'), 'BAD_ROW');
  const late = (last) => sw.parallelize([...numbers(5000).map((a) => ({ a })), last]).toDF();
  await refuses(t, () => late({ a: 'x' }), 'BAD_VALUE', /'x'/);
  await refuses(t, () => late({ a: 1, b: 1 }), 'BAD_ROW');
  t.strictSame(await late({ a: 0.5 }).agg(sum('a')).collect({ arrays: true }), [[12_497_500.5]]);
});

t.test('a column is sampled until it shows a value', async (t) => {
  const df = sw.parallelize(numbers(9000).map((i) => [i, i > 5000 ? 'x' : null])).toDF('i', 's');
  t.equal(await df.where("s = 'x'").count(), 3999);
});

for (const length of [0, 3, 5000]) {
  t.test(`a stream of ${length} records is read once, sample and all`, async (t) => {
    const df = sw.from(Readable.from(numbers(length).map((i) => [i]))).toDF('i');
    t.strictSame(await df.columns(), ['i']);
    t.strictSame((await df.collect({ arrays: true })).flat(), numbers(length));
    await refuses(t, () => df, 'SOURCE_CONSUMED');
  });
}

t.test('rows are plain, and the caller’s to change', async (t) => {
  const df = sw.createDataFrame([[1, 2, 3, [4]]], ['__proto__', 'x', 'x', 'constructor']);
  const [row] = await df.collect();
  t.equal(JSON.stringify(row), '{"__proto__":1,"x":2,"x_1":3,"constructor":[4]}');
  t.equal(Object.getPrototypeOf(row), Object.prototype);
  row.constructor.push(5);
  t.strictSame(await df.groupBy('__proto__', 'constructor').count().collect({ arrays: true }), [[1, [4], 1]]);
  t.strictSame(await df.select('__proto__').rdd.toDF().columns(), ['__proto__']);
});

t.test('a scalar function of the user’s', async (t) => {
  const seen = [];
  const half = udf(function half(n) {
    seen.push(n);
    return n === null ? -1 : n / 2;
  }, 'double');
  const df = sw.createDataFrame([1, null, 4], ['n']);
  t.strictSame(
    await df.select(half('n')).collect(),
    [0.5, -1, 2].map((value) => ({ 'half(n)': value })),
  );
  seen.length = 0;
  await df.select(when(col('n').gt(1), half('n'))).collect();
  t.strictSame(seen, [4], 'only for the rows that need it');

  sw.udf.register('Shout', (text, day) => `${text}${day.getUTCFullYear()}!`);
  t.strictSame(await sw.sql("SELECT shout('a', DATE '2020-01-01') AS s").collect(), [{ s: 'a2020!' }]);
  const mistake = new Error('mine');
  const failing = udf(() => {
    throw mistake;
  });
  t.equal(
    await df
      .select(failing(lit(1)))
      .collect()
      .catch((error) => error),
    mistake,
  );
  await refuses(t, () => df.select(udf(() => 0.5, 'int')('n')), 'BAD_VALUE', /0\.5.*INT/);
});

for (const [memory, sw] of sessions()) {
  t.test(`an aggregate of the user’s at ${memory}`, async (t) => {
    const trail = udaf(
      {
        create: () => [],
        add: (ids, id) => [...ids, id],
        merge: (a, b) => [...a, ...b],
        finish: (ids) => ids.join('>'),
      },
      'string',
    );
    const rows = await sw.range(9000).groupBy(col('id').mod(3000)).agg(trail('id')).collect({ arrays: true });
    t.equal(rows.filter(([key, text]) => text === `${key}>${key + 3000}>${key + 6000}`).length, 3000);
    sw.udf.register('trail', trail);
    const query = 'SELECT trail(DISTINCT id % 2) FILTER (WHERE id > 8), trail(id) FILTER (WHERE false) FROM range(10)';
    t.strictSame(await sortedRows(sw.sql(query)), [['1', '']]);
    t.strictSame(await sortedRows(sw.sql('SELECT trail(id), count(DISTINCT id) FROM range(0)')), [['', 0]]);
  });

  t.test(`cache runs its input once at ${memory}`, async (t) => {
    let calls = 0;
    const df = sw
      .range(5000)
      .select('id', udf((id) => `${++calls && id % 7}`)('id').as('k'))
      .cache();
    t.equal(await df.as('a').join(df.as('b'), 'id').count(), 5000);
    t.equal(await df.groupBy('k').agg(count('*')).count(), 7);
    t.equal(calls, 5000);
    const key = df.col('k');
    t.equal(await df.cache().select(key).count(), 5000);
    await df.unpersist().collect();
    t.equal(calls, 10_000);
  });
}

t.test('an action that fails before it runs closes the stream that it would have read', async (t) => {
  const sw = new Spillway();
  const endless = () =>
    new Readable({
      objectMode: true,
      read() {
        this.push({ a: 1 });
      },
    });
  const actions = {
    'no such folder': (frame) => frame.write.csv('/no/such/folder/out.csv'),
    'no such column': (frame) => frame.select('b').collect(),
    'through a Dataset': (frame) => frame.select('b').rdd.count(),
    'through a view': (frame) => {
      frame.createOrReplaceTempView('v');
      return sw.sql('SELECT b FROM range(1) WHERE id IN (SELECT a FROM v)').count();
    },
  };
  for (const [name, action] of Object.entries(actions)) {
    for (const columns of [[], 'a int']) {
      const stream = endless();
      await t.rejects(action(sw.createDataFrame(stream, columns)), { name: 'SpillwayError' });
      t.ok(stream.destroyed, `${name}, ${columns.length > 0 ? 'with' : 'without'} a schema`);
    }
  }
});
