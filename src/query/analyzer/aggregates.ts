// From the names of aggregates in SQL to the few that are computed, with their types.

import { totalType } from '../../aggregates/decimal-sum.js';
import { aliases } from '../../base/aliases.js';
import { preview } from '../../base/errors.js';
import { BOOLEAN, type DataType, DOUBLE, isIntegral, isTemporal, LONG, widens } from '../../types/data-type.js';
import { countsMonths, DAY_TIME, YEAR_MONTH } from '../../types/intervals.js';
import { vectorKind } from '../../vectors/vector.js';
import { asNumber, castTo, comparable, implicitCast, wrongType } from '../functions/coercion.js';
import { type Arity, invalidQuery } from '../functions/define.js';
import { evaluateConstant } from '../functions/evaluate/compile.js';
import { arrayOf } from '../functions/nested.js';
import { isConstant } from '../functions/properties.js';
import { fromRanked, toRanked } from '../functions/times/interval-functions.js';
import { aggregateCall, allOf, call, literal } from '../logical/bound.js';
import type { Bound } from '../logical/nodes.js';

/** A call as it was written. */
export interface AggregateUse {
  readonly name: string;
  readonly args: readonly Bound[];
  readonly distinct: boolean;
  readonly filter?: Bound;
  readonly ignoreNulls?: boolean;
  readonly descending?: boolean;
}

interface AggregateFunction {
  readonly arity: Arity;
  bind(use: AggregateUse): Bound;
}

const notNull = (value: Bound): Bound => call('isnotnull', [value], BOOLEAN, false);
const also = (filter: Bound | undefined, conditions: readonly Bound[]): Bound | undefined =>
  allOf(filter ? [filter, ...conditions] : conditions);

function constantOf(value: Bound, type: DataType, name: string): unknown {
  const converted = implicitCast(value, type, name);
  if (!isConstant(converted)) throw wrongType(name, 'a constant here', value);
  return evaluateConstant(converted);
}

/** The common case: one aggregate of the converted arguments. */
function direct(
  count: number,
  convert: (arg: Bound, name: string) => Bound,
  as: string,
  typeOf: (type: DataType) => DataType,
): AggregateFunction {
  return {
    arity: [count, count],
    bind({ name, args, distinct, filter }) {
      const inputs = args.map((arg) => convert(arg, name));
      return aggregateCall(as, inputs, typeOf(inputs[0].type), { distinct, filter });
    },
  };
}

const asAddend = (arg: Bound, name: string): Bound => (arg.type.kind === 'interval' ? arg : asNumber(arg, name));

/** The type of a value that lies between two of `type`. */
const fractionalType = (type: DataType): DataType =>
  type.kind !== 'interval' ? DOUBLE : countsMonths(type) ? YEAR_MONTH : DAY_TIME;

const statistic = (as: string, count: number = 1): AggregateFunction =>
  direct(
    count,
    (arg, name) => castTo(asNumber(arg, name), DOUBLE),
    as,
    () => DOUBLE,
  );

function extreme(as: string, convert: (arg: Bound, name: string) => Bound = comparable): AggregateFunction {
  const { arity, bind } = direct(1, convert, as, (type) => type);
  return { arity, bind: (use) => bind({ ...use, distinct: false }) };
}

const truth = (as: string): AggregateFunction => extreme(as, (arg, name) => implicitCast(arg, BOOLEAN, name));

function count({ args, distinct, filter }: AggregateUse): Bound {
  if (distinct) return aggregateCall('count', args, LONG, { distinct, filter, nullable: false });
  const doubtful = args.filter((arg) => arg.kind !== 'literal' || arg.value === null);
  return aggregateCall('count', doubtful, LONG, { filter, nullable: false });
}

function positional(as: string): AggregateFunction {
  return {
    arity: [1, 2],
    bind({ name, args: [value, option], distinct, filter, ignoreNulls }) {
      const skipsNulls = option ? constantOf(option, BOOLEAN, name) : ignoreNulls;
      return aggregateCall(as, [value], value.type, {
        distinct,
        filter: also(filter, skipsNulls ? [notNull(value)] : []),
      });
    },
  };
}

function byKey(as: string): AggregateFunction {
  return {
    arity: [2, 2],
    bind: ({ name, args: [value, key], distinct, filter }) =>
      aggregateCall(as, [value, comparable(key, name)], value.type, { distinct, filter }),
  };
}

function collect({ name, args: [value], distinct, filter }: AggregateUse): Bound {
  const isSet = distinct || name === 'collect_set';
  const args = [isSet ? comparable(value, name) : value];
  return aggregateCall(isSet ? 'collect_set' : 'collect_list', args, arrayOf(value.type), { filter, nullable: false });
}

/** `fractions` is one number or an array of them, and so is the result. */
function percentile(
  { name, distinct, filter, descending }: AggregateUse,
  value: Bound,
  fractions: Bound,
  discrete: boolean,
): Bound {
  const isList = fractions.type.kind === 'array';
  const given = constantOf(fractions, isList ? arrayOf(DOUBLE) : DOUBLE, name);
  const parameters = (Array.isArray(given) ? given : [given]).map((fraction) => {
    if (typeof fraction === 'number' && fraction >= 0 && fraction <= 1) return descending ? 1 - fraction : fraction;
    throw invalidQuery(`${name} takes a fraction from 0 to 1, not ${preview(fraction)}.`);
  });
  const keepsType = name.includes('approx');
  const typeOf = ({ type }: Pick<Bound, 'type'>): DataType => (isList ? arrayOf(type) : type);
  if (value.type.kind === 'interval') {
    const options = { distinct, filter, parameters };
    const type = typeOf(keepsType ? value : { type: fractionalType(value.type) });
    if (discrete) return castTo(aggregateCall('percentile_disc', [value], typeOf(value), options), type);
    return fromRanked(aggregateCall('percentile', [toRanked(value)], typeOf({ type: DOUBLE }), options), type);
  }
  const input = keepsType && isTemporal(value.type) ? value : asNumber(value, name);
  // Longs are ranked as doubles, as in Spark, and so are wide decimals. They come back through a cast.
  const isRanked = vectorKind(input.type) === 'number' && (input.type.kind !== 'long' || widens(input.type));
  const arg = keepsType && isRanked ? input : castTo(input, DOUBLE);
  const ranked = aggregateCall(discrete ? 'percentile_disc' : 'percentile', [arg], typeOf(arg), {
    distinct,
    filter,
    parameters,
  });
  return keepsType ? castTo(ranked, typeOf(input)) : ranked;
}

/** Counting from the top, a discrete percentile is that of the negated values, negated. */
function discretePercentile(use: AggregateUse): Bound {
  const negated = (value: Bound): Bound =>
    value.type.kind === 'interval'
      ? call('negative', [value], value.type)
      : call('-', [literal(0, DOUBLE), castTo(asNumber(value, use.name), DOUBLE)], DOUBLE);
  const [value, fraction] = use.args;
  if (!use.descending) return percentile(use, value, fraction, true);
  return negated(percentile({ ...use, descending: false }, negated(value), fraction, true));
}

export const TAKES_WITHIN_GROUP = new Set(['percentile_cont', 'percentile_disc']);
export const TAKES_IGNORE_NULLS = new Set(['first', 'first_value', 'last', 'last_value', 'any_value']);

export const AGGREGATE_FUNCTIONS: ReadonlyMap<string, AggregateFunction> = new Map(
  Object.entries<AggregateFunction>({
    count: { arity: [1, Infinity], bind: count },
    count_if: {
      arity: [1, 1],
      bind(use) {
        const condition = implicitCast(use.args[0], BOOLEAN, use.name);
        return count({ ...use, args: [literal(true, BOOLEAN)], filter: also(use.filter, [condition]) });
      },
    },
    sum: direct(1, asAddend, 'sum', (type) =>
      type.kind === 'decimal' ? totalType(type) : isIntegral(type) && !widens(type) ? LONG : type,
    ),
    ...aliases('avg mean', direct(1, asAddend, 'avg', fractionalType)),
    min: extreme('min'),
    max: extreme('max'),
    ...aliases('bool_and every', truth('min')),
    ...aliases('bool_or any some', truth('max')),
    min_by: byKey('min_by'),
    max_by: byKey('max_by'),
    ...aliases('first first_value any_value', positional('first')),
    ...aliases('last last_value', positional('last')),
    ...aliases('stddev std stddev_samp', statistic('stddev_samp')),
    ...aliases('variance var_samp', statistic('var_samp')),
    stddev_pop: statistic('stddev_pop'),
    var_pop: statistic('var_pop'),
    skewness: statistic('skewness'),
    kurtosis: statistic('kurtosis'),
    corr: statistic('corr', 2),
    covar_samp: statistic('covar_samp', 2),
    covar_pop: statistic('covar_pop', 2),
    ...aliases('collect_list array_agg collect_set', { arity: [1, 1], bind: collect }),
    median: { arity: [1, 1], bind: (use) => percentile(use, use.args[0], literal(0.5, DOUBLE), false) },
    ...aliases('percentile percentile_cont', {
      arity: [2, 2],
      bind: (use) => percentile(use, use.args[0], use.args[1], false),
    }),
    percentile_disc: { arity: [2, 2], bind: discretePercentile },
    ...aliases('approx_percentile percentile_approx', {
      arity: [2, 3],
      bind(use) {
        const [value, fraction, accuracy] = use.args;
        if (accuracy && !(Number(constantOf(accuracy, LONG, use.name)) > 0))
          throw invalidQuery(`${use.name} takes an accuracy above 0.`);
        return percentile(use, value, fraction, true);
      },
    }),
    approx_count_distinct: {
      arity: [1, 2],
      bind({ name, args: [value, error = literal(0.05, DOUBLE)], filter }) {
        const relativeError = Number(constantOf(error, DOUBLE, name));
        if (!(relativeError > 0 && relativeError < 0.4))
          throw invalidQuery(`${name} takes a relative error above 0 and below 0.4.`);
        return aggregateCall(name, [comparable(value, name)], LONG, {
          filter,
          parameters: [relativeError],
          nullable: false,
        });
      },
    },
  }),
);
