import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { Spillway } from 'spillway';
import t from 'tap';
import { decodeArrowSchema, encodeArrowSchema } from '#src/sources/parquet/arrow-schema.js';
import { builtFile, cellsOf, dataPage, peerFile, plainByteArrays } from '../../support/parquet.js';
import { encodeTable, fieldsOf, saver } from '../../support/tables.js';

const save = saver(t);
const sw = new Spillway({ threads: 1, onWarning() {} });
const OUT = join(save.folder, 'out.parquet');
const footerOf = (path) => parquetMetadata(new Uint8Array(readFileSync(path)).buffer);
const schemaOf = (path) => footerOf(path).schema.slice(1);

const bigEndian = (width) => (value) =>
  Buffer.from(
    BigInt.asUintN(8 * width, BigInt(value))
      .toString(16)
      .padStart(2 * width, '0'),
    'hex',
  );
const littleEndian = (width) => (value) => bigEndian(width)(value).reverse();
const [int16, int32, int64] = [2, 4, 8].map(littleEndian);
const hex = (digits) => Buffer.from(digits, 'hex');
const fixed = (length) => ({ physical: 'FIXED_LEN_BYTE_ARRAY', length });
const decimal = (precision, scale) => ({
  converted: 'DECIMAL',
  precision,
  scale,
  logical: { decimal: { precision, scale } },
});
const timed = (kind, unit, isAdjustedToUTC) => ({ logical: { [kind]: { isAdjustedToUTC, unit: { [unit]: {} } } } });
const [INT32, INT64, BYTES] = ['INT32', 'INT64', 'BYTE_ARRAY'].map((physical) => ({ physical }));

/** For each column: how it is stored, two plain values in ascending order, and their text. */
const COLUMNS = {
  id: [INT32, [1, 2].map(int32), '1', '2'],
  int8: [{ ...INT32, converted: 'INT_8' }, [-128, 127].map(int32), '-128', '127'],
  uint32: [{ ...INT32, converted: 'UINT_32' }, [1, -1].map(int32), '1', '4294967295'],
  uint64: [
    { ...INT64, logical: { integer: { bitWidth: 64, isSigned: false } } },
    [1, -1].map(int64),
    '1',
    '18446744073709551615',
  ],
  half: [{ ...fixed(2), logical: { float16: {} } }, [0x8000, 0x7bff].map(int16), '-0.0', '65504.0'],
  float: [{ physical: 'FLOAT' }, [0x80000000, 0x7fc00000].map(int32), '-0.0', 'NaN'],
  price: [{ ...fixed(5), ...decimal(10, 2) }, [-9_999_999_999, 5].map(bigEndian(5)), '-99999999.99', '0.05'],
  near: [
    { ...fixed(9), ...decimal(19, 18) },
    [10n ** 18n + 1n, 10n ** 18n + 2n].map(bigEndian(9)),
    '1.000000000000000001',
    '1.000000000000000002',
  ],
  long: [
    { ...BYTES, ...decimal(19, 2) },
    [hex('80'), bigEndian(8)(1234567890123456789n)],
    '-1.28',
    '12345678901234567.89',
  ],
  whole: [
    { ...fixed(16), ...decimal(38, 0) },
    [1n - 10n ** 38n, 10n ** 29n + 1n].map(bigEndian(16)),
    `-${'9'.repeat(38)}`,
    `1${'0'.repeat(28)}1`,
  ],
  bytes: [BYTES, [hex('61'), hex('ff00')], 'a', '\\xFF\\x00'],
  interval: [
    { ...fixed(12), converted: 'INTERVAL' },
    [hex('61'.repeat(12)), hex('ff'.repeat(12))],
    'a'.repeat(12),
    '\\xFF'.repeat(12),
  ],
  uuid: [
    { ...fixed(16), logical: { uuid: {} } },
    [hex('0123456789abcdef'.repeat(2)), hex('ff'.repeat(16))],
    '01234567-89ab-cdef-0123-456789abcdef',
    'ffffffff-ffff-ffff-ffff-ffffffffffff',
  ],
  json: [{ ...BYTES, converted: 'JSON', logical: { json: {} } }, ['1.0', '[ ]'], '1.0', '[ ]'],
  enum: [{ ...BYTES, converted: 'ENUM' }, ['a', 'b'], 'a', 'b'],
  time: [{ ...INT64, ...timed('time', 'nanos', false) }, [1, 86_400e9].map(int64), '00:00:00.000000001', '24:00:00'],
  micros: [
    { ...INT64, ...timed('timestamp', 'micros', false) },
    [10_413_792_000_000_001n, 253_402_300_799_999_999n].map(int64),
    '2300-01-01 00:00:00.000001',
    '9999-12-31 23:59:59.999999',
  ],
  nanos: [
    { ...INT64, ...timed('timestamp', 'nanos', true) },
    [-2, -1].map(int64),
    '1969-12-31 23:59:59.999999998',
    '1969-12-31 23:59:59.999999999',
  ],
  int96: [
    { physical: 'INT96' },
    [(1_721_426n << 64n) + 1n, (5_373_484n << 64n) + 86_399_999_999_999n].map(littleEndian(12)),
    '0001-01-01 00:00:00.000000001',
    '9999-12-31 23:59:59.999999999',
  ],
};

function fileOf(columns, name) {
  const built = Object.entries(columns).map(([name, [element, values]]) => ({
    element: { name, ...element },
    pages: [
      dataPage(values.length, element.physical === 'BYTE_ARRAY' ? plainByteArrays(values) : Buffer.concat(values)),
    ],
  }));
  return save(builtFile(Object.values(columns)[0][1].length, built), name);
}

async function textOf(frame) {
  await frame.write.csv(join(save.folder, 'out.csv'), { header: false });
  return readFileSync(join(save.folder, 'out.csv'), 'utf8').trimEnd().split('\n');
}

const ALL = fileOf(COLUMNS, 'all.parquet');

t.test('every type gives its exact text, and its values differ and sort', async (t) => {
  for (const [name, [, , ...texts]] of Object.entries(COLUMNS))
    t.strictSame(
      await textOf(sw.read.parquet([ALL, ALL]).select(name).distinct().sort(name)).then((lines) =>
        lines.map((line) => line.replace(/^0\.0$/, '-0.0')),
      ),
      texts,
      name,
    );
});

t.test('JS gets numbers, text and Dates', async (t) => {
  const [, row] = await sw.read.parquet(ALL).collect();
  const expected = {
    uint64: 2n ** 64n - 1n,
    price: 0.05,
    whole: 10n ** 29n + 1n,
    bytes: '\\xFF\\x00',
    nanos: new Date(-1),
  };
  t.strictSame(
    Object.keys(expected).map((name) => row[name]),
    Object.values(expected),
  );
});

t.test('a column that nothing touches is written as it was read', async (t) => {
  const ids = fileOf({ id: COLUMNS.id }, 'ids.parquet');
  for (const memory of ['256MB', '64KB']) {
    const { read } = new Spillway({ memory, threads: 1 });
    const all = read.parquet(ALL);
    const frames = {
      cat: all,
      sort: all.sort('uuid'),
      distinct: read.parquet([ALL, ALL]).distinct().sort('id'),
      join: read.parquet(ids).join(all, 'id').sort('id'),
    };
    for (const [name, frame] of Object.entries(frames)) {
      await frame.write.parquet(OUT);
      t.strictSame([schemaOf(OUT), await cellsOf(OUT)], [schemaOf(ALL), await cellsOf(ALL)], `${name} at ${memory}`);
    }
  }
});

t.test('the same within lists, maps and structs', async (t) => {
  const group = (name, repetition_type, num_children, converted_type) => ({
    name,
    repetition_type,
    num_children,
    converted_type,
  });
  const schema = [
    group('schema', undefined, 1),
    group('map', 'REQUIRED', 1, 'MAP'),
    group('key_value', 'REPEATED', 2),
    { name: 'key', repetition_type: 'REQUIRED', type: 'INT32', converted_type: 'UINT_8' },
    group('value', 'OPTIONAL', 1, 'LIST'),
    group('list', 'REPEATED', 1),
    group('element', 'REQUIRED', 2),
    { name: 'f', repetition_type: 'REQUIRED', type: 'FLOAT' },
    { name: 'at', repetition_type: 'OPTIONAL', type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' },
  ];
  const data = [
    new Map([
      [
        255,
        [
          { f: -0, at: new Date(1) },
          { f: 1.5, at: null },
        ],
      ],
      [0, null],
    ]),
    new Map(),
  ];
  const path = save(peerFile([{ name: 'map', data }], { schema }), 'nested.parquet');
  await sw.read.parquet(path).write.parquet(OUT);
  const types = (file) => schemaOf(file).map(({ logical_type, ...element }) => element);
  t.strictSame(types(OUT), types(path));
  t.strictSame(
    await sw.read.parquet(OUT).collect(),
    data.map((map) => ({ map })),
  );
});

t.test('a computed column takes the usual type, and an outer join allows nulls', async (t) => {
  sw.read.parquet(ALL).createOrReplaceTempView('a');
  const computed =
    'a.int8 * 9 AS n, coalesce(a.half, 0.1D) AS x, upper(a.uuid) AS u, a.price + 1 AS p, a.near + 1 AS w';
  await sw.sql(`SELECT ${computed}, b.int8 FROM a LEFT JOIN a b ON a.id = b.id + 1 ORDER BY a.id`).write.parquet(OUT);
  t.strictSame(
    schemaOf(OUT).map((element) => [element.type, element.converted_type, element.repetition_type].join(' ')),
    [
      'INT32  OPTIONAL',
      'DOUBLE  OPTIONAL',
      'BYTE_ARRAY UTF8 OPTIONAL',
      'INT64 DECIMAL OPTIONAL',
      'FIXED_LEN_BYTE_ARRAY DECIMAL OPTIONAL',
      'INT32 INT_8 OPTIONAL',
    ],
  );
  t.strictSame(await textOf(sw.read.parquet(OUT).select('n', 'p', 'w', 'int8')), [
    '-1152,-99999998.99,2.000000000000000001,',
    '1143,1.05,2.000000000000000002,-128',
  ]);
  const [{ columns }] = footerOf(OUT).row_groups;
  t.strictSame(
    [columns[3], columns[4]].map(({ meta_data }) => meta_data.statistics.min_value),
    [-99_999_998.99, 2],
  );
});

t.test('a timestamp from text keeps whether it had a zone, and every digit', async (t) => {
  const lines = [
    'zoned,local,fine',
    ...Array(2).fill('2024-03-01T09:30:00+01:00,2024-03-01 09:30:00,2024-03-01 09:30:00.5'),
  ];
  const frame = (last) => sw.read.csv(save([...lines, `,,${last}`].join('\n')));
  await frame('1970-01-01 00:00:00.000000001').write.parquet(OUT);
  t.strictSame(
    schemaOf(OUT).map(({ logical_type: type }) => [type.isAdjustedToUTC, type.unit]),
    [
      [true, 'MICROS'],
      [false, 'MICROS'],
      [false, 'NANOS'],
    ],
  );
  const [first] = await parquetReadObjects({ file: new Uint8Array(readFileSync(OUT)).buffer });
  t.strictSame([first.zoned, first.fine], [new Date('2024-03-01T08:30:00Z'), new Date('2024-03-01T09:30:00.5Z')]);
  t.equal((await cellsOf(OUT))[2][2], 1n);
  await t.rejects(
    frame('9999-12-31 23:59:59.999999999').write.parquet(OUT),
    /`fine` has timestamps that no one unit can hold/,
  );
});

t.test('files whose types differ are read as one that holds both', async (t) => {
  const merged = async (first, second) => {
    const frame = sw.read.parquet([
      fileOf({ v: COLUMNS[first] }, '1.parquet'),
      fileOf({ v: COLUMNS[second] }, '2.parquet'),
    ]);
    await frame.write.parquet(OUT);
    return textOf(sw.read.parquet(OUT));
  };
  t.strictSame(await merged('price', 'long'), ['-99999999.99', '0.05', '-1.28', '12345678901234567.89']);
  t.strictSame(await merged('int8', 'uint64'), ['-128', '127', '1', '18446744073709551615']);
  t.strictSame(await merged('enum', 'bytes'), ['a', 'b', 'a', '\\xFF\\x00']);
  await t.rejects(
    merged('whole', 'near'),
    /`v` is of type decimal\(19,18\) in \S+2\.parquet, unlike the decimal\(38,0\)/,
  );

  const struct = (types) => ({ kind: 'struct', fields: fieldsOf(types) });
  const list = (kind) => ({ kind: 'array', element: { kind } });
  const files = [
    save(
      await encodeTable(fieldsOf({ h: struct({ a: 'int' }), l: list('null') }), [[{ a: 1 }, []]], 'parquet'),
      '1.parquet',
    ),
    save(
      await encodeTable(
        fieldsOf({ h: struct({ b: 'string', a: 'long' }), l: list('string') }),
        [[{ b: 'x', a: 2 }, ['y']]],
        'parquet',
      ),
      '2.parquet',
    ),
  ];
  t.strictSame(await sw.read.parquet(files).collect(), [
    { h: { a: 1, b: null }, l: [] },
    { h: { a: 2, b: 'x' }, l: ['y'] },
  ]);
});

t.test("what only Arrow's schema says stays with its column", async (t) => {
  const duration = ['d', 1, 18, [2], null, [], null];
  const kvMetadata = [
    { key: 'ARROW:schema', value: encodeArrowSchema([['n', 1, 2, [32, 1], null, [], null], duration]) },
  ];
  const columns = [
    { name: 'n', data: [1], type: 'INT32' },
    { name: 'd', data: [5n], type: 'INT64' },
  ];
  const frame = sw.read.parquet(save(peerFile(columns, { kvMetadata }), 'arrow.parquet'));
  await frame.selectExpr('d AS wait', 'd + 1 AS more').write.parquet(OUT);
  t.strictSame(decodeArrowSchema(footerOf(OUT).key_value_metadata[0].value, 2), [duration.with(0, 'wait'), undefined]);
  await frame.select('n').write.parquet(OUT);
  t.equal(footerOf(OUT).key_value_metadata, undefined);
});

t.test('an interval is written as its text, within a list too', async (t) => {
  await sw
    .sql("SELECT INTERVAL '1 02:03:04' DAY TO SECOND AS i, array(INTERVAL 14 MONTHS, NULL) AS l")
    .write.parquet(OUT);
  t.strictSame(await sw.read.parquet(OUT).collect(), [
    { i: "INTERVAL '1 02:03:04' DAY TO SECOND", l: ["INTERVAL '14' MONTH", null] },
  ]);
});
