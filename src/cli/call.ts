import { badArgument, preview } from '../base/errors.js';
import type { Flag, OptionFlag } from './declarations.js';

/** A command line, parsed. Flags go by their declared names. */
export class Invocation {
  constructor(
    readonly operands: readonly string[],
    /** The values of each flag that was given, in order. A switch has none. */
    private readonly given: ReadonlyMap<string, readonly string[]>,
  ) {}

  has(flag: string): boolean {
    return this.given.has(flag);
  }

  text(flag: string): string | undefined {
    return this.given.get(flag)?.at(-1);
  }

  texts(flag: string): readonly string[] {
    return this.given.get(flag) ?? [];
  }

  wholeNumber(flag: string): number | undefined {
    const text = this.text(flag);
    if (text === undefined || /^\d{1,15}$/.test(text)) return text === undefined ? text : Number(text);
    throw badArgument(`--${flag} must be a whole number, not ${preview(text)}`);
  }

  /** The library's options that some flags stand for. The library checks their values. */
  options<Options>(flags: readonly OptionFlag<Options>[]): Options {
    const order = [...this.given.keys()];
    const position = ({ name }: Flag): number => order.indexOf(name);
    const entries = flags
      .filter(({ name }) => this.has(name))
      .sort((a, b) => position(a) - position(b))
      .map(({ name, option, value, repeats, convert = (text) => text }) => {
        const values = value ? this.texts(name).map(convert) : [!name.startsWith('no-')];
        return [option, repeats ? values : values.at(-1)];
      });
    return Object.fromEntries(entries);
  }

  /** Refuses any of `others` that was given together with `flag`. */
  forbidWith(flag: string, others: readonly string[]): void {
    const other = this.has(flag) && others.find((name) => this.has(name));
    if (other) throw badArgument(`--${flag} cannot be used with --${other}`);
  }
}

/** What a verb does. */
export type Action = (call: Invocation) => Promise<void>;
