// Describes all that users may rely on. Run as a script, it writes the reports that test/compat compares.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { flagSyntax, usageOf } from '#src/cli/declarations.js';
import { flagsOf } from '#src/cli/flags.js';
import { VERBS } from '#src/cli/verbs.js';
import { loadDeclarations, memberName, ts } from './declarations.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const HEADING = 'Written by `npm run compat:update`. A line that goes or changes may break a released program.';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const by = (keyOf) => (a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b));

/** Without comments, or anything that tells which file it is in. */
function textOf(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text.replace(/^(export )?(declare )?/, '').replace(/import\("\.[^"]*"\)\./g, '');
}

/** With its inherited members, in order of name, so that only a change that users can see changes the text. */
function classText(node, membersOf) {
  const { members, outsideBase } = membersOf(node);
  const parameters = node.typeParameters ? `<${node.typeParameters.map(textOf).join(', ')}>` : '';
  const lines = members.toSorted(by(memberName)).map((member) => textOf(member).replace(/^/gm, '    '));
  const base = outsideBase ? ` extends ${textOf(outsideBase)}` : '';
  return [`class ${node.name.text}${parameters}${base} {`, ...lines, '}'].join('\n');
}

/** The exports of the built package at `root`, as Node and as TypeScript see them, and every type that they reach. */
export async function libraryReport(root) {
  const { entries, reached, membersOf } = loadDeclarations(root);
  const sections = [];
  for (const { specifier, file, exports } of entries) {
    const module = await import(pathToFileURL(file));
    const lines = [...new Set([...exports.keys(), ...Object.keys(module)])].sort().map((name) => {
      const declared = exports.get(name)?.name ?? 'nothing';
      return `${name in module ? typeof module[name] : 'type'} ${name}${declared === name ? '' : `, declared as ${declared}`}`;
    });
    sections.push(`## Exports of ${specifier}\n\n${lines.join('\n')}`);
  }
  const declarationText = (node) =>
    ts.isClassDeclaration(node)
      ? classText(node, membersOf)
      : `${ts.isVariableDeclaration(node) ? 'const ' : ''}${textOf(node)}`;
  const declarations = [...reached].map(({ name, declarations }) => [
    name,
    declarations.map(declarationText).join('\n'),
  ]);
  const texts = declarations.sort(by((pair) => pair.join(' '))).map(([, text]) => text);
  return `${[HEADING, ...sections, `## Declarations\n\n${texts.join('\n')}`].join('\n\n')}\n`;
}

/** Each verb's operands and flags. Those that every verb with a job takes are listed once. */
export function commandLineReport(verbs, allFlagsOf) {
  const choicesOf = ({ choices }) => (choices ? ` (${choices.join(', ')})` : '');
  const linesOf = (flags) =>
    flags
      .toSorted(by(({ name }) => name))
      .map((flag) => `  ${flagSyntax(flag)}${choicesOf(flag)}${flag.repeats ? ', repeats' : ''}`);
  const sections = verbs.toSorted(by(({ name }) => name)).map((verb) => {
    const operands = verb.operands.filter(choicesOf).map((operand) => `  ${operand.name}${choicesOf(operand)}`);
    return [usageOf(verb), ...operands, ...linesOf(verb.flags ?? [])];
  });
  const shared = allFlagsOf({ ...verbs.find(({ memory }) => memory), flags: [] });
  return `${[[HEADING], ...sections, ['[flags]', ...linesOf(shared)]].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** The text of each report, by its path. */
export async function currentReports() {
  return new Map([
    [join(ROOT, 'test/compat/library.txt'), await libraryReport(ROOT)],
    [join(ROOT, 'test/compat/command-line.txt'), commandLineReport(VERBS, flagsOf)],
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of await currentReports()) writeFileSync(path, text);
}
