// The values that generated calls are given: each type's extremes, and a few ordinary ones.

const quoted = (text) => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t')}'`;
const fromText = (type, texts) => ({ type, values: texts.map((text) => `CAST(${quoted(text)} AS ${type})`) });
const words = (type, text) => fromText(type, text.split(/\s+/));
const built = (type, values) => ({ type, values: values.map((value) => `CAST(${value} AS ${type})`) });

/** By name: a SQL type, and expressions for its values. Null is added to each. */
export const TYPES = {
  boolean: words('BOOLEAN', 'true false'),
  int: words('INT', '0 1 -1 2 7 -15 64 250 2147483647 -2147483648'),
  long: words(
    'BIGINT',
    `0 -1 3 25 2147483648 9007199254740993 -9007199254740995 1234567890123456789
    9223372036854775807 -9223372036854775808`,
  ),
  double: words(
    'DOUBLE',
    `0 -0.0 1 0.5 -2.5 0.1 1234.5678 1e7 1e-4 2147483647.5 9.223372036854775807e18 4.9e-324
    1.7976931348623157e308 -1e300 NaN Infinity -Infinity`,
  ),
  money: words('DECIMAL(7,2)', '0 1 -0.01 2.5 -3.5 0.07 125.45 99999.99 -99999.99'),
  wide: words(
    'DECIMAL(38,10)',
    `0 0.0000000001 -1.5 2 12345678901234567.8901234567
    9999999999999999999999999999.9999999999 -9999999999999999999999999999.9999999999`,
  ),
  text: fromText('STRING', [
    '',
    ' ',
    'a',
    'A',
    'ab',
    'a,b,,a',
    ' two  Words\t',
    'é😀z',
    'ßİﬁ',
    '100%_',
    'x\ny',
    '\uffff',
  ]),
  /** Text that is, or nearly is, another type's. */
  numeral: fromText('STRING', [
    '',
    '0',
    ' 12 ',
    '-7',
    '+3',
    '1.5',
    '.5',
    '1e3',
    '1d',
    '0x1F',
    '1,5',
    'NaN',
    '-inf',
    'yes',
    'F',
    '2147483648',
    '9007199254740993',
    '9223372036854775808',
  ]),
  timeText: fromText('STRING', [
    '',
    '2024',
    '2024-2',
    '2024-02-29',
    '2023-02-29',
    ' 2024-1-5 ',
    '2024-01-05T10:11',
    '2024-01-05 10:11:12.345678',
    '2024-01-05 24:00:00',
    '2024-01-05T10:11:12Z',
    '2024-01-05 10:11:12+05:30',
    '2024-03-10 02:30:00 America/New_York',
    '0001-01-01',
    '9999-12-31 23:59:59',
    '05/01/2024',
  ]),
  binary: built('BINARY', ["X''", "X'00'", "X'61'", "X'6162'", "X'C3A9'", "X'7F20'"]),
  date: words(
    'DATE',
    '1970-01-01 1969-12-31 2024-02-29 2023-01-31 2021-01-03 2024-12-30 1582-10-10 0001-01-01 9999-12-31',
  ),
  timestamp: words(
    'TIMESTAMP',
    `1970-01-01T00:00:00 1969-12-31T23:59:59.999999 2024-02-29T12:30:45.123456 2023-01-31T23:00:00
    2024-03-10T07:00:00 2024-11-03T01:30:00 2300-01-01T00:00:00.000001 0001-01-01T00:00:00 9999-12-31T23:59:59.999999`,
  ),
  months: built(
    'INTERVAL YEAR TO MONTH',
    ['0-0', '0-1', '-1-1', '10-6', '178956970-7'].map((text) => `INTERVAL '${text}' YEAR TO MONTH`),
  ),
  duration: built(
    'INTERVAL DAY TO SECOND',
    ['0 00:00:00', '0 00:00:00.000001', '-0 01:30:00', '1 00:00:00', '400 23:59:59.5'].map(
      (text) => `INTERVAL '${text}' DAY TO SECOND`,
    ),
  ),
  longs: built('ARRAY<BIGINT>', [
    'array()',
    'array(NULL)',
    'array(3, 1, NULL, 3)',
    'array(9007199254740993, 9007199254740992, -1)',
  ]),
  doubles: built('ARRAY<DOUBLE>', [
    'array()',
    "array(double('NaN'), 1D, double('NaN'))",
    "array(0.5D, NULL, double('-inf'))",
  ]),
  texts: built('ARRAY<STRING>', ['array()', "array('')", "array('a', NULL, 'A', 'a')", "array('😀', '\uffff', 'ab')"]),
  times: built('ARRAY<TIMESTAMP>', [
    "array('2024-02-29 12:30:45.123456', '2024-02-29 12:30:45.123455')",
    "array(NULL, '0001-01-01')",
  ]),
  map: built('MAP<STRING,BIGINT>', ['map()', "map('a', 9007199254740993, '', NULL)", "map('ab', 1)"]),
  struct: built('STRUCT<x:BIGINT,y:STRING>', ["(1, 'a')", '(1, NULL)', "(NULL, 'a')", "(9007199254740993, '')"]),
  // For arguments that count or point, where a huge value would only make a huge result.
  count: words('INT', '0 1 -1 2 3 -3 20'),
  pattern: fromText('STRING', ['', '%', '_', 'a%', '%b%', '_😀_', '100\\%\\_', 'x_y', 'A']),
  regexp: fromText('STRING', ['', 'a', '(a)(b)?', '^.', '\\s+', '[,%]', '(.)$', '(?i)(A)', '(']),
};

const whole = ['int', 'long'];
const number = [...whole, 'double', 'money', 'wide'];
const time = ['date', 'timestamp'];
const interval = ['months', 'duration'];
const array = ['longs', 'doubles', 'texts', 'times'];
const ordered = ['boolean', ...number, 'text', 'binary', ...time, ...interval, ...array, 'struct'];

/** What a placeholder may stand for, besides one type by its name. */
export const FAMILIES = {
  whole,
  number,
  /** Text is converted where a number or a time is wanted. */
  numeric: [...number, 'numeral'],
  real: ['long', 'double', 'money'],
  time,
  timely: [...time, 'timeText'],
  interval,
  array,
  ordered,
  any: [...ordered, 'map'],
  castable: [...ordered, 'numeral', 'timeText'],
};
