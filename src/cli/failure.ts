// What is said of an error, and the exit code that goes with it.
import { inspect } from 'node:util';
import type { ErrorCode } from '../base/errors.js';
import { escapeControls } from '../sinks/table/terminal.js';

const WRONG_CALLS: readonly ErrorCode[] = [
  'INVALID_ARGUMENT',
  'UNSUPPORTED',
  'SYNTAX_ERROR',
  'UNKNOWN_COLUMN',
  'UNKNOWN_TABLE',
  'UNKNOWN_FUNCTION',
  'AMBIGUOUS_COLUMN',
  'UNGROUPED_COLUMN',
  'TYPE_MISMATCH',
  'INVALID_QUERY',
];

/** The line of SQL and the caret with which some messages end. */
const EXCERPT = /\n {2}.*\n +\^$/;

export const escapeLines = (text: string): string => text.split('\n').map(escapeControls).join('\n');

/** A message of ours as a line for standard error. Of `maxSpill (--max-spill)`, only the flag is of use here. */
export function messageLine(message: string): string {
  const excerpt = EXCERPT.exec(message)?.[0] ?? '';
  const cause = message.slice(0, message.length - excerpt.length);
  const flagged = cause.replace(/`?\b[a-z][A-Za-z]+(?:: false)?`? \((--[a-z-]+)\)/g, '$1');
  return `spillway: ${escapeControls(flagged)}${escapeLines(excerpt)}\n`;
}

/** By name, since a job module may have imported another copy of the package. */
export function isOurs(error: unknown): error is Error & { code: ErrorCode } {
  return error instanceof Error && error.name === 'SpillwayError';
}

/** The stack, without the frames of Spillway and of Node, which say nothing about a user's fault. */
function usersStack(error: Error): string {
  const ownFolder = new URL('.', import.meta.url).href;
  const lines = (error.stack ?? String(error)).split('\n');
  const isForeign = (line: string): boolean =>
    /^ +at /.test(line) && (line.includes(ownFolder) || /node:|<anonymous>\)/.test(line));
  const stack = lines.filter((line) => !isForeign(line)).join('\n');
  return error.cause instanceof Error && error.cause !== error ? `${stack}\nCaused by: ${error.cause}` : stack;
}

/** Says what went wrong, and returns the exit code. */
export function reportFailure(error: unknown): number {
  if (isOurs(error)) {
    process.stderr.write(messageLine(error.message));
    return WRONG_CALLS.includes(error.code) ? 2 : 1;
  }
  const text = error instanceof Error ? usersStack(error) : `the job threw ${inspect(error)}`;
  process.stderr.write(`spillway: ${escapeLines(text)}\n`);
  return 1;
}
