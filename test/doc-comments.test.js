// Runs the `@example` of every public function and method, as the built declarations have it, in a scratch folder
// that holds a copy of datas/. A comment after an expression, or `// => value` below it, states its value.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as spillway from 'spillway';
import * as functions from 'spillway/functions';
import * as bridge from 'spillway/rxjs';
import t from 'tap';
import { loadDeclarations, memberName, ts } from '../scripts/declarations.js';
import { ROOT } from './support/cli.js';
import { scratchDir } from './support/data.js';

const { entries, reached, membersOf } = loadDeclarations(ROOT);
const MODULES = { spillway, 'spillway/functions': functions, 'spillway/rxjs': bridge };
const AsyncFunction = (async () => {}).constructor;

/** Each public function, method and getter: its name, its entry point, and its declarations. */
function* publicCallables() {
  for (const { specifier, exports } of entries) {
    for (const [name, { declarations }] of exports) {
      if (typeof MODULES[specifier][name] !== 'function' || declarations.some(ts.isClassDeclaration)) continue;
      yield { name: `${name} of ${specifier}`, specifier, declarations };
    }
  }
  for (const { name, declarations } of reached) {
    const members = declarations.flatMap((node) => {
      if (ts.isClassDeclaration(node)) return membersOf(node).members;
      // The methods of other interfaces are the user's to write, as those of a Codec are.
      return name === 'FunctionRegistry' ? node.members : [];
    });
    const callables = members.filter((member) => ts.isFunctionLike(member) && !ts.isConstructorDeclaration(member));
    for (const method of new Set(callables.map(memberName))) {
      const overloads = callables.filter((member) => memberName(member) === method);
      yield { name: `${name}.${method}`, specifier: 'spillway', declarations: overloads };
    }
  }
}

function examplesOf(declaration) {
  const tags = ts.getJSDocTags(declaration).filter(({ tagName }) => tagName.text === 'example');
  return tags.map(({ comment }) => /```js\n(.*?)```/s.exec(ts.getTextOfJSDocComment(comment))?.[1]);
}

/** The example, with each expression whose value is stated turned into a call of `expect`. */
function withChecks(code) {
  const edits = [];
  const visit = (node) => {
    const stated = /^(?: *\/\/ (?:=> )?(.+)|\n *\/\/ => (.+(?:\n *\/\/ .*)*))/.exec(code.slice(node.end));
    if (!ts.isExpressionStatement(node) || !stated) return ts.forEachChild(node, visit);
    const value = (stated[1] ?? stated[2]).replace(/\n *\/\/ /g, '\n');
    edits.unshift([node.getStart(), node.end + stated[0].length, `expect(${node.expression.getText()}, ${value}\n);`]);
  };
  visit(ts.createSourceFile('example.mjs', code, ts.ScriptTarget.Latest, true));
  const text = edits.reduce((text, [start, end, edit]) => text.slice(0, start) + edit + text.slice(end), code);
  return { text, checks: edits.length };
}

async function run(code, specifier) {
  const { text, checks } = withChecks(code);
  let made = 0;
  const scope = {
    ...functions,
    ...bridge,
    ...spillway,
    ...MODULES[specifier],
    sw: new spillway.Spillway(),
    pipeline,
    Readable,
    expect(actual, stated) {
      assert.deepStrictEqual(actual, stated);
      made++;
    },
  };
  // In a block, an example may declare a name that is also an export.
  await new AsyncFunction(...Object.keys(scope), `'use strict'; {${text}\n}`)(...Object.values(scope));
  assert.ok(made >= checks, 'a stated value was never reached');
}

const folder = scratchDir(t);
cpSync(join(ROOT, 'datas'), join(folder, 'datas'), { recursive: true, filter: (path) => !path.endsWith('generated') });

t.test('a stated value that is wrong fails', async (t) => {
  await t.rejects(run('await sw.range(3).count(); // 4', 'spillway'), { code: 'ERR_ASSERTION' });
  await t.rejects(run('[1, 2];\n// => [1,\n// 3]', 'spillway'), { code: 'ERR_ASSERTION' });
});

t.test('every public function and method has an example that runs', async (t) => {
  const start = process.cwd();
  process.chdir(folder);
  t.teardown(() => process.chdir(start));
  t.capture(console, 'log');
  const callables = [...publicCallables()];
  const failures = [];
  for (const { name, specifier, declarations } of callables) {
    const examples = declarations.flatMap(examplesOf);
    if (examples.length === 0 || examples.includes(undefined)) failures.push(`${name}: no example in a js block`);
    for (const code of examples)
      await run(code ?? '', specifier).catch((error) => failures.push(`${name}: ${error.message}`));
  }
  t.ok(callables.length > 350, `${callables.length} functions and methods`);
  t.strictSame(failures, []);
});
