// Expressions of dates, times, zones and intervals against the answers that record_times.py took from Spark.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { Spillway, SpillwayError } from '#src/index.js';

const linesOf = (name) =>
  readFileSync(new URL(name, import.meta.url), 'utf8')
    .split('\n')
    .slice(0, -1);
const answers = linesOf('answers.jsonl').map((line) => JSON.parse(line));

const MARCH = "TIMESTAMP '2024-03-05 00:07:09.012345'";
const inBothSeasons = (zone) =>
  `array(${['01', '07'].map((month) => `try_to_timestamp('2024-${month}-05 12:00 ${zone}', 'yyyy-MM-dd HH:mm z')`).join(', ')})`;

/** Where Spark's answer is not wanted: the type and the text that are, or the code of the error. */
const DIFFERENCES = new Map([
  // Spark refuses these, which have only one meaning.
  [`date_format(${MARCH}, 'aa')`, ['string', 'AM']],
  [`date_format(${MARCH}, '#')`, ['string', '#']],
  [`date_format(${MARCH}, '{')`, ['string', '{']],
  ["to_timestamp('202435', 'yyyyMd')", ['timestamp', '2024-03-05 00:00:00']],
  ["to_timestamp('20240305101112123', 'yyyyMMddHHmmssSSS')", ['timestamp', '2024-03-05 10:11:12.123']],
  ["try_cast('2024-03-05T' AS TIMESTAMP)", ['timestamp', '2024-03-05 00:00:00']],
  ["try_cast('2024-01-05 10:11:12+130' AS TIMESTAMP)", ['timestamp', '2024-01-05 08:41:12']],
  ["'2024-01-31' + INTERVAL 1 MONTH", ['string', '2024-02-29 00:00:00']],
  // Spark ignores the offset, reads BST as Bougainville's time and IST as Iceland's, and lets the date wrap round.
  [
    "to_timestamp('2024-11-03 01:30 -05:00 America/New_York', 'yyyy-MM-dd HH:mm XXX VV')",
    ['timestamp', '2024-11-03 06:30:00'],
  ],
  [inBothSeasons('BST'), ['array<timestamp>', '[null, null]']],
  [inBothSeasons('IST'), ['array<timestamp>', '[null, null]']],
  ["date_add(DATE '2024-02-29', 2147483647)", ['OVERFLOW']],
  // Spark's six places would not hold nanoseconds.
  [`extract(SECOND FROM ${MARCH})`, ['double', '9.012345']],
  ["extract(SECOND FROM -INTERVAL '1 02:03:04.5' DAY TO SECOND)", ['double', '-4.5']],
  // Both refuse these, for reasons of their own.
  ['INTERVAL 1 MONTH 1 DAY', ['UNSUPPORTED']],
  ["INTERVAL '106751992' DAY", ['SYNTAX_ERROR']],
]);

const ERROR_CODES = [
  [
    /^(INCONSISTENT_BEHAVIOR|INVALID_DATETIME_PATTERN|INVALID_TIMEZONE|INVALID_FRACTION|DATETIME_FIELD)/,
    'INVALID_ARGUMENT',
  ],
  [/^(CANNOT_PARSE_TIMESTAMP|CAST_INVALID_INPUT|INVALID_INTERVAL_FORMAT.UNMATCHED)/, 'CAST_FAILED'],
  [/^(INVALID_INTERVAL_FORMAT|_LEGACY_ERROR)/, 'SYNTAX_ERROR'],
  [/OVERFLOW|^(ArithmeticException|Py4JJavaError)/, 'OVERFLOW'],
  [/DIVIDED?_BY_ZERO/, 'DIVIDE_BY_ZERO'],
  [/^DATATYPE_MISMATCH/, 'TYPE_MISMATCH'],
  [/^INVALID_EXTRACT_FIELD/, 'INVALID_QUERY'],
];

function expected([, text, ...spark]) {
  if (DIFFERENCES.has(text)) return DIFFERENCES.get(text);
  if (spark.length === 1) return [ERROR_CODES.find(([condition]) => condition.test(spark[0]))[1]];
  return [spark[0].replace('timestamp_ntz', 'timestamp').replace('tinyint', 'int'), spark[1]];
}

async function answer(timeZone, text) {
  try {
    const query = `SELECT typeof(x), string(x) FROM (SELECT ${text} AS x FROM VALUES (1))`;
    return (await new Spillway({ timeZone }).sql(query).collect({ arrays: true }))[0];
  } catch (error) {
    if (error instanceof SpillwayError) return [error.code];
    throw error;
  }
}

t.equal(answers.length, linesOf('cases.txt').filter((line) => line[0] !== '#').length, 'every case is recorded');

const wrong = [];
for (const recorded of answers) {
  const [zone, text] = recorded;
  const [found, wanted] = [await answer(zone, text), expected(recorded)].map((result) => JSON.stringify(result));
  if (found !== wanted) wrong.push(`${zone}: ${text} gives ${found}, not ${wanted}`);
}
t.same(wrong, []);
