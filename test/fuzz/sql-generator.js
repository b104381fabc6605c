// Random SQL that is mostly well typed, so that much of it gets past the analyzer.

export const TABLES = `
CREATE TEMPORARY VIEW t AS SELECT * FROM VALUES
  (1, 9007199254740993L, 0.5D, 'a', true, DATE '2024-02-29', array(1, NULL)),
  (0, -9223372036854775808L, double('nan'), '', false, DATE '1969-12-31', array(2)),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (2147483647, 3L, -1e300, '12', NULL, DATE '0001-01-01', array()),
  (1, 0L, -0.0D, 'é😀%', true, NULL, NULL) AS t(i, n, x, s, b, d, a)`;

const LEAVES = {
  number: 'i i n x 0 1 2 -1 3L 2.5 1e308 2147483647 9223372036854775807 NULL'.split(' '),
  text: String.raw`s s '' 'a' '1' '%_' '(' 'yyyy-MM' '😀' '\\' '2020-01-01' 'month' NULL`.split(' '),
  truth: 'b b true false NULL'.split(' '),
  time: ['d', 'd', "DATE '2020-01-31'", "TIMESTAMP '1999-12-31 23:59:59.999999'", 'NULL'],
  list: ['a', 'a', 'array(1, 2)', 'array()'],
};

/** In a form, N, T, B, D and L stand for an expression of each kind, and X for any. */
const KINDS = { N: 'number', T: 'text', B: 'truth', D: 'time', L: 'list' };
export const forms = (text) => text.split(/\s*;\s*/);
const FORMS = {
  number: forms(`(N + N); (N - N); (N * N); (N / N); (N % N); (N div N); -(N); (N & N); (N << N); pmod(N, N); abs(N);
    round(N, N); bround(N); floor(N); pow(N, N); log(N, N); try_add(N, N); try_divide(N, N); length(T); locate(T, T, N);
    CAST(X AS INT); try_cast(X AS BIGINT); CAST(X AS DOUBLE); year(D); weekofyear(D); hour(D); datediff(D, D); size(L);
    months_between(D, D); L[N]; try_element_at(L, N); array_max(L); greatest(N, N); coalesce(N, N); nullif(N, N);
    if(B, N, N); CASE N WHEN N THEN N END; CASE WHEN B THEN N WHEN B THEN N ELSE N END; (SELECT max(N) FROM t);
    unix_timestamp(T, T); timestampdiff(MONTH, D, D); named_struct('f', N).f; map(T, N)[T]`),
  text: forms(`(T || X); upper(T); substring(T, N, N); lpad(T, N % 9, T); repeat(T, N % 9); trim(T FROM T); reverse(T);
    replace(T, T, T); regexp_replace(T, T, T); regexp_extract(T, T, N); split_part(T, T, N); translate(T, T, T); chr(N);
    CAST(X AS STRING); date_format(D, T); format_number(N, N % 9); format_string(T, X); concat_ws(T, X, X);
    coalesce(T, T); if(B, T, T); from_unixtime(N); array_join(L, T)`),
  truth: forms(`(B AND B); (B OR B); (NOT B); (N = N); (N < N); (N <=> N); (T >= T); (D > D); (L = L); (X = X);
    (X IS NULL); (B IS NOT TRUE); (N IN (N, N)); (T NOT IN (T, T)); (N BETWEEN N AND N); (T LIKE T); (T RLIKE T);
    contains(T, T); array_contains(L, N); (N IN (SELECT N FROM t)); EXISTS (SELECT 1 FROM t WHERE B); coalesce(B, B);
    if(B, B, B); CAST(X AS BOOLEAN); ((N, N) IN (SELECT N, N FROM t))`),
  time: forms(`date_add(D, N); add_months(D, N); (D + INTERVAL 1 MONTH); (D - INTERVAL 90 MINUTES); last_day(D);
    date_trunc(T, D); trunc(D, T); make_date(N, N, N); to_date(T, T); try_cast(X AS TIMESTAMP); CAST(X AS DATE);
    timestampadd(DAY, N, D); coalesce(D, D); next_day(D, 'mon'); timestamp_millis(N)`),
  list: forms('array(N, N); sort_array(L); array_distinct(L); concat(L, L); if(B, L, L); split(T, T)'),
};
const AGGREGATES = forms(`count(*); count(X); count(DISTINCT X, X); sum(N); sum(DISTINCT N); avg(N); min(X); max(X);
  first(X); last(X, true); max_by(X, X); stddev(N); corr(N, N); median(N); percentile(N, array(0, 0.5)); count_if(B);
  approx_percentile(N, 0.9); approx_count_distinct(X); collect_list(X); collect_set(X); bool_or(B); kurtosis(N)`);

/** The same, but for the aggregates and limits whose results depend on the order of their rows. */
export const ORDERLESS = {
  leaves: LEAVES,
  forms: FORMS,
  aggregates: AGGREGATES.filter((form) => !/^(first|last|max_by|collect|stddev|corr|kurtosis)/.test(form)),
  isDeterministic: true,
};

const JOINS = ['', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'];
const ALL_COLUMNS = 'i, n, x, s, b, d, a';

export class Generator {
  /** A dialect that `isDeterministic` has no ill-typed operand, and no limit on rows that are in no order. */
  constructor(random, dialect = { leaves: LEAVES, forms: FORMS, aggregates: AGGREGATES }) {
    this.dialect = dialect;
    this.random = random;
  }

  maybe(chance, make) {
    return this.random() < chance ? make() : '';
  }

  fill(form, depth) {
    return form.replace(/\b[NTBDLX]\b/g, (letter) => this.expression(KINDS[letter], depth));
  }

  expression(kind, depth) {
    const { pick } = this.random;
    const { leaves, forms, isDeterministic } = this.dialect;
    const chosen = kind && (isDeterministic || this.random() > 0.01) ? kind : pick(Object.keys(leaves));
    return depth === 0 || this.random() < 0.35 ? pick(leaves[chosen]) : this.fill(pick(forms[chosen]), depth - 1);
  }

  aggregate() {
    return this.fill(this.random.pick(this.dialect.aggregates) + this.maybe(0.2, () => ' FILTER (WHERE B)'), 1);
  }

  /** A table with the columns of `t`. */
  table(depth) {
    if (depth === 0 || this.random() < 0.4) return 't';
    const { pick } = this.random;
    const inner = () => this.table(depth - 1);
    const other = () => `(SELECT i AS j, s AS z, 1 AS one FROM ${inner()})`;
    const on = () => pick(['i = j', 'i <=> j AND s < z', 'i > j', `s = z AND ${this.fill('B', 1)}`, 'i = j AND j > 0']);
    const makers = [
      () => `SELECT * FROM ${inner()} WHERE ${this.fill('B', 2)}`,
      () => `SELECT ${this.fill('N AS i, n, N AS x, T AS s, B AS b, d, a', 1)} FROM ${inner()}`,
      () => `SELECT * FROM ${inner()} ${pick(['UNION', 'UNION ALL', 'EXCEPT', 'INTERSECT'])} SELECT * FROM ${inner()}`,
      () => `SELECT ${ALL_COLUMNS} FROM ${inner()} ${pick(JOINS)} JOIN ${other()} ON ${on()}`,
      () =>
        `SELECT one AS i, n, x, z AS s, b, d, a FROM ${inner()} ${pick(JOINS.slice(0, 4))} JOIN ${other()} ON ${on()}`,
      () =>
        `SELECT i, count(*) n, max(x) x, s, min(b) b, max(d) d, min(a) a FROM ${inner()} GROUP BY i, s${pick(['', ' WITH CUBE'])}`,
      () => `SELECT ${ALL_COLUMNS} FROM ${inner()}, range(2), ${other()} WHERE ${on()} AND id = one`,
      () => `SELECT * FROM ${inner()} ORDER BY ALL LIMIT 3`,
    ];
    return `(${pick(makers)()})`;
  }

  query() {
    const { pick } = this.random;
    const from = `FROM ${this.table(this.random.int(3))} ${this.maybe(0.3, () => `WHERE ${this.fill('B', 2)}`)}`;
    const order = this.maybe(0.2, () => `ORDER BY ${pick(['1', '2 DESC NULLS FIRST', 'ALL'])}`);
    const limit = this.maybe(0.1, () => `LIMIT ${this.random.int(3)} OFFSET 1`);
    const tail = `${limit && this.dialect.isDeterministic ? 'ORDER BY ALL' : order} ${limit}`;
    const turn = this.random();
    if (turn < 0.65) return `SELECT ${pick(['', '', 'DISTINCT'])} ${this.fill('X, X', 3)} ${from} ${tail}`;
    if (turn < 0.68)
      return `SELECT * FROM t PIVOT (${this.aggregate()} FOR ${this.fill(this.dialect.isDeterministic ? 'i IN (1, 2)' : 'i IN (1, N)', 0)}) ${tail}`;
    const keys = pick(['1', 'k, i', 'ALL', 'ROLLUP(k, b)', 'CUBE(1, s)', 'GROUPING SETS ((k), (), (k, d))']);
    const having = this.maybe(0.2, () => `HAVING ${this.aggregate()} IS NOT NULL`);
    return `SELECT ${this.fill('X', 1)} AS k, ${this.aggregate()}, ${this.aggregate()} ${from} GROUP BY ${keys} ${having} ${tail}`;
  }
}
