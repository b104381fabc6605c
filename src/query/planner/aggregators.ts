import type { Aggregator } from '../../aggregates/aggregator.js';
import { approxDistinct } from '../../aggregates/approx-distinct.js';
import { extreme, extremeBy, positional } from '../../aggregates/choice.js';
import { collectList, collectSet } from '../../aggregates/collect.js';
import { count } from '../../aggregates/count.js';
import { decimalAvg, decimalSum } from '../../aggregates/decimal-sum.js';
import { intervalTotal } from '../../aggregates/interval-sum.js';
import { correlation, covariance, variance } from '../../aggregates/moments.js';
import { percentile } from '../../aggregates/percentile.js';
import { scripted } from '../../aggregates/scripted.js';
import { shape } from '../../aggregates/shape.js';
import { avg, sum } from '../../aggregates/sum.js';
import { cellFromValue } from '../../types/cells.js';
import type { DataType } from '../../types/data-type.js';
import type { JsForms } from '../../types/entry.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { valueReader } from '../../vectors/rows.js';
import { objectVector } from '../../vectors/vector.js';
import { describeBound } from '../logical/bound.js';
import type { AggregateCall } from '../logical/nodes.js';
import type { UserAggregate } from '../user-functions.js';

type Factory = (types: readonly DataType[], call: AggregateCall) => Aggregator;

function fractionsOf({ type, parameters = [] }: AggregateCall): number | number[] {
  return type.kind === 'array' ? parameters.map(Number) : Number(parameters[0]);
}

const FACTORIES: Readonly<Record<string, Factory>> = {
  count,
  sum([type], call) {
    if (type.kind === 'interval') return intervalTotal(type, 'sum', describeBound(call));
    return type.kind === 'decimal' ? decimalSum(type, describeBound(call)) : sum(type, describeBound(call));
  },
  avg([type], call) {
    if (type.kind === 'interval') return intervalTotal(type, 'mean', describeBound(call));
    return type.kind === 'decimal' ? decimalAvg(type) : avg();
  },
  min: ([type]) => extreme(type, -1),
  max: ([type]) => extreme(type, 1),
  min_by: ([type, by]) => extremeBy(type, by, -1),
  max_by: ([type, by]) => extremeBy(type, by, 1),
  first: ([type]) => positional(type, 'first', false),
  last: ([type]) => positional(type, 'last', false),
  var_samp: () => variance('sample'),
  var_pop: () => variance('population'),
  stddev_samp: () => variance('sample', true),
  stddev_pop: () => variance('population', true),
  covar_samp: () => covariance('sample'),
  covar_pop: () => covariance('population'),
  corr: correlation,
  skewness: () => shape('skewness'),
  kurtosis: () => shape('kurtosis'),
  collect_list: ([type]) => collectList(type),
  collect_set: ([type]) => collectSet(type),
  percentile: (_, call) => percentile({ fractions: fractionsOf(call) }),
  percentile_disc: ([type], call) => percentile({ fractions: fractionsOf(call), discrete: type }),
  approx_count_distinct: ([type], { parameters = [] }) => approxDistinct(Number(parameters[0]), type),
};

function userAggregator(
  { name, returns, definition }: UserAggregate,
  types: readonly DataType[],
  forms?: JsForms,
): Aggregator {
  const readers = types.map((type) => valueReader(type, forms));
  const finish = (state: unknown): unknown =>
    cellFromValue(definition.finish ? definition.finish(state) : state, returns, `The result of ${name}`);
  return scripted<unknown[], unknown>({
    values: (inputs, length) =>
      objectVector(Array.from({ length }, (_, row) => readers.map((read, i) => read(inputs[i], row)))),
    create: (args) => definition.add(definition.create(), ...args),
    add: (state, args) => definition.add(state, ...args),
    merge: (earlier, later) => definition.merge(earlier, later),
    finish: (states, empty) =>
      vectorOfCells(
        states.map((state, i) => finish(empty?.[i] ? definition.create() : state)),
        returns,
      ),
  });
}

export function aggregatorOf(call: AggregateCall): Aggregator {
  const types = call.args.map(({ type }) => type);
  return call.user ? userAggregator(call.user, types, call.forms) : FACTORIES[call.name](types, call);
}
