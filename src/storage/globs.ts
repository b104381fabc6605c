// Patterns, matched one folder at a time, so that a name that exists is never taken for a pattern.
import { existsSync, statSync } from 'node:fs';
import nativePath, { join, type PlatformPath } from 'node:path';

/** As in Spark, `_SUCCESS`, `_temporary`, `.part-0.crc` and the like are not data. */
export const isHidden = (name: string): boolean => name.startsWith('.') || name.startsWith('_');

export const hasWildcard = (path: string): boolean => /[*?[{]/.test(path);

/** Where a pattern starts, and its parts. A slash inside braces belongs to its part. */
export function splitPattern(
  pattern: string,
  { parse, sep }: PlatformPath = nativePath,
): { root: string; parts: string[] } {
  const { root } = parse(pattern);
  const parts =
    pattern
      .slice(root.length)
      .replaceAll(sep, '/')
      .match(/(?:\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}|[^/])+/g) ?? [];
  return { root: root || '.', parts };
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** Brackets are literal unless they belong to a pattern such as `@(a|b)`, and so is a leading `!`. */
const withLiteralBrackets = (part: string): string =>
  /[!@+*?]\(.*\)/.test(part) ? part : part.replace(/\\.|[()]|^!/g, (mark) => (mark.length > 1 ? mark : `\\${mark}`));

async function matchesIn(folder: string, part: string): Promise<string[]> {
  if (existsSync(join(folder, part))) return [join(folder, part)];
  if (!hasWildcard(part) && !part.includes('\\')) return [];
  const { glob } = await import('tinyglobby');
  const isDeep = part === '**';
  const options = { cwd: folder, expandDirectories: false, onlyFiles: false, onlyDirectories: isDeep };
  // A hidden name is matched only by a pattern that starts as it does.
  const isShown = (name: string): boolean =>
    !isHidden(name) || ['/', '{', ','].some((mark) => `/${part}`.includes(mark + name[0]));
  const matches = (await glob(withLiteralBrackets(part), options)).filter((match) => match.split('/').every(isShown));
  return [...(isDeep ? [folder] : []), ...matches.map((match) => join(folder, match.replace(/\/$/, '')))];
}

/** The files and folders that a pattern matches. A file may lie in a folder that is listed too. */
export async function matchPattern(pattern: string): Promise<string[]> {
  const { root, parts } = splitPattern(pattern);
  // A folder stands for all that is in it anyway.
  while (parts.at(-1) === '**') parts.pop();
  let paths = [root];
  for (const part of parts)
    paths = (await Promise.all(paths.filter(isFolder).map((folder) => matchesIn(folder, part)))).flat();
  return [...new Set(/[/\\](\*\*)?$/.test(pattern) ? paths.filter(isFolder) : paths)];
}
