import { Spillway } from 'spillway';
import t from 'tap';
import { refuses, sortedRows } from '../../support/frames.js';

const sw = new Spillway();
const value = async (text, options) => (await sw.sql(text, options).collect({ arrays: true }))[0][0];
const repeated = (count, make, separator) => Array.from({ length: count }, (_, i) => make(i)).join(separator);

t.test('views', async (t) => {
  sw.sql('CREATE TEMP VIEW a (n) AS VALUES (1); create temporary view B as select n + 1 as n from A;');
  const before = sw.table('b');
  sw.sql('CREATE OR REPLACE TEMPORARY VIEW a AS SELECT 10 AS n');
  t.equal(await value('SELECT * FROM b'), 11, 'a view follows those that it uses');
  t.strictSame(await sortedRows(before), [[2]], 'a DataFrame does not');
  sw.sql('SELECT n * 2 AS n FROM a').createOrReplaceTempView('a');
  t.equal(await value('SELECT * FROM a'), 20);
  await refuses(t, () => sw.sql('CREATE TEMP VIEW a AS SELECT 1'), 'INVALID_QUERY', /exists already/);
  await refuses(t, () => sw.sql('CREATE OR REPLACE TEMP VIEW a AS SELECT * FROM b'), 'INVALID_QUERY', /itself/);
  await refuses(t, () => sw.sql('CREATE TEMP VIEW bad AS SELECT nope'), 'UNKNOWN_COLUMN');
  t.strictSame(await sw.sql('DROP VIEW a; DROP VIEW IF EXISTS a').collect(), []);
  await refuses(t, () => sw.sql('DROP VIEW a'), 'UNKNOWN_TABLE');
  await refuses(t, () => sw.sql('SELECT * FROM bd'), 'UNKNOWN_TABLE', /`bad`/);
});

t.test('a script is not half run', async (t) => {
  await refuses(t, () => sw.sql('CREATE TEMP VIEW half AS SELECT 1; SELECT (;'), 'SYNTAX_ERROR');
  await refuses(t, () => sw.sql('CREATE TEMP VIEW half AS SELECT 1; SELECT 1; SELECT 2'), 'INVALID_QUERY');
  await refuses(t, () => sw.table('half'), 'UNKNOWN_TABLE');
  await refuses(t, () => sw.sql(' -- nothing'), 'SYNTAX_ERROR');
});

t.test('parameters and names are data', async (t) => {
  const text = "'); process.exit(1); /* `";
  t.equal(await value('SELECT ? || ?', { args: [text, 1] }), `${text}1`);
  t.equal(await value('SELECT year(:day) + :n + :n', { args: { day: new Date(0), n: 1 } }), 1972);
  t.strictSame(await sw.sql(`SELECT 1 AS \`${text}\`\``).columns(), [text]);
  await refuses(t, () => sw.sql('SELECT :constructor', { args: {} }), 'INVALID_QUERY', /:constructor/);
  await refuses(t, () => sw.sql('SELECT constructor(1), __proto__(1)'), 'UNKNOWN_FUNCTION');
});

t.test('a syntax error shows where', async (t) => {
  t.throws(() => sw.sql('SELECT a\nFROM t WHERE a > AND b'), {
    code: 'SYNTAX_ERROR',
    message: `Syntax error at line 2, column 18: unexpected 'AND'; expected an expression.
  FROM t WHERE a > AND b
                   ^`,
  });
  await refuses(t, () => sw.sql("SELECT 'abc"), 'SYNTAX_ERROR', /column 8: this quote is never closed/);
  await refuses(t, () => sw.sql('SELECT count(a'), 'SYNTAX_ERROR', /ends too soon; expected \)/);
  await refuses(t, () => sw.sql('SELECT a, FROM t'), 'SYNTAX_ERROR', /column 11: unexpected 'FROM'/);
  await refuses(t, () => sw.sql('SELECT a FROM t GROUP a'), 'SYNTAX_ERROR', /expected BY/);
  await refuses(t, () => sw.sql('CREATE TEMP VIEW v AS SELECT 1 +'), 'SYNTAX_ERROR', /column 33/);
  await refuses(t, () => sw.sql(`SELECT ${'9'.repeat(39)}`), 'SYNTAX_ERROR', /out of range for DECIMAL/);
  await refuses(t, () => sw.sql('SELECT 1 /* open'), 'SYNTAX_ERROR', /comment is never closed/);
});

t.test('what is not supported is refused by name', async (t) => {
  for (const [text, name] of Object.entries({
    'INSERT INTO t VALUES (1)': /^INSERT is/,
    'CREATE TABLE t AS SELECT 1': /^CREATE TABLE is/,
    'CREATE OR REPLACE VIEW v AS SELECT 1': /^CREATE OR REPLACE VIEW is/,
    'SELECT sum(id) OVER () FROM range(1)': /window function/,
    'SELECT * FROM range(1) TABLESAMPLE (1 ROWS)': /TABLESAMPLE/,
    'SELECT * FROM range(1) LATERAL VIEW explode(a) t': /LATERAL/,
    'SELECT * FROM range(1) UNPIVOT (a FOR b IN (id))': /UNPIVOT/,
    'SELECT * FROM range(1) WHERE true QUALIFY true': /QUALIFY/,
    'SELECT * FROM range(1) SORT BY id': /SORT BY/,
    'SELECT explode(array(1))': /explode/,
    'SELECT transform(array(1), x -> x)': /lambda/,
    'WITH RECURSIVE r AS (SELECT 1) SELECT 1': /RECURSIVE/,
    'SELECT (SELECT id) FROM range(1)': /correlated/,
    'SELECT (1, 2) IN (SELECT 1, 2)': /several columns/,
    'SELECT INTERVAL 1 MONTH 1 DAY': /INTERVAL/,
  })) {
    await t.rejects(async () => sw.sql(text).collect(), { code: 'UNSUPPORTED', message: name }, text);
  }
});

t.test('nesting is limited, and parsed in linear time whether or not it is sound', async (t) => {
  const forms = [
    ['SELECT ', '(', '1', ')'],
    ['SELECT ', 'abs(', '1', ')'],
    ['SELECT ', 'CAST(', '1', ' AS INT)'],
    ['SELECT ', 'CASE WHEN true THEN ', '1', ' END'],
    ['SELECT ', 'trim(', '1', ')'],
    ['SELECT ', '(SELECT ', '1', ')'],
    ['', '(', 'SELECT 1', ')'],
    ['', 'SELECT * FROM (', 'SELECT 1', ')'],
    ['SELECT * FROM ', '(', 'VALUES (1)', ')'],
    ['SELECT 1 GROUP BY ', 'GROUPING SETS (', '()', ')'],
    ['SELECT 1 ', '/* ', 'x', ' */'],
  ];
  for (const [head, open, core, close] of forms) {
    const nested = (depth, inner) => head + open.repeat(depth) + inner + close.repeat(depth);
    t.equal(Number(await value(nested(95, core))), 1, open);
    t.throws(() => sw.sql(nested(95, `${core} /* (`)), { code: 'SYNTAX_ERROR' });
    t.throws(() => sw.sql(nested(10_000, core)), { code: 'LIMIT_EXCEEDED' });
  }
  t.equal(await value(`SELECT ${'('.repeat(200)}1${')'.repeat(200)}`), 1);
  await refuses(t, () => sw.sql(`SELECT ${'('.repeat(201)}1${')'.repeat(201)}`), 'LIMIT_EXCEEDED', /200/);
  await refuses(t, () => sw.sql(`SELECT ${'NOT '.repeat(10_000)}true`), 'LIMIT_EXCEEDED');
  await refuses(
    t,
    () => sw.sql(`SELECT ${'nullif('.repeat(60)}id${', 1)'.repeat(60)} FROM range(1)`),
    'LIMIT_EXCEEDED',
  );
  await refuses(t, () => sw.sql(`SELECT * FROM ${repeated(600, () => 'range(1)', ', ')}`), 'LIMIT_EXCEEDED');
  const doubling = repeated(60, (i) => `t${i + 1} AS (SELECT * FROM t${i} UNION ALL SELECT * FROM t${i})`, ', ');
  await refuses(t, () => sw.sql(`WITH t0 AS (SELECT 1), ${doubling} SELECT * FROM t60`), 'LIMIT_EXCEEDED');
});

t.test('long flat queries', async (t) => {
  t.equal(await value(`SELECT count(*) FROM range(10) WHERE ${repeated(5000, (i) => `id <> ${i + 5}`, ' AND ')}`), 5);
  t.equal(await value(`SELECT count(*) FROM range(10) WHERE id IN (${repeated(10_000, (i) => i * 2, ',')})`), 5);
  t.equal(await value(`SELECT count(*) FROM (${repeated(1000, (i) => `SELECT ${i % 9}`, ' UNION ')})`), 9);
  t.equal(await value(`SELECT sum(col1) FROM VALUES ${repeated(20_000, () => '(1)', ',')}`), 20_000);
  t.equal(
    await value(`SELECT CASE id ${repeated(3000, (i) => `WHEN ${i} THEN ${-i}`, ' ')} END FROM range(2999, 3000)`),
    -2999,
  );
  t.equal(await value(`SELECT ${repeated(500, () => 'id', '+')} FROM range(1, 2)`), 500);
});

t.test('grouping sets are limited', async (t) => {
  const cube = (keys) =>
    `SELECT count(*) FROM (SELECT 1 FROM range(2) GROUP BY CUBE(${repeated(keys, (i) => `id + ${i}`, ',')}))`;
  t.equal(await value(cube(12)), 2 * 4095 + 1);
  await refuses(t, () => sw.sql(cube(13)), 'LIMIT_EXCEEDED', /8192 grouping sets; the limit is 4096/);
  await refuses(t, () => sw.sql(cube(2000)), 'LIMIT_EXCEEDED');
});
