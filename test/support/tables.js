// Reading and writing tables through the internals, as the front ends do.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveSettings } from '#src/execution/settings.js';
import { standaloneTask } from '#src/execution/task.js';
import { columnEncoder } from '#src/sinks/encoders.js';
import { openTable, tableSource } from '#src/sources/table.js';
import { scratchDir } from './data.js';
import { valueAt, vectorOf } from './vectors.js';

export function testContext(signal = new AbortController().signal) {
  const warnings = [];
  return { ...standaloneTask(resolveSettings({ signal, onWarning: (message) => warnings.push(message) })), warnings };
}

/** Returns what saves `content` in a scratch folder and gives its path. */
export function saver(t) {
  const folder = scratchDir(t);
  const save = (content, name = 'a.csv') => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return Object.assign(save, { folder });
}

/** Everything that a source gives, through splits that have been sent as JSON. */
export async function drain(source, splitBytes, context, convert = (batch) => batch) {
  const items = [];
  for (const split of JSON.parse(JSON.stringify(await source.splits(splitBytes)))) {
    for await (const batch of source.read(split, context)) for (const item of convert(batch)) items.push(item);
  }
  return items;
}

export const rowsOf = (types) => (batch) =>
  Array.from({ length: batch.length }, (_, row) => batch.columns.map((vector, i) => valueAt(vector, types[i], row)));

export async function readTable(paths, options = {}, splitBytes = Infinity) {
  const context = testContext();
  const layout = structuredClone(await openTable([paths].flat(), options, context));
  const columns = layout.fields.map((_, index) => ({ index }));
  const shared = tableSource(layout, columns);
  // As on threads: one source reads every third split, and the others are read with nothing known of those before.
  const read = (split) => (split.part % 3 === 0 ? shared : tableSource(layout, columns)).read(split, context);
  const source = { splits: shared.splits, read };
  const rows = await drain(source, splitBytes, context, rowsOf(layout.fields.map(({ type }) => type)));
  const names = layout.fields.map(({ name }) => name);
  const types = layout.fields.map(({ type }) => (type.widens ? 'widening' : type.kind));
  return { names, types, rows, fields: layout.fields, warnings: context.warnings, counters: context.counters };
}

/** Fields from `{ name: kind or type }`. */
export const fieldsOf = (types) =>
  Object.entries(types).map(([name, type]) => ({ name, type: type.kind ? type : { kind: type }, nullable: true }));

export async function encodeTable(fields, rows, format, options = {}) {
  const encoder = await columnEncoder(fields, format, options);
  const column = ({ type }, i) =>
    vectorOf(
      rows.map((row) => row[i]),
      type,
    );
  const chunks = [encoder.header];
  const batches = (async function* () {
    yield { length: rows.length, columns: fields.map(column) };
  })();
  for await (const chunk of encoder.encode(batches, testContext())) chunks.push(chunk);
  return Buffer.concat(chunks);
}
