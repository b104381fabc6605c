// Calls that only the analyzer and the optimizer make. No query can name them.

import { SpillwayError } from '../../base/errors.js';
import { BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { traitsOf } from '../../types/table.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { constantVector } from '../../vectors/encoded.js';
import { call, childrenOf, literal, rewrite } from '../logical/bound.js';
import type { Bound, Call } from '../logical/nodes.js';
import type { CallDefinition } from './define.js';
import { perRow } from './define.js';
import type { Compiler } from './evaluate/kernels.js';

/**
 * `body`, made to evaluate each of `operands` once if it holds it several times and `mustShare` says so. Each such is
 * `let(slot, operand, body)`, in whose body `shared(slot)` stands for the operand; `compile` links them.
 */
export function sharing(operands: readonly Bound[], body: Bound, mustShare: (operand: Bound) => boolean): Bound {
  const uses = new Map(operands.map((operand) => [operand, 0]));
  const isOpaque = (node: Bound): boolean => uses.has(node) || (node.kind === 'call' && node.name === 'let');
  const count = (node: Bound): void => {
    if (uses.has(node)) uses.set(node, (uses.get(node) ?? 0) + 1);
    else if (!isOpaque(node)) childrenOf(node).forEach(count);
  };
  count(body);
  const shared = [...uses].flatMap(([operand, times]) => (times > 1 && mustShare(operand) ? operand : []));
  if (shared.length === 0) return body;
  const rewritten = rewrite(body, (node) => {
    if (shared.includes(node)) return call('shared', [literal(shared.indexOf(node), INT)], node.type, node.nullable);
    return isOpaque(node) ? node : undefined;
  });
  return shared.reduceRight<Bound>(
    (inner, operand, slot) => call('let', [literal(slot, INT), operand, inner], body.type, body.nullable),
    rewritten,
  );
}

export const isShared = ({ name }: Call): boolean => name === 'shared';

/** The condition; or true, for a whole frame of rows, if one of them makes it raise an error. */
export function unlessError(condition: Bound): Bound {
  return call('true_on_error', [condition], BOOLEAN);
}

export const isUnlessError = ({ name }: Call): boolean => name === 'true_on_error';

const compileTrueOnError: Compiler = (_, [condition]) => {
  const truth = constantVector(vectorOfCells([true], BOOLEAN));
  return (frame, skip) => {
    try {
      return condition(frame, skip);
    } catch (error) {
      if (error instanceof SpillwayError) return truth;
      throw error;
    }
  };
};

/** Text that is equal just when the values are, whatever the order of their maps' entries. */
export function equalityKey(value: Bound): Bound {
  return call('equality_key', [value], STRING);
}

const compileEqualityKey = perRow(({ args: [{ type }] }) => {
  const traits = traitsOf(type);
  return (cell) => String(traits.key(cell));
});

export const INTERNAL_CALLS: ReadonlyMap<string, CallDefinition> = new Map(
  Object.entries<CallDefinition>({
    equality_key: { compile: compileEqualityKey, canThrow: false },
    let: { canThrow: false },
    shared: { canThrow: false },
    true_on_error: { compile: compileTrueOnError, canThrow: false },
  }),
);
