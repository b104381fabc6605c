// Decimals and bytes under a schema, read and written exactly.
import t from 'tap';
import { columnEncoder } from '#src/sinks/encoders.js';
import { openTable, tableSource } from '#src/sources/table.js';
import { parseSchema } from '#src/types/ddl.js';
import { saver, testContext } from '../support/tables.js';

const save = saver(t);

async function convert(content, name, type, format = 'csv', options = {}) {
  const task = testContext();
  const layout = await openTable([save(content, name)], { schema: parseSchema(`v ${type}`), ...options }, task);
  const source = tableSource(layout, [{ index: layout.fields.findIndex((field) => field.name === 'v') }]);
  const encoder = await columnEncoder(
    layout.fields.filter((field) => field.name === 'v'),
    format,
    format === 'csv' ? { nullValue: 'null' } : {},
  );
  let text = '';
  for (const split of await source.splits(Infinity)) {
    for await (const chunk of encoder.encode(source.read(split, task), task)) text += Buffer.from(chunk);
  }
  return text.trimEnd().split('\n');
}

const fromCsv = (texts, ...rest) => convert(`k;v\n${texts.map((text) => `a;${text}\n`).join('')}`, 'a.csv', ...rest);
const fromJson = (texts, ...rest) =>
  convert(texts.map((text) => `{"v":${text},"w":0.12345678901234567}\n`).join(''), 'a.jsonl', ...rest);

t.test('every digit is kept', async (t) => {
  for (const [type, texts, expected = texts] of [
    [
      'decimal(12,2)',
      ['1.5', '-0.07', '0', '-0.0', '9999999999.99', '1.500', '1e2', 'null'],
      ['1.50', '-0.07', '0.00', '0.00', '9999999999.99', '1.50', '100.00', 'null'],
    ],
    ['decimal(18,0)', ['999999999999999999', '-9007199254740993', '9007199254740992', '5']],
    ['decimal(18,17)', ['1.00000000000000001', '-0.00000000000000001']],
    ['decimal(19,2)', ['12345678901234567.89', '-90071992547409.93', '90071992547409.92', '0.10', 'null']],
    ['decimal(38,18)', ['1.000000000000000001', '-99999999999999999999.999999999999999999', '0.000000000000000000']],
    ['decimal(38,0)', ['9'.repeat(38), '-1']],
  ]) {
    t.strictSame(await fromCsv(texts, type), expected, `${type} from CSV`);
    t.strictSame(
      await fromJson(texts, type, 'jsonl'),
      expected.map((text) => `{"v":${text}}`),
      `${type} from JSON`,
    );
  }
  t.strictSame(await fromCsv(['1.234,5', '007', '-2,25'], 'decimal(8,2)'), ['1234.50', '7.00', '-2.25']);
  t.strictSame(await fromJson(['[1.000000000000000001,"2"]'], 'array<decimal(20,18)>', 'jsonl'), [
    '{"v":[1.000000000000000001,2.000000000000000000]}',
  ]);
  t.match((await fromCsv(['12345678901234567.89'], 'decimal(20,2)', 'table')).at(-1), '12345678901234567.89');
});

t.test('each number of digits and places', async (t) => {
  for (let scale = 0; scale <= 18; scale++) {
    const texts = Array.from({ length: 18 }, (_, i) => {
      const digits = '987654321098765432'.slice(0, i + 1).padStart(scale + 1, '0');
      return `${i % 2 ? '-' : ''}${scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
    });
    t.strictSame(await fromCsv(texts, `decimal(18,${scale})`, 'csv', { decimal: '.' }), texts);
  }
});

t.test('a value that does not fit is shown, with its file and line', async (t) => {
  for (const [type, text] of [
    ['decimal(4,2)', '100'],
    ['decimal(4,2)', '1.2345'],
    ['decimal(18,0)', '18446744073709551617'],
    ['decimal(38,0)', `1${'0'.repeat(38)}`],
    ['decimal(4,2)', '1.0000000000000000001'],
  ]) {
    const message = (place) => new RegExp(`${place}: column \`v\` holds '?${text}.*decimal\\(.*more digits`);
    await t.rejects(fromCsv(['1', text], type), { code: 'BAD_VALUE', message: message('a.csv, line 3') });
    await t.rejects(fromJson(['1', text], type), { code: 'BAD_VALUE', message: message('a.jsonl, line 2') });
  }
  for (const text of ['-', '.', '1.2.3', 'NaN'])
    await t.rejects(fromCsv([text], 'decimal(9,2)'), { code: 'BAD_VALUE' });
});

t.test('binary is the bytes of the text', async (t) => {
  t.strictSame(await fromCsv([' é', 'NA', ''], 'binary'), [' é', 'NA', 'null']);
  t.strictSame(await fromJson(['" é"', '"NA"', '""', 'null'], 'binary'), [' é', 'NA', '""', 'null']);
});
