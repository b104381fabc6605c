import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { BYTECODE_NAME } from '#src/bin/precompiled.js';
import { ROOT } from '../support/cli.js';

const skip = existsSync(join(ROOT, 'dist', BYTECODE_NAME)) ? false : 'another Node built the package';

t.test('V8 accepts the bytecode that the build wrote', { skip }, async (t) => {
  const script = `import { readFileSync } from 'node:fs';
    import { pathToFileURL } from 'node:url';
    import { compileScript } from '#src/bin/precompiled.js';
    const bytecode = readFileSync('dist/${BYTECODE_NAME}');
    console.log(compileScript(pathToFileURL('dist/precompiled.cjs'), bytecode).cachedDataRejected);`;
  const options = { cwd: ROOT, encoding: 'utf8', env: { ...process.env, NODE_OPTIONS: '' } };
  t.equal(execFileSync(process.execPath, ['--input-type=module', '-e', script], options), 'false\n');
});
