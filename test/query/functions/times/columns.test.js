// Timestamps and intervals as columns: through files, keys, sorts, spills and threads.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Spillway } from 'spillway';
import t from 'tap';
import { fails, folderWith, linesOf, prints } from '../../../support/cli.js';

const ROWS = 6000;
const NEW_YORK = 'America/New_York';
const rowsOf = (sw, query) => sw.sql(query).collect({ arrays: true });

/** In order. Neighbours differ by a nanosecond. */
const TIMES = ['0001-01-01 00:00:00', '1969-12-31 23:59:59', '2300-01-01 00:00:00', '9999-12-31 23:59:59'].flatMap(
  (second) => Array.from({ length: 500 }, (_, i) => `${second}.${999_999_500 + i}`.replace(/0+$/, '')),
);

const cwd = folderWith(t, {
  'nanos.csv': `id,at\n${linesOf(ROWS, (i) => `${i},${TIMES[(i * 7) % TIMES.length]}`)}`,
  'mixed.csv':
    'id,at\n1,2024-03-10 02:30:00\n2,2024-11-03 01:30:00.000000001\n3,2024-11-03T06:30:00Z\n4,\n5,1850-01-01\n',
  'named.csv': 'id,at\n1,2024-01-05 10:11:12 America/New_York\n2,2024-01-05 10:11:12 Mars/Olympus\n',
  'nested.jsonl': '{"at":["2300-01-01 00:00:00.000001","2300-01-01T00:00:00.000000001+01:00"]}\n',
  'waits.csv': "id,wait\n1,26:03:04.5\n2,INTERVAL '-00:00:01' HOUR TO SECOND\n3,\n",
  'large.csv': `id,pad\n${linesOf(9000, (i) => `${i},${'x'.repeat(1000)}`)}`,
  'days.csv': 'day\n15/01/2024\n15/03/2024\n',
});
const pathOf = (name) => join(cwd, name);

for (const memory of ['256MB', '64KB']) {
  t.test(`nanoseconds at ${memory}`, async (t) => {
    let spills = 0;
    const sw = new Spillway({ memory, onProgress: (progress) => (spills += progress.done ? progress.spills : 0) });
    sw.read.csv(pathOf('nanos.csv')).createOrReplaceTempView('t');
    const column = async (query) => (await rowsOf(sw, query)).flat();
    const origin = "TIMESTAMP '2000-01-01'";
    const forms = {
      at: 'k',
      'array(at)': 'k[0]',
      "named_struct('a', at)": 'k.a',
      [`at - ${origin}`]: `${origin} + k`,
      [`array(at - ${origin})`]: `${origin} + k[0]`,
    };
    for (const [key, time] of Object.entries(forms)) {
      const keys = `(SELECT ${key} AS k FROM t)`;
      t.same(await column(`SELECT string(${time}) FROM (SELECT DISTINCT k FROM ${keys}) ORDER BY k`), TIMES, key);
      const ends = `SELECT min(k) AS k FROM ${keys} UNION ALL SELECT max(k) FROM ${keys}`;
      t.same(await column(`SELECT string(${time}) FROM (${ends}) ORDER BY k`), [TIMES[0], TIMES.at(-1)], 'min and max');
      t.same(await column(`SELECT count(*) FROM ${keys} a JOIN ${keys} b USING (k)`), [3 * ROWS], 'a join');
    }
    t.same(await column(`SELECT count(*) FROM t WHERE at IN ('${TIMES[1]}', TIMESTAMP '${TIMES[1999]}')`), [6]);
    t.same(await column(`SELECT count(*) FROM t WHERE at > '${TIMES[1997]}'`), [6]);
    t.same(await column('SELECT size(collect_set(at)), count(DISTINCT at) FROM t'), [2000, 2000]);
    const [estimate] = await column('SELECT approx_count_distinct(at, 0.01) FROM t');
    t.ok(Math.abs(estimate - 2000) < 60, 'the sketch tells them apart');
    const fractions = "SELECT at - date_trunc('second', at) AS part, id % 2000 AS k FROM t";
    t.same(
      await column(
        `SELECT string(sum(s)), string(avg(m)) FROM (SELECT sum(part) s, avg(part) m FROM (${fractions}) GROUP BY k)`,
      ),
      ["INTERVAL '0 01:39:59.998497' DAY TO SECOND", "INTERVAL '0 00:00:00.99999975' DAY TO SECOND"],
    );
    await sw.sql('SELECT at + INTERVAL 0 DAYS AS at FROM t GROUP BY 1 ORDER BY 1').write.csv(pathOf('out.csv'));
    t.equal(readFileSync(pathOf('out.csv'), 'utf8'), `at\n${TIMES.join('\n')}\n`);
    t.equal(spills > 0, memory === '64KB', 'only the small budget spills');
  });
}

t.test('functions keep nanoseconds', async (t) => {
  const time = "TIMESTAMP '1969-12-31 23:59:59.999999999'";
  const cases = {
    [`unix_nanos(${time})`]: '-1',
    'timestamp_nanos(-1)': '1969-12-31 23:59:59.999999999',
    [`date_trunc('microsecond', ${time})`]: '1969-12-31 23:59:59.999999',
    [`timestampadd(NANOSECOND, 2, ${time})`]: '1970-01-01 00:00:00.000000001',
    [`timestampdiff(SECOND, ${time}, TIMESTAMP '1970-01-01 00:00:00.999999998')`]: '0',
    [`from_utc_timestamp(${time}, '${NEW_YORK}')`]: '1969-12-31 18:59:59.999999999',
    [`${time} - INTERVAL 1 MONTH 1 DAY`]: '1969-11-29 23:59:59.999999999',
    [`date_format(${time}, 'ss.SSSSSSSSS')`]: '59.999999999',
    "to_timestamp('1.000000001', 's.SSSSSSSSS')": '1970-01-01 00:00:01.000000001',
    'make_timestamp(9999, 12, 31, 23, 59, 59.999999999)': '9999-12-31 23:59:59.999999999',
    [`CAST(${time} AS DECIMAL(20,9))`]: '-0.000000001',
    'CAST(253402300799.999999999 AS TIMESTAMP)': '9999-12-31 23:59:59.999999999',
    [`extract(SECOND FROM ${time})`]: '59.999999999',
    'INTERVAL 3 NANOSECONDS / 2': "INTERVAL '0 00:00:00.000000002' DAY TO SECOND",
  };
  for (const [text, wanted] of Object.entries(cases))
    t.same(await rowsOf(new Spillway(), `SELECT string(${text})`), [[wanted]], text);
});

t.test('in JS', async (t) => {
  const warnings = [];
  const sw = new Spillway({ timeZone: NEW_YORK, onWarning: (message) => warnings.push(message) });
  const at = new Date('2024-07-01T01:00:00.123Z');
  const frame = sw.createDataFrame([{ at, list: [at] }]);
  t.strictSame(
    (await frame.schema()).map(({ type }) => type),
    [{ kind: 'timestamp' }, { kind: 'array', element: { kind: 'timestamp' } }],
  );
  sw.udf.register('same', (value) => value, 'timestamp');
  frame.createOrReplaceTempView('t');
  t.same(await rowsOf(sw, 'SELECT at, list, hour(at), hour(list[0]), hour(same(at)) FROM t'), [[at, [at], 21, 21, 21]]);
  t.same(await sw.sql('SELECT hour(?) AS h', { args: [at] }).first(), { h: 21 });
  const lengths = sw.createDataFrame([[1500.25, 14]], 'a interval second, b interval year to month');
  t.same(await lengths.selectExpr('a', 'b', 'string(a)', 'string(b)').collect({ arrays: true }), [
    [1500.25, 14, "INTERVAL '01.50025' SECOND", "INTERVAL '1-2' YEAR TO MONTH"],
  ]);
  t.throws(() => sw.createDataFrame([[1]], 'a interval day'), { code: 'BAD_VALUE' });
  t.same(warnings, []);
  t.same(await rowsOf(sw, 'SELECT timestamp_micros(id - 1) FROM range(3)'), [
    [new Date(-1)],
    [new Date(0)],
    [new Date(0)],
  ]);
  t.equal(warnings.length, 1);
  t.match(warnings[0], /milliseconds of a Date/);
  t.throws(() => new Spillway({ timeZone: 'Mars/Olympus' }), { code: 'INVALID_ARGUMENT', message: /Mars\/Olympus/ });
});

t.test("a reader's zone is that of the text, and the session's that of the fields", async (t) => {
  const frame = new Spillway({ timeZone: 'Asia/Tokyo' }).read.csv(pathOf('mixed.csv'), { timeZone: NEW_YORK });
  t.same(await frame.selectExpr('at', 'hour(at) AS hour').first(), { at: new Date('2024-03-10T07:30Z'), hour: 16 });
});

t.test('the zone reaches worker threads', async (t) => {
  const query = `SELECT hour(at) AS hour, count(*) FROM (SELECT timestamp('2024-11-03') + INTERVAL 1 HOUR * (id % 4) AS at
    FROM '${pathOf('large.csv')}') GROUP BY 1 ORDER BY 1`;
  const sw = new Spillway({ timeZone: NEW_YORK, threads: 2 });
  t.same(await rowsOf(sw, query), [
    [0, 2250],
    [1, 4500],
    [2, 2250],
  ]);
});

t.test('the command line', async (t) => {
  const moved = `spillway sql "SELECT id, at + INTERVAL 0 DAYS AS at FROM 'mixed.csv'" --time-zone ${NEW_YORK}`;
  const times = [
    '2024-03-10 03:30:00-04:00',
    '2024-11-03 01:30:00.000000001-04:00',
    '2024-11-03 01:30:00-05:00',
    '',
    '1850-01-01 00:00:00-04:56:02',
  ];
  await prints(t, moved, `id,at / ${times.map((time, i) => `${i + 1},${time}`).join(' / ')}`, { cwd });
  const lines = times.map((time, i) => JSON.stringify({ id: i + 1, at: time.replace(' ', 'T') || null }));
  await prints(t, `${moved} --to jsonl`, lines.join(' / '), { cwd });
  await prints(
    t,
    `spillway cat nested.jsonl --schema 'at array<timestamp>' --to jsonl`,
    '{"at":["2300-01-01T00:00:00.000001Z","2299-12-31T23:00:00.000000001Z"]}',
    { cwd },
  );
  await prints(
    t,
    `spillway sort waits.csv --by wait --schema 'wait interval hour to second' --to jsonl`,
    `{"id":3,"wait":null} / {"id":2,"wait":"INTERVAL '-00:00:01' HOUR TO SECOND"} / {"id":1,"wait":"INTERVAL '26:03:04.5' HOUR TO SECOND"}`,
    { cwd },
  );
  await prints(t, `spillway sql "SELECT typeof(at) AS type FROM 'named.csv' LIMIT 1"`, 'type / string', { cwd });
  const latest = `spillway sql "SELECT max(at) AS at FROM 'named.csv'" --schema 'at timestamp'`;
  await fails(t, latest, 1, /named\.csv\D+3\b.*Mars\/Olympus/, { cwd });
  await fails(t, 'spillway cat mixed.csv --time-zone Mars/Olympus', 2, /Mars\/Olympus.* is not a time zone/, { cwd });
  await fails(t, 'spillway cat days.csv --date-format DD/MM/yyyy', 2, /conflicts.*\bdd\b/, { cwd });
  await fails(t, 'spillway cat days.csv --date-format dd/mm/yyyy', 2, /conflicts.*\bMM\b/, { cwd });
  await fails(t, "spillway cat days.csv --timestamp-format 'dd/MM/yyyy HH:MM'", 2, /conflict.*\bmm\b/, { cwd });
});
