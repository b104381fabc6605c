// Delimiters at the ends of rows, quotes that may be text, and the nulls of a lone column.
import { join } from 'node:path';
import t from 'tap';
import { readCsv, Spillway } from '#src/index.js';
import { readTable, saver } from '../support/tables.js';

const save = saver(t);

t.test('a delimiter at the end of each row, or of the header alone', async (t) => {
  for (const text of ['a,b\n1,x,\n2,,\n', 'a,b,\n1,x\n2,\n', 'a;b\r\n1;"x";\r\n2;; \r\n', 'a\tb\t\n1\tx\n2\t\n']) {
    const { names, rows, warnings } = await readTable(save(text));
    t.strictSame(
      { names, rows, warnings },
      {
        names: ['a', 'b'],
        rows: [
          [1, 'x'],
          [2, null],
        ],
        warnings: [],
      },
      text,
    );
    t.strictSame(await readCsv(save(text)).toArray(), [
      { a: '1', b: 'x' },
      { a: '2', b: '' },
    ]);
  }
  t.strictSame((await readTable(save('1,x,\n'), { header: false, names: ['a', 'b'] })).rows, [[1, 'x']]);
  const many = `a,b\n${'1,x,\n'.repeat(100)}`;
  t.equal((await readTable(save(many), {}, 100)).rows.length, 100);
  await t.rejects(readTable(save(`${many}1,x,y\n`)), {
    code: 'BAD_ROW',
    message: /line 102: it has a value after its last column/,
  });
  await t.rejects(readTable(save('a,b\n1,x\n2,y,\n')), { code: 'BAD_ROW' });
});

t.test('quotes that join what could be rows are warned of', async (t) => {
  const titles = 'id\ttitle\n1\t"Open\n2\tPlain\n3\tSize 12"\n';
  const read = (text, options) => readTable(save(text, 'a.tsv'), options);
  t.match((await read(titles)).warnings, [/line 2: quotes join 3 lines.*--quote/]);
  t.match((await read('title\n"Open\nPlain\nSize 12"\n')).warnings, [/--quote/]);
  t.equal((await read(titles, { quote: '' })).rows.length, 3);
  t.strictSame((await read(titles, { quote: '"' })).warnings, []);
  t.strictSame((await read('id\ttitle\n1\t"two\nlines"\n')).warnings, []);
});

t.test('a lone column keeps its nulls, and its empty text', async (t) => {
  const sw = new Spillway();
  const path = join(save.folder, 'lone.csv');
  for (const fields of [
    ['x', '', '""', '\\N', ' ', ''],
    ['', '1.50', 'NA', ''],
    ['', ''],
  ]) {
    const column = sw.read.csv(save(`k,v\n${fields.map((field) => `a,${field}\n`).join('')}`)).select('v');
    await column.write.csv(path);
    t.strictSame(await sw.read.csv(path).collect(), await column.collect(), String(fields));
  }
});
