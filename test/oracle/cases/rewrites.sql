SELECT 'google' NOT LIKE ALL ('%oo%', 'fa%') a, 'google' NOT LIKE ANY ('%oo%', 'fa%') b, 'google' NOT LIKE SOME ('%oo%', 'go%') c, NOT 'google' LIKE ALL ('%oo%', 'fa%') d
SELECT s, s NOT ILIKE ALL ('%L%', 's%') a, s NOT LIKE ANY ('%l%', NULL) b, s NOT LIKE ALL ('%l%') c FROM words
SELECT * FROM VALUES (1), (2) a(x), VALUES (1) b(y) RIGHT JOIN VALUES (9) c(z) ON y = z
SELECT * FROM VALUES (1), (2) a(x), VALUES (1) b(y) JOIN VALUES (2) c(z) ON x = z
SELECT * FROM VALUES (1), (2) a(x), VALUES (1), (3) b(y) FULL JOIN VALUES (3), (4) c(z) ON y = z, VALUES (7) d(w)
SELECT * FROM VALUES (1), (2) a(x), (VALUES (1) b(y) RIGHT JOIN VALUES (9) c(z) ON y = z)
SELECT * FROM VALUES (1), (2) a(x), VALUES (5) b(y) JOIN VALUES (2, 'k') c(x, v) USING (x)
SELECT * FROM VALUES (1), (2) a(x), VALUES (5) b(y) NATURAL JOIN VALUES (2, 'k') c(x, v)
SELECT * FROM VALUES (1), (2) a(x), VALUES (5) b(y) ANTI JOIN VALUES (2) c(z) ON x = z
SELECT * FROM VALUES (1), (2) a(x), VALUES (5, 1), (6, 2) b(y, v) PIVOT (sum(v * x) FOR y IN (5, 6))
SELECT named_struct('a', 1) c FROM VALUES (named_struct('a', 0)) t(c) GROUP BY c HAVING c.a > 0
SELECT named_struct('a', 1) c FROM VALUES (named_struct('a', 0)) t(c) GROUP BY c HAVING t.c.a = 0
SELECT named_struct('a', 1) c FROM VALUES (named_struct('a', 0)) t(c) GROUP BY c.a HAVING c.a > 0
SELECT named_struct('a', 1) c FROM VALUES (0, named_struct('a', 0)) t(k, c) GROUP BY k HAVING c.a > 0
SELECT named_struct('a', 1) c FROM VALUES (named_struct('a', 0)) t(c) GROUP BY CUBE(c) HAVING c.a = 0
SELECT array(1) c FROM VALUES (array(0)) t(c) GROUP BY c HAVING c[0] > 0
SELECT named_struct('a', 1) c FROM VALUES (named_struct('b', 0)) t(c) GROUP BY c HAVING c.b = 0
SELECT named_struct('a', -c.a) c FROM VALUES (named_struct('a', 1)), (named_struct('a', 2)) t(c) GROUP BY c ORDER BY c.a
SELECT dateadd(DAY, 1, hired), date_add(month, -1, hired), datediff(DAY, hired, DATE '2024-01-01'), date_diff(YEAR, hired, DATE '2024-01-01'), timediff(HOUR, hired, hired) FROM staff
SELECT datediff(day, day, DATE '2024-01-09') a, datediff(day, DATE '2024-01-09') b, dateadd(day, 1) c FROM VALUES (DATE '2024-01-01') t(day)
SELECT dateadd(FORTNIGHT, 1, hired) FROM staff
SELECT locate('a', 'a', CAST(NULL AS INT)), locate(NULL, 'a', 1)
SELECT rand(42), rand(0), random(-1), rand(NULL), rand(9007199254740993), rand(1 + 1) FROM range(3)
SELECT id, rand(7) r FROM range(20) WHERE id % 3 = 0
SELECT id FROM range(50) WHERE id > 5 AND rand(3) < 0.3
SELECT id FROM range(8) ORDER BY rand(1)
SELECT count_if(rand(1) BETWEEN 0.4 AND 0.5) n FROM range(1000)
SELECT rand(id) FROM range(3)
SELECT rand(1.5)
SELECT * FROM (SELECT * FROM VALUES (0, NULL), (2, true) t(n, ok) WHERE ok) WHERE 4 / n = 2
SELECT n FROM VALUES ('x', 1), ('7', 2) a(n, k) JOIN VALUES (2) b(j) ON k = j AND j > 1 WHERE k = 2 AND CAST(n AS INT) = 7
SELECT x FROM (SELECT x FROM VALUES (-0.0D) t(x) GROUP BY x) WHERE x = 0
SELECT count_if(r BETWEEN 0.4 AND 0.5) FROM (SELECT rand(1) r FROM range(1000))
