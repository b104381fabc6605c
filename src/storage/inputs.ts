// From the paths that a user gives to the inputs that they stand for.

import { realpathSync, statSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { preview, SpillwayError, systemCause } from '../base/errors.js';
import { hasWildcard, isHidden, matchPattern } from './globs.js';

export interface Input {
  /** What messages call it: the path as it was given. */
  readonly name: string;
  /** An absolute path, or '-' for standard input. */
  readonly path: string;
  /** Null for what can be read only once: standard input, a pipe or a device. */
  readonly size: number | null;
}

const STANDARD_INPUT: Input = { name: 'standard input', path: '-', size: null };
const isStandardInput = (path: string): boolean => path === '-' || path === '/dev/stdin';

export function readError(name: string, error: unknown): SpillwayError {
  if (error instanceof SpillwayError) return error;
  const code = isMissing(error) ? 'FILE_NOT_FOUND' : 'READ_FAILED';
  return new SpillwayError(code, `Cannot read ${name}: ${systemCause(error)}`, { cause: error });
}

function isMissing(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** Paths, folders, globs or file URLs; '-' for standard input. */
export type InputPaths = string | URL | readonly (string | URL)[];

export function checkPaths(paths: InputPaths): readonly string[] {
  const list = [paths]
    .flat()
    .map((path) => (path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path));
  if (list.length > 0 && list.every((path): path is string => typeof path === 'string' && path !== '')) return list;
  const problem = `Expected a path or a list of paths, not ${preview(paths)}`;
  throw new SpillwayError('INVALID_ARGUMENT', problem + adviceFor(paths));
}

function adviceFor(given: unknown): string {
  if (given instanceof Uint8Array) return '. For bytes in memory, give a reader such as readCsv Readable.from([bytes])';
  return Symbol.asyncIterator in Object(given)
    ? '. Only readers such as readCsv and readLines take a Node or web stream'
    : '';
}

/** Whether a path names something that can be read only once. */
export function isOneShot(path: string): boolean {
  try {
    const stats = isStandardInput(path) ? undefined : statSync(path);
    return !(stats?.isFile() || stats?.isDirectory());
  } catch {
    return false;
  }
}

/** Expands folders and globs, each in the order of its names. */
export async function listInputs(paths: readonly string[]): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const path of checkPaths(paths)) {
    const found = await expand(path).catch((error: NodeJS.ErrnoException) => {
      throw readError(error.path ?? path, error);
    });
    if (found.length === 0) throw new SpillwayError('FILE_NOT_FOUND', `There are no files to read in ${path}`);
    for (const input of found) inputs.push(input);
  }
  if (inputs.filter(({ path }) => path === '-').length > 1) {
    throw new SpillwayError('INVALID_ARGUMENT', 'Standard input can be read only once');
  }
  return inputs;
}

/** Links, and patterns that match both a folder and what is in it, may lead to one file by several names. */
function eachOnce(inputs: Input[]): Input[] {
  if (inputs.length < 2) return inputs;
  const seen = new Set<string>();
  return inputs.filter(({ path, size }) => seen.size < seen.add(size === null ? path : realpathSync.native(path)).size);
}

async function expand(path: string): Promise<Input[]> {
  if (isStandardInput(path)) return [STANDARD_INPUT];
  const isPattern = hasWildcard(path) && (await stat(path).then(() => false, isMissing));
  return eachOnce(await filesIn(isPattern ? await matchPattern(path) : [path], []));
}

/** `above` holds the real paths of the folders that lead here, so that a link back to one is not followed. */
async function filesIn(paths: string[], above: readonly string[]): Promise<Input[]> {
  const filesOf = async (path: string): Promise<Input[]> => {
    const stats = await stat(path);
    if (stats.isDirectory()) {
      const real = realpathSync.native(path);
      const names = above.includes(real) ? [] : (await readdir(path)).filter((name) => !isHidden(name));
      return filesIn(
        names.map((name) => join(path, name)),
        [...above, real],
      );
    }
    // Files under /proc claim to be empty.
    const isSized = stats.isFile() && !(stats.size === 0 && resolve(path).startsWith('/proc/'));
    return [{ name: path, path: resolve(path), size: isSized ? stats.size : null }];
  };
  return (await Promise.all(paths.sort().map(filesOf))).flat();
}

export function totalSize(inputs: readonly Input[]): number | undefined {
  return inputs.some(({ size }) => size === null) ? undefined : inputs.reduce((sum, { size }) => sum + (size ?? 0), 0);
}

export function alreadyRead(name: string): SpillwayError {
  const advice = 'To use it twice, cache it or save it to a file';
  return new SpillwayError('SOURCE_CONSUMED', `Cannot read ${name} again: it can be read only once. ${advice}`);
}
