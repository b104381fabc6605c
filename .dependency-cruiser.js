// The layers of src/, which `npm run lint` enforces. Imports of types and dynamic imports count too.

/** Each imports only from those after it. */
const LAYERS = [
  'index.ts|functions.ts|rxjs.ts|bin',
  'cli',
  'api',
  'query',
  'runtime',
  'operators',
  'aggregates',
  'shuffle',
  'sinks',
  'sources',
  'storage',
  'execution',
  'vectors',
  'types',
  'base',
  'kernels',
];

/** Within src/query, the passes are built on the trees and the functions, and not on one another. */
const PASSES = 'sql|analyzer|optimizer|planner';

const anyOf = (layers) => `^src/(${layers.join('|').replaceAll('.', '\\.')})(/|$)`;

const rules = [
  { name: 'no-cycle', from: {}, to: { circular: true } },
  ...LAYERS.slice(1).map((layer, index) => ({
    name: `${layer}-imports-only-from-below`,
    from: { path: anyOf([layer]) },
    to: { path: anyOf(LAYERS.slice(0, index + 1)) },
  })),
  { name: 'in-a-layer', from: { path: '^src/' }, to: { path: '^src/', pathNot: anyOf(LAYERS) } },
  {
    name: 'query-trees-import-no-pass',
    from: { path: '^src/query/', pathNot: `^src/query/(${PASSES})/` },
    to: { path: `^src/query/(${PASSES})/` },
  },
  {
    name: 'query-passes-stay-apart',
    from: { path: `^src/query/(${PASSES})/` },
    to: { path: `^src/query/(${PASSES})/`, pathNot: '^src/query/$1/' },
  },
  // An import that is not followed would hide a breach.
  { name: 'resolvable', from: {}, to: { path: '^\\.', couldNotResolve: true } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { tsPreCompilationDeps: true, doNotFollow: 'node_modules', skipAnalysisNotInRules: true },
};
