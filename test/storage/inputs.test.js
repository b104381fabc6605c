import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, win32 } from 'node:path';
import t from 'tap';
import { splitPattern } from '#src/storage/globs.js';
import { listInputs } from '#src/storage/inputs.js';
import { scratchDir } from '../support/data.js';

const root = scratchDir(t);
const FILES = [
  'dir/a/1.csv',
  'dir/a/b/2.csv',
  'dir/_temporary/0/3.csv',
  'dir/a/.git/4.csv',
  'dir/a/_SUCCESS',
  'Data (2024)/x (1).csv',
  '[old]/5.csv',
  'o/6.csv',
  'o/[v2]/7.csv',
  'o/v/8.csv',
];
for (const file of FILES) {
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), 'v\n1\n');
}
const found = async (pattern) =>
  (await listInputs([`${root}/${pattern}`])).map(({ path }) => relative(root, path).replaceAll('\\', '/'));

t.test('a pattern gives each file once, and none from a hidden folder', async (t) => {
  for (const pattern of [
    'dir/**',
    'dir/**/*',
    'dir/**/*.csv',
    'dir/**/**',
    'dir/*',
    'dir/*/',
    'dir/*/**',
    'dir/{a,a/b}',
  ])
    t.strictSame(await found(pattern), FILES.slice(0, 2), pattern);
  t.strictSame(await found('dir/*/*/*.csv'), ['dir/a/b/2.csv']);
  for (const pattern of ['dir/_temporary/*/*.csv', 'dir/_t*'])
    t.strictSame(await found(pattern), ['dir/_temporary/0/3.csv'], pattern);
  t.strictSame(await found('{dir/a/1,o/6}.csv'), ['dir/a/1.csv', 'o/6.csv']);
});

t.test('a name that exists is literal', async (t) => {
  for (const pattern of ['Data (2024)/*.csv', 'Data (20*/* (1).csv'])
    t.strictSame(await found(pattern), ['Data (2024)/x (1).csv']);
  t.strictSame(await found('[old]/*.csv'), ['[old]/5.csv']);
  t.strictSame(await found('[no]/*.csv'), ['o/6.csv']);
  t.strictSame(await found('*/[v2]/*.csv'), ['o/[v2]/7.csv']);
});

t.test('backslashes part the folders on Windows', async (t) => {
  t.strictSame(splitPattern('C:\\logs\\**/*.csv', win32), { root: 'C:\\', parts: ['logs', '**', '*.csv'] });
  t.strictSame(splitPattern('logs\\*.csv', win32), { root: '.', parts: ['logs', '*.csv'] });
});

t.test('links lead to no file twice', { skip: process.platform === 'win32' }, async (t) => {
  symlinkSync('..', join(root, 'dir/a/loop'));
  symlinkSync('a', join(root, 'dir/latest'));
  for (const pattern of ['dir', 'dir/**', 'dir/**/*.csv', 'dir/**/**/?.csv'])
    t.strictSame(await found(pattern), FILES.slice(0, 2), pattern);
});
