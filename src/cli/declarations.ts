export interface Flag {
  /** Without its dashes. A name that starts with `no-` sets its option to false. */
  readonly name: string;
  readonly short?: string;
  /** What help calls its value. A switch has none. `FILE` and `FOLDER` complete as paths. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly about: string;
  /** Whether it may be given more than once. */
  readonly repeats?: true;
  readonly required?: true;
}

/** A flag that stands for an option of the library. */
export interface OptionFlag<Options> extends Flag {
  readonly option: keyof Options & string;
  /** From the flag's text to the option's value, where they differ. */
  readonly convert?: (text: string) => unknown;
}

export interface FlagGroup {
  readonly title: string;
  readonly flags: readonly Flag[];
}

export interface Positional {
  readonly name: string;
  readonly optional?: true;
  readonly many?: true;
  readonly choices?: readonly string[];
}

export interface Verb {
  readonly name: string;
  readonly summary: string;
  /** Paragraphs. */
  readonly details?: readonly string[];
  /** What each does, and the command. */
  readonly examples: readonly (readonly [about: string, command: string])[];
  readonly operands: readonly Positional[];
  readonly flags?: readonly Flag[];
  /** How much it holds. A verb that runs no job has no such note, and takes none of the shared flags. */
  readonly memory?: string;
  /** Other tools' names for it, from which it is suggested. */
  readonly knownAs?: readonly string[];
}

export const spellings = ({ name, short }: Flag): string[] => (short ? [`-${short}`, `--${name}`] : [`--${name}`]);

/** `-o, --output FILE` */
export function flagSyntax(flag: Flag): string {
  return `${spellings(flag).join(', ')}${flag.value ? ` ${flag.value}` : ''}`;
}

export function flagSummary({ about, choices, repeats }: Flag): string {
  return `${about}${choices ? `: ${choices.join(', ')}` : ''}${repeats ? ' (may be repeated)' : ''}`;
}

export function usageOf({ name, operands, flags = [], memory }: Verb): string {
  const required = flags.filter((flag) => flag.required).map((flag) => `--${flag.name} ${flag.value}`);
  const words = operands.map(({ name, optional, many }) => {
    const word = many ? `${name}...` : name;
    return optional ? `[${word}]` : word;
  });
  return ['spillway', name, ...required, ...(memory ? ['[flags]'] : []), ...words].join(' ');
}
