// Checks objects of options, which come from typed code, plain JS and command lines alike.
import { badArgument, preview } from './errors.js';
import { didYouMean } from './suggest.js';

export interface OptionRule {
  /** What the option takes, as in "must be …". */
  readonly takes: string;
  /** The value to use, or undefined to refuse it. It may throw an error that says more. */
  accept(value: unknown): unknown;
}

const FLAGS: Record<string, string> = { nullValue: 'null', inferSchema: 'no-infer', header: 'no-header' };

/** An option as messages name it: `onBadRow (--on-bad-row)`. */
export function optionName(name: string, flag: string | undefined = FLAGS[name]): string {
  return `${name} (--${flag ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;
}

export const rule = (takes: string, test: (value: unknown) => boolean): OptionRule => ({
  takes,
  accept: (value) => (test(value) ? value : undefined),
});

export const TEXT = rule('text', (value) => typeof value === 'string');

export const FUNCTION = rule('a function', (value) => typeof value === 'function');

/** For an option that is parsed, and so checked, by the code that uses it. */
export const ANY_VALUE = rule('any value', () => true);

/** Spark users write 'true' and 'false'. */
export const SWITCH: OptionRule = {
  takes: 'true or false',
  accept: (value) => (/^(true|false)$/i.test(String(value)) ? /^t/i.test(String(value)) : undefined),
};

export const DELIMITER: OptionRule = {
  takes: 'text with no line break, such as ; or tab',
  accept(value: unknown): string | undefined {
    if (value === 'tab' || value === '\\t') return '\t';
    return typeof value === 'string' && /^[^\r\n]+$/.test(value) ? value : undefined;
  },
};

export const wholeNumber = (least: number): OptionRule => ({
  takes: `a whole number from ${least} up`,
  accept: (value) => (/^\d+$/.test(String(value)) && Number(value) >= least ? Number(value) : undefined),
});

export const oneOf = (...choices: string[]): OptionRule => ({
  takes: `one of ${choices.join(', ')}`,
  accept: (value) => choices.find((choice) => choice.toLowerCase() === String(value).toLowerCase()),
});

/** Other libraries take a list of columns under other names than `ours`. */
export function refuseNamesUnder(options: object, theirs: readonly string[], ours: string): void {
  const used = theirs.find((name) => Array.isArray(Object(options)[name]));
  if (used) throw badArgument(`A list of columns goes in the option ${ours}, not ${used}`);
}

/** Readers' and writers' options are also flags, so a message gives both names. */
function labelOf(name: string, subject: string): string {
  if (subject !== 'read' && subject !== 'write') return `${subject}: ${name}`;
  return optionName(name, name === 'format' ? { read: 'from', write: 'to' }[subject] : undefined);
}

/**
 * A copy of `options` with every value checked, and without those that are undefined.
 * `subject` is `read`, `write`, or the name of the function that was given them.
 */
export function checkOptions<T extends object>(options: T, rules: Record<keyof T, OptionRule>, subject: string): T {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw badArgument(`The ${subject} options must be an object, not ${preview(options)}`);
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const checked = given.map(([name, value]) => {
    if (!Object.hasOwn(rules, name)) {
      throw badArgument(`There is no ${subject} option \`${name}\`.${didYouMean(name, Object.keys(rules))}`);
    }
    const { takes, accept } = rules[name as keyof T];
    const accepted = accept(value);
    if (accepted !== undefined) return [name, accepted];
    throw badArgument(`${labelOf(name, subject)} must be ${takes}, not ${preview(value)}`);
  });
  return Object.fromEntries(checked) as T;
}
