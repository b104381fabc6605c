// The verbs that aggregate.

import type { DataFrame } from '../../api/dataframe/dataframe.js';
import type { VerbGrouping } from '../../api/verbs/groups.js';
import { aggregateGroups, countGroups, largestFirst, pivotGroups } from '../../api/verbs/groups.js';
import { parseDuration } from '../../base/durations.js';
import { badArgument } from '../../base/errors.js';
import { windowShape } from '../../operators/time-windows/windowing.js';
import type { Invocation } from '../call.js';
import { chartEncoder } from '../display/chart.js';
import { isTerminal } from '../output.js';
import { Snapshots } from '../snapshots.js';
import type { EncoderMaker, Workspace } from '../workspace.js';
import { action } from '../workspace.js';

/** Refuses a wrong call before any input is read. */
function groupingOf(call: Invocation): VerbGrouping {
  const stray = ['time', 'slide', 'late'].find((flag) => call.has(flag) && !call.has('window'));
  if (stray) throw badArgument(`--${stray} needs --window`);
  // Grouping sets pass each batch on once for each set, so time would run backwards and subtotals would lag.
  call.forbidWith('window', ['every', 'chart', 'sort', 'rollup', 'cube']);
  call.forbidWith('every', ['sort', 'rollup', 'cube']);
  const [size, every] = [call.text('window'), call.text('every')];
  const window =
    size === undefined
      ? undefined
      : { size, slide: call.text('slide'), late: call.text('late'), time: call.texts('time') };
  if (window) windowShape(window, call.has('time'));
  const everyMs = every === undefined ? undefined : parseDuration(every, '--every');
  return { by: call.texts('by'), rollup: call.texts('rollup'), cube: call.texts('cube'), window, everyMs };
}

const isStreaming = ({ window, everyMs }: VerbGrouping): boolean => window !== undefined || everyMs !== undefined;

/** Writes aggregates that are given while the input is still open. */
function writeStream(
  space: Workspace,
  frame: DataFrame,
  { window }: VerbGrouping,
  chart?: EncoderMaker,
): Promise<void> {
  if (isTerminal(space.target.destination)) space.monitor.bar.stop();
  return window ? space.write(frame, { maxRows: Infinity }) : new Snapshots(space, chart).write(frame);
}

export const countVerb = action(async (space) => {
  const { call, target } = space;
  const grouping = groupingOf(call);
  const counts = countGroups(await space.open(call.operands), grouping);
  const chart = call.has('chart') ? chartEncoder : undefined;
  if (isStreaming(grouping)) return writeStream(space, counts, grouping, chart);
  const result =
    call.has('by') && (call.has('sort') || target.format === 'table') ? await largestFirst(counts) : counts;
  return chart ? space.draw(result, chart) : space.write(result);
});

export const aggVerb = action(async (space) => {
  const [text, ...files] = space.call.operands;
  const grouping = groupingOf(space.call);
  const result = aggregateGroups(await space.open(files), grouping, text);
  return isStreaming(grouping) ? writeStream(space, result, grouping) : space.write(result);
});

export const pivotVerb = action(async (space) => {
  const { call } = space;
  const [text, ...files] = call.operands;
  const values = call
    .text('values')
    ?.split(',')
    .map((value) => value.trim());
  const pivot = { on: call.texts('on'), by: call.texts('by'), values, maxValues: call.wholeNumber('max-values') };
  return space.write(pivotGroups(await space.open(files), pivot, text));
});
