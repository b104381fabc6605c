// Installs the peers, apart from the project's own dependencies.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const cwd = fileURLToPath(new URL('.', import.meta.url));
const run = (command) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });
const abi = { linux: '-gnu', win32: '-msvc' }[process.platform] ?? '';
const polarsBinary = `nodejs-polars-${process.platform}-${process.arch}${abi}`;
const isInstalled = () => existsSync(`${cwd}/node_modules/${polarsBinary}`);

// Not `npm ci`, which refuses a lock file that lacks some of Polars' optional platform packages.
if (!isInstalled()) run('npm install --no-save');
// On Node 20, npm passes over this optional package unless it is asked for by name.
if (!isInstalled()) {
  const { dependencies } = JSON.parse(readFileSync(`${cwd}/package.json`, 'utf8'));
  run(`npm install --no-save ${polarsBinary}@${dependencies['nodejs-polars']}`);
}
