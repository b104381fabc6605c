// Every verb, as data.
import type { Flag, Positional, Verb } from './declarations.js';
import { COLUMNS_FLAG } from './flags.js';

const FILES: Positional = { name: 'FILE', optional: true, many: true };
const STREAMS = 'Constant: rows are written as they are read.';
const GROUPS = 'One state for each group, within the budget; beyond it, groups spill to disk.';

const by = (about: string): Flag => ({ name: 'by', short: 'b', value: 'COLUMNS', about, repeats: true });
const GROUP_BY = by('The columns or expressions to group by');

const STREAMING_FLAGS: readonly Flag[] = [
  { name: 'window', value: 'DURATION', about: 'Group also by windows this long, such as 500ms, 10s, 1m, 2h or 1d' },
  { name: 'time', value: 'COLUMN', about: 'The time of a row; a number is seconds since 1970. Default: its arrival' },
  { name: 'slide', value: 'DURATION', about: 'Start a window this often. Default: as the one before ends' },
  { name: 'late', value: 'DURATION', about: 'Keep a window open this long past its end. Default: 0' },
  { name: 'every', value: 'DURATION', about: 'Give the totals so far, this often' },
];

export const VERBS: readonly Verb[] = [
  {
    name: 'cat',
    summary: 'Show files, put them together or convert them',
    examples: [
      ['Look at a file', 'spillway cat orders.csv'],
      ['Convert it', 'spillway cat orders.csv -o orders.parquet'],
      ['Put files together, aligned by column name', "spillway cat 'orders*.csv' -o all.csv.gz"],
    ],
    operands: [FILES],
    memory: STREAMS,
    knownAs: ['convert', 'view', 'show', 'table'],
  },
  {
    name: 'head',
    summary: 'Show the first rows, and stop reading',
    examples: [['The first three rows', 'spillway head -n 3 orders.csv']],
    operands: [FILES],
    flags: [{ name: 'rows', short: 'n', value: 'N', about: 'How many rows. Default: 10' }],
    memory: STREAMS,
    knownAs: ['limit', 'take', 'slice'],
  },
  {
    name: 'select',
    summary: 'Choose, rename and compute columns',
    examples: [
      ['Two columns', "spillway select 'user, price' orders.csv"],
      ['Add one', "spillway select '*, qty * price as total' orders.csv"],
      ['Leave one out', "spillway select '* except (day)' orders.csv"],
    ],
    operands: [{ name: 'COLUMNS' }, FILES],
    memory: STREAMS,
    knownAs: ['cut', 'put', 'rename', 'map', 'drop'],
  },
  {
    name: 'filter',
    summary: 'Keep the rows for which a condition holds',
    examples: [
      ['Compare numbers', "spillway filter 'qty > 2' orders.csv"],
      ['Match text', `spillway filter "user like 'a%' and price is not null" orders.csv`],
    ],
    operands: [{ name: 'CONDITION' }, FILES],
    memory: STREAMS,
    knownAs: ['where', 'grep', 'search'],
  },
  {
    name: 'count',
    summary: 'Count rows, in all or by group',
    details: [
      'The result is the key columns, then `count`. A CSV column is grouped by its text, so `007` and `7` stay ' +
        'apart. A table or chart shows the largest groups first.',
    ],
    examples: [
      ['All rows', 'spillway count orders.csv'],
      ['By group, with bars', 'spillway count --by user --chart orders.csv'],
      ['By the third column of a file with no header', 'spillway count --by _c2 --no-header orders.csv'],
    ],
    operands: [FILES],
    flags: [
      GROUP_BY,
      { name: 'sort', about: 'Write the largest groups first, in any format' },
      { name: 'chart', about: 'Draw a bar beside each count' },
      ...STREAMING_FLAGS,
    ],
    memory: GROUPS,
    knownAs: ['frequency', 'freq', 'count-distinct', 'wc', 'hist'],
  },
  {
    name: 'agg',
    summary: 'Aggregate rows, in all or by group',
    details: [
      'The result is the key columns, then the aggregates. The order of groups is unspecified.',
      'With `--window`, rows start with `window_start` and `window_end`. A window is written, and its memory freed, ' +
        'once a row is `--late` past its end. A row that comes after that is left out of it and counted on standard ' +
        'error, so for a file that is not in order of time, sort it first or give a long `--late`.',
      'With `--every`, a terminal is redrawn in place, a file named by `-o` is replaced each time, and a pipe gets ' +
        'all totals again, under one header. With either flag there is no `--rollup` or `--cube`, and the only ' +
        'DISTINCT aggregate is `count`.',
    ],
    examples: [
      ['By group', "spillway agg 'count(*) as n, avg(price)' --by user orders.csv"],
      ['With subtotals and a total', "spillway agg 'sum(qty * price) as total' --rollup user,day orders.csv"],
      ['By the minute, as a log grows', "tail -n +1 -f log.csv | spillway agg 'count(*)' --by k --window 1m --time ts"],
      ['Running totals', "tail -n +1 -f log.csv | spillway agg 'count(*), max(ms)' --by k --every 2s"],
    ],
    operands: [{ name: 'AGGREGATES' }, FILES],
    flags: [
      GROUP_BY,
      { name: 'rollup', value: 'COLUMNS', about: 'Group also by each leading part of this list' },
      { name: 'cube', value: 'COLUMNS', about: 'Group also by each subset of this list' },
      ...STREAMING_FLAGS,
    ],
    memory: GROUPS,
    knownAs: ['groupby', 'group', 'aggregate', 'stats1', 'sum'],
  },
  {
    name: 'pivot',
    summary: 'Turn the values of a column into columns',
    examples: [
      ['A row for each user, a column for each day', "spillway pivot 'sum(qty)' --by user --on day orders.csv"],
      ['Only these columns, in one pass', "spillway pivot 'count(*)' --by day --on user --values ann,bob orders.csv"],
    ],
    operands: [{ name: 'AGGREGATES' }, FILES],
    flags: [
      { name: 'on', value: 'COLUMN', about: 'The column whose values become columns', required: true },
      by('The columns or expressions that make a row. Default: one row in all'),
      { name: 'values', value: 'LIST', about: 'The values to keep. Default: all, found in a first pass' },
      { name: 'max-values', value: 'N', about: 'The most values. Default: 10000' },
    ],
    memory: 'One state for each cell, within the budget; beyond it, cells spill to disk.',
    knownAs: ['reshape', 'crosstab'],
  },
  {
    name: 'sort',
    summary: 'Sort rows; ties keep their order',
    examples: [
      ['Dearest first, then by name', "spillway sort --by 'price desc, user' orders.csv"],
      ['The three largest', "spillway sort --by 'qty * price desc' -n 3 orders.csv"],
    ],
    operands: [FILES],
    flags: [
      by('Columns or expressions, each with asc, desc, nulls first or nulls last if wanted. Default: all columns'),
      { name: 'rows', short: 'n', value: 'N', about: 'Keep only the first N rows' },
    ],
    memory: 'The budget; beyond it, sorted runs go to disk and are merged. With `-n`, only the best rows so far.',
    knownAs: ['order', 'orderby', 'top'],
  },
  {
    name: 'distinct',
    summary: 'Drop repeated rows',
    examples: [
      ['Whole rows', 'spillway distinct orders.csv'],
      ["Each user's first row", 'spillway distinct --by user orders.csv'],
    ],
    operands: [FILES],
    flags: [by('Keep the first row for each value of these columns. Default: all columns')],
    memory: 'One row for each key, within the budget; beyond it, rows spill to disk.',
    knownAs: ['uniq', 'unique', 'dedup'],
  },
  {
    name: 'join',
    summary: 'Join two files',
    details: [
      '`--on` takes columns that both files have, which then appear once; or pairs such as `user = name`, with the ' +
        "left file's column first; or any condition, in which the files are called `left` and `right`. Null keys " +
        'match nothing. A name that both files have gets the suffix `_right` on the right.',
    ],
    examples: [
      ['On a column that both have', 'spillway join orders.csv users.csv --on user --how left'],
      ['Orders from unknown users', "spillway join orders.csv users.csv --on 'left.user = right.user' --how anti"],
    ],
    operands: [{ name: 'LEFT' }, { name: 'RIGHT' }],
    flags: [
      { name: 'on', value: 'KEYS', about: 'The keys, or a condition', repeats: true },
      { name: 'how', value: 'TYPE', about: 'inner (the default), left, right, full, semi, anti or cross' },
    ],
    memory: 'A side that fits the budget is held while the other streams; otherwise both are partitioned on disk.',
    knownAs: ['merge', 'lookup'],
  },
  {
    name: 'describe',
    summary: 'Summarise each column',
    details: [
      'One row for each column, from one pass over the input. `distinct` is an estimate, typically within 1%. A ' +
        'table has a small histogram for each column of numbers or times.',
    ],
    examples: [['Get to know a file', 'spillway describe orders.csv']],
    operands: [FILES],
    memory: 'Sketches of up to 20 KB for each column, within the budget; beyond it, they spill to disk.',
    knownAs: ['summary', 'stats', 'profile'],
  },
  {
    name: 'schema',
    summary: 'List the columns and their types',
    examples: [['As they are inferred from a sample', 'spillway schema orders.csv']],
    operands: [FILES],
    memory: 'A sample of about 1 MB; the rest is not read.',
    knownAs: ['headers', 'columns', 'types', 'printschema'],
  },
  {
    name: 'sql',
    summary: 'Run SQL',
    details: [
      'The dialect is that of Spark. A script may create views; the result of each of its queries is written in ' +
        'turn. The table `stdin` is the files at the end of the command, if there are any. The input flags apply to ' +
        'every file.',
    ],
    examples: [
      ['On a file', `spillway sql "SELECT user, sum(qty) FROM 'orders.csv' GROUP BY 1"`],
      [
        'On named tables',
        "spillway sql 'SELECT * FROM o JOIN u USING (user)' --table o=orders.csv --table u=users.csv",
      ],
      ['On standard input', "cat orders.csv | spillway sql 'SELECT max(price) FROM stdin'"],
    ],
    operands: [{ name: 'QUERY', optional: true }, FILES],
    flags: [
      { name: 'table', short: 't', value: 'NAME=PATH', about: 'Make a file, folder or glob a table', repeats: true },
      { name: 'file', short: 'f', value: 'FILE', about: 'Read the SQL from a file, or with - from standard input' },
    ],
    memory: 'The budget, shared by all steps of the query; beyond it, they spill to disk.',
    knownAs: ['query'],
  },
  {
    name: 'run',
    summary: 'Run a job written in JavaScript',
    details: [
      'The default export of the module is called as `(sw, args)`. A Dataset or DataFrame that it returns is written ' +
        'like any other result, and any other value is printed. The input flags are the defaults of `sw.read`.',
      'Each thread imports the module and calls it again, so it must build the same job each time, and whatever ' +
        'else it does is done again. `--threads 1` calls it once.',
    ],
    examples: [['With arguments of its own', 'spillway run job.mjs -o out.csv -- orders.csv']],
    operands: [{ name: 'MODULE' }, { name: 'ARG', optional: true, many: true }],
    flags: [COLUMNS_FLAG],
    memory: 'The budget, shared by all operators of the job, and whatever your own functions keep.',
    knownAs: ['submit', 'exec'],
  },
  {
    name: 'completion',
    summary: 'Print a completion script for a shell',
    examples: [
      ['In ~/.bashrc', 'source <(spillway completion bash)'],
      ['In ~/.zshrc, after compinit', 'source <(spillway completion zsh)'],
      ['In ~/.config/fish/config.fish', 'spillway completion fish | source'],
    ],
    operands: [{ name: 'SHELL', choices: ['bash', 'zsh', 'fish'] }],
  },
  {
    name: 'help',
    summary: 'Show help for a verb, or all shared flags',
    examples: [
      ['For one verb', 'spillway help join'],
      ['The flags that all verbs share', 'spillway help flags'],
    ],
    operands: [{ name: 'TOPIC', optional: true }],
  },
];
