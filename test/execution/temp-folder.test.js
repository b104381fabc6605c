import { execFileSync } from 'node:child_process';
import { existsSync, statfsSync } from 'node:fs';
import t from 'tap';
import { defaultTempFolder } from '#src/execution/temp-folder.js';
import { ROOT } from '../support/cli.js';

const isTmpfs = (folder) => existsSync(folder) && statfsSync(folder).type === 0x01021994;
const skip = isTmpfs('/dev/shm') && !isTmpfs(ROOT) ? false : 'needs a tmpfs at /dev/shm, and the project on a disk';

t.test('a temporary folder in memory gives way to one on disk', { skip }, async (t) => {
  delete process.env.TMPDIR;
  t.strictSame(defaultTempFolder('/dev/shm', ROOT), { path: ROOT, isInMemory: false });
  t.strictSame(defaultTempFolder('/dev/shm', '/no/such/folder'), { path: '/dev/shm', isInMemory: true });
  t.strictSame(defaultTempFolder(ROOT, '/var/tmp'), { path: ROOT, isInMemory: false });
});

t.test('one that TMPDIR names is used, with a warning once a job spills', { skip }, async (t) => {
  const script = `import { Spillway } from 'spillway';
    const sw = new Spillway({ memory: '64KB', onWarning: console.log });
    for (const rows of [10, 9000]) console.log(await sw.range(rows).distinct().count());`;
  const options = { cwd: ROOT, env: { ...process.env, TMPDIR: '/dev/shm' }, encoding: 'utf8' };
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], options);
  t.match(output, /^10\n\/dev\/shm is a tmpfs[^\n]*--tmp-dir\)\n9000\n$/);
});
