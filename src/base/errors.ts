import { inspect } from 'node:util';

/** Stable identifiers for what went wrong. docs/errors.md says what each means. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'UNSUPPORTED'
  | 'LIMIT_EXCEEDED'
  | 'FILE_NOT_FOUND'
  | 'READ_FAILED'
  | 'WRITE_FAILED'
  | 'BAD_GZIP'
  | 'BAD_ENCODING'
  | 'BAD_FILE'
  | 'BAD_ROW'
  | 'BAD_VALUE'
  | 'AMBIGUOUS_VALUE'
  | 'NOT_A_PAIR'
  | 'BAD_KEY'
  | 'NEEDS_CODEC'
  | 'NULL_RECORD'
  | 'EMPTY_INPUT'
  | 'SOURCE_CONSUMED'
  | 'GROUP_TOO_LARGE'
  | 'GROUP_EXPIRED'
  | 'BAD_SKETCH'
  | 'SYNTAX_ERROR'
  | 'UNKNOWN_COLUMN'
  | 'UNKNOWN_TABLE'
  | 'UNKNOWN_FUNCTION'
  | 'AMBIGUOUS_COLUMN'
  | 'UNGROUPED_COLUMN'
  | 'TYPE_MISMATCH'
  | 'INVALID_QUERY'
  | 'CAST_FAILED'
  | 'OVERFLOW'
  | 'DIVIDE_BY_ZERO'
  | 'SPILL_FAILED'
  | 'SPILL_LIMIT'
  | 'SPILL_CORRUPT'
  | 'WORKER_FAILED'
  | 'CLUSTER_FAILED';

/** Every error that Spillway itself raises. An error thrown by a user's function is never wrapped in one. */
export class SpillwayError extends Error {
  override readonly name: string = 'SpillwayError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A value as an error message shows it: on one line, and cut when long. */
export function preview(value: unknown): string {
  const text = inspect(value, { depth: 2, maxArrayLength: 6, maxStringLength: 60, breakLength: Infinity });
  return text.length > 160 ? `${text.slice(0, 159)}…` : text;
}

/** The cause of a failed system call, without Node's code and path around it: "no space left on device". */
export function systemCause(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

export function badArgument(message: string): SpillwayError {
  return new SpillwayError('INVALID_ARGUMENT', message);
}

export function mismatch(message: string): SpillwayError {
  return new SpillwayError('TYPE_MISMATCH', message);
}
