import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import t from 'tap';
import { csvRecordsSource } from '#src/sources/csv/record-source.js';
import { linesSource } from '#src/sources/lines/record-source.js';
import { openTable, tableSource } from '#src/sources/table.js';
import { drain, fieldsOf, readTable, rowsOf, saver, testContext } from '../support/tables.js';

const save = saver(t);
const read = (content, options, splitBytes) => readTable(save(content), options, splitBytes);
const lines = (...rows) => `${rows.join('\n')}\n`;

const CLEAN = lines('id,name,price', '1,"Müller, José",2.5', '2,Ann,1234.75');
const CLEAN_ROWS = [
  [1, 'Müller, José', 2.5],
  [2, 'Ann', 1234.75],
];

t.test('a file gives the same table however it was saved', async (t) => {
  const semicolons = lines('id;name;price', '1;Müller, José;2,5', '2;Ann;1234,75');
  const forms = {
    'a byte-order mark before a quoted name': `\ufeff"id"${CLEAN.slice(2)}`,
    'UTF-16LE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
    'UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le'),
    'UTF-32': iconv.encode(CLEAN, 'utf-32le', { addBOM: true }),
    CR: CLEAN.replaceAll('\n', '\r'),
    'mixed line ends': CLEAN.replace('\n', '\r\n').replace('2.5\n', '2.5\r'),
    'no last line end': CLEAN.trimEnd(),
    'blank lines': `\n${CLEAN.replace('2.5\n', '2.5\n\n   \n')}\n\n`,
    'decimal commas': semicolons,
    'thousands points': semicolons.replace('1234', '1.234'),
    'thousands commas': CLEAN.replace('1234.75', '"1,234.75"'),
    'a sep line': `sep=;\n${semicolons}`,
    tabs: lines('id\tname\tprice', '1\tMüller, José\t2.5', '2\tAnn\t1234.75'),
    pipes: lines('id|name|price', '1|Müller, José|2.5', '2|Ann|1234.75'),
    'a space after each comma': lines('id, name, price', '1, "Müller, José", 2.5', '2, Ann, 1234.75'),
    'padded names and numbers': lines('id ,name ,price ', ' 1 ,"Müller, José", 2.5', '2,Ann,1234.75 '),
    'everything quoted': lines('"id","name","price"', '"1","Müller, José","2.5"', '"2","Ann","1234.75"'),
    exponents: CLEAN.replace('2.5', '2.5E+00'),
    gzip: gzipSync(CLEAN),
    'two gzip members': Buffer.concat([gzipSync(CLEAN.slice(0, 20)), gzipSync(CLEAN.slice(20))]),
    'gzip with padding': Buffer.concat([gzipSync(CLEAN), Buffer.alloc(200_000)]),
  };
  for (const [form, content] of Object.entries(forms)) {
    const { names, rows, warnings } = await read(content);
    t.strictSame([names, rows, warnings], [['id', 'name', 'price'], CLEAN_ROWS, []], form);
  }
});

t.test('the delimiter is not mistaken for what the fields hold', async (t) => {
  const cases = [
    [['Name, given;town', 'Ng, Al;Ulm'], 2],
    [['a,b;c;d', 'x,y;1;2'], 3],
    [['tags', 'a|b|c', 'd|e|f', 'g|h|i'], 1],
    [['id,tags', '1,a;b;c', '2,d;e;f'], 2],
    [['1,5;2,5', '3,5;4,5'], 2, { header: false }],
    [['1,a|b', '2,c|d'], 2, { header: false }],
  ];
  for (const [rows, width, options] of cases)
    t.equal((await read(lines(...rows), options)).names.length, width, rows[0]);
  t.strictSame((await read(`${' \n'.repeat(1e6)}${CLEAN}`)).rows, CLEAN_ROWS, 'after a million blank lines');
});

t.test('a title is passed over, with a warning', async (t) => {
  for (const title of ['Sales\n', 'Sales,,\n,,\n', 'Sales, 2024\n\n', '# By: me\n# On: Monday\n']) {
    const { rows, warnings } = await read(title + CLEAN);
    t.strictSame(rows, CLEAN_ROWS, title);
    t.match(warnings.join(), /^[^,]*passed over.*--skip-lines\)$/);
  }
  t.match((await read(lines('Staff', 'name;town', 'Al;Ulm'))).warnings, [/read as one column.*--skip-lines/]);
  t.strictSame((await read(`a "title\nb,c,d\n${CLEAN}`, { skipLines: 2 })).rows, CLEAN_ROWS);
  await t.rejects(read(lines('a,b', 'x,y,z', '1,2,3', '4,5,6'), { skipLines: 0 }), { code: 'BAD_ROW' });
  await t.rejects(
    read(lines('a,b', '1,2,3', '4,5,6')),
    /line 2: expected 2 fields but found 3/,
    'a short header is no title',
  );
});

t.test('encodings are named, never guessed', async (t) => {
  for (const [encoding, text] of Object.entries({ 'windows-1252': '€ “é”', gb18030: '北京😀', shift_jis: '表ソ' })) {
    const bytes = iconv.encode(lines('k', 'a', text), encoding);
    t.strictSame((await read(bytes, { encoding })).rows, [['a'], [text]]);
    await t.rejects(read(bytes), { code: 'BAD_ENCODING', message: /line 3: .*--encoding/ });
  }
  const late = Buffer.concat([Buffer.from(`k\n${'abc\n'.repeat(400_000)}`), Buffer.of(0xe9, 10)]);
  await t.rejects(read(late, {}, 500_000), { code: 'BAD_ENCODING', message: /line 400002:/ });
  await t.rejects(read(Buffer.from('k\né').subarray(0, -1)), { code: 'BAD_ENCODING' }, 'half a character');
  await t.rejects(read(Buffer.from('\ufeffk\n\ud800\n', 'utf16le')), /line 2: the text is not valid UTF-16LE/);
  await t.rejects(read(Buffer.of(0x6b, 10, 0x81, 10), { encoding: 'shift_jis' }), { code: 'BAD_ENCODING' });
  await t.rejects(read('k\n', { encoding: 'klingon' }), { code: 'INVALID_ARGUMENT' });
});

t.test('damaged and foreign files are named', async (t) => {
  const gzip = gzipSync(CLEAN);
  const followedBy = (tail) => Buffer.concat([gzip, Buffer.from(tail)]);
  for (const bytes of [gzip.subarray(0, -4), followedBy('junk'), followedBy('x'), followedBy('\0junk')]) {
    await t.rejects(read(bytes), { code: 'BAD_GZIP', message: /a\.csv/ });
  }
  await t.rejects(read('PK\x03\x04 and so on'), { code: 'BAD_FILE', message: /zip archive/ });
  await t.rejects(readTable('no/such.csv'), { code: 'FILE_NOT_FOUND', message: /^Cannot read no\/such\.csv/ });
  await t.rejects(readTable(join(save.folder, '*.nothing')), { code: 'FILE_NOT_FOUND' });
});

t.test('names', async (t) => {
  const { names, rows } = await read(lines('x,x,x_1,,__proto__,a"b', '7,8,9,1,2,c"d""'));
  t.strictSame(names, ['x', 'x_2', 'x_1', '_c3', '__proto__', 'a"b']);
  t.strictSame(rows, [[7, 8, 9, 1, 2, 'c"d""']]);
  t.match((await read(lines('1,tcp,2.5', '2,udp,3'))).warnings, [/--no-header/]);
  t.strictSame((await read(lines('land,2023,2024', 'a,1,2'))).warnings, []);
  t.strictSame((await read(lines('1,a', '2,b'), { names: ['n', 's'] })).rows.length, 2);
  t.has(await read(CLEAN, { names: ['a', 'b', 'c'] }), { names: ['a', 'b', 'c'], rows: CLEAN_ROWS });
  t.strictSame((await read(CLEAN, { select: ['PRICE', 0, 0] })).rows[0], [2.5, 1, 1]);
  await t.rejects(read(CLEAN, { select: ['prise'] }), { code: 'UNKNOWN_COLUMN', message: /Did you mean `price`/ });
  await t.rejects(read(CLEAN, { heder: false }), { code: 'INVALID_ARGUMENT', message: /Did you mean `header`/ });
  t.strictSame((await read('')).names, []);
  t.strictSame((await read('a,b')).names, ['a', 'b']);
});

t.test('files, folders and globs align by name', async (t) => {
  const folder = join(save.folder, 'parts [1]');
  mkdirSync(folder);
  save(lines('k,v', 'a,1'), 'parts [1]/1.csv');
  save(gzipSync(lines('V;k;w', '2.5;a;x')), 'parts [1]/2.csv.gz');
  save('', 'parts [1]/3.csv');
  save('not data', 'parts [1]/_SUCCESS');
  for (const path of [folder, join(save.folder, 'parts*/*')]) {
    const { rows, warnings } = await readTable(path);
    t.strictSame(rows, [
      ['a', 1, null],
      ['a', 2.5, 'x'],
    ]);
    t.match(warnings, [/1\.csv has no column `w`/]);
  }
  await t.rejects(readTable([save(CLEAN), save('{"a":1}\n', 'b.jsonl')]), /different formats/);
});

t.test('bad rows', async (t) => {
  const text = lines('a,b', '1,2', '3', '"x\r\ny",5', '6,7,8', '"9"x,1', '"2,3', '4,5');
  await t.rejects(read(text), {
    code: 'BAD_ROW',
    message: /a\.csv, line 3: expected 2 fields but found 1.*--on-bad-row/,
  });
  await t.rejects(read(lines('a,b', '1,2', '3,"x', '4,5')), /line 3: a quote is never closed/);
  await t.rejects(read(lines('a,"b', '1,2')), /line 1: a quote in the header/);

  const rejects = join(save.folder, 'rejects.csv');
  const skipped = await read(text, { rejects, inferSchema: false }, 8);
  t.strictSame(skipped.rows.map(String), ['1,2', 'x\r\ny,5', '4,5']);
  t.equal(skipped.counters.skippedRows, 4);
  t.match(skipped.warnings, [/Skipped 4 bad rows.*line 3/]);
  const listed = (await readTable(rejects, { select: ['line', 'text'], inferSchema: false })).rows;
  t.strictSame(listed, [
    ['3', '3'],
    ['6', '6,7,8'],
    ['7', '"9"x,1'],
    ['8', '"2,3'],
  ]);

  const padded = await read(text, { onBadRow: 'pad', inferSchema: false });
  t.strictSame(padded.rows.map(String), ['1,2', '3,', 'x\r\ny,5', '6,7', '"9"x,1', '"2,3', '4,5']);
  t.match(padded.warnings, [/Mended 4 bad rows/]);
  await t.rejects(readTable(rejects, { rejects }), /also an input/);
  t.match(readFileSync(rejects, 'utf8'), /^file,line,reason,text\n./);
});

t.test('rows that may not be data are kept, with a warning', async (t) => {
  t.match(await read(`${CLEAN},,\n`), { rows: { length: 3 }, warnings: [/--skip-empty-rows/] });
  t.strictSame((await read(`${CLEAN},,\n , ,\n`, { skipEmptyRows: true })).rows, CLEAN_ROWS);
  t.match((await read(`${CLEAN},Total,1237.25\n`)).warnings, [/row of totals/]);
});

t.test('limits', async (t) => {
  const long = lines('a,b', '1,y', `3,"${'x\n'.repeat(600_000)}"`, '4,5');
  t.equal((await read(long, {}, 100_000)).rows[1][1].length, 1_200_000);
  await t.rejects(read(long, { maxRecordSize: '1MB' }), {
    code: 'LIMIT_EXCEEDED',
    message: /line 3: .*--max-record-size/,
  });
  await t.rejects(read(CLEAN, { maxRecordSize: 16 }), /line 2: the record is longer/);
  const wide = (count) => lines(...['c', ''].map((prefix) => Array.from({ length: count }, (_, i) => prefix + i)));
  t.equal((await read(wide(20_000))).rows[0][19_999], 19_999);
  await t.rejects(read(wide(20_001)), { code: 'LIMIT_EXCEEDED', message: /--max-columns/ });
});

t.test('dialects that csv-parse reads', async (t) => {
  const text = lines('# "note', 'a::b', '"x\\"y"::', '# more', '"p\nq"::""', 'r,s::#1');
  const options = { delimiter: '::', escape: '\\', comment: '#' };
  t.strictSame((await read(text, options)).rows, [
    ['x"y', null],
    ['p\nq', ''],
    ['r,s', '#1'],
  ]);
  await t.rejects(read(`${text}z\n`, options), /line 8: expected 2 fields/);
  await t.rejects(read(`${text}"z\n`, options), /line 8: a quote is never closed/);
  t.strictSame((await read(lines('a,b', '"x,y"'), { quote: '' })).rows, [['"x', 'y"']]);
});

t.test('splits give the same rows wherever they are cut', async (t) => {
  const text = '\ufeffid,t\r\n1,"x\n2,y"\r\n3,z\r\n\r\n4,5" pipe\r\n5,"""\n"",\n"\n';
  const path = save(text);
  for (let bytes = 1; bytes < text.length; bytes++) {
    const { rows, counters } = await readTable(path, {}, bytes);
    t.strictSame(rows, [
      [1, 'x\n2,y'],
      [3, 'z'],
      [4, '5" pipe'],
      [5, '"\n",\n'],
    ]);
    t.equal(counters.bytesRead, Buffer.byteLength(text));
    t.strictSame(
      (await drain(csvRecordsSource(path), bytes, testContext())).map(({ id }) => id),
      ['1', '3', '4', '5'],
    );
    t.strictSame(await drain(linesSource(path), bytes, testContext()), text.slice(1, -1).split(/\r?\n/));
  }
});

t.test('a split that is read alone finds its first record and its line numbers', async (t) => {
  const fakeRows = '9,fake\n'.repeat(30_000);
  const path = save(`id,t\n${'1,""\n'.repeat(30_000)}2,"${fakeRows}"\n${'3,plain\n'.repeat(100_000)}4\n`);
  const layout = await openTable([path], { maxRecordSize: '256KB' }, testContext());
  const splits = await tableSource(layout, []).splits(70_000);
  const counts = { 1: 0, 2: 0, 3: 0 };
  const readAll = async () => {
    for (const split of splits) {
      for await (const { length, columns } of tableSource(layout, [{ index: 0 }]).read(split, testContext())) {
        for (const id of columns[0].values.subarray(0, length)) counts[id]++;
      }
    }
  };
  await t.rejects(readAll(), /line 160003: expected 2 fields/);
  t.strictSame(counts, { 1: 30_000, 2: 1, 3: 100_000 });
});

t.test('a field can be read as its text, and as its type too', async (t) => {
  const context = testContext();
  const layout = await openTable([save(lines('n,s', '12.50,"a""b"', 'NA,""', ',NA'))], { nullValue: 'NA' }, context);
  const source = tableSource(
    layout,
    [0, 1].flatMap((index) => [{ index, asText: true }, { index }]),
  );
  const types = fieldsOf({ a: 'string', b: 'double', c: 'string', d: 'string' }).map(({ type }) => type);
  t.strictSame(await drain(source, Infinity, context, rowsOf(types)), [
    ['12.50', 12.5, 'a"b', 'a"b'],
    ['NA', null, '', ''],
    [null, null, 'NA', null],
  ]);
});
