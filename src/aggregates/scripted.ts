import type { ObjectVector, Vector } from '../vectors/vector.js';
import type { Aggregator, States } from './aggregator.js';
import { type Combiners, ObjectStates } from './object-states.js';

/** A column aggregate that is written as JS functions over JS values. */
export interface Script<V, C> extends Combiners<V, C> {
  /** What to add for each row of the inputs. Rows that it marks as null are passed over. */
  values(inputs: readonly Vector[], count: number): ObjectVector;
  /** The results for these states; `empty` marks the groups that no value was added to. */
  finish(states: readonly C[], empty: Uint8Array | null): Vector;
}

export function scripted<V, C>(script: Script<V, C>): Aggregator {
  function create(): States {
    const states = new ObjectStates(script);
    return {
      resize: (size) => states.resize(size),
      add: (inputs, groups, count) => states.add([script.values(inputs, count)], groups, count),
      merge: (saved, groups, count) => states.merge(saved, groups, count),
      save: (from, to) => states.save(from, to),
      finish(from, to) {
        const { values, nulls } = states.finish(from, to);
        return script.finish(values as readonly C[], nulls);
      },
      bytes: () => states.bytes(),
      clear: () => states.clear(),
      dispose: () => states.dispose(),
    };
  }
  return { saved: ['object'], create };
}
