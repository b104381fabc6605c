// Fuzzes the CSV reader. Fields are checked against csv-parse, numbers against Number and BigInt, and splits against
// one pass; input that is wholly random must give rows or a SpillwayError.
import { deepStrictEqual, equal, match, ok } from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { SpillwayError } from '#src/base/errors.js';
import { textReader, typedReader } from '#src/sources/csv/column-readers.js';
import { scanCsv } from '#src/sources/csv/read.js';
import { resolveReadOptions } from '#src/sources/options.js';
import { readTable, rowsOf, testContext } from '../support/tables.js';

const STRICT = resolveReadOptions({});
const STRING = { kind: 'string' };
const PIECES = ['a', 'bc', '1', ' ', 'é', '😀', 'x'.repeat(29), 'y'.repeat(61), '"', '"', ',', ';', '\n', '\r', '\r\n'];
const NOISE = [...PIECES, ...'\t|\\#\0{}[]:.-\ufeff', '1.5', '1,5', 'NA', '2024-01-31', 'sep=', '"a":', 'true', '1e9'];

class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  below(count) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * count);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  list(most, make) {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  text(most, pieces) {
    return this.list(most, () => this.pick(pieces)).join('');
  }
}

/** A table that is mostly well formed, and sometimes has a character put in or taken out. */
function randomCsv(random, { delimiter, trim }, width) {
  const padding = () => (trim ? random.text(2, [' ']) : '');
  const field = () => {
    const text = random.text(random.below(400) ? 3 : 300, PIECES);
    if (random.below(3) === 0) return `${padding()}"${text.replaceAll('"', '""')}"${padding()}`;
    return text
      .replaceAll(delimiter, '')
      .replace(/[\r\n]/g, '')
      .replace(/^[ "]*"/, '');
  };
  const row = () =>
    Array.from({ length: width }, field).join(delimiter) + random.pick(['\n', '\n', '\r\n', '\r', '\n\n']);
  const chars = [...random.list(6, row).join('')];
  if (random.below(4) === 0) chars.splice(random.below(chars.length), random.below(2), random.pick([...PIECES, '']));
  return chars.slice(0, random.below(3) ? undefined : -1).join('');
}

/** The rows before the first bad one, and that one's line. A regular expression finds the records. */
function expectedOf(text, { delimiter, trim }, width) {
  const field = trim
    ? ` *"(?:[^"]|"")*" *|(?! *")[^${delimiter}\\r\\n]*`
    : `"(?:[^"]|"")*"|(?!")[^${delimiter}\\r\\n]*`;
  const record = new RegExp(`(?:${field})(?:${delimiter}(?:${field}))*(?:\\r\\n?|\\n|$)`, 'y');
  let end = 0;
  while (end < text.length && record.test(text)) end = record.lastIndex;
  const options = {
    delimiter,
    trim,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_quotes: true,
    relax_column_count: true,
  };
  const lineAt = (offset) => text.slice(0, offset).split(/\r\n?|\n/).length;
  const rows = [];
  record.lastIndex = 0;
  for (const cells of parse(text.slice(0, end), options)) {
    const start = record.lastIndex;
    if (record.exec(text)[0].trim() === '') continue;
    if (cells.length !== width) return { rows, badLine: lineAt(start) };
    rows.push(cells);
  }
  return { rows, badLine: end < text.length ? lineAt(end) : undefined };
}

async function scan(chunks, plan, types) {
  const passage = { name: 'fuzz', encoding: 'utf-8', chunks, linesBefore: () => 0 };
  const rows = [];
  try {
    for await (const batch of scanCsv(passage, { settings: STRICT, ...plan }, testContext()))
      rows.push(...rowsOf(types)(batch));
    return { rows, badLine: undefined };
  } catch (error) {
    if (!(error instanceof SpillwayError)) throw error;
    return { rows, badLine: Number(/, line (\d+):/.exec(error.message)[1]) };
  }
}

function cutUp(random, bytes) {
  const most = random.pick([3, 70, 1000, 1e6]);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
    chunks.push(bytes.subarray(at, at + 1 + random.below(most)));
  return chunks;
}

const randomDialect = (random) => ({ delimiter: random.pick([',', ';']), quote: '"', trim: random.below(5) === 0 });

async function checkFields(random, note) {
  const dialect = randomDialect(random);
  const width = 1 + random.below(random.below(10) ? 4 : 40);
  const text = note(randomCsv(random, dialect, width), dialect);
  const positions = random.list(4, () => random.below(width));
  const columns = positions.map((position) => ({ position, reader: textReader }));
  const { rows, badLine } = await scan(
    cutUp(random, Buffer.from(text)),
    { dialect, width, columns },
    positions.map(() => STRING),
  );
  const expected = expectedOf(text, dialect, width);
  equal(badLine, expected.badLine);
  deepStrictEqual(
    rows.map((row) => row.map((cell) => cell ?? '')),
    expected.rows.map((row) => positions.map((position) => row[position])),
  );
}

function randomNumber(random) {
  const digits = (most) => random.text(most, random.pick(['0123456789', '0123456789', '09', '05']));
  const view = new DataView(new Int32Array([random.below(2 ** 32), random.below(2 ** 32)]).buffer);
  if (random.below(8) === 0) return String(view.getFloat64(0) || 0);
  const whole = digits(random.pick([3, 9, 19])).replace(/^0+/, '') || '0';
  const fraction = random.below(3) ? `.${digits(random.pick([4, 20]))}` : '';
  const exponent = random.below(5) ? '' : `${random.pick(['e', 'E-', 'e+'])}${random.below(random.pick([30, 90]))}`;
  return random.pick(['', '-']) + whole + fraction + exponent;
}

async function checkNumbers(random, note) {
  const texts = random.list(40, () => randomNumber(random));
  const isLong = (text) => /^-?\d+$/.test(text);
  const kept = texts.filter((text) => !isLong(text) || BigInt.asIntN(64, BigInt(text)) === BigInt(text));
  const rule = {
    name: 'x',
    type: { kind: 'long', widens: true },
    declared: false,
    style: { decimal: '.', thousands: '' },
  };
  const columns = [{ position: 0, reader: (context) => typedReader(context, rule) }];
  const plan = { dialect: { delimiter: ',', quote: '"', trim: false }, width: 1, columns };
  const { rows } = await scan([Buffer.from(note(kept.join('\n')))], plan, [rule.type]);
  equal(rows.length, kept.length);
  for (const [i, text] of kept.entries()) {
    if (isLong(text)) equal(BigInt(rows[i][0]), BigInt(text), text);
    else equal(Number(rows[i][0]), Number(text), text);
  }
}

const outcomeOf = (reading) =>
  reading.then(
    ({ rows }) => rows,
    (error) => (error instanceof SpillwayError ? error.message : Promise.reject(error)),
  );

async function checkSplits(random, note, path) {
  const dialect = randomDialect(random);
  const width = 1 + random.below(3);
  writeFileSync(path, note(random.pick(['', '\ufeff']) + randomCsv(random, dialect, width), dialect));
  const options = {
    ...dialect,
    header: random.below(2) === 0,
    inferSchema: false,
    maxRecordSize: random.pick([40, 200, 1e6]),
  };
  const whole = await outcomeOf(readTable(path, options));
  deepStrictEqual(await outcomeOf(readTable(path, options, 2 + random.below(200))), whole);
}

async function checkNoise(random, note, path) {
  const bytes = Buffer.from(random.text(60, random.list(12, () => random.pick(NOISE)).concat('\n')));
  if (random.below(6) === 0) bytes[random.below(bytes.length)] = random.below(256);
  const options = random.pick([
    {},
    { header: false },
    { comment: '#' },
    { escape: '\\', trim: true },
    { format: 'json' },
    { quote: '' },
  ]);
  const onBadRow = random.pick(['fail', 'skip', 'pad']);
  note(bytes.toString('latin1'), { ...options, onBadRow });
  writeFileSync(path, bytes);
  const outcome = await outcomeOf(readTable(path, { ...options, onBadRow }));
  if (typeof outcome === 'string') match(outcome, /input/);
  else ok(outcome.every((row) => row.length === outcome[0].length));
}

/** Throws, showing the input, on a wrong result, a trap or an error that is not a SpillwayError. */
export async function fuzz(seed, runs) {
  const random = new Random(seed);
  const folder = mkdtempSync(join(tmpdir(), 'spillway-fuzz-'));
  let shown;
  const note = (text, options) => {
    shown = [text, options];
    return text;
  };
  try {
    for (let run = 0; run < runs; run++) {
      const turn = run % 200;
      const check = turn === 0 ? checkSplits : turn < 6 ? checkNoise : turn < 36 ? checkNumbers : checkFields;
      await check(random, note, join(folder, 'input'));
    }
  } catch (cause) {
    throw new Error(`With seed ${seed}, on ${JSON.stringify(shown)}: ${cause.message}`, { cause });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
