// Aggregations that answer while their input is still open.

import { SpillwayError } from '../../base/errors.js';
import { isNumeric, LONG } from '../../types/data-type.js';
import { columnName } from '../ast/naming.js';
import type { Expr, StreamingRelation, Trigger } from '../ast/syntax.js';
import { aliasOf, callOf, castOf } from '../ast/syntax.js';
import { castTo } from '../functions/coercion.js';
import { sessionTimestamp } from '../functions/times/define-time.js';
import { mapInputs } from '../logical/logical.js';
import type { Logical, Streaming } from '../logical/nodes.js';
import type { Analysis } from './analysis.js';
import type { Scope } from './scope.js';
import { scopeOf } from './scope.js';
import { analyzeSelect } from './select.js';

/** DISTINCT takes two aggregations, of which the second would wait for the end of the input. A set takes one. */
function withSets(expr: Expr): Expr {
  if (expr.kind !== 'call' || !expr.distinct || /^(min|max|collect_\w+|array_agg)$/.test(expr.name)) {
    return 'args' in expr ? ({ ...expr, args: expr.args.map(withSets) } as Expr) : expr;
  }
  if (expr.name === 'count' && expr.args.length === 1) {
    return castOf(callOf('size', { ...expr, name: 'collect_set' }), LONG);
  }
  const only = 'the only DISTINCT aggregate is count, of one expression';
  throw new SpillwayError('UNSUPPORTED', `\`${columnName(expr)}\` is not supported: with --window or --every, ${only}`);
}

const hasDistinct = (expr: Expr): boolean =>
  (expr.kind === 'call' && !!expr.distinct) || ('args' in expr && expr.args.some(hasDistinct));

async function streamingOf(analysis: Analysis, trigger: Trigger, input: Scope): Promise<Streaming> {
  if (trigger.kind === 'running') return trigger;
  const { size, slide, late, time } = trigger;
  const given = time && (await analysis.binder(input, [time], { clause: '--time' })).bind(time);
  const type = given?.type.kind === 'timestamp' ? given.type : sessionTimestamp(analysis.clock);
  return {
    kind: 'window',
    durations: { size, slide, late },
    time: given && castTo(given, type),
    isInSeconds: given !== undefined && isNumeric(given.type),
    columns: ['window_start', 'window_end'].map((name) => analysis.maker.make(name, { type, nullable: false })),
  };
}

/** A window's start and end come before the columns that are selected. */
export async function analyzeStreaming(analysis: Analysis, relation: StreamingRelation, input: Scope): Promise<Scope> {
  const columns = relation.columns.map((expr) =>
    hasDistinct(expr) ? aliasOf(withSets(expr), columnName(expr)) : expr,
  );
  const scope = await analyzeSelect(analysis, { ...relation, columns }, input);
  const streaming = await streamingOf(analysis, relation.trigger, input);
  const attach = (node: Logical): Logical =>
    node.kind === 'aggregate' ? { ...node, streaming } : mapInputs(node, attach);
  const plan = attach(scope.plan);
  const edges = streaming.kind === 'window' ? streaming.columns : [];
  return { plan, columns: [...scopeOf(plan, edges).columns, ...scope.columns] };
}
