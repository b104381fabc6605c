// Where generated calls differ from Spark on purpose. docs/spark-differences.md gives the reasons.

const isFarOff = (text) => typeof text === 'string' && /^[-+]\d{6,}-/.test(text);

/** A double against a decimal that Spark has rounded to its scale. */
function isSameNumber(ours, spark) {
  if (typeof ours !== 'string' || typeof spark !== 'string') return false;
  const scale = spark.split('.')[1]?.length ?? 0;
  return Math.abs(ours - spark) <= 0.5 * 10 ** -scale + 1e-15 * Math.abs(spark);
}

/** `form` is matched against a call with its types, as in `$money / $int`. */
export const DIFFERENCES = [
  {
    why: '/, avg and extract(SECOND …) give doubles',
    form: / \/ |^(try_divide|avg|extract\(SECOND)/,
    applies: ({ ours, spark, isType }) =>
      isType
        ? ours === 'double' && spark.startsWith('decimal')
        : isSameNumber(ours, spark) || (typeof ours === 'string' && /^NUMERIC_VALUE_OUT/.test(spark?.error)),
  },
  {
    why: 'there are no smaller numeric types',
    form: /^(tinyint|smallint|float|extract)\(/,
    applies: ({ ours, spark, isType }) =>
      isType && ours === { tinyint: 'int', smallint: 'int', float: 'double' }[spark],
  },
  {
    why: 'text that is divided, or beside a decimal, is read as a double',
    form: /\$numeral (\/|IN|NOT IN) |\/ \$numeral/,
    applies: ({ ours, spark }) =>
      spark?.error === 'CAST_INVALID_INPUT' && [undefined, 'DIVIDE_BY_ZERO'].includes(ours?.code),
  },
  {
    why: 'an operand is converted even if the other is null',
    form: /\$numeral|\$timeText/,
    applies: ({ input, ours, spark }) => /\bNULL\b/.test(input) && spark === null && ours?.code === 'CAST_FAILED',
  },
  {
    why: 'a double is written with the fewest digits',
    form: /\$double/,
    applies: ({ input, ours, spark }) =>
      /4\.9e-324/.test(input) &&
      typeof ours === 'string' &&
      ours.replaceAll('5.0E', '4.9E').replace('E0.5', 'E9.4') === spark,
  },
  {
    why: 'what has no value as a long is an error',
    form: /^(floor|ceil|ceiling)\(\$double|\$wide div/,
    applies: ({ input, ours }) => ours?.code === 'OVERFLOW' && /NaN|9{28}/.test(input),
  },
  {
    why: 'a decimal of 38 digits can be negated',
    form: /^(-|negative\(|abs\()\$wide/,
    applies: ({ ours, spark }) => /^-?9{28}\.9{10}$/.test(ours) && spark.error,
  },
  {
    why: 'a time too far from 1970 is an error, where Spark goes on, wraps round or stops at its limit',
    form: /TIMESTAMP\)|^(date_?add|date_sub|from_unixtime|timestamp_\w+|date_from_unix_date)\(/,
    applies: ({ input, ours, spark }) =>
      (isFarOff(spark) || (/^from_unixtime/.test(input) && /\d{16}/.test(input))) &&
      (['OVERFLOW', 'CAST_FAILED'].includes(ours?.code) || (ours === null && /^TRY_/.test(input))),
  },
  {
    why: 'the mean of intervals is given even if their sum would overflow',
    form: /^avg\(\$months/,
    applies: ({ ours, spark }) => typeof ours === 'string' && /OVERFLOW/.test(spark?.error),
  },
  {
    why: 'a decimal percentile is written with all the places of its type',
    form: /approx.*\(\$money/,
    applies: ({ ours, spark }) => typeof ours === 'string' && Number(ours) === Number(spark ?? NaN),
  },
  {
    why: 'format_string has no %x or %e',
    form: /^format_string\('%[xe]'/,
    applies: ({ ours }) => ours?.code === 'INVALID_ARGUMENT',
  },
];

export function differenceOf(call, mismatch) {
  return DIFFERENCES.find(({ form, applies }) => form.test(call.name) && applies(mismatch));
}
