// The relations that have no input: files, rows from the program, VALUES and ranges.

import { withTextFields } from '../../sources/table.js';
import type { Field } from '../../types/data-type.js';
import { isIntegral, LONG } from '../../types/data-type.js';
import { inSessionZone } from '../../types/widening.js';
import type { Expr, ReadRelation, RowsRelation } from '../ast/syntax.js';
import { castTo, commonType, wrongType } from '../functions/coercion.js';
import { checkArity, invalidQuery } from '../functions/define.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import type { ColumnRef } from '../logical/nodes.js';
import type { Analysis } from './analysis.js';
import type { OpenedExternal, OpenedFiles } from './environment.js';
import type { Scope } from './scope.js';
import { sameName, scopeOf } from './scope.js';

/** Timestamps are shown in the session's zone, whichever they were read in. */
function columnOf({ maker, clock }: Analysis, field: Field, readIn?: string): ColumnRef {
  return maker.make(field.name, { ...field, type: inSessionZone(inSessionZone(field.type, readIn), clock.timeZone) });
}

export function scanScope(analysis: Analysis, { textColumns = [] }: ReadRelation, opened: OpenedFiles): Scope {
  const { fields, settings } = opened.layout;
  const untyped = textColumns.filter((i) => !settings.schema?.some(({ name }) => sameName(name, fields[i].name)));
  const layout = withTextFields(opened.layout, untyped);
  const columns = layout.fields.map((field) => columnOf(analysis, field, settings.timeZone));
  const requests = columns.map((_, index) => ({ index, asText: false }));
  return scopeOf({ kind: 'scan', layout, columns, requests, oneShot: opened.oneShot }, columns);
}

export function openedScope(analysis: Analysis, opened: OpenedExternal | RowsRelation): Scope {
  const columns = opened.fields.map((field) => columnOf(analysis, field));
  if (opened.kind === 'rows') return scopeOf({ kind: 'values', columns, rows: opened.rows }, columns);
  const { label, slot, oneShot } = opened;
  return scopeOf({ kind: 'external', columns, label, slot, oneShot }, columns);
}

/** The columns of `input`, under the same names and identities, as a cache gives them. */
export function cachedScope(analysis: Analysis, input: Scope, cache: OpenedExternal | undefined): Scope {
  if (!cache) return input;
  const { plan, columns } = openedScope(analysis, cache);
  return { plan, columns: input.columns.map((column, i) => ({ ...column, ref: columns[i].ref })) };
}

export function analyzeValues(analysis: Analysis, exprs: readonly (readonly Expr[])[]): Scope {
  const rows = exprs.map((row, i) => {
    if (row.length === exprs[0].length) return row.map((expr) => analysis.constant(expr, 'VALUES'));
    throw invalidQuery(`Row ${i + 1} of VALUES has ${row.length} values, but the first has ${exprs[0].length}.`);
  });
  const columns = exprs[0].map((_, i) => {
    const cells = rows.map((row) => row[i]);
    return analysis.maker.make(`col${i + 1}`, {
      type: commonType(cells, 'VALUES', false),
      nullable: cells.some((cell) => cell.nullable),
    });
  });
  const cells = rows.map((row) => row.map((cell, i) => evaluateConstant(castTo(cell, columns[i].type))));
  return scopeOf({ kind: 'values', columns, rows: cells }, columns);
}

function wholeConstant(analysis: Analysis, expr: Expr, clause: string): number {
  const constant = analysis.constant(expr, clause);
  const isWhole = isIntegral(constant.type) || (constant.type.kind === 'decimal' && constant.type.scale === 0);
  if (isWhole && typeof constant.value === 'number') return constant.value;
  throw wrongType(clause, 'a whole number within 2^53', constant);
}

export function rowCount(analysis: Analysis, expr: Expr | undefined, clause: string): number | undefined {
  const count = expr && wholeConstant(analysis, expr, clause);
  if (count !== undefined && count < 0) throw invalidQuery(`${clause} cannot be negative, but is ${count}.`);
  return count;
}

/** The arguments are an end, or a start, an end, a step and a number of partitions, which makes no difference. */
export function analyzeRange(analysis: Analysis, args: readonly Expr[]): Scope {
  checkArity('range', [1, 4], args.length);
  const numbers = args.map((arg) => wholeConstant(analysis, arg, 'range'));
  const [start, end, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  if (step === 0) throw invalidQuery('The step of a range cannot be 0.');
  if (!Number.isSafeInteger(end - start)) throw invalidQuery('A range cannot span more than 2^53.');
  const columns = [analysis.maker.make('id', { type: LONG, nullable: false })] as const;
  return scopeOf({ kind: 'range', columns, start, step, count: Math.max(0, Math.ceil((end - start) / step)) }, columns);
}
