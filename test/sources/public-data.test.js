import { readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { csvRecordsSource } from '#src/sources/csv/record-source.js';
import { dataPath, needsData } from '../support/data.js';
import { drain, readTable, testContext } from '../support/tables.js';

const sum = (rows) => rows.reduce((total, [value]) => total + value, 0);

t.test('csv-spectrum', needsData, async (t) => {
  for (const name of readdirSync(dataPath('csv-spectrum/csvs'))) {
    const expected = JSON.parse(readFileSync(dataPath('csv-spectrum/json', name.replace('.csv', '.json')), 'utf8'));
    t.strictSame(
      await drain(csvRecordsSource(dataPath('csv-spectrum/csvs', name)), Infinity, testContext()),
      expected,
      name,
    );
  }
});

t.test('Deutsche Bahn and nycflights13 need no options', needsData, async (t) => {
  const { rows } = await readTable(
    dataPath('deutsche-bahn/bahnsteige.csv'),
    { select: ['Netto-baulänge (m)'] },
    50_000,
  );
  t.strictSame([rows.length, sum(rows).toFixed(2)], [11_928, '2256262.58']);
  const weather = await readTable(dataPath('nycflights13/weather.csv'), { select: ['temp', 'origin'] });
  const known = weather.rows.filter(([temp, origin]) => origin === 'EWR' && temp !== null);
  t.strictSame([known.length, (sum(known) / known.length).toFixed(10)], [8702, '55.5465525167']);
});

// What PySpark 4 reads with the same options, as text.
t.test("Spark's own test files", needsData, async (t) => {
  const cars = (comment) => `2012,Tesla,S,No comment,|1997,Ford,E350,${comment},|2015,Chevy,Volt,,`;
  const usual = cars('Go get one now they are going fast');
  const cases = [
    ['cars.csv', {}, usual],
    ['cars-crlf.csv', {}, usual],
    ['cars-alternative.csv', { sep: '|', quote: "'" }, usual.replace('No comment', " 'No comment'")],
    ['cars-multichar-delim-crazy.csv', { sep: '_/-\\_', quote: "'" }, usual],
    ['cars_iso-8859-1.csv', { sep: 'þ', charset: 'iso-8859-1' }, cars('Go get one now they are þoing fast')],
    ['cars-malformed.csv', { comment: '~' }, usual.replace('Volt', '')],
    ['bool.csv', {}, 'true|false|true'],
    ['comments-whitespaces.csv', { comment: '#' }, ' "a" '],
    ['disable_comments.csv', { header: false }, '#1,2,3|4,5,6'],
    ['simple_sparse.csv', {}, '1,,,|,1,,|,,1,|,,,1'],
    ['unescaped-quotes.csv', { header: false }, '"a"b,ccc,ddd|ab,cc"c,ddd"'],
  ];
  for (const [name, options, expected] of cases) {
    const { rows } = await readTable(dataPath('spark-csv', name), { ...options, mode: 'PERMISSIVE' });
    t.equal(rows.join('|'), expected, name);
  }
});
