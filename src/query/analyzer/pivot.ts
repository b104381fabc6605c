// A pivot aggregates by its keys and the pivot column, and then lays each key's rows out over columns.

import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import type { Cell } from '../../types/cells.js';
import { cellText, compareCells } from '../../types/cells.js';
import { DOUBLE, isNumeric, widens } from '../../types/data-type.js';
import { columnName, exprText } from '../ast/naming.js';
import type { Expr, PivotRelation } from '../ast/syntax.js';
import { comparable } from '../functions/coercion.js';
import { invalidQuery } from '../functions/define.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import { isConstant } from '../functions/properties.js';
import { columnsOf, describeBound, emptyResult, hasAggregate, literal, rewrite } from '../logical/bound.js';
import { compute } from '../logical/logical.js';
import type { Bound, ColumnRef, Definition, Literal, Logical } from '../logical/nodes.js';
import type { Analysis } from './analysis.js';
import { Grouping } from './grouping.js';
import type { Scope, ScopeColumn } from './scope.js';
import { plainColumn, positionsIn } from './scope.js';
import { numericAggregates } from './stars.js';

interface PivotValue {
  readonly name: string;
  readonly value: Literal;
}

async function distinctValues(
  analysis: Analysis,
  relation: PivotRelation,
  input: Logical,
  column: ColumnRef,
): Promise<Cell[]> {
  const { maxValues = LIMITS.pivotValues } = relation;
  const key = analysis.maker.define('value', column);
  const groups = { kind: 'aggregate', input, keys: [key], results: [] } as const;
  const cells = await analysis.runner.cells(
    { kind: 'limit', input: groups, offset: 0, count: maxValues + 1 },
    key.column,
  );
  if (cells.length > maxValues) {
    const fix = 'List the values that you want, or raise maxValues (--max-values).';
    throw new SpillwayError(
      'LIMIT_EXCEEDED',
      `\`${describeBound(column)}\` has more than ${maxValues} values to pivot on. ${fix}`,
    );
  }
  return cells.sort((a, b) => compareCells(a, b, column.type));
}

function listedValues(
  analysis: Analysis,
  { values = [], maxValues = LIMITS.pivotValues }: PivotRelation,
  column: Bound,
): PivotValue[] {
  if (values.length > maxValues) {
    throw new SpillwayError('LIMIT_EXCEEDED', `A pivot lists ${values.length} values; the limit is ${maxValues}.`);
  }
  return values.map((expr) => {
    const given = analysis.constant(expr, 'a pivot value');
    const name = expr.kind === 'alias' ? expr.name : cellText(given.value, given.type);
    // A column that was whole numbers throughout its sample may still hold a fraction, which a cast would cut off.
    const number = widens(column.type) ? analysis.constant(expr, 'a pivot value', DOUBLE).value : null;
    if (number !== null && !Number.isInteger(number)) return { name, value: literal(number, column.type) };
    return { name, value: analysis.constant(expr, 'a pivot value', column.type) };
  });
}

/** What stands where a key has no row for a value. In Spark that is null if all the measures are numbers or booleans. */
function blanksFor(measures: readonly Bound[]): Cell[] {
  const areNumbers = measures.every(({ type }) => isNumeric(type) || type.kind === 'boolean');
  return measures.map((measure) => {
    const empty = rewrite(measure, (node) => (node.kind === 'aggregate' ? emptyResult(node) : undefined));
    return areNumbers || !isConstant(empty) ? null : evaluateConstant(empty);
  });
}

export async function analyzePivot(analysis: Analysis, relation: PivotRelation, input: Scope): Promise<Scope> {
  const { ofNumbers, findings = {} } = relation;
  const aggregates = [...relation.aggregates, ...(ofNumbers ? numericAggregates(input, ofNumbers) : [])];
  const { maker } = analysis;
  const binder = await analysis.binder(input, [relation.column, ...aggregates, ...(relation.keys ?? [])], {
    clause: 'PIVOT',
  });
  const column = comparable(binder.bind(relation.column), 'PIVOT');
  const measures = aggregates.map((expr) => binder.with({ clause: 'PIVOT', allowsAggregates: true }).bind(expr));
  const plain = measures.find((measure) => !hasAggregate(measure));
  if (plain) throw invalidQuery(`A pivot takes aggregates, and \`${describeBound(plain)}\` is not one.`);
  const used = new Set(columnsOf([column, ...measures]).map(({ id }) => id));
  const keyExprs = relation.keys ?? input.columns.filter(({ ref }) => !used.has(ref.id)).map(positionsIn(input));
  const keys = keyExprs.map((expr) => binder.bind(expr));
  const grouping = new Grouping(input.plan, maker, [...keys, column]);
  const define = (value: Bound): Definition => maker.define(describeBound(value), grouping.lift(value));
  const [keyColumns, [pivotColumn], measureColumns] = [keys, [column], measures].map((list) => list.map(define));
  const definitions = [...keyColumns, pivotColumn, ...measureColumns];
  let plan = compute(grouping.node, definitions);
  if (!relation.values) {
    plan = await analysis.runner.rereadable(
      plan,
      definitions.map((each) => each.column),
      findings,
    );
    findings.values ??= await distinctValues(analysis, relation, plan, pivotColumn.column);
  }
  const values =
    findings.values?.map((cell) => ({ name: cellText(cell, column.type), value: literal(cell, column.type) })) ??
    listedValues(analysis, relation, column);
  const suffix = (expr: Expr): string =>
    aggregates.length === 1 ? '' : `_${expr.kind === 'alias' ? expr.name : exprText(expr, binder.spellings)}`;
  const cells = values.flatMap(({ name }) =>
    aggregates.map((expr, i) => maker.make(name + suffix(expr), { type: measures[i].type, nullable: true })),
  );
  const outputKeys = keyColumns.map((key, i) => maker.define(columnName(keyExprs[i], binder.spellings), key.column));
  const columnOf = (ref: ColumnRef, expr?: Expr): ScopeColumn => {
    const source = expr && plainColumn(input, expr);
    return { name: ref.name, ref, qualifier: source?.qualifier, identity: source?.identity ?? ref.id };
  };
  return {
    plan: {
      kind: 'pivot',
      input: plan,
      keys: outputKeys,
      pivot: pivotColumn.column,
      values: values.map(({ value }) => value.value),
      measures: measureColumns.map((measure) => measure.column),
      blanks: blanksFor(measures),
      columns: cells,
    },
    columns: [...outputKeys.map((key, i) => columnOf(key.column, keyExprs[i])), ...cells.map((ref) => columnOf(ref))],
  };
}
