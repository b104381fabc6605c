// Every function, operator and aggregate, as forms. `$name` is an argument of a type or family in values.js, and
// `{a|b}` makes a form of each choice.

function expand(form) {
  const [choice, list] = /\{([^{}]*)\}/.exec(form) ?? [];
  return choice
    ? list.split(/(?<!\\)\|/).flatMap((each) => expand(form.replace(choice, () => each.replaceAll('\\|', '|'))))
    : [form];
}

const forms = (text) =>
  text
    .trim()
    .split('\n')
    .flatMap((line) => expand(line.trim()));

export const SCALAR_FORMS = forms(String.raw`
  $numeric {+|-|*|/|%|div} $numeric
  {try_add|try_subtract|try_multiply|try_divide|try_mod|mod|pmod}($number, $number)
  {-|+}$numeric
  {positive|negative|abs|sign|signum|floor|ceil|ceiling|round|bround|rint}($number)
  {round|bround}($number, {-19|-2|1|12})
  $whole {&|\||^} $whole
  ~$whole
  $whole {<<|>>|>>>} $int
  {shiftleft|shiftright|shiftrightunsigned}($whole, $count)
  {sqrt|cbrt|exp|expm1|sin|cos|tan|asin|acos|atan|sinh|cosh|tanh|degrees|radians|ln|log|log10|log2|log1p}($double)
  {sqrt|ln}($numeric)
  {pow|power|atan2|hypot|log}($real, $double)
  {pi|e}() * $double
  {CAST|TRY_CAST}($castable AS {BOOLEAN|INT|BIGINT|DOUBLE|DECIMAL(9,3)|DECIMAL(38,0)|DATE|TIMESTAMP})
  CAST($any AS STRING)
  CAST($text AS BINARY)
  {CAST|TRY_CAST}($array AS {ARRAY<STRING>|ARRAY<INT>})
  {boolean|int|bigint|double|decimal|string}($numeral)
  {tinyint|smallint|float}($count)
  {date|timestamp}($timeText)
  binary($text)
  typeof($any)
  $ordered {=|<|<=>} $ordered
  $numeric {<=|>|>=|<>} $numeric
  $timely {=|>} $timely
  equal_null($number, $number)
  $number BETWEEN $number AND $number
  $ordered IN ($ordered, $ordered)
  $numeric {IN|NOT IN} (0, 2.5, 9007199254740993{|, NULL})
  $text IN ('a', '', 'é😀z')
  {greatest|least}($ordered, $ordered)
  $boolean {AND|OR} $boolean
  NOT $boolean
  $boolean IS {TRUE|NOT FALSE|UNKNOWN}
  {isnull|isnotnull}($any)
  CASE WHEN $boolean THEN $any ELSE $any END
  CASE $number WHEN $number THEN 'same' END
  if($boolean, $numeric, $numeric)
  coalesce($any, $any)
  {nvl|ifnull|nullif|nanvl}($number, $number)
  nvl2($text, $whole, $whole)
  {nullifzero|zeroifnull|isnan}($number)
  {length|len|char_length|character_length|octet_length|upper|ucase|lower|lcase|initcap|trim|ltrim|rtrim|btrim|ascii|reverse|md5|sha|sha1}($text)
  {length|octet_length|md5|sha1}($binary)
  {length|reverse}($number)
  hex({$whole|$text|$binary})
  hex(unhex($numeral))
  base64({$text|$binary})
  unbase64(base64($text))
  sha2($text, {0|224|256|384|512})
  {substring|substr}($text, $int)
  {substring|substr}({$text|$binary}, $count, $count)
  substring($text, $int, $int)
  {left|right}($text, {$int|$count})
  {locate|position|instr|btrim|startswith|endswith|contains|replace}($text, $text)
  {locate|position}({$text|'a'|''}, $text, $count)
  trim({BOTH|LEADING|TRAILING} $text FROM $text)
  {lpad|rpad}($text, $count{|, $text})
  repeat($text, $count)
  space($count)
  {replace|translate}($text, {$text|'a'}, $text)
  {split_part|substring_index}($text, {$text|','}, $count)
  {chr|char}($whole)
  concat($any, $any)
  $text || $ordered
  concat_ws($text, $text, {$number|$texts})
  format_number($number, {0|2|$count})
  {format_string|printf}({'%s'|'%5s:'|'%-5s:'}, $text)
  format_string({'%d'|'%05d'|'%,d'|'%x'|'%s'}, $whole)
  format_string({'%.2f'|'%e'|'%s'}, $double)
  $text {LIKE|ILIKE|NOT LIKE} $pattern
  {like|ilike}($text, {'a%'|'%a'|'%😀%'|'_'})
  $text {LIKE|NOT LIKE} {ALL|ANY} ('a%', '%b'{|, NULL})
  $text RLIKE $regexp
  {regexp|regexp_like|regexp_count|regexp_substr|regexp_extract|regexp_extract_all|split}($text, $regexp)
  {regexp_extract|regexp_extract_all|split}($text, $regexp, $count)
  regexp_replace($text, $regexp, {''|'<$0>'|'$1'})
  {year|quarter|month|day|dayofmonth|dayofweek|weekday|dayofyear|weekofyear|hour|minute|second|dayname|monthname|last_day}($time)
  year($timeText)
  extract({YEAR|YEAROFWEEK|QUARTER|WEEK|DOW|DOW_ISO|DOY|HOUR|SECOND} FROM $timestamp)
  {date_part|datepart}('month', $time)
  extract({YEAR|MONTH} FROM $months)
  extract({DAY|HOUR|SECOND} FROM $duration)
  {date_add|dateadd|date_sub|add_months}($time, {$count|$int})
  {datediff|date_diff|months_between}($time, $time)
  months_between($timestamp, $timestamp, false)
  next_day($date, {'mon'|'SU'|'Friday'|'never'})
  trunc($date, {'year'|'MM'|'week'|'quarter'|'day'})
  date_trunc({'year'|'quarter'|'week'|'day'|'hour'|'second'|'millisecond'|'never'}, $timestamp)
  {timestampadd|dateadd}({YEAR|MONTH|DAY|HOUR|MICROSECOND}, $count, $timestamp)
  {timestampdiff|datediff|timediff}({YEAR|MONTH|WEEK|SECOND|MICROSECOND}, $timestamp, $timestamp)
  $time {+|-} {$interval|$count}
  $time - $time
  $interval {+|-} $interval
  $interval {*|/} {$count|$money}
  {-|abs}($interval)
  make_ym_interval({$count|$int}, $count)
  make_dt_interval($count, $int, $count, $money)
  make_date({$count|2024}, $count, {$count|29})
  {make_timestamp|try_make_timestamp|make_timestamp_ltz|try_make_timestamp_ltz}(2024, 2, 29, $count, $count, {$count|$money})
  {make_timestamp_ntz|try_make_timestamp_ntz}(2024, $count, 30, 1, 2, 3) IS NULL
  {to_date|try_to_date|to_timestamp|try_to_timestamp|to_timestamp_ltz|unix_timestamp|to_unix_timestamp}($timely)
  CAST(to_timestamp_ntz($timeText) AS STRING)
  {to_date|try_to_timestamp|unix_timestamp}($timeText, {'yyyy-MM-dd'|'dd/MM/yyyy'|'yyyy-M'})
  date_format($timestamp, {'yyyy-MM-dd HH:mm:ss.SSSSSS'|'yy M d D E'|'EEEE MMMM h a'|'Q QQQ QQQQ'|'G y k K XXX'})
  {from_unixtime|timestamp_seconds|timestamp_millis|timestamp_micros}($whole)
  timestamp_seconds({$double|$money})
  date_from_unix_date($int)
  {unix_seconds|unix_millis|unix_micros}($timestamp)
  unix_date($date)
  {from_utc_timestamp|to_utc_timestamp}($timestamp, {'America/New_York'|'Asia/Kolkata'|'-03:30'})
  CAST(convert_timezone('Europe/Berlin', 'America/New_York', $timestamp) AS STRING)
  array($any, $any)
  map($text, $any, 'a', NULL)
  named_struct('f', $any).f
  struct($long AS x, $text AS y)
  $struct.x
  {$array[$count]|$map[$text]}
  {get|element_at|try_element_at}($array, $count)
  {element_at|try_element_at}($map, $text)
  {size|cardinality}({$longs|$map})
  {array_size|sort_array|array_sort|array_distinct|array_min|array_max|reverse}($array)
  sort_array($array, false)
  array_contains({$longs, $long|$doubles, $double|$texts, $text})
  array_join($texts, $text{|, $text})
  {map_keys|map_values}($map)
`);

export const AGGREGATE_FORMS = forms(`
  count({$any|DISTINCT $ordered|$text, $long})
  count_if($boolean)
  {sum|avg}({|DISTINCT }$number)
  {sum|avg}($interval)
  mean($numeral)
  {min|max}($ordered)
  {bool_and|every|bool_or|any|some}($boolean)
  {min_by|max_by}($long, $ordered)
  {first|last}($any{|, true})
  {first_value|last_value|any_value}($text)
  {stddev|std|stddev_samp|stddev_pop|variance|var_samp|var_pop|skewness|kurtosis}({$count|$money})
  stddev($real)
  {corr|covar_samp|covar_pop}($count, $money)
  {collect_list|array_agg}($any)
  sort_array(collect_set({$long|$text|$timestamp|$wide}))
  median($number)
  percentile($money, {0.3|array(0, 1)})
  {percentile_cont|percentile_disc}(0.3) WITHIN GROUP (ORDER BY $int{| DESC})
  {approx_percentile|percentile_approx}({$int|$money|$date}, 0.5)
  approx_count_distinct($count)
  sum($long) FILTER (WHERE $boolean)
`);

/** Other tests have these, which depend on the clock or the session, draw numbers, or need nanoseconds. */
export const NOT_GENERATED = new Set(
  'current_date curdate current_timestamp now localtimestamp current_timezone rand random timestamp_nanos unix_nanos'.split(
    ' ',
  ),
);
