// Generated queries for Spark to answer. Nothing in them can fail or depends on an order, so only plans differ.
import { forms, Generator } from '../../fuzz/sql-generator.js';
import { digest, randomFor } from './calls.js';

const COUNT = 240;

/** The long text makes joins and sorts spill at the small budget. */
export const TABLES = `CREATE TEMPORARY VIEW t AS SELECT i, n, x, s || repeat('z', pad) AS s, b, d, a FROM VALUES
  (1, 9007199254740993L, 0.5D, 'a', true, DATE '2024-02-29', array(1, NULL), 0),
  (1, 9007199254740992L, 0.5D, 'a', true, DATE '2024-02-29', array(1, NULL), 0),
  (0, -9223372036854775808L, double('nan'), '', false, DATE '1969-12-31', array(2), 0),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0),
  (2147483647, 3L, -1e300, '12', NULL, DATE '0001-01-01', array(), 9000),
  (2, 2L, 2D, 'b', false, DATE '2020-01-31', array(2), 9000),
  (2, NULL, 1D, 'b', true, NULL, array(1, 2), 9000),
  (1, 0L, NULL, 'é😀%', true, NULL, NULL, 0) AS t(i, n, x, s, b, d, a, pad)`;

const DIALECT = {
  leaves: {
    number: 'i i i n x 0L 1L 2L 0.5D int(NULL)'.split(' '),
    text: ['s', 's', "''", "'a'", "'b'"],
    truth: ['b', 'b', '(i > 0)', 'true'],
    time: ['d', 'd', "DATE '2020-01-31'"],
    list: ['a', 'a', 'array(2)'],
  },
  forms: {
    number:
      forms(`try_add(N, N); try_subtract(N, N); length(T); year(D); size(L); get(L, 0); greatest(N, N); coalesce(N, N);
      nullif(N, N); if(B, N, N); CASE N WHEN N THEN N END; (SELECT max(i) FROM t WHERE b)`),
    text: forms('(T || T); upper(T); substring(T, 1, 1); CAST(B AS STRING); coalesce(T, T); if(B, T, T)'),
    truth: forms(`(B AND B); (B OR B); (NOT B); (N = N); (N < N); (N <=> N); (T >= T); (D > D); (L = L); (X IS NULL);
      (B IS NOT TRUE); (N IN (N, N)); (T NOT IN (T, T)); (N BETWEEN N AND N); (T LIKE 'b%'); EXISTS (SELECT 1 FROM t WHERE i > 1);
      coalesce(nvl(i, 0) IN (SELECT n FROM t WHERE n > 0), false)`),
    time: forms('date_add(D, 1); last_day(D); coalesce(D, D)'),
    list: forms('sort_array(L); concat(L, L); if(B, L, L)'),
  },
  aggregates: forms(`count(*); count(X); count(DISTINCT X); count(DISTINCT X, X); sum(length(T)); sum(DISTINCT year(D));
    avg(size(L)); min(X); max(X); count_if(B); bool_or(B); median(length(T))`),
  isDeterministic: true,
};

export function generatedQueries() {
  return Array.from({ length: COUNT }, (_, i) => new Generator(randomFor(`query ${i}`), DIALECT).query());
}

/** Both engines give each value as its text, and the rows are kept as their number and a digest. */
export function summarize(rows) {
  const texts = rows.map((row) => JSON.stringify(row)).sort();
  return `${rows.length} rows, ${digest(texts.join('\n'))}`;
}
