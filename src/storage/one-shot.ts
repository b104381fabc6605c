// An input that can be read only once stays open between its sample and its read. Plain data refers to it by ticket.

import { alreadyRead, type Input } from './inputs.js';
import { TextInput } from './text-input.js';

export interface SampledInput {
  readonly input: Input;
  readonly ticket?: number;
}

export class Cloakroom<T> {
  private readonly items = new Map<number, T>();
  private lastTicket = 0;

  leave(item: T): number {
    this.items.set(++this.lastTicket, item);
    return this.lastTicket;
  }

  claim(ticket: number, name: string): T {
    const item = this.items.get(ticket);
    if (!item) throw alreadyRead(name);
    this.items.delete(ticket);
    return item;
  }
}

const texts = new Cloakroom<TextInput>();

/** Closes a sampled input, or keeps it if it could not be opened again. */
export async function setAside(input: Input, text: TextInput): Promise<SampledInput> {
  if (input.size !== null) {
    await text.close();
    return { input };
  }
  text.park();
  return { input, ticket: texts.leave(text) };
}

export async function takeUp(
  { input, ticket }: SampledInput,
  encoding: string | undefined,
  signal: AbortSignal,
): Promise<TextInput> {
  return ticket === undefined ? TextInput.open(input, encoding, signal) : texts.claim(ticket, input.name);
}
