import type { JoinKind } from '../../api/dataframe/join-types.js';
import { joinFiles } from '../../api/verbs/join.js';
import { badArgument } from '../../base/errors.js';
import { action } from '../workspace.js';

export const joinVerb = action(async (space) => {
  const { call } = space;
  const how = call.text('how') ?? 'inner';
  if (!call.has('on') && how.toLowerCase() !== 'cross')
    throw badArgument('join needs --on, or --how cross for every pair of rows');
  if (call.operands.every((path) => path === '-')) throw badArgument('Only one side of a join can be standard input');
  const [left, right] = [await space.open([call.operands[0]]), await space.open([call.operands[1]])];
  return space.write(await joinFiles(left, right, call.texts('on'), how as JoinKind));
});
