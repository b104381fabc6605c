// The query of the verb that summarises each column.

import type { Batches } from '../../base/batches.js';
import { literalOf } from '../../query/ast/literal.js';
import type { Expr } from '../../query/ast/syntax.js';
import { callOf, castOf } from '../../query/ast/syntax.js';
import { pipe } from '../../runtime/plan.js';
import type { Field } from '../../types/data-type.js';
import { DOUBLE, isNumeric, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { vectorKind } from '../../vectors/vector.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import type { ExternalTable } from '../dataframe/external.js';
import { externalRelation } from '../dataframe/external.js';
import { prepareJob } from '../dataframe/jobs.js';

export type Summary = {
  readonly column: string;
  readonly type: string;
  readonly count: number;
  readonly nulls: number;
  readonly distinct: number | null;
  readonly min: string | null;
  readonly max: string | null;
  readonly mean: number | null;
  readonly stddev: number | null;
};

const DISTINCT_ERROR = 0.01;
const FIGURES = ['count', 'distinct', 'min', 'max', 'mean', 'stddev'] as const;

function figuresOf(column: Expr, { type }: Pick<Field, 'type'>): Expr[] {
  const asText = (value: Expr): Expr => castOf(value, STRING);
  const [isPlain, isNumber] = [vectorKind(type) !== 'object', isNumeric(type)];
  const figures = {
    count: callOf('count', column),
    distinct: isPlain && callOf('approx_count_distinct', column, literalOf(DISTINCT_ERROR)),
    min: isPlain && asText(callOf('min', column)),
    max: isPlain && asText(callOf('max', column)),
    mean: isNumber && callOf('avg', castOf(column, DOUBLE)),
    stddev: isNumber && callOf('stddev', column),
  };
  return FIGURES.map((name) => figures[name] || literalOf(null));
}

/** One row: the number of rows, and then the figures of each of `fields`. */
export function summaryQuery(frame: DataFrame, fields: readonly Field[]): DataFrame {
  // A struct for each column keeps a wide table within the limit on columns.
  const structs = fields.map((field, index) =>
    callOf('struct', ...figuresOf({ kind: 'position', index, name: field.name }, field)),
  );
  return frame.next({ kind: 'select', input: frame.relation, columns: [callOf('count', literalOf(1)), ...structs] });
}

/** From the row that `summaryQuery` gives. */
export function summariesOf(fields: readonly Field[], [rows, ...structs]: readonly unknown[]): Summary[] {
  return fields.map(({ name, type }, i) => {
    const values = Object.values(structs[i] as object);
    const figures = Object.fromEntries(FIGURES.map((figure, at) => [figure, values[at]])) as Summary;
    const distinct = figures.distinct && Math.min(figures.distinct, figures.count);
    // From a cluster, NaN and Infinity come as text.
    const [mean, stddev] = [figures.mean, figures.stddev].map((value) => (value === null ? null : Number(value)));
    return {
      ...figures,
      mean,
      stddev,
      column: name,
      type: typeName(type),
      nulls: Number(rows) - figures.count,
      distinct,
    };
  });
}

/** The same rows, whose batches `observe` is lent as they pass. The job then runs on one thread. */
export function observed(frame: DataFrame, observe: (batch: ColumnBatch) => void): DataFrame {
  async function* tap(batches: Batches<ColumnBatch>): Batches<ColumnBatch> {
    for await (const batch of batches) {
      observe(batch);
      yield batch;
    }
  }
  const open = async (): Promise<ExternalTable> => {
    const { fields, plan } = await prepareJob(frame);
    return { kind: 'external', label: 'Observed', fields, plan: pipe(plan, tap) };
  };
  return frame.next(externalRelation({ open }));
}
