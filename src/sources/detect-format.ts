import { isParquet, type TextInput } from '../storage/text-input.js';
import type { ReadFormat } from './options.js';

export type FormatName = 'csv' | 'json' | 'parquet';

export const formatNameOf = (format: ReadFormat): FormatName =>
  format === 'tsv' ? 'csv' : format === 'jsonl' ? 'json' : format;

/** A brace that opens an object, or a bracket that opens a list of values, but not a header such as `[id],[name]`. */
const JSON_START = /^\s*(\{\s*("|\}|$)|\[\s*([[{\]"]|$|(-?[\d.]+|true|false|null)\s*[,\]]))/;

/** What a file holds, by its extension or else by its first bytes. */
export async function detectFormat(text: TextInput, signal: AbortSignal): Promise<FormatName> {
  const { bytes } = await text.sample(256, (head) => head.length >= 4096 || /\S/.test(head.toString('latin1')), signal);
  const extension = /\.(\w+)(\.gz)?$/i.exec(text.name)?.[1].toLowerCase() ?? '';
  if (isParquet(bytes) || extension === 'parquet') return 'parquet';
  if (['json', 'jsonl', 'ndjson'].includes(extension)) return 'json';
  if (['csv', 'tsv'].includes(extension)) return 'csv';
  return JSON_START.test(bytes.toString('latin1')) ? 'json' : 'csv';
}
