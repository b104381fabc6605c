// Help for a terminal, which opens with examples.
import { usesColor } from '../sinks/table/terminal.js';
import type { Invocation } from './call.js';
import { type Flag, flagSummary, flagSyntax, usageOf, type Verb } from './declarations.js';
import { painter } from './display/paint.js';
import { EVERYDAY_FLAGS, SHARED_GROUPS } from './flags.js';
import { verbNamed } from './parse.js';
import { VERBS } from './verbs.js';

export const CONVENTIONS = [
  'Files come last; none, or `-`, means standard input. A file may be a folder or a quoted glob, and may be ' +
    'gzipped. Output is a table on a terminal, and CSV with a header otherwise. Expressions are those of SQL.',
  'The exit code is 0 on success and on a closed pipe, 1 for bad data or a failed job, 2 for a wrong call, 130 ' +
    'after SIGINT and 143 after SIGTERM. Only data goes to standard output.',
];

const FIRST_EXAMPLES: Verb['examples'] = [
  ['Get to know a file', 'spillway describe orders.csv'],
  ['Count by group, with bars', 'spillway count --by user --chart orders.csv'],
  ['Aggregate', "spillway agg 'count(*) as n, avg(price)' --by user orders.csv"],
  ['Chain verbs', "spillway filter 'qty > 2' orders.csv | spillway sort --by price -o out.csv"],
  ['Or write SQL', `spillway sql "SELECT day, sum(qty) FROM 'orders.csv' GROUP BY day"`],
];

const WIDTH = Math.max(60, Math.min(process.stdout.columns || 80, 110));
const paint = painter(usesColor(process.stdout));
const section = (title: string, lines: readonly string[]): string => [paint('bold', `${title}:`), ...lines].join('\n');

/** Breaks text into lines, of which all but the first are indented. */
function wrap(text: string, indent: number = 0): string {
  const lines = text.match(new RegExp(`\\S(.{0,${WIDTH - indent - 2}}\\S)?(?= |$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

function definitions(pairs: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...pairs.map(([term]) => term.length));
  return pairs.map(([term, about]) => `  ${term.padEnd(width)}  ${wrap(about, width + 4)}`);
}

const flagSection = (title: string, flags: readonly Flag[]): string =>
  section(title, definitions(flags.map((flag) => [flagSyntax(flag), flagSummary(flag)])));

const exampleSection = (examples: Verb['examples']): string =>
  section(
    'Examples',
    examples.flatMap(([about, command]) => [paint('dim', `  # ${about}`), `  ${command}`]),
  );

function overview(): string[] {
  return [
    'Spillway groups, joins, sorts and queries files of any size in bounded memory.',
    exampleSection(FIRST_EXAMPLES),
    section('Usage', ['  spillway VERB [flags] [FILE...]']),
    section('Verbs', definitions(VERBS.map(({ name, summary }) => [name, summary]))),
    wrap(CONVENTIONS[0]),
    wrap(
      '`spillway help VERB` has more, `spillway help flags` the shared flags, and `spillway --version` the version.',
    ),
  ];
}

function verbHelp(verb: Verb): string[] {
  const { name, summary, examples, details = [], flags, memory } = verb;
  return [
    `spillway ${name}: ${summary}.`,
    exampleSection(examples),
    section('Usage', [`  ${usageOf(verb)}`]),
    ...details.map((paragraph) => wrap(paragraph)),
    ...(flags ? [flagSection('Flags', flags)] : []),
    ...(memory ? [flagSection('Shared flags (`spillway help flags` lists all)', EVERYDAY_FLAGS)] : []),
    ...(memory ? [section('Memory', [`  ${wrap(memory, 2)}`])] : []),
  ];
}

function flagsHelp(): string[] {
  return [
    ...SHARED_GROUPS.map(({ title, flags }) => flagSection(title, flags)),
    ...CONVENTIONS.map((text) => wrap(text)),
  ];
}

export async function help({ operands: [topic] }: Invocation): Promise<void> {
  const parts = topic === undefined ? overview() : topic === 'flags' ? flagsHelp() : verbHelp(verbNamed(topic));
  process.stdout.write(`${parts.join('\n\n')}\n`);
}
