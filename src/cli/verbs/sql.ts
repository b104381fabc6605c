import { readFile } from 'node:fs/promises';
import { text as textOf } from 'node:stream/consumers';
import { badArgument, preview } from '../../base/errors.js';
import { readError } from '../../storage/inputs.js';
import type { Invocation } from '../call.js';
import { action } from '../workspace.js';

async function scriptOf(call: Invocation): Promise<string> {
  const [query] = call.operands;
  const file = call.text('file');
  if (file === undefined && query === undefined) throw badArgument('sql needs a QUERY, or --file FILE');
  if (file === undefined) return query;
  if (file === '-') return textOf(process.stdin);
  return readFile(file, 'utf8').catch((error: unknown) => Promise.reject(readError(file, error)));
}

/** As for any verb, files at the end take the place of standard input. A repeated name stands for all its files. */
function tablesOf(call: Invocation): Map<string, string[]> {
  const files = call.operands.slice(call.has('file') ? 0 : 1);
  const tables = new Map(files.length > 0 ? [['stdin', files]] : []);
  for (const given of call.texts('table')) {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (!name) throw badArgument(`--table takes NAME=PATH, such as t=orders.csv, not ${preview(given)}`);
    tables.set(name.toLowerCase(), [...(tables.get(name.toLowerCase()) ?? []), path]);
  }
  return tables;
}

export const sqlVerb = action(async (space) => {
  const { call, sw, readOptions } = space;
  for (const [name, paths] of tablesOf(call)) space.read(paths).createOrReplaceTempView(name);
  const statements = sw.script(await scriptOf(call), { read: readOptions });
  if (statements.length === 0) throw badArgument('The SQL is empty');
  if (space.target.destination !== '-' && statements.filter(({ isQuery }) => isQuery).length !== 1) {
    throw badArgument('--output holds the result of one query, so the SQL must have exactly one');
  }
  for (const { frame, isQuery } of statements) await (isQuery ? space.write(frame) : frame.columns());
});
