import assert from 'node:assert/strict';
import t from 'tap';
import { joinColumns } from '#src/operators/columns/join.js';
import { shuffle } from '#src/runtime/plan.js';
import { INT, STRING } from '#src/types/data-type.js';
import { numberVector } from '#src/vectors/vector.js';
import { MODES, rowsPlan, runPlan } from '../../support/engine.js';
import { seeded } from '../../support/random.js';

const SIDE = [INT, INT, STRING];
const NOTHING = [null, null, null];
const passes = (leftId, rightId) => (leftId * 7 + rightId) % 5 === 0 && leftId % 3 !== 0 && rightId % 4 !== 0;
const residual =
  () =>
  ({ columns, length }) =>
    numberVector(Float64Array.from({ length }, (_, i) => passes(columns[1].values[i], columns[4].values[i])));

function model(left, right, type, matches) {
  if (type === 'semi' || type === 'anti')
    return left.filter((l) => right.some((r) => matches(l, r)) === (type === 'semi'));
  const rows = left.flatMap((l) => {
    const pairs = right.filter((r) => matches(l, r)).map((r) => [...l, ...r]);
    return pairs.length === 0 && (type === 'left' || type === 'full') ? [[...l, ...NOTHING]] : pairs;
  });
  const lone = type === 'right' || type === 'full' ? right.filter((r) => !left.some((l) => matches(l, r))) : [];
  return [...rows, ...lone.map((r) => [...NOTHING, ...r])];
}

/** A stable sort by key alone, so the order within each key is compared too. */
const byKey = (rows) =>
  rows.toSorted((a, b) => (a[0] ?? a[3] ?? -1) - (b[0] ?? b[3] ?? -1) || (a[1] === null) - (b[1] === null));

const random = seeded(1);
const side = (size, keyOf) => Array.from({ length: size }, (_, id) => [keyOf(id), id, 'x'.repeat(random.int(300))]);
const someKey = () => (random() < 0.03 ? null : random.int(900));
const SHAPES = {
  'both large': [side(700, someKey), side(700, someKey)],
  'a small left with unique keys': [side(9, (id) => id * 50), side(900, someKey)],
  'a hot key on both sides': [
    side(200, (id) => (id % 12 ? someKey() : 5)),
    side(900, (id) => (id % 2 ? someKey() : 5)),
  ],
  'a hot key on the right alone': [side(400, () => 1 + random.int(900)), side(900, (id) => (id % 2 ? null : 0))],
  'no left': [[], side(900, someKey)],
};

for (const [shape, [left, right]] of Object.entries(SHAPES)) {
  t.test(`every type of join equals its model: ${shape}`, async (t) => {
    for (const [i, type] of ['inner', 'left', 'right', 'full', 'semi', 'anti'].entries()) {
      for (const filtered of [false, true]) {
        const nullSafe = i % 2 === Number(filtered);
        const matches = (l, r) => l[0] === r[0] && (nullSafe || l[0] !== null) && (!filtered || passes(l[1], r[1]));
        const expected = byKey(model(left, right, type, matches));
        const join = joinColumns({
          left: SIDE,
          right: SIDE,
          type,
          keys: [{ left: 0, right: 0, nullSafe }],
          residual: filtered ? residual : undefined,
        });
        for (const mode of MODES) {
          const plan = shuffle([rowsPlan(left, SIDE, 90), rowsPlan(right, SIDE, 90)], join);
          const result = await runPlan(plan, i < 4 ? [...SIDE, ...SIDE] : SIDE, mode);
          assert.deepEqual(byKey(result.rows), expected, `${type} ${filtered} ${JSON.stringify(mode)}`);
          if (left.length > 100) t.equal(result.spills > 0, mode.memory === '64KB');
          else if (!mode.executors) t.equal(result.spills, 0, 'a small side is held, and the other streamed');
        }
      }
    }
  });
}
