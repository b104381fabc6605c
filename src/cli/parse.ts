// From the words of a command line to a verb and its call.

import { createRequire } from 'node:module';
import type * as Commander from 'commander';
import { badArgument, preview } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { Invocation } from './call.js';
import { type Flag, spellings, usageOf, type Verb } from './declarations.js';
import { flagsOf } from './flags.js';
import { VERBS } from './verbs.js';

// `import` would first scan this CommonJS package for its exports, at every start.
const { Command, Option }: typeof Commander = createRequire(import.meta.url)('commander');

export interface Parsed {
  readonly verb: Verb;
  readonly call: Invocation;
}

/** The position of the first word that is neither a flag nor a flag's value, or -1. */
function verbPosition(words: readonly string[]): number {
  const takeValues = new Set(VERBS.flatMap(flagsOf).flatMap((flag) => (flag.value ? spellings(flag) : [])));
  for (let i = 0; i < words.length; i += takeValues.has(words[i]) ? 2 : 1) if (!words[i].startsWith('-')) return i;
  return -1;
}

export function verbNamed(name: string): Verb {
  const verb = VERBS.find((candidate) => candidate.name === name);
  if (verb) return verb;
  const meant = /[./]/.test(name)
    ? `cat ${name}`
    : VERBS.find(({ knownAs }) => knownAs?.includes(name.toLowerCase()))?.name;
  const hint = meant
    ? ` Did you mean \`${meant}\`?`
    : didYouMean(
        name,
        VERBS.map((candidate) => candidate.name),
      );
  throw badArgument(`There is no verb \`${name}\`.${hint || ' `spillway --help` lists them.'}`);
}

function unknownFlag(word: string, verb: Verb): Error {
  const [flag] = word.split('=');
  if (!/^--?[a-z][\w-]*$/i.test(flag)) {
    return badArgument(`${preview(word)} looks like a flag. If it is not one, put \`--\` before it.`);
  }
  const takers = VERBS.filter((other) => flagsOf(other).flatMap(spellings).includes(flag)).map(({ name }) => name);
  const own = flagsOf(verb).map(({ name }) => `--${name}`);
  const hint =
    (verb.name === 'run' ? ' Arguments for the job go after `--`.' : '') +
    (takers.length > 0 && verb.memory
      ? ` It is for ${takers.join(', ')}.`
      : flag.length > 3
        ? didYouMean(flag, own)
        : '');
  return badArgument(`${verb.name} has no flag ${flag}.${hint || ` \`spillway help ${verb.name}\` lists its flags.`}`);
}

function commandFor(flags: readonly Flag[], given: Map<string, string[]>): Commander.Command {
  const command = new Command()
    .exitOverride()
    .configureOutput({ writeErr() {} })
    .helpOption(false);
  for (const flag of flags) {
    const { name, value, choices } = flag;
    command.addOption(new Option(`${spellings(flag).join(', ')}${value ? ' <value>' : ''}`));
    command.on(`option:${name}`, (text?: string) => {
      if (choices && !choices.includes(String(text))) {
        throw badArgument(`--${name} must be one of ${choices.join(', ')}, not ${preview(text)}`);
      }
      given.set(name, [...(given.get(name) ?? []), ...(text === undefined ? [] : [text])]);
    });
  }
  return command;
}

function checkCall(verb: Verb, call: Invocation): void {
  const { operands, flags = [] } = verb;
  const refuse = (problem: string): Error => badArgument(`${verb.name} ${problem}. Usage: ${usageOf(verb)}`);
  const missing = operands.find(({ optional }, i) => !optional && i >= call.operands.length);
  if (missing) throw refuse(`needs ${missing.name}`);
  const extra = operands.some(({ many }) => many) ? undefined : call.operands[operands.length];
  if (extra !== undefined) throw refuse(`has no use for ${preview(extra)}`);
  for (const [i, { choices }] of operands.entries()) {
    if (choices?.includes(call.operands[i]) === false) throw refuse(`takes one of ${choices.join(', ')}`);
  }
  for (const { name, required, repeats } of flags) {
    if (required && !call.has(name)) throw refuse(`needs --${name}`);
    if (!repeats && call.texts(name).length > 1) throw refuse(`takes --${name} only once`);
  }
}

const HELP: Flag = { name: 'help', short: 'h', about: '' };
const VERSION: Flag = { name: 'version', short: 'V', about: '' };

/** Flags may stand anywhere before a `--`, even before the verb. */
export function parseCommandLine(words: readonly string[]): Parsed | 'version' {
  const position = verbPosition(words);
  const verb = verbNamed(words[position] ?? 'help');
  const flags = position < 0 ? flagsOf(VERBS[0]) : flagsOf(verb);
  const given = new Map<string, string[]>();
  const command = commandFor([...flags, HELP, VERSION], given);
  let parsed: Commander.ParseOptionsResult;
  try {
    parsed = command.parseOptions(words.filter((_, i) => i !== position));
  } catch (error) {
    if ((error as Commander.CommanderError).code !== 'commander.optionMissingArgument') throw error;
    throw badArgument(`${words.at(-1)} needs a value`);
  }
  if (given.has('version')) return 'version';
  if (given.has('help'))
    return { verb: verbNamed('help'), call: new Invocation(words[position] ? [verb.name] : [], given) };
  if (position < 0 && words.length > 0) throw badArgument('A verb is needed. `spillway --help` lists them.');
  if (parsed.unknown.length > 0) throw unknownFlag(parsed.unknown[0], verb);
  const call = new Invocation(parsed.operands, given);
  checkCall(verb, call);
  return { verb, call };
}
