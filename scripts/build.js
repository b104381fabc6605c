// Builds src/ twice: dist/ is the package, bundled so that it starts quickly; build/ keeps one
// module per file, for tests of internals. `--types` also writes the declarations.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const ENTRIES = {
  index: 'src/index.ts',
  functions: 'src/functions.ts',
  rxjs: 'src/rxjs.ts',
  cli: 'src/bin/cli.ts',
  worker: 'src/bin/worker.ts',
  'cluster-task': 'src/bin/cluster-task.ts',
};
const CACHE = 'node_modules/.cache/spillway';
const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name).replaceAll('\\', '/'));
const isKernel = (path) => path.startsWith('src/kernels/');

/** Runs `make(output)` unless the same inputs were compiled before, and returns the output's path. */
async function cached(name, inputs, make) {
  const digest = createHash('sha256');
  for (const input of [...inputs, 'scripts/build.js', 'package-lock.json'].filter(existsSync)) {
    digest.update(readFileSync(input));
  }
  const output = join(CACHE, `${digest.digest('hex').slice(0, 16)}-${name}`);
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(output)) await make(output);
  return output;
}

/** Kernels write the decorator `@inline` as a comment, because no other tool can parse it on a function. */
function readFile(name, folder) {
  const path = join(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
}

/** Each src/kernels/NAME/index.ts becomes NAME.wasm. */
function compileKernel(entry) {
  const name = `${entry.split('/').at(-2)}.wasm`;
  const inputs = sources.filter((path) => isKernel(path) && path.endsWith('.ts'));
  const compile = async (output) => {
    const asc = await import('assemblyscript/asc');
    const flags = [
      '-O3',
      '--noAssert',
      '--runtime',
      'stub',
      '--enable',
      'simd',
      '--use',
      'abort=',
      '--disableWarning',
      '112',
    ];
    const { error } = await asc.main([entry, '--outFile', output, ...flags], { stderr: process.stderr, readFile });
    if (error) throw error;
  };
  return cached(name, inputs, compile).then((path) => ({ name, path }));
}

/** NAME.peggy becomes the module NAME.js, which NAME.d.ts describes. */
function compileGrammar(grammar) {
  return cached(`${basename(grammar)}.js`, [grammar], async (output) => {
    const { default: peggy } = await import('peggy');
    const text = readFileSync(grammar, 'utf8');
    const options = { output: 'source', format: 'es', allowedStartRules: ['*'], grammarSource: grammar };
    writeFileSync(output, peggy.generate(text, options));
  });
}

const grammars = {
  name: 'grammars',
  setup(bundler) {
    bundler.onResolve({ filter: /grammar\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/\.js$/, '.peggy')),
    }));
    bundler.onLoad({ filter: /\.peggy$/ }, async ({ path }) => ({
      contents: readFileSync(await compileGrammar(path)),
    }));
  },
};

const shared = { platform: 'node', format: 'esm', target: 'node20', plugins: [grammars], logLevel: 'warning' };
for (const folder of ['dist', 'build']) rmSync(folder, { recursive: true, force: true });
await build({
  ...shared,
  entryPoints: ENTRIES,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  // Node parses all of this at each start, and esbuild would keep the doc comments of class members.
  minifyWhitespace: true,
  lineLimit: 200,
});
await build({
  ...shared,
  entryPoints: sources.filter((path) => /(?<!\.d)\.ts$|\.peggy$/.test(path) && !isKernel(path)),
  outbase: 'src',
  outdir: 'build',
});

const { outputFiles } = await build({
  ...shared,
  entryPoints: ['src/bin/entries.ts'],
  write: false,
  format: 'cjs',
  bundle: true,
  packages: 'external',
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "'use strict';" },
  minifyWhitespace: true,
  lineLimit: 200,
});
// A script that starts from bytecode has no `import()` of its own.
writeFileSync('dist/precompiled.cjs', outputFiles[0].text.replace(/\bimport\((?=\s*")/g, 'importModule('));

const kernels = await Promise.all(
  sources.filter((path) => /^src\/kernels\/\w+\/index\.ts$/.test(path)).map(compileKernel),
);
const scripts = sources.filter((path) => path.endsWith('.py')).map((path) => ({ name: basename(path), path }));
// Where src/base/assets.ts looks, in either layout.
for (const { name, path } of [...kernels, ...scripts]) {
  for (const folder of ['dist', 'build/base']) cpSync(path, join(folder, name));
}
chmodSync('dist/cli.js', 0o755);
execFileSync(process.execPath, ['scripts/write-bytecode.js'], { stdio: 'inherit' });

if (process.argv.includes('--types')) {
  const flags = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}
