// Imports a job module, which may itself import Spillway from a folder where that is not installed.
import { register } from 'node:module';

/** Resolves the package's name from inside the package. */
const HOOKS = `
let parentURL;
export const initialize = (url) => { parentURL = url; };
export const resolve = (specifier, context, next) =>
  next(specifier, /^spillway($|\\/)/.test(specifier) ? { ...context, parentURL } : context);`;

export async function importJob(url: string): Promise<{ default: unknown }> {
  try {
    return await import(url);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const { code, message, stack = '' } = error as NodeJS.ErrnoException;
    // Node tells the place of a syntax error only if nothing catches it.
    if (error instanceof SyntaxError && !stack.includes('file:')) {
      error.stack = `${error}\n    in ${url} or a module that it imports; \`node --check\` shows the line`;
    }
    if (code !== 'ERR_MODULE_NOT_FOUND' || !message.includes("package 'spillway'")) throw error;
  }
  // Hooks start a thread, so they are kept for this case. The query gets past Node's memory of the failure.
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data: import.meta.url });
  return import(`${url}?spillway`);
}
