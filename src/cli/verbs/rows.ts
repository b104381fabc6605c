// The verbs that pass rows on.

import { distinctRows, filterRows, selectRows, sortRows } from '../../api/verbs/rows.js';
import { action } from '../workspace.js';

const HEAD_ROWS = 10;

export const catVerb = action((space) => space.write(space.read(space.call.operands)));

export const headVerb = action((space) => {
  const { call } = space;
  // `head -5`, as the shell's own head takes it.
  const dashed = call.operands.find((word) => /^-\d{1,15}$/.test(word));
  const count = call.wholeNumber('rows') ?? (dashed ? Number(dashed.slice(1)) : HEAD_ROWS);
  const files = call.operands.filter((word) => word !== dashed);
  return space.write(space.read(files).limit(count), { maxRows: count });
});

export const selectVerb = action(async (space) => {
  const [text, ...files] = space.call.operands;
  return space.write(selectRows(await space.open(files), text));
});

export const filterVerb = action(async (space) => {
  const [text, ...files] = space.call.operands;
  return space.write(filterRows(await space.open(files), text));
});

export const sortVerb = action(async (space) => {
  const { call } = space;
  const count = call.wholeNumber('rows');
  const sorted = sortRows(await space.open(call.operands), call.texts('by'));
  return space.write(count === undefined ? sorted : sorted.limit(count), { maxRows: count });
});

export const distinctVerb = action(async (space) => {
  const { call } = space;
  return space.write(distinctRows(await space.open(call.operands), call.texts('by')));
});
