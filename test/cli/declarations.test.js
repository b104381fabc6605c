import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { optionName } from '#src/base/option-rules.js';
import { COLUMNS_FLAG, flagsOf, JOB_FLAGS, READ_FLAGS, TYPE_FLAGS, WRITE_FLAGS } from '#src/cli/flags.js';
import { referencePage } from '#src/cli/reference.js';
import { VERBS } from '#src/cli/verbs.js';
import { folderWith, ROOT, shell } from '../support/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const declared = new Set(VERBS.flatMap(flagsOf).map(({ name }) => `--${name}`));

t.test('docs/cli.md is current', async (t) => {
  t.equal(read('docs/cli.md'), referencePage(), 'run node scripts/cli-reference.js');
});

t.test('each flag that a message names exists', async (t) => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'));
  const named = sources.flatMap((path) => {
    const text = read(join('src', path));
    const strings = text.match(/'[^'\n]*'|"[^"\n]*"|`(?:[^`\\\n]|\\.)*`/g) ?? [];
    // A string that is nothing but a flag is an argument for another program.
    const spelled = strings.flatMap(
      (string) => string.match(/(?<=[ (])(?<!node )--[a-z][a-z-]+|(?<=^.)--[a-z-]+(?= )/g) ?? [],
    );
    const derived = [...text.matchAll(/optionName\('(\w+)'(?:, '(\w+)')?\)/g)].map(([, name, flag]) =>
      optionName(name, flag),
    );
    return [...spelled, ...derived.map((label) => /--[a-z-]+/.exec(label)[0])];
  });
  t.ok(named.length > 50);
  t.same(
    [...new Set(named)].filter((flag) => !declared.has(flag) && !['--help', '--version'].includes(flag)),
    [],
  );
});

t.test('every option of the readers and writers has a flag', async (t) => {
  const sparkSpellings = ['sep', 'charset', 'mode', 'multiLine', 'compression'];
  const optionsIn = (path, name) => {
    const [body] = new RegExp(`interface ${name} .*?\\n}`, 's').exec(read(path));
    const published = body.replace(/\/\*\* @internal.*\n.*\n/g, '');
    return published.match(/(?<=^ {2})\w+(?=\?:)/gm).filter((option) => !sparkSpellings.includes(option));
  };
  const flagged = (flags) => new Set(flags.map(({ option }) => option));
  t.same(
    // The readers take their time zone from the job's flag.
    [...flagged([...READ_FLAGS, ...TYPE_FLAGS, ...JOB_FLAGS.filter(({ option }) => option === 'timeZone')])].sort(),
    optionsIn('src/sources/options.ts', 'ReadOptions').sort(),
  );
  t.same(
    [...flagged([...WRITE_FLAGS, COLUMNS_FLAG])].sort(),
    [
      ...optionsIn('src/sinks/options.ts', 'WriteOptions'),
      ...optionsIn('src/storage/destination.ts', 'CompressionOptions'),
    ].sort(),
  );
  for (const option of flagged([...READ_FLAGS, ...TYPE_FLAGS])) {
    if (option !== 'format') t.ok(declared.has(/--[a-z-]+/.exec(optionName(option))[0]), option);
  }
});

t.test('the examples in the help run', async (t) => {
  const cwd = folderWith(t, {
    'job.mjs': 'export default (sw, [path]) => sw.read.csv(path);',
    'log.csv': 'ts,k,ms\n2024-03-01 10:00:00,a,5\n',
  });
  for (const name of ['orders.csv', 'users.csv']) cpSync(join(ROOT, 'datas', name), join(cwd, name));
  const commands = VERBS.filter(({ memory }) => memory).flatMap(({ examples }) =>
    examples.map(([, command]) => command),
  );
  for (const command of commands) {
    const { code, stderr } = await shell(command.replace(' -f log.csv', ' log.csv'), { cwd });
    t.same([code, stderr], [0, ''], command);
  }
});
