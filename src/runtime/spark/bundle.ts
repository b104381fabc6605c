import { readFileSync } from 'node:fs';
import { copyFile, readdir, writeFile } from 'node:fs/promises';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { serialize } from 'node:v8';
import { assetUrl } from '../../base/assets.js';
import { clusterFailed } from './frames.js';
import type { TaskSetup } from './task.js';

export const TASK_SCRIPT = 'spillway-task.mjs';
const SETUP_FILE = 'spillway-task.bin';

const assetPath = (name: string): string => fileURLToPath(assetUrl(name));

/** Writes to `folder` all that an executor needs besides Node, and returns the paths. */
export async function bundleJob(folder: string, setup: TaskSetup, modulePath: string | undefined): Promise<string[]> {
  const kernels = (await readdir(assetUrl('.'))).filter((name) => name.endsWith('.wasm'));
  await Promise.all([
    bundleScript(join(folder, TASK_SCRIPT), modulePath),
    writeFile(join(folder, SETUP_FILE), serialize(setup)),
    ...kernels.map((name) => copyFile(assetUrl(name), join(folder, name))),
  ]);
  return [TASK_SCRIPT, SETUP_FILE, ...kernels].map((name) => join(folder, name));
}

/** Makes the stack of an error from a task name the files that were bundled in `folder`. */
export function unbundleStack(error: Error, folder: string): void {
  if (!error.stack?.includes(TASK_SCRIPT)) return;
  const mapUrl = pathToFileURL(join(folder, `${TASK_SCRIPT}.map`));
  const map = new SourceMap(JSON.parse(readFileSync(mapUrl, 'utf8')));
  error.stack = error.stack.replace(
    new RegExp(`file://\\S*${TASK_SCRIPT}:(\\d+):(\\d+)`, 'g'),
    (place, line, column) => {
      const origin = map.findOrigin(Number(line), Number(column));
      return 'fileName' in origin
        ? `${new URL(origin.fileName, mapUrl)}:${origin.lineNumber}:${origin.columnNumber}`
        : place;
    },
  );
}

async function bundleScript(outfile: string, modulePath: string | undefined): Promise<void> {
  const { build } = await import('esbuild');
  const loadModule = modulePath ? `() => import(${JSON.stringify(modulePath)})` : 'undefined';
  const contents = `import { serve } from ${JSON.stringify(assetPath('cluster-task.js'))};
    await serve(new URL('${SETUP_FILE}', import.meta.url), ${loadModule});`;
  // However the module finds Spillway, there must be just one copy of it.
  const alias = {
    spillway: assetPath('index.js'),
    'spillway/functions': assetPath('functions.js'),
    'spillway/rxjs': assetPath('rxjs.js'),
  };
  // CommonJS dependencies expect `require`.
  const js =
    "import { createRequire as spillwayRequire } from 'node:module'; const require = spillwayRequire(import.meta.url);";
  try {
    await build({
      stdin: { contents, resolveDir: assetPath('.') },
      outfile,
      alias,
      banner: { js },
      bundle: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      sourcemap: 'external',
      sourcesContent: false,
      logLevel: 'silent',
    });
  } catch (cause) {
    const reason = (cause as { errors?: { text: string }[] }).errors?.[0]?.text ?? String(cause);
    throw clusterFailed(
      `cannot bundle the job for the executors: ${reason}; it may import only JavaScript and JSON`,
      cause,
    );
  }
}
