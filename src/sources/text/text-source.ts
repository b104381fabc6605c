// Text files as a source of records, whatever reads their splits.

import type { Task } from '../../execution/task.js';
import { alreadyRead, checkPaths, type InputPaths, isOneShot, listInputs, totalSize } from '../../storage/inputs.js';
import { TextInput } from '../../storage/text-input.js';
import type { ReadSettings } from '../options.js';
import type { Source } from '../source.js';
import { startRejects } from './bad-rows.js';
import { inFlightBytes } from './record-length.js';
import { splitInputs, type TextSplit } from './splits.js';

/** Reads one split. `open` opens the whole of its input. */
export type SplitReader<B> = (split: TextSplit, open: () => Promise<TextInput>, task: Task) => AsyncIterable<B>;

export function textSource<B>(
  paths: InputPaths,
  settings: ReadSettings,
  mayCut: boolean,
  read: SplitReader<B>,
): Source<B, TextSplit> {
  const list = checkPaths(paths);
  const consumed = new Set<string>();
  return {
    portable: settings.rejects === undefined && !list.some(isOneShot),
    size: async () => totalSize(await listInputs(list)),
    threadBytes: async () => inFlightBytes(await listInputs(list), settings),
    async splits(bytes: number): Promise<TextSplit[]> {
      const inputs = await listInputs(list);
      startRejects(settings, inputs);
      return splitInputs(inputs, bytes, settings, () => mayCut);
    },
    read(split: TextSplit, task: Task): AsyncIterable<B> {
      const { input } = split;
      const open = async (): Promise<TextInput> => {
        if (consumed.has(input.path)) throw alreadyRead(input.name);
        if (input.size === null) consumed.add(input.path);
        return TextInput.open(input, settings.encoding, task);
      };
      return read(split, open, task);
    },
  };
}
