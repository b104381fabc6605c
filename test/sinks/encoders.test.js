import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import stringWidth from 'string-width';
import t from 'tap';
import { columnEncoder, recordEncoder } from '#src/sinks/encoders.js';
import { formatOf } from '#src/sinks/options.js';
import { formatDouble } from '#src/types/text-forms.js';
import { formatDate, formatTimestamp } from '#src/types/time-text.js';
import { vectorOfCells } from '#src/vectors/cells.js';
import { textVector } from '#src/vectors/vector.js';
import { encodeTable, fieldsOf, readTable, saver, testContext } from '../support/tables.js';

const save = saver(t);
const encode = async (types, ...rest) => String(await encodeTable(fieldsOf(types), ...rest));
const holds = (arbitrary, check) => fc.assert(fc.asyncProperty(arbitrary, check), { seed: 7, numRuns: 150 });

async function run(encoder, batch) {
  const chunks = [encoder.header];
  for await (const chunk of encoder.encode([batch], testContext())) chunks.push(chunk);
  return String(Buffer.concat(chunks));
}

const records = async (list, format, options) => run(await recordEncoder(format, options), list);

t.test('the kernel writes numbers and times as the shared forms do', async (t) => {
  const decimals = fc
    .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(22))
    .map(([n, cut, places]) => Number(`${Math.trunc(n / 10 ** cut)}e-${places}`));
  const cases = [
    ['double', fc.oneof(fc.double(), decimals, decimals), formatDouble],
    ['long', fc.oneof(fc.maxSafeInteger(), fc.integer(), decimals), String],
    ['date', fc.integer({ min: -800_000, max: 3_000_000 }), formatDate],
    ['timestamp', fc.maxSafeInteger().map((n) => BigInt(n) * 1000n), formatTimestamp],
    ['timestamp', fc.bigInt(-(2n ** 68n), 2n ** 68n), formatTimestamp],
    ['timestamp', fc.integer().map((n) => BigInt(n) * 125_000_000_000n), formatTimestamp],
  ];
  for (const [kind, values, format] of cases) {
    const encoder = await columnEncoder(fieldsOf({ x: kind }), 'csv', { header: false });
    const check = async (list) => {
      const text = await run(encoder, { length: list.length, columns: [vectorOfCells(list, { kind })] });
      return text === list.map((x) => `${format(x)}\n`).join('');
    };
    await t.resolves(holds(fc.array(values, { maxLength: 300, size: 'max' }), check), kind);
  }
});

t.test('text, empty text and null survive CSV and JSON Lines', async (t) => {
  const text = fc.string({
    unit: fc.constantFrom('a', 'é😀', '"', ',', '\n', '\r', '\\', '\t', '\0', ' ', 'x'.repeat(15)),
  });
  const check = async (rows) => {
    const csv = await encode({ a: 'string', b: 'string' }, rows, 'csv', { header: false });
    const parsed = parse(csv, { record_delimiter: '\n', cast: (cell, { quoting }) => (cell || quoting ? cell : null) });
    const json = JSON.parse(await encode({ a: 'string', b: 'string' }, rows, 'json')).map(Object.values);
    return (
      [parsed, json].every((got) => JSON.stringify(got) === JSON.stringify(rows)) &&
      csv === (await records(rows, 'csv'))
    );
  };
  await t.resolves(holds(fc.array(fc.tuple(fc.option(text), fc.option(text))), check));
});

t.test('strings that are scattered or huge', async (t) => {
  const bytes = Buffer.from(`ab${'"'.repeat(1e6)}cd`);
  const encoder = await columnEncoder(fieldsOf({ s: 'string' }), 'csv');
  const batch = (starts, ends) => ({
    length: 2,
    columns: [textVector(bytes, Int32Array.from(starts), Int32Array.from(ends))],
  });
  t.equal(await run(encoder, batch([1e6 + 2, 0], [1e6 + 4, 3])), 's\ncd\n"ab"""\n');
  t.ok((await run(encoder, batch([2, 2], [1e6 + 2, 1e6 + 2]))) === `s\n${`${'"'.repeat(2e6 + 2)}\n`.repeat(2)}`);
});

t.test('a file of one column loses no row', async (t) => {
  t.strictSame((await readTable(save(await encode({ n: 'int' }, [[1], [null], [2]], 'csv')))).rows, [[1], [null], [2]]);
  const rows = [[' '], [''], [null], ['x;y']];
  const text = await encode({ 'a;b': 'string' }, rows, 'csv', { nullValue: '\\N' });
  t.strictSame((await readTable(save(text), { nullValue: '\\N' })).rows, rows);
});

t.test('formats', async (t) => {
  const types = { s: 'string', l: 'long', x: 'double', b: 'boolean', d: 'date', at: 'timestamp' };
  const row = ['a|b', 2n ** 60n + 1n, NaN, true, new Date('2024-01-02'), new Date('2024-01-02T03:04:05.060Z')];
  const rest = ['1152921504606846977', 'NaN', 'true', '2024-01-02', '2024-01-02 03:04:05.06'];
  t.equal(await encode(types, [row], 'tsv'), `s\tl\tx\tb\td\tat\na|b\t${rest.join('\t')}\n`);
  t.equal(
    await encode(types, [row], 'csv', { sep: '-', header: false }),
    'a|b-1152921504606846977-NaN-true-"2024-01-02"-"2024-01-02 03:04:05.06"\n',
  );
  t.equal(
    await encode(types, [row], 'jsonl'),
    '{"s":"a|b","l":1152921504606846977,"x":"NaN","b":true,"d":"2024-01-02","at":"2024-01-02T03:04:05.06Z"}\n',
  );
  t.equal(await encode({ d: 'date' }, [[row[4]]], 'csv', { dateFormat: 'd MMM, yy' }), 'd\n"2 Jan, 24"\n');
  t.equal(await encode(types, [], 'json'), '[]\n');
  t.equal(
    await encode(
      { '=s': 'string', n: 'int' },
      [
        ['=1+1', -1],
        ['-2.5', 0],
        [' @x', null],
      ],
      'excel-csv',
    ),
    "\ufeff'=s,n\r\n'=1+1,-1\r\n-2.5,0\r\n' @x,\r\n",
  );
  t.equal(
    await encode({ a_b: 'string', n: 'int' }, [['<b>|*x*\n[y](z)', 1]], 'markdown'),
    '| a_b | n |\n| --- | ---: |\n| \\<b\\>\\|\\*x\\*<br>\\[y\\](z) | 1 |\n',
  );
  t.strictSame(
    ['a.TSV.gz', 'a.ndjson', 'a.md', 'a.txt'].map((path) => formatOf(path)),
    ['tsv', 'jsonl', 'markdown', 'csv'],
  );
  t.throws(() => formatOf('a.xlsx'), { code: 'UNSUPPORTED' });
  await t.rejects(encode(types, [], 'jsonl', { delimiter: ';' }), /does not apply/);
  await t.rejects(encode(types, [], 'csv', { delimeter: ';' }), /Did you mean `delimiter`/);
});

t.test('terminal tables', async (t) => {
  const types = { name: 'string', n: 'int' };
  const rows = [
    ['北京👨‍💻', 1],
    ['\x1b[31m\n', 22],
    ['x', null],
    ['y', 4],
  ];
  t.equal(
    await encode(types, rows, 'table', { maxRows: 3, color: false }),
    'name           n\n──────────  ────\n北京👨‍💻         1\n\\x1b[31m\\n    22\nx           NULL\n… 1 more row; --to csv shows all\n',
  );
  const wide = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`c${i}`, 'string']));
  const lines = (await encode(wide, [Array(9).fill('北京'.repeat(30))], 'table', { width: 80, color: false })).split(
    '\n',
  );
  t.ok(lines.every((line) => stringWidth(line) <= 80));
  t.match(lines[3], /3 more columns/);
});

t.test('records', async (t) => {
  t.equal(await records([{ a: 1, b: new Set([2n]) }, { b: '', a: null }, {}], 'csv'), 'a,b\n1,[2]\n,""\n,\n');
  t.equal(await records([['k', [1, 2]], 5, new Date(0)], 'csv'), 'k,"[1,2]"\n5\n1970-01-01T00:00:00.000Z\n');
  t.equal(await records([{ a: 1, b: 2 }], 'csv', { columns: ['b'] }), 'b\n2\n');
  await t.rejects(records([{ a: 1 }, { a: 2, b: 3 }], 'csv'), { code: 'BAD_ROW', message: /Record 2.*`b`/ });
  t.equal(await records([new Map([[1, NaN]]), 'a', 2n ** 60n], 'jsonl'), '{"1":"NaN"}\n"a"\n1152921504606846976\n');
  t.equal(await records(['a', [1]], 'text'), 'a\n[1]\n');
  t.equal(await records([{ k: 'a', n: 10 }], 'table', { color: false }), 'k   n\n─  ──\na  10\n');
  const loop = {};
  loop.self = loop;
  await t.rejects(records([loop], 'jsonl'), { code: 'LIMIT_EXCEEDED' });
});
