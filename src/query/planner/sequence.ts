import { gather, pipe } from '../../runtime/plan.js';
import type { Whole } from '../../types/longs.js';
import { NumberOutput } from '../../vectors/builders.js';
import { layoutOf } from '../functions/evaluate/compile.js';
import type { Step } from '../functions/evaluate/steps.js';
import { RandomSequence } from '../functions/random.js';
import { listed } from '../logical/bound.js';
import type { ColumnRef, SequenceNode } from '../logical/nodes.js';
import type { InputPlanner, PhysicalNode } from './physical.js';

function generatorOf(seed: Whole | null): { next(): number } {
  let position = 0;
  return seed === null ? { next: () => position++ } : new RandomSequence(seed);
}

function sequences(seeds: SequenceNode['seeds']): Step {
  return async function* (batches) {
    const generators = seeds.map((seed) => ({ generator: generatorOf(seed), output: new NumberOutput() }));
    for await (const { columns, length } of batches) {
      const added = generators.map(({ generator, output }) => {
        const out = output.start(length, null);
        for (let row = 0; row < length; row++) out[row] = generator.next();
        return output.finish();
      });
      yield { length, columns: [...columns, ...added] };
    }
  };
}

export function planSequence(planner: InputPlanner, node: SequenceNode, wanted: readonly ColumnRef[]): PhysicalNode {
  const made = layoutOf(node.columns);
  const passed = wanted.filter(({ id }) => !made.has(id));
  const input = planner.stage(node.input, passed);
  if (passed.length === wanted.length) return input;
  return {
    plan: pipe(gather(input.plan), sequences(node.seeds)),
    columns: [...input.columns, ...node.columns],
    inputs: [input],
    label: () => `Sequence ${listed(node.columns)}`,
  };
}
