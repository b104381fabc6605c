// An input that can be read only once stays open between its sample and its read. Plain data refers to it by handle.

import type { Task } from '../execution/task.js';
import { alreadyRead, type Input } from './inputs.js';
import { TextInput } from './text-input.js';

export interface SampledInput {
  readonly input: Input;
  readonly handle?: number;
}

export class HandleTable<T> {
  private readonly items = new Map<number, T>();
  private lastHandle = 0;

  register(item: T): number {
    this.items.set(++this.lastHandle, item);
    return this.lastHandle;
  }

  peek(handle: number): T | undefined {
    return this.items.get(handle);
  }

  take(handle: number, name: string): T {
    const item = this.items.get(handle);
    if (!item) throw alreadyRead(name);
    this.items.delete(handle);
    return item;
  }
}

const texts = new HandleTable<TextInput>();

/** Closes a sampled input, or keeps it if it could not be opened again. */
export async function suspendInput(input: Input, text: TextInput): Promise<SampledInput> {
  if (input.size !== null) {
    await text.close();
    return { input };
  }
  text.unref();
  return { input, handle: texts.register(text) };
}

export async function resumeInput(
  { input, handle }: SampledInput,
  encoding: string | undefined,
  task: Task,
): Promise<TextInput> {
  return handle === undefined ? TextInput.open(input, encoding, task) : texts.take(handle, input.name);
}

/** An input that is being kept open, unless it has been resumed. */
export const suspendedInput = (handle: number): TextInput | undefined => texts.peek(handle);
