import { readFileSync } from 'node:fs';
import t from 'tap';
import { AGGREGATE_FUNCTIONS } from '#src/query/analyzer/aggregates.js';
import { SCALAR_FUNCTIONS } from '#src/query/functions/registry.js';

const OPERATORS = /^(.*\W.*|and|or|not|in|between|case|div)$/;

t.test('the SQL page lists every function', async (t) => {
  const page = readFileSync(new URL('../../../docs/sql.md', import.meta.url), 'utf8');
  const names = [...SCALAR_FUNCTIONS.keys(), ...AGGREGATE_FUNCTIONS.keys()].filter((name) => !OPERATORS.test(name));
  t.strictSame(
    names.filter((name) => !page.includes(`\`${name}\``)),
    [],
  );
});
