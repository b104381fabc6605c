// Each job: its inputs by table name, its SQL, the same for Polars, and how many leading result columns are keys.
const label = (pl, t) => t.groupBy('column_42').agg(pl.len().alias('n'), pl.col('column_1').sum());

const kdd = (title, file, target) => ({
  title,
  tables: { t: file },
  header: false,
  sql: 'SELECT _c41, count(*), sum(_c0) FROM t GROUP BY _c41',
  polars: label,
  keys: 1,
  target,
});

const h2o = (number, keys, aggregates, polars) => ({
  title: `H2O q${number}`,
  family: 'H2O group-by',
  tables: { t: 'h2o.csv' },
  sql: `SELECT ${keys}, ${aggregates} FROM t GROUP BY ${keys}`,
  polars: (pl, t) => t.groupBy(keys.split(', ')).agg(...polars(pl.col, pl)),
  keys: keys.split(', ').length,
});

const large = (title, sql, target, more) => ({
  title,
  tables: { t: 'events.csv' },
  sql,
  keys: 1,
  memory: '256MB',
  target,
  ...more,
});

export const JOBS = {
  'kdd-gzip': {
    ...kdd('KDD×10 gzip, count and sum by label', 'kdd10.csv.gz', 0.6),
    context: ['miller', 'udsv', 'csv-parse'],
  },
  'kdd-plain': kdd('KDD×10 plain, the same', 'kdd10.csv', 0.5),
  'kdd-count': {
    ...kdd('KDD×10 gzip, `count --by`', 'kdd10.csv.gz', 0.6),
    sql: 'SELECT _c41, count(*) FROM t GROUP BY _c41',
    polars: undefined,
    verb: ['count', '--by', '_c41'],
  },
  'kdd-functions': {
    ...kdd('KDD×10 gzip, `combineByKey` with JS functions', 'kdd10.csv.gz', 1),
    script: 'combine-by-key.js',
  },
  q1: h2o(1, 'id1', 'sum(v1)', (col) => [col('v1').sum()]),
  q2: h2o(2, 'id1, id2', 'sum(v1)', (col) => [col('v1').sum()]),
  q3: h2o(3, 'id3', 'sum(v1), avg(v3)', (col) => [col('v1').sum(), col('v3').mean()]),
  q4: h2o(4, 'id4', 'avg(v1), avg(v2), avg(v3)', (col) => ['v1', 'v2', 'v3'].map((name) => col(name).mean())),
  q5: h2o(5, 'id6', 'sum(v1), sum(v2), sum(v3)', (col) => ['v1', 'v2', 'v3'].map((name) => col(name).sum())),
  q6: h2o(6, 'id4, id5', 'median(v3), stddev(v3)', (col) => [col('v3').median(), col('v3').std().alias('sd')]),
  q7: h2o(7, 'id3', 'max(v1) - min(v2)', (col) => [col('v1').max().sub(col('v2').min())]),
  q9: h2o(9, 'id2, id4', 'pow(corr(v1, v2), 2)', (_, pl) => [pl.pearsonCorr('v1', 'v2').pow(2)]),
  q10: h2o(10, 'id1, id2, id3, id4, id5, id6', 'sum(v3), count(*)', (col, pl) => [col('v3').sum(), pl.len()]),
  quoted: {
    title: '300 MB of quoted, multi-line text',
    tables: { t: 'quoted.csv' },
    sql: 'SELECT topic, count(*), sum(score), count(body) FROM t GROUP BY topic',
    polars: (pl, t) => t.groupBy('topic').agg(pl.len(), pl.col('score').sum(), pl.col('body').count()),
    keys: 1,
    target: 1,
  },
  floats: {
    title: '300 MB of floats with nulls',
    tables: { t: 'floats.csv' },
    sql: 'SELECT sensor, avg(a), sum(b), min(c), max(d) FROM t GROUP BY sensor',
    polars: (pl, t) =>
      t.groupBy('sensor').agg(pl.col('a').mean(), pl.col('b').sum(), pl.col('c').min(), pl.col('d').max()),
    keys: 1,
    target: 1,
  },
  decimals: large(
    '20M rows, exact money by day',
    'SELECT day, sum(CAST(price AS DECIMAL(8, 2)) * qty) FROM t GROUP BY day',
  ),
  intervals: large(
    '20M rows, a timestamp plus an interval, by month',
    "SELECT month(TIMESTAMP '2024-01-01 00:00:00' + day * INTERVAL '1' DAY) AS m, count(*) FROM t GROUP BY 1",
  ),
  keys: large('20M rows, 12.7M keys, count and sum', 'SELECT "user", count(*), sum(qty) FROM t GROUP BY "user"', 0.75),
  sort: large('Sort 20M rows by two columns', 'SELECT price, "user", qty, day FROM t ORDER BY price DESC, "user"', 1, {
    keys: 2,
    ordered: true,
  }),
  join: large(
    'Join 20M rows with 5M',
    'SELECT t."user", country, qty, price, day, age FROM t JOIN u ON t."user" = u."user"',
    1,
    {
      tables: { t: 'events.csv', u: 'users.csv' },
      keys: 2,
    },
  ),
};

export const FAMILY_TARGETS = { 'H2O group-by': 1 };
