import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { writeBytes } from '#src/storage/output.js';
import { saver, testContext } from '../support/tables.js';

const save = saver(t);

t.test(
  'a file is synced before it replaces another, and its folder after',
  { skip: process.platform === 'win32' },
  async (t) => {
    const path = save('old');
    const calls = [];
    const originals = { fsyncSync: fs.fsyncSync, renameSync: fs.renameSync };
    for (const [name, original] of Object.entries(originals))
      fs[name] = (...args) => calls.push(name) && original(...args);
    syncBuiltinESMExports();
    t.teardown(() => Object.assign(fs, originals) && syncBuiltinESMExports());
    async function* chunks() {
      for (let i = 0; i < 3; i++) yield Buffer.alloc(5e6);
    }
    await writeBytes(path, chunks(), {}, testContext());
    t.strictSame(calls, ['fsyncSync', 'renameSync', 'fsyncSync']);
    t.equal(fs.statSync(path).size, 15e6);
  },
);

t.test('a short write to standard output is noticed', { skip: process.platform === 'win32' }, async (t) => {
  const input = save(`v\n${'123456789\n'.repeat(500)}`);
  const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
  // The test runner's hooks would catch SIGXFSZ, which Node itself ignores.
  const run = (limit) =>
    spawnSync(
      'sh',
      [
        '-c',
        `unset NODE_OPTIONS; ulimit -f ${limit}; exec "$0" "$1" cat "$2" > "$2.out"`,
        process.execPath,
        cli,
        input,
      ],
      {
        encoding: 'utf8',
        env: { PATH: process.env.PATH },
      },
    );
  t.match(run(1), { status: 1, stderr: /Cannot write standard output: file too large/ });
  t.equal(run(100).status, 0);
  t.equal(fs.statSync(`${input}.out`).size, 5002);
});
