// Decimals and binary values against a model in bigints, and on their way to JS and to files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Spillway } from 'spillway';
import { udaf } from 'spillway/functions';
import t from 'tap';
import { seeded } from '../../support/random.js';

const random = seeded(11);
const ten = (power) => 10n ** BigInt(power);
const size = (n) => (n < 0n ? -n : n);
const order = (a, b) => (a < b ? -1 : Number(a > b));
const total = (values) => values.reduce((sum, value) => sum + value, 0n);
const arrays = (sw, text) => sw.sql(text).collect({ arrays: true });

function written(unscaled, scale) {
  const digits = String(size(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
}
const dropped = (n, places) => ((size(n) + ten(places) / 2n) / ten(places)) * (n < 0n ? -1n : 1n);
/** A hundred places are far more than can change a double. */
const quotient = (a, b, shift) => Number(`${(a * ten(100)) / b}e${shift - 100}`);

/** Of any length up to `digits`, and often at a limit of the type or of a double. */
function unscaled(digits) {
  const any = BigInt(Array.from({ length: 1 + random.int(digits) }, () => random.int(10)).join(''));
  const edges = [ten(digits) - 1n, 2n ** 53n - 1n, 2n ** 53n + 1n, 2n ** 32n, 2n ** 63n, 2n ** 64n, 5n];
  const chosen = random() < 0.2 ? random.pick(edges.filter((edge) => edge < ten(digits))) : any;
  return (chosen || 1n) * random.pick([1n, -1n]);
}

const rows = Array.from({ length: 2500 }, (_, id) => ({ id, a: unscaled(6), b: unscaled(18), c: unscaled(28) }));
const records = rows.map(({ id, a, b, c }) => [id, written(a, 2), written(b, 4), written(c, 10)]);

const MODELS = {
  'a + b': ({ a, b }) => written(a * 100n + b, 4),
  'c - b': ({ b, c }) => written(c - b * ten(6), 10),
  'a * b': ({ a, b }) => written(a * b, 6),
  'b * c': ({ b, c }) => written(dropped(b * c, 8), 6),
  'c % a': ({ a, c }) => written(c % (a * ten(8)), 10),
  'b div a': ({ a, b }) => b / (a * 100n),
  'b / a': ({ a, b }) => quotient(b, a, -2),
  'c / b': ({ b, c }) => quotient(c, b, -6),
  'double(c)': ({ c }) => Number(written(c, 10)),
  'round(c, 3)': ({ c }) => written(dropped(c, 7), 3),
  'CAST(string(b) AS DECIMAL(17,2))': ({ b }) => written(dropped(b, 2), 2),
  'try_cast(c AS DECIMAL(18,1))': ({ c }) => (size(dropped(c, 9)) < ten(18) ? written(dropped(c, 9), 1) : null),
  'b < c': ({ b, c }) => b * ten(6) < c,
  'if(id % 2 = 0, a, -c)': ({ id, a, c }) => written(id % 2 === 0 ? a * ten(8) : -c, 10),
};

for (const memory of ['256MB', '64KB']) {
  const sw = new Spillway({ memory, decimals: 'string' });
  sw.createDataFrame(records, 'id int, a decimal(6,2), b decimal(18,4), c decimal(28,10)').createOrReplaceTempView('t');

  await t.test(`expressions at ${memory}`, async (t) => {
    for (const [text, model] of Object.entries(MODELS)) {
      const found = (await arrays(sw, `SELECT ${text} FROM t`)).map(([value]) => String(value));
      t.equal(found.join(), rows.map((row) => String(model(row))).join(), text);
    }
  });

  await t.test(`aggregates, keys and sorts at ${memory}`, async (t) => {
    const groups = Array.from({ length: 700 }, (_, k) => rows.filter(({ id }) => id % 700 === k));
    for (const [name, scale] of Object.entries({ b: 4, c: 10 })) {
      const figures = groups.map((group) => {
        const values = group.map((row) => row[name]).sort(order);
        return [
          written(total(values), scale),
          quotient(total(values), BigInt(values.length), -scale),
          written(values[0], scale),
        ];
      });
      const grouped = `SELECT sum(${name}), avg(${name}), min(${name}) FROM t GROUP BY id % 700 ORDER BY id % 700`;
      t.equal((await arrays(sw, grouped)).join(), figures.join());
      const sorted = [...new Set(rows.map((row) => row[name]))].sort(order).map((value) => written(value, scale));
      t.equal((await arrays(sw, `SELECT DISTINCT ${name} FROM t ORDER BY 1`)).join(), sorted.join());
      t.equal((await arrays(sw, `SELECT DISTINCT array(${name}) FROM t ORDER BY 1`)).join(), sorted.join());
    }
  });

  await t.test(`a discrete percentile keeps every digit at ${memory}`, async (t) => {
    const values = '(SELECT CAST(999999999999990000 + id * 7919 % 9000 AS DECIMAL(18,0)) v FROM range(9000))';
    t.strictSame(await arrays(sw, `SELECT approx_percentile(v, array(0.5, 1)) FROM ${values}`), [
      [['999999999999994499', '999999999999998999']],
    ]);
    const times = `SELECT string(approx_percentile(timestamp(id * 0.000000001), 0.5)) FROM range(9000)`;
    t.strictSame(await arrays(sw, times), [['1970-01-01 00:00:00.000004499']]);
  });
}

await t.test('a sum carries its limbs, on threads', async (t) => {
  const sw = new Spillway({ decimals: 'string', threads: 2 });
  const text = 'SELECT sum(99999999999999.9999), sum(-99999999999999999999.9) FROM range(2200000)';
  t.strictSame(await arrays(sw, text), [
    [written((ten(18) - 1n) * 2_200_000n, 4), written((1n - ten(21)) * 2_200_000n, 1)],
  ]);
});

await t.test('filling in nulls keeps a column exact', async (t) => {
  const frame = new Spillway({ decimals: 'string' }).sql('VALUES (12345678901234567.89), (NULL)');
  t.strictSame(await frame.fillna(2.5).collect({ arrays: true }), [['12345678901234567.89'], ['2.50']]);
});

await t.test('an overflow shows the value', async (t) => {
  const sw = new Spillway();
  const most = '9'.repeat(38);
  for (const [text, message] of Object.entries({
    "CAST('123.45' AS DECIMAL(4,2))": /'123.45' cannot be cast to DECIMAL\(4,2\)/,
    [`${most} + 1`]: /at 10{38}, overflows DECIMAL\(38,0\)/,
    [`sum(${most}) FROM range(2)`]: /at 19{37}8, overflows DECIMAL\(38,0\)/,
    [`${most} div 1`]: /at 9{38}, overflows BIGINT/,
  }))
    await t.rejects(arrays(sw, `SELECT ${text}`), { code: 'OVERFLOW', message });
});

await t.test('by default JS gets numbers and text, and one warning for each type that loses something', async (t) => {
  const warnings = [];
  const sw = new Spillway({ onWarning: (message) => warnings.push(message) });
  const exact = "SELECT 0.10, 0.50000000000000000000, 18446744073709551615, 7BD, binary('é')";
  t.strictSame(await arrays(sw, exact), [[0.1, 0.5, 18446744073709551615n, 7, 'é']]);
  t.strictSame(warnings, []);
  for (let i = 0; i < 2; i++)
    t.strictSame(await arrays(sw, "SELECT array(12345678901234567.89), x'00ff'"), [
      [[12345678901234568], '\\x00\\xFF'],
    ]);
  t.equal(warnings.length, 2);
  t.match(warnings, [/12345678901234567\.89 .*decimals: 'string'/, /binary: 'bytes'/]);
});

await t.test("the options also hold for the user's functions", async (t) => {
  const sw = new Spillway({ decimals: 'string', binary: 'bytes' });
  sw.udf.register('tail', (decimal) => `${decimal}1`, 'decimal(21,20)');
  sw.udf.register('flip', (bytes) => bytes.reverse(), 'binary');
  const joining = { create: () => '', add: (all, each) => all + each, merge: (a, b) => a + b };
  sw.udf.register('joined', udaf(joining, 'string'));
  t.strictSame(await arrays(sw, "SELECT tail(1.0000000000000000000), flip(x'00ff'), joined(1.50)"), [
    ['1.00000000000000000001', Buffer.of(255, 0), '1.50'],
  ]);
  await t.rejects(arrays(sw, 'SELECT tail(1.00000000000000000000)'), { code: 'BAD_VALUE' });
  t.throws(() => new Spillway({ decimals: 'text' }), { code: 'INVALID_ARGUMENT' });
});

await t.test('files get every digit', async (t) => {
  const folder = t.testdir();
  const frame = new Spillway().sql("SELECT -1.50 a, 12345678901234567890.12 b, array(0.10) c, x'22ff' d");
  await frame.write.csv(join(folder, 'out.csv'));
  await frame.write.json(join(folder, 'out.jsonl'));
  t.equal(readFileSync(join(folder, 'out.csv'), 'utf8'), 'a,b,c,d\n-1.50,12345678901234567890.12,[0.10],"""\\xFF"\n');
  t.equal(
    readFileSync(join(folder, 'out.jsonl'), 'utf8'),
    '{"a":-1.50,"b":12345678901234567890.12,"c":[0.10],"d":"\\"\\\\xFF"}\n',
  );
});

await t.test('bytes from Parquet stand where text would', async (t) => {
  const [sw, path] = [new Spillway(), join(t.testdir(), 'bytes.parquet')];
  await sw.sql("SELECT binary('12') n, binary('03/01/09') d").write.parquet(path);
  const text = `SELECT int(n), n + 1, n = 12, int(left(n, 1)), string(to_date(d, 'MM/dd/yy')) FROM '${path}'`;
  t.strictSame(await arrays(sw, text), [[12, 13, true, 1, '2009-03-01']]);
  t.strictSame(await arrays(sw, `SELECT sum(n) FROM '${path}'`), [[12]]);
});
