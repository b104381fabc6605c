// Where Spillway means to differ from Spark. docs/spark-differences.md gives the reasons.

/** Spark answers these, and Spillway refuses them with this code. */
export const REFUSED = new Map([
  ['SELECT percentile(a, 0.5, b) FROM pairs', 'INVALID_QUERY'],
  ['SELECT avg(ts) FROM times', 'TYPE_MISMATCH'],
  ['SELECT m, count(*) FROM nests GROUP BY m', 'TYPE_MISMATCH'],
  ['SELECT a FROM pairs EXCEPT ALL SELECT a FROM others', 'UNSUPPORTED'],
  ['SELECT a FROM pairs INTERSECT ALL SELECT a FROM others', 'UNSUPPORTED'],
  ['SELECT * FROM pairs p WHERE EXISTS (SELECT 1 FROM others o WHERE o.a = p.a)', 'UNSUPPORTED'],
  ['SELECT a, row_number() OVER (ORDER BY a) FROM nothing', 'UNSUPPORTED'],
  ['SELECT (SELECT a FROM pairs) FROM nothing', 'INVALID_QUERY'],
  ['SELECT a FROM (SELECT a, a FROM pairs UNION SELECT a, b FROM others)', 'AMBIGUOUS_COLUMN'],
  ['FROM pairs SELECT a', 'SYNTAX_ERROR'],
  ["staff.select('id', 'pay').distinct().orderBy('name')", 'UNKNOWN_COLUMN'],
]);

/** Spark refuses these or answers otherwise. Spillway gives the rows that Spark gives for the second query. */
export const EQUIVALENTS = new Map([
  [
    'SELECT count_if(rand(1) BETWEEN 0.4 AND 0.5) n FROM range(1000)',
    'SELECT count_if(r BETWEEN 0.4 AND 0.5) FROM (SELECT rand(1) r FROM range(1000))',
  ],
  [
    'SELECT * FROM (SELECT a - 1 AS d, 2 / (a - 1) AS q FROM pairs) WHERE d <> 0 AND q > 1',
    'SELECT a - 1, 2 / (a - 1) FROM pairs WHERE a = 2',
  ],
  ['SELECT a, b, count(*) FROM pairs GROUP BY (a, b)', 'SELECT a, b, count(*) FROM pairs GROUP BY a, b'],
  ['SELECT count(*) FROM pairs GROUP BY ()', 'SELECT count(*) FROM pairs'],
  ['SELECT a AS k, grouping(k) FROM pairs GROUP BY ROLLUP(k)', 'SELECT a, grouping(a) FROM pairs GROUP BY ROLLUP(a)'],
  [
    'SELECT a AS k, count(*) FROM pairs GROUP BY ROLLUP(k) HAVING grouping(k) = 0',
    'SELECT a, count(*) FROM pairs GROUP BY a',
  ],
  [
    'SELECT a + 1 AS k, count(*) FROM pairs GROUP BY ROLLUP(a + 1) ORDER BY grouping(a + 1), k, 2',
    'SELECT a + 1, count(*) FROM pairs GROUP BY ROLLUP(a + 1) ORDER BY grouping_id(), 1',
  ],
  ['SELECT a AS k, k + 1 AS j, count(*) FROM pairs GROUP BY j, k', 'SELECT a, a + 1, count(*) FROM pairs GROUP BY a'],
  [
    'SELECT a, sum(b) FROM pairs GROUP BY a HAVING count(*) > 1 ORDER BY max(b), 1',
    'SELECT a, s FROM (SELECT a, sum(b) s, max(b) m FROM pairs GROUP BY a HAVING count(*) > 1) ORDER BY m, 1',
  ],
  [
    'SELECT id, dept IN (SELECT dept FROM depts WHERE dept > 0) AS found FROM staff',
    'SELECT id, dept IN (10, 20, 40) FROM staff',
  ],
  ['SELECT * FROM pairs WHERE a IN ((SELECT a FROM others))', 'SELECT * FROM pairs WHERE a IN (SELECT a FROM others)'],
  ['SELECT * FROM pairs WHERE a IN (VALUES (1), (3))', 'SELECT * FROM pairs WHERE a IN (1, 3)'],
  [
    'SELECT s.region FROM (SELECT region, year, qty FROM sales) s PIVOT (sum(qty) FOR s.year IN (2023))',
    'SELECT DISTINCT region FROM sales',
  ],
  ['pairs.fillna(2.5)', 'SELECT coalesce(a, 2.5D), coalesce(b, 2.5D) FROM pairs'],
]);

/** Both refuse these, but Spark's condition is too general, or too particular, to say what our code is. */
export const OTHER_CODES = new Map([
  ['SELECT dateadd(FORTNIGHT, 1, hired) FROM staff', 'INVALID_ARGUMENT'],
  ['SELECT median(hired) FROM staff', 'TYPE_MISMATCH'],
  ["staff.groupBy('dept').sum('name')", 'TYPE_MISMATCH'],
  ['SELECT a FROM pairs GROUP BY a HAVING b > 1', 'UNGROUPED_COLUMN'],
  ['SELECT a FROM pairs GROUP BY a ORDER BY b', 'UNGROUPED_COLUMN'],
  ['SELECT a AS x, b AS x FROM pairs ORDER BY x', 'AMBIGUOUS_COLUMN'],
  ['SELECT a, b, count(*) FROM pairs GROUP BY CUBE(a, b, ())', 'SYNTAX_ERROR'],
  ['SELECT a AS k, count(k) FROM pairs GROUP BY k', 'UNKNOWN_COLUMN'],
  ["SELECT * FROM sales PIVOT (qty FOR item IN ('nail'))", 'INVALID_QUERY'],
  ['SELECT * FROM sales PIVOT (sum(qty) FOR item IN (region))', 'UNKNOWN_COLUMN'],
  ['SELECT (SELECT a FROM pairs)', 'INVALID_QUERY'],
  ['SELECT a FROM pairs LIMIT a', 'UNKNOWN_COLUMN'],
  ['SELECT a FROM pairs LIMIT (SELECT 1)', 'INVALID_QUERY'],
  ['SELECT * FROM range(1, 2, 0)', 'INVALID_QUERY'],
]);
