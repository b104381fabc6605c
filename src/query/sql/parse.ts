import { preview, SpillwayError } from '../../base/errors.js';
import { pointAt } from './caret.js';
import { type ParseFailure, parse, type Rules } from './grammar.js';
import type { Parameters } from './nodes.js';

/** Parses all of `text` as one rule of the grammar. */
export function parseSql<R extends keyof Rules>(startRule: R, text: string, args?: Parameters): Rules[R] {
  if (typeof text !== 'string') throw new SpillwayError('INVALID_ARGUMENT', `Expected SQL text, not ${preview(text)}`);
  try {
    return parse(text, { startRule, args });
  } catch (error) {
    throw error instanceof Error && 'expected' in error ? syntaxError(text, error as ParseFailure) : error;
  }
}

function syntaxError(text: string, failure: ParseFailure): SpillwayError {
  const { offset } = failure.location.start;
  const { place, excerpt } = pointAt(text, offset);
  const cause = failure.expected ? unexpected(text.slice(offset), failure.expected) : failure.message;
  return new SpillwayError('SYNTAX_ERROR', `Syntax error at ${place}: ${cause}.\n${excerpt}`);
}

function unexpected(rest: string, expected: NonNullable<ParseFailure['expected']>): string {
  if (/^(['"`])(?!.*\1)/s.test(rest)) return 'this quote is never closed';
  if (rest.startsWith('/*') && !rest.includes('*/')) return 'this comment is never closed';
  const token = /^(?:[\p{L}\d_]{1,40}|.)/su.exec(rest)?.[0];
  const found = token === undefined ? 'the text ends too soon' : `unexpected ${preview(token)}`;
  const wanted = new Set(expected.flatMap(({ text, description }) => description ?? text?.toUpperCase() ?? []));
  wanted.delete('space');
  if (wanted.has('SELECT')) return `${found}; expected ${wanted.has('a number') ? 'an expression' : 'a query'}`;
  if (wanted.has('a number')) return `${found}; expected an expression`;
  if (wanted.has('a quoted path')) return `${found}; expected a table, a quoted path or a subquery`;
  if (wanted.has(')') && token === undefined) return `${found}; expected )`;
  return wanted.size > 0 && wanted.size <= 3 ? `${found}; expected ${[...wanted].join(' or ')}` : found;
}
