// The options that say how values reach JS.
import { rule } from '../base/option-rules.js';
import type { Kind } from './data-type.js';
import type { JsForms } from './entry.js';

export interface ValueOptions {
  /** With `'string'`, a decimal reaches JS as its exact text. Default: as a number. */
  decimals?: 'number' | 'string';
  /** With `'bytes'`, a binary value reaches JS as a Buffer. Default: as text. */
  binary?: 'text' | 'bytes';
}

export const VALUE_RULES = {
  decimals: rule("'number' or 'string'", (value) => value === 'number' || value === 'string'),
  binary: rule("'text' or 'bytes'", (value) => value === 'text' || value === 'bytes'),
};

/** `warn` is told of the first value of each type that loses something. */
export function jsFormsOf({ decimals, binary }: ValueOptions, warn: (message: string) => void): JsForms {
  const warned = new Set<Kind>();
  return {
    decimals,
    binary,
    onLoss(kind, message) {
      if (warned.has(kind)) return;
      warned.add(kind);
      warn(message());
    },
  };
}
