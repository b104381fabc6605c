import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { brotliCompressSync, constants, crc32, gzipSync } from 'node:zlib';
import t from 'tap';
import { BATCH_BYTES } from '#src/base/batches.js';
import { batchBytes } from '#src/vectors/batch-size.js';
import { dataPath, needsData } from '../../support/data.js';
import { builtFile, cellsOf, dataPage, LIMITS, peerFile, plainByteArrays, scanFile } from '../../support/parquet.js';
import { encodeTable, fieldsOf, readTable, saver, testContext } from '../../support/tables.js';

const save = saver(t);
const TEXT = { physical: 'BYTE_ARRAY', converted: 'UTF8' };
const oneColumn = (rows, element, pages, codec) => save(builtFile(rows, [{ element, pages, codec }]), 'a.parquet');
const varint = (value) => (value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))]);
const word = (value) => [...Buffer.from(Uint32Array.of(value).buffer)];

async function readsUnderAllLimits(t, path, expected, name) {
  for (const [label, limits] of Object.entries(LIMITS))
    t.ok(isDeepStrictEqual(await cellsOf(path, limits), expected), `${name}, ${label}`);
}

t.test('the public files give the same rows however short memory is', needsData, async (t) => {
  for (const name of readdirSync(dataPath('parquet-testing')).filter((name) =>
    /^(?!overflow).*\.parquet$/.test(name),
  )) {
    const path = dataPath('parquet-testing', name);
    const expected = await cellsOf(path);
    for (const label of ['staged', 'dictionaries on disk'])
      t.ok(isDeepStrictEqual(await cellsOf(path, LIMITS[label]), expected), `${name}, ${label}`);
  }
});

t.test('a page larger than any buffer is read with each codec', async (t) => {
  const values = Array.from({ length: 5 }, (_, i) => String(i).repeat(600_000));
  const plain = plainByteArrays(values);
  const lz4Length = (length) => [...Array(Math.floor(length / 255)).fill(255), length % 255];
  const lz4 = values.flatMap((value) => [
    0x5f,
    ...word(value.length),
    value.charCodeAt(0),
    1,
    0,
    ...lz4Length(value.length - 20),
  ]);
  const zstdRun = (byte, length, isLast) => [...word((length << 3) | 2 | isLast).slice(0, 3), byte];
  const zstd = values.flatMap((value) => [
    ...[0x28, 0xb5, 0x2f, 0xfd, 0, 0xf8, 4 << 3, 0, 0, ...word(value.length)],
    ...[0, 0, 0, 0, 1].flatMap((isLast) => zstdRun(value.charCodeAt(0), value.length / 5, isLast)),
  ]);
  const stored = [
    ['UNCOMPRESSED', plain],
    ['GZIP', gzipSync(plain)],
    ['BROTLI', brotliCompressSync(plain, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } })],
    ['LZ4_RAW', Buffer.from(lz4)],
    ['LZ4', Buffer.from([...word(plain.length).reverse(), ...word(lz4.length).reverse(), ...lz4])],
    // Five frames, each of which asks for a window of terabytes.
    ['ZSTD', Buffer.from(zstd)],
  ];
  for (const [codec, bytes] of stored) {
    const path = oneColumn(5, TEXT, [dataPage(5, bytes, plain.length)], codec);
    for (const limits of [LIMITS.roomy, LIMITS['pages on disk']])
      t.ok(isDeepStrictEqual((await cellsOf(path, limits)).flat(), values), codec);
  }
});

t.test('a Snappy match may reach back to the start of a long page', async (t) => {
  const first = `start${'x'.repeat(1_500_000)}`;
  const literal = plainByteArrays([first]);
  const size = literal.length + 9;
  const stored = Buffer.concat([
    Buffer.from([...varint(size), 63 << 2, ...word(literal.length - 1)]),
    literal,
    Buffer.from([3 << 2, ...word(5), (4 << 2) | 3, ...word(literal.length)]),
  ]);
  const path = oneColumn(2, TEXT, [dataPage(2, stored, size)], 'SNAPPY');
  await readsUnderAllLimits(t, path, [[first], ['start']], 'Snappy');
});

t.test('long values come in batches of bounded size, from a dictionary or a list too', async (t) => {
  const long = (i) => `${i % 3}`.repeat(200_000);
  const data = Array.from({ length: 60 }, (_, i) => (i < 30 ? 'short' : i % 7 === 0 ? null : long(i)));
  const files = {
    plain: peerFile([{ name: 'a', data, type: 'STRING', encoding: 'PLAIN' }], { pageSize: 2 ** 30 }),
    dictionary: peerFile([{ name: 'a', data, type: 'STRING', encoding: 'RLE_DICTIONARY' }]),
    list: await encodeTable(
      fieldsOf({ a: { kind: 'array', element: { kind: 'string' } } }),
      data.map((text) => [[text]]),
      'parquet',
    ),
  };
  for (const [name, bytes] of Object.entries(files)) {
    const path = save(bytes, 'a.parquet');
    const sizes = [];
    await scanFile(path, undefined, (batch) => sizes.push(batchBytes(batch)));
    t.ok(Math.max(...sizes) < 3 * BATCH_BYTES && sizes.length >= 4, name, { sizes });
    await readsUnderAllLimits(
      t,
      path,
      data.map((text) => [name === 'list' ? [text] : text]),
      name,
    );
  }
});

t.test('thousands of columns are read within a small reservation, in whole batches', async (t) => {
  const [width, length] = [3000, 500];
  const fields = fieldsOf(Object.fromEntries(Array.from({ length: width }, (_, i) => [`c${i}`, 'double'])));
  const rows = Array.from({ length }, (_, row) => fields.map((_, i) => (row === i ? null : (row * i) % 251)));
  const path = save(await encodeTable(fields, rows, 'parquet'), 'wide.parquet');
  const task = testContext();
  task.budget.bytes = 2 ** 20;
  let [most, batches] = [0, 0];
  await scanFile(
    path,
    undefined,
    () => ([most, batches] = [Math.max(most, task.budget.fixedBytes), batches + 1]),
    task,
  );
  t.ok(task.counters.bytesSpilled > 0 && most < 16 * 2 ** 20 && batches < 25, 'by way of disk', { most, batches });
  t.strictSame([task.budget.fixedBytes, task.spill.usage[0]], [0, 0n], 'and nothing stays held');
  t.ok(isDeepStrictEqual(await cellsOf(path, undefined, task), rows));
});

t.test('a size that is claimed is not believed', async (t) => {
  const huge = 2 ** 31 - 1;
  const INT = { physical: 'INT32' };
  const four = Buffer.from(word(7));
  const dictionary = { type: 'DICTIONARY_PAGE', data: undefined, dictionary: { entries: huge, encoding: 'PLAIN' } };
  const cases = [
    [() => oneColumn(1, INT, [dataPage(1, four, huge)]), /shorter than its header says/],
    [() => oneColumn(1, INT, [dataPage(1, Buffer.from([...varint(huge), 12, ...four]), huge)], 'SNAPPY'), /shorter/],
    [() => oneColumn(1, INT, [dataPage(1, gzipSync(Buffer.alloc(2 ** 24)), 4)], 'GZIP'), /longer than its header/],
    [() => oneColumn(1, INT, [dataPage(1, four, 4, { compressedBytes: huge })]), /stored size is given as 2147483647/],
    [() => oneColumn(1, INT, [dataPage(huge, four)]), /page's length is given as 2147483647/],
    [() => oneColumn(2 ** 40, INT, [dataPage(1, four)]), /too few values/],
    [() => oneColumn(1, TEXT, [dataPage(1, Buffer.from(word(huge)))]), /ends early/],
    [() => oneColumn(1, TEXT, [dataPage(0, four, 4, dictionary)]), /dictionary's length is given as/],
    [() => oneColumn(1, { physical: 'FIXED_LEN_BYTE_ARRAY', length: huge }, [dataPage(1, four)]), /ends early/],
    [
      () => save(Buffer.from([...Buffer.from('PAR1'), 0, ...word(huge), ...Buffer.from('PAR1')]), 'a.parquet'),
      /footer's length/,
    ],
  ];
  for (const [file, cause] of cases) {
    const error = await readTable(file()).catch((error) => error);
    t.match(error, { code: 'BAD_FILE', message: /a\.parquet cannot be read as Parquet/ });
    t.match(error.message, cause);
  }
});

t.test('a page that does not match its checksum is refused', async (t) => {
  const [right, wrong] = [Buffer.from(word(7)), Buffer.from(word(8))];
  const page = (bytes) => dataPage(1, bytes, 4, { crc: crc32(right) | 0 });
  await readsUnderAllLimits(t, oneColumn(1, { physical: 'INT32' }, [page(right)]), [[7]], 'intact');
  const path = oneColumn(1, { physical: 'INT32' }, [page(wrong)]);
  for (const limits of Object.values(LIMITS))
    await t.rejects(cellsOf(path, limits), { code: 'BAD_FILE', message: /a\.parquet.*does not match its checksum/ });
});

t.test('text that is not UTF-8 is spelled out, even where its neighbour would complete it', async (t) => {
  const values = [Buffer.from([0x61, 0xc3]), 'b'.repeat(0xa9)];
  const path = oneColumn(2, TEXT, [dataPage(2, plainByteArrays(values))]);
  t.strictSame(await cellsOf(path), [['a\\xC3'], [values[1]]]);
});

t.test('columns of one name are both kept', async (t) => {
  const column = (value) => ({ element: { physical: 'INT32' }, pages: [dataPage(1, Buffer.from(word(value)))] });
  t.has(await readTable(save(builtFile(1, [column(1), column(2)]), 'a.parquet')), {
    names: ['v', 'v_1'],
    rows: [[1, 2]],
  });
});
