// Completion scripts. They hold every verb and flag, so pressing Tab starts no process.
import type { Invocation } from './call.js';
import { type Flag, spellings, type Verb } from './declarations.js';
import { flagsOf } from './flags.js';
import { VERBS } from './verbs.js';

const NAMES = VERBS.map(({ name }) => name);
const ALL_FLAGS = [...new Set(VERBS.flatMap(flagsOf))];

const takesPath = ({ value = '' }: Flag): boolean => /FILE|FOLDER|PATH/.test(value);
const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
/** Up to the first full stop, and without what a shell would read as syntax. */
const brief = (about: string): string => about.replace(/\. .*/, '').replace(/[\\`[\]:]/g, '');

/** The words that a verb's operands may be, if they are not paths. */
function operandWords({ name, operands }: Verb): readonly string[] | undefined {
  return name === 'help' ? [...NAMES, 'flags'] : operands[0].choices;
}

function bash(): string {
  const offer = (words: readonly string[]): string => `words=${quoted(words.join(' '))}`;
  const values = ALL_FLAGS.filter(({ value }) => value).map(
    (flag) => `    ${spellings(flag).join('|')}) ${flag.choices ? offer(flag.choices) : 'return'} ;;`,
  );
  const verbs = VERBS.map((verb) => {
    const flags = offer([...flagsOf(verb).map(({ name }) => `--${name}`), '--help']);
    return `      ${verb.name}) if [[ $current == -* ]]; then ${flags}; else ${offer(operandWords(verb) ?? [])}; fi ;;`;
  });
  return `_spillway() {
  local current=\${COMP_WORDS[COMP_CWORD]} verb= word words=
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $word in ${NAMES.join('|')}) verb=$word; break ;; esac
  done
  case \${COMP_WORDS[COMP_CWORD-1]} in
${[...new Set(values)].join('\n')}
    *) case $verb in
${verbs.join('\n')}
      *) ${offer([...NAMES, '--help', '--version'])} ;;
    esac ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _spillway spillway
`;
}

function zsh(): string {
  const specs = (flag: Flag): string[] => {
    const action = flag.choices ? `(${flag.choices.join(' ')})` : takesPath(flag) ? '_files' : ' ';
    const value = flag.value ? `:${flag.value}:${action}` : '';
    return spellings(flag).map((word) => `${flag.repeats ? '*' : ''}${word}[${brief(flag.about)}]${value}`);
  };
  const verbs = VERBS.map((verb) => {
    const words = operandWords(verb);
    const all = [...flagsOf(verb).flatMap(specs), words ? `1:word:(${words.join(' ')})` : '*:file:_files'];
    return `    ${verb.name}) _arguments ${all.map(quoted).join(' ')} ;;`;
  });
  return `#compdef spillway
_spillway() {
  local -a verbs=(${VERBS.map(({ name, summary }) => quoted(`${name}:${summary}`)).join(' ')})
  local at=\${words[(i)(${NAMES.join('|')})]}
  if (( at >= CURRENT )); then _describe verb verbs; return; fi
  shift $((at - 1)) words
  (( CURRENT -= at - 1 ))
  case $words[1] in
${verbs.join('\n')}
  esac
}
compdef _spillway spillway
`;
}

function fish(): string {
  const within = (names: readonly string[]): string => `-n ${quoted(`__fish_seen_subcommand_from ${names.join(' ')}`)}`;
  const noVerb = `-n ${quoted(`not __fish_seen_subcommand_from ${NAMES.join(' ')}`)}`;
  const verbs = VERBS.flatMap((verb) => {
    const words = operandWords(verb);
    const own = `${noVerb} -f -a ${verb.name} -d ${quoted(verb.summary)}`;
    return words ? [own, `${within([verb.name])} -f -a ${quoted(words.join(' '))}`] : [own];
  });
  const flags = ALL_FLAGS.map((flag) => {
    const takers = VERBS.filter((verb) => flagsOf(verb).includes(flag)).map(({ name }) => name);
    const value = flag.choices
      ? ` -x -a ${quoted(flag.choices.join(' '))}`
      : takesPath(flag)
        ? ' -r'
        : flag.value
          ? ' -x'
          : '';
    return `${within(takers)} -l ${flag.name}${flag.short ? ` -s ${flag.short}` : ''}${value} -d ${quoted(brief(flag.about))}`;
  });
  return [...verbs, ...flags].map((line) => `complete -c spillway ${line}\n`).join('');
}

const SCRIPTS: Record<string, () => string> = { bash, zsh, fish };

export async function completion({ operands: [shell] }: Invocation): Promise<void> {
  process.stdout.write(SCRIPTS[shell]());
}
