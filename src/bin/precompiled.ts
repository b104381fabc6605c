// Loading, parsing and compiling the package's modules takes longer than a small job does, and each worker thread
// would do it again. So the command line also comes as one script, with V8's bytecode for it beside it.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const scriptUrl = new URL('precompiled.cjs', import.meta.url);

/** Bytecode suits only the Node that made it. Any other compiles the script. */
export const BYTECODE_NAME: string = `precompiled-${process.version}-${process.arch}.bin`;

export function compileScript(url: URL, cachedData?: Buffer): Script {
  return new Script(`(function(module,require,importModule,moduleUrl){${readFileSync(url, 'utf8')}\n})`, {
    filename: fileURLToPath(url),
    cachedData,
  });
}

/** A second copy of the package, so not for a job module, which imports the first. */
export function loadPrecompiled(): typeof import('./entries.js') {
  const bytecodeUrl = new URL(BYTECODE_NAME, scriptUrl);
  return runScript(
    compileScript(scriptUrl, existsSync(bytecodeUrl) ? readFileSync(bytecodeUrl) : undefined),
    scriptUrl,
  );
}

export function runScript(script: Script, url: URL): typeof import('./entries.js') {
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(url), (name: string) => import(name), url.href);
  return module.exports as typeof import('./entries.js');
}
