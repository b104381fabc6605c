// npm run bench -- [JOB...] [--rounds N] [--context] [--baseline CHECKOUT]: Spillway and its peers in turn, as whole
// processes. With a baseline, which is another built checkout of Spillway, that is the only peer.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { agree, digest } from './answers.js';
import { input, isAvailable } from './inputs.js';
import { FAMILY_TARGETS, JOBS } from './jobs.js';
import { here, measure, median, node, printTable, scratch } from './measure.js';

const options = {
  rounds: { type: 'string', default: '3' },
  context: { type: 'boolean' },
  baseline: { type: 'string' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const MOST_SLOWDOWN = 1.05;
const outputOf = (engine) => join(scratch, `${engine}.csv`);

/** The command line of each engine that takes part in a job. */
function commandsFor(name, job, paths) {
  const script = (engine, file, ...more) => [engine, node(here(`engines/${file}`), name, outputOf(engine), ...more)];
  const tables = Object.entries(paths).flatMap(([table, path]) => ['--table', `${table}=${path}`]);
  const verb = job.verb ? [...job.verb, paths.t] : ['sql', job.sql.replaceAll('"', '`'), ...tables];
  const flags = [...(job.header === false ? ['--no-header'] : []), '--memory', job.memory ?? '256MB'];
  const ours = (engine, root) => [
    engine,
    job.script
      ? node(join(root, 'bench/engines', job.script), name, outputOf(engine))
      : node(join(root, 'dist/cli.js'), ...verb, ...flags, '-o', outputOf(engine)),
  ];
  if (values.baseline) return [ours('spillway', here('..')), ours('baseline', values.baseline)];
  const context = values.context ? (job.context ?? []) : [];
  const miller = ['mlr', '--csv', '--implicit-csv-header', 'stats1', '-a', 'count,sum', '-f', '1', '-g', '42', paths.t];
  return [
    ours('spillway', here('..')),
    script('duckdb', 'duckdb.js'),
    ...(job.polars ? ['in-memory', 'streaming'].map((engine) => script(`polars-${engine}`, 'polars.js', engine)) : []),
    ...context.filter((engine) => engine !== 'miller').map((engine) => script(engine, 'js-parser.js', engine)),
    ...(context.includes('miller') && !spawnSync('mlr', ['--version']).error ? [['miller', miller]] : []),
  ];
}

async function runJob(name, job) {
  const paths = {};
  for (const [table, file] of Object.entries(job.tables)) paths[table] = await input(file);
  const commands = commandsFor(name, job, paths);
  const runs = Object.fromEntries(commands.map(([engine]) => [engine, []]));
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const [engine, command] of commands) {
      if (round > 0 && job.context?.includes(engine)) continue;
      rmSync(outputOf(engine), { force: true });
      runs[engine].push(measure(command, engine === 'miller' ? outputOf(engine) : undefined));
    }
  }
  const ours = await digest(outputOf('spillway'), job);
  for (const [engine] of commands.slice(1)) {
    if (!agree(ours, await digest(outputOf(engine), job))) throw new Error(`${name}: ${engine} gives another answer`);
  }
  return Object.fromEntries(Object.entries(runs).map(([engine, results]) => [engine, summary(results, runs.spillway)]));
}

function summary(results, ours) {
  return {
    seconds: median(results.map(({ seconds }) => seconds)),
    mebibytes: Math.max(...results.map(({ mebibytes }) => mebibytes)),
    ratio: median(results.map(({ seconds }, round) => ours[round].seconds / seconds)),
  };
}

const fastest = (...results) => results.filter(Boolean).sort((a, b) => a.seconds - b.seconds)[0];
const cell = (result) =>
  result ? `${result.seconds.toFixed(2)} s${result.mebibytes ? `, ${result.mebibytes} MiB` : ''}` : '';

const rows = [];
const families = {};
const notes = [];
for (const name of positionals.length > 0 ? positionals : Object.keys(JOBS)) {
  const job = JOBS[name];
  if (!job) throw new Error(`no job ${name}; there are ${Object.keys(JOBS).join(', ')}`);
  if (!Object.values(job.tables).every(isAvailable)) {
    notes.push(`${job.title}: skipped, as the public data was not found; set SPILLWAY_DATA`);
    continue;
  }
  const results = await runJob(name, job).catch((error) => {
    if (!values.baseline || !error.message.includes(join(values.baseline, 'dist'))) throw error;
    notes.push(`${job.title}: skipped, as the baseline cannot run it`);
  });
  if (!results) continue;
  const polars = fastest(results['polars-in-memory'], results['polars-streaming']);
  const peer = results.baseline ?? results.duckdb;
  const { ratio } = fastest(peer, polars);
  rows.push([
    job.title,
    cell(results.spillway),
    cell(peer),
    cell(polars),
    ratio.toFixed(2),
    values.baseline ? MOST_SLOWDOWN : (job.target ?? ''),
  ]);
  console.error(rows.at(-1).join(' | '));
  if (job.family) families[job.family] = [...(families[job.family] ?? []), ratio];
  for (const engine of job.context ?? [])
    if (results[engine]) notes.push(`${job.title}, ${engine}: ${cell(results[engine])}`);
}
for (const [family, ratios] of Object.entries(families)) {
  const mean = ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
  rows.push([
    `${family}, geometric mean of ${ratios.length}`,
    '',
    '',
    '',
    mean.toFixed(2),
    values.baseline ? '' : FAMILY_TARGETS[family],
  ]);
}
printTable(
  ['Job', 'Spillway', values.baseline ? 'Baseline' : 'DuckDB', 'Polars', 'Ratio to the faster', 'Target'],
  rows,
);
for (const note of notes) console.log(note);
