// Subqueries run before the query that holds them, and become constants; or, if an IN list is long, a join.

import { SpillwayError } from '../../base/errors.js';
import { BOOLEAN } from '../../types/data-type.js';
import { compare, isIn } from '../functions/comparison.js';
import { invalidQuery } from '../functions/define.js';
import { caseWhen, coalesce, isNull } from '../functions/logic.js';
import { allOf, call, conjunctsOf, literal, mapChildren } from '../logical/bound.js';
import type { JobRunner } from '../logical/job-runner.js';
import {
  type ColumnMaker,
  compute,
  idsIn,
  inputsOf,
  mapExpressions,
  mapInputs,
  subqueriesOf,
} from '../logical/logical.js';
import type { Bound, Logical, Subquery } from '../logical/nodes.js';
import { filterBy, usesOnly } from './filters.js';

const MAX_LIST_ITEMS = 10_000;

export async function resolveSubqueries(node: Logical, maker: ColumnMaker, runner: JobRunner): Promise<Logical> {
  const joined = node.kind === 'filter' && joinRowTests(node.input, node.condition);
  if (joined) return resolveSubqueries(joined, maker, runner);
  const inputs: Logical[] = [];
  for (const input of inputsOf(node)) inputs.push(await resolveSubqueries(input, maker, runner));
  const answers = new Map<Logical, Answer>();
  for (const subquery of subqueriesOf(node)) {
    if (!answers.has(subquery.plan)) answers.set(subquery.plan, await answer(subquery, maker, runner));
  }
  if (answers.size === 0) return mapInputs(node, (_, i) => inputs[i]);
  if (node.kind === 'compute' && node.definitions.length > 1 && [...answers.values()].some(({ joins }) => joins)) {
    // What is looked for may be an earlier definition, which has to be there before the join.
    return node.definitions.reduce(
      (input, one) => substitute({ ...node, input, definitions: [one] }, answers),
      inputs[0],
    );
  }
  return substitute(
    mapInputs(node, (_, i) => inputs[i]),
    answers,
  );
}

interface Answer {
  readonly joins?: boolean;
  /** The expression that replaces the subquery. `attach` changes the input that supplies what is looked for. */
  replace(operand: Bound, attach: (change: (input: Logical) => Logical) => void): Bound;
}

function substitute(node: Logical, answers: ReadonlyMap<Logical, Answer>): Logical {
  const inputs = [...inputsOf(node)];
  const visit = (bound: Bound): Bound => {
    const inner = mapChildren(bound, visit);
    if (inner.kind !== 'subquery') return inner;
    const [operand] = inner.args;
    const attach = (change: (input: Logical) => Logical): void => {
      const side = inputs.findIndex((input) => usesOnly(operand, idsIn(input)));
      if (side < 0)
        throw new SpillwayError(
          'UNSUPPORTED',
          'In ON, what a long IN subquery looks for must come from one side of the join.',
        );
      inputs[side] = inOrderOf(inputs[side], change(inputs[side]));
    };
    return answers.get(inner.plan)?.replace(operand, attach) ?? inner;
  };
  return mapInputs(mapExpressions(node, visit), (_, i) => inputs[i]);
}

/** A join that spills does not keep the order of its input, so rows that had been sorted are sorted again. */
function inOrderOf(input: Logical, joined: Logical): Logical {
  let node = input;
  while (node.kind === 'compute' || node.kind === 'filter' || node.kind === 'limit') node = node.input;
  return node.kind === 'sort' ? { ...node, input: joined } : joined;
}

const firstRows = (input: Logical, count: number): Logical => ({ kind: 'limit', input, offset: 0, count });

/** `(a, b) IN (…)` as a condition of a filter is a semi join, and NOT IN an anti join in which null matches anything. */
function joinRowTests(input: Logical, condition: Bound): Logical | undefined {
  const kept: Bound[] = [];
  let plan = input;
  for (const conjunct of conjunctsOf(condition)) {
    const test = conjunct.kind === 'call' && conjunct.name === 'not' ? conjunct.args[0] : conjunct;
    if (test.kind === 'subquery' && test.args.length > 1) {
      const equalities = test.args.map((arg, i) => {
        const equal = compare('=', arg, test.results[i]);
        return test !== conjunct && equal.nullable ? coalesce([equal, literal(true, BOOLEAN)]) : equal;
      });
      plan = {
        kind: 'join',
        type: test === conjunct ? 'semi' : 'anti',
        left: plan,
        right: test.plan,
        condition: allOf(equalities),
      };
    } else kept.push(conjunct);
  }
  return plan === input ? undefined : inOrderOf(input, filterBy(plan, kept));
}

async function answer({ mode, plan, results }: Subquery, maker: ColumnMaker, runner: JobRunner): Promise<Answer> {
  const [result] = results;
  if (results.length > 1) {
    throw new SpillwayError(
      'UNSUPPORTED',
      'IN with a subquery of several columns is supported only as a whole condition of WHERE or HAVING.',
    );
  }
  const output = maker.define('subquery', result);
  const { column } = output;
  if (mode !== 'in') {
    const cells = await runner.cells(firstRows(compute(plan, [output]), mode === 'scalar' ? 2 : 1), column);
    if (cells.length > 1) throw invalidQuery('A subquery that stands for a value gave more than one row.');
    return { replace: () => literal(mode === 'exists' ? cells.length > 0 : (cells[0] ?? null), result.type) };
  }
  const values: Logical = { kind: 'aggregate', input: plan, keys: [output], results: [] };
  const most = Math.min(MAX_LIST_ITEMS, Math.floor(runner.memory / 1024));
  const cells = await runner.cells(firstRows(values, most + 1), column);
  if (cells.length <= most)
    return {
      replace: (operand) =>
        isIn(
          operand,
          cells.map((cell) => literal(cell, result.type)),
        ),
    };
  const nulls: Logical = { kind: 'filter', input: values, condition: isNull(column) };
  const hasNull =
    cells.includes(null) || (result.nullable && (await runner.cells(firstRows(nulls, 1), column)).length > 0);
  const right = await resolveSubqueries(values, maker, runner);
  return {
    joins: true,
    replace(operand, attach) {
      const match = maker.define('match', { ...column, nullable: true });
      const sought = maker.define('sought', operand);
      const condition = compare('=', sought.column, match.column);
      attach((left) => ({
        kind: 'join',
        type: 'left',
        left: compute(left, [sought]),
        right: compute(right, [match]),
        condition,
      }));
      const [unknown, found] = [literal(null, BOOLEAN), call('isnotnull', [match.column], BOOLEAN, false)];
      return caseWhen([
        found,
        literal(true, BOOLEAN),
        isNull(sought.column),
        unknown,
        hasNull ? unknown : literal(false, BOOLEAN),
      ]);
    },
  };
}
