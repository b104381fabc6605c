// The flags that every verb with a job takes.
import type { SpillwayOptions } from '../execution/settings.js';
import type { WriteOptions } from '../sinks/options.js';
import type { ReadOptions } from '../sources/options.js';
import type { Flag, FlagGroup, OptionFlag, Verb } from './declarations.js';

type Details = Pick<Flag, 'choices' | 'repeats'> & { readonly convert?: (text: string) => unknown };

/** `syntax` is the flag's name, and then what its value is called, if it takes one. */
function flag<Options>(
  syntax: string,
  option: NoInfer<keyof Options & string>,
  about: string,
  details?: Details,
): OptionFlag<Options> {
  const [name, value] = syntax.split(' ');
  return { name, value, option, about, ...details };
}

const names = (text: string): string[] => text.split(',').map((name) => name.trim());
const namesOrPositions = (text: string): unknown[] => names(text).map((name) => (/^\d+$/.test(name) ? +name : name));
/** What is not a whole number is passed on as it is, for the option's own check to refuse. */
const whole = (text: string): unknown => (/^\d+$/.test(text) ? Number(text) : text);

export const READ_FLAGS: readonly OptionFlag<ReadOptions>[] = [
  flag('from FORMAT', 'format', 'The format, if name and content mislead', {
    choices: ['csv', 'tsv', 'jsonl', 'json', 'parquet'],
  }),
  flag('no-header', 'header', 'The first row is data; columns are _c0, _c1, ...'),
  flag('names LIST', 'names', "Names for the columns, in place of the header's", { convert: names }),
  flag('select LIST', 'select', 'Read only these columns, by name or position from 0', { convert: namesOrPositions }),
  flag('delimiter TEXT', 'delimiter', 'Default: comma, semicolon, tab or pipe, whichever fits'),
  flag('quote CHAR', 'quote', `Default: ". With '', quotes are ordinary text`),
  flag('escape CHAR', 'escape', 'What escapes a quote. Default: another quote'),
  flag('comment TEXT', 'comment', 'Pass over lines that start with this'),
  flag('encoding NAME', 'encoding', 'Such as windows-1252 or gb18030. Default: UTF-8, or UTF-16 if the file shows it'),
  flag('skip-lines N', 'skipLines', 'Lines to pass over at the top of each file. Default: a title, if there is one'),
  flag('skip-empty-rows', 'skipEmptyRows', 'Pass over rows that hold only delimiters'),
  flag('no-skip-empty-rows', 'skipEmptyRows', 'Read those as rows of nulls, with no warning'),
  flag('trim', 'trim', 'Drop the spaces around fields'),
  flag('no-trim', 'trim', 'Keep them, even in a file that is padded throughout'),
  flag('on-bad-row ACTION', 'onBadRow', 'What to do with a bad row, if not to fail', {
    choices: ['fail', 'skip', 'pad'],
  }),
  flag('rejects FILE', 'rejects', 'Skip bad rows, and list them here with file, line, reason and text'),
  flag('max-record-size SIZE', 'maxRecordSize', 'The longest record. Default: 16MB'),
  flag('max-columns N', 'maxColumns', 'The most columns. Default: 20000'),
];

export const TYPE_FLAGS: readonly OptionFlag<ReadOptions>[] = [
  flag('schema TYPES', 'schema', "Types for some or all columns: 'id string, price double'"),
  flag('no-infer', 'inferSchema', 'Read as text every column that --schema leaves out'),
  flag('null TEXT', 'nullValue', 'Text that means null. Default: NA, N/A, NULL and \\N, except among text', {
    repeats: true,
  }),
  flag('decimal MARK', 'decimal', 'The decimal mark. Default: whichever the values prove'),
  flag('thousands MARK', 'thousands', "The mark between thousands, or '' for none"),
  flag('date-format PATTERN', 'dateFormat', 'Such as dd/MM/yyyy. Default: ISO 8601'),
  flag('timestamp-format PATTERN', 'timestampFormat', "Such as 'dd/MM/yyyy HH:mm'. Default: ISO 8601"),
  flag('nan-value TEXT', 'nanValue', 'A further spelling of NaN'),
  flag('positive-inf TEXT', 'positiveInf', 'A further spelling of Infinity'),
  flag('negative-inf TEXT', 'negativeInf', 'A further spelling of -Infinity'),
];

export const WRITE_FLAGS: readonly OptionFlag<WriteOptions>[] = [
  flag('to FORMAT', 'format', 'The format, if not that of the extension of -o', {
    choices: ['csv', 'tsv', 'jsonl', 'json', 'parquet', 'table', 'markdown', 'excel-csv'],
  }),
  flag('gzip', 'gzip', 'Compress, as is the default for a name that ends in .gz'),
  flag('no-out-header', 'header', 'Write no column names'),
  flag('out-delimiter TEXT', 'delimiter', 'Default: a comma, or a tab for tsv'),
  flag('out-null TEXT', 'nullValue', 'What to write for null. Default: nothing, or NULL in a table'),
  flag('out-date-format PATTERN', 'dateFormat', 'Default: ISO 8601'),
  flag('out-timestamp-format PATTERN', 'timestampFormat', 'Default: ISO 8601'),
  flag('quote-all', 'quoteAll', 'Quote every field that is not null'),
  flag('line-sep END', 'lineSep', 'What ends a line', {
    choices: ['lf', 'crlf'],
    convert: (text) => (text === 'lf' ? '\n' : '\r\n'),
  }),
  flag('max-rows N', 'maxRows', 'The most rows that a table or chart shows, or all. Default: 100', {
    convert: (text) => (text === 'all' ? Infinity : whole(text)),
  }),
  flag('width N', 'width', "The width of a table or chart. Default: the terminal's", { convert: whole }),
  flag('color', 'color', 'Colour a table or chart even in a pipe'),
  flag('no-color', 'color', 'Use no colour, as with NO_COLOR set'),
];

/** The columns of a DataFrame are chosen by its query, so only `run` takes this. */
export const COLUMNS_FLAG: OptionFlag<WriteOptions> = flag(
  'columns LIST',
  'columns',
  "For a Dataset: the keys to write, or names for the items of arrays. Default: the first object's keys",
  { convert: names },
);

export const JOB_FLAGS: readonly OptionFlag<SpillwayOptions>[] = [
  flag('memory SIZE', 'memory', 'The budget, past which the job spills to disk. Default: 256MB'),
  flag('threads N', 'threads', 'The most threads to use. Default: one per core', { convert: whole }),
  flag('time-zone ZONE', 'timeZone', 'The zone in which times are read and shown, such as Europe/Paris. Default: UTC'),
  flag('tmp-dir FOLDER', 'tmpDir', "Where spill files go. Default: the system's temporary folder"),
  flag('max-spill SIZE', 'maxSpill', 'Fail if spill files would hold more than this'),
];

const OUTPUT: Flag = {
  name: 'output',
  short: 'o',
  value: 'FILE',
  about: 'Write here, whole or not at all. It may be an input, a pipe or a device',
};

const REPORT_FLAGS: readonly Flag[] = [
  { name: 'stats', about: 'Report rows, time, spills and peak memory on standard error' },
  { name: 'no-progress', about: 'Show no progress bar' },
];

const CLUSTER_FLAGS: readonly Flag[] = [
  { name: 'master', value: 'URL', about: 'Run on this Spark cluster. Then -o names a folder of part files' },
  { name: 'conf', value: 'NAME=VALUE', about: 'A setting for spark-submit', repeats: true },
];

export const SHARED_GROUPS: readonly FlagGroup[] = [
  { title: 'Input', flags: READ_FLAGS },
  { title: 'Types', flags: TYPE_FLAGS },
  { title: 'Output', flags: [OUTPUT, ...WRITE_FLAGS] },
  { title: 'Job', flags: [...JOB_FLAGS, ...CLUSTER_FLAGS, ...REPORT_FLAGS] },
];

/** The shared flags that the help of each verb lists. */
export const EVERYDAY_FLAGS: readonly Flag[] = SHARED_GROUPS.flatMap(({ flags }) => flags).filter(({ name }) =>
  ['no-header', 'schema', 'on-bad-row', 'output', 'to', 'memory', 'stats'].includes(name),
);

export function flagsOf({ flags = [], memory }: Verb): Flag[] {
  return [...flags, ...(memory ? SHARED_GROUPS.flatMap((group) => group.flags) : [])];
}
