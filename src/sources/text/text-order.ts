// Says so when a query orders text that all looks like numbers or dates, unless the two orders agree.

import { preview } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import type { TextVector } from '../../vectors/vector.js';
import type { ColumnUse } from '../format.js';
import { NULL_WORDS } from './value-parsers.js';

const NUMBER = /^(?!\d+(\.\d+){3}$)[-+−]?(\p{Sc}\s?-?)?(\d[\d.,'\s]*|[.,]\d+)(e[-+]?\d+)?\s?[%\p{Sc}]?$/iu;
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?';
const DAY = `\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}|\\d\\d?[ /-]${MONTH}[ /-]\\d{2,4}|${MONTH} \\d\\d?,? \\d{4}`;
const DAY_AND_TIME = new RegExp(`^(${DAY})(,?[ T:]\\d\\d?:.*)?$`, 'i');
const LONGEST = 64;
/** So many rows that all look like numbers stand for the column. */
const ENOUGH_ROWS = 1000;

/** Whether values that differ from this one only in their digits are in the same order as text. */
function ordersAsText(text: string): boolean {
  return DAY_AND_TIME.test(text) ? /^\d{4}\D(?!.*[ap]m)/i.test(text) : !/[-−e]/i.test(text);
}

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

export class TextOrderCheck {
  private first: { text: string; bytes: Buffer; varying: number } | undefined;
  /** A value that text order may put in the wrong place. */
  private misplaced: string | undefined;
  private isDone = false;
  private rows = 0;
  /** The values so far, while they are few and only an extreme is wanted, which may be right in spite of the rest. */
  private few: string[] | undefined;

  /** With an `example` from the sample, tasks that read different parts of the input compare with the same value. */
  constructor(
    private readonly name: string,
    private readonly use: ColumnUse,
    example?: string,
  ) {
    if (!use.isOrdered) this.few = [];
    if (example !== undefined) this.meet(example);
  }

  check({ bytes, starts, ends, nulls }: TextVector, length: number, task: Task): void {
    this.rows += length;
    if (this.rows >= ENOUGH_ROWS) this.few = undefined;
    for (let row = 0; row < length && !this.isDone; row++) {
      if (nulls?.[row] || (!this.few && this.isLikeFirst(bytes, starts[row], ends[row]))) continue;
      if (ends[row] - starts[row] > LONGEST) this.isDone = true;
      else this.meet(bytes.toString('utf8', starts[row], ends[row]));
    }
    if (this.rows >= ENOUGH_ROWS) this.report(task);
  }

  /** Warns if the rows so far call for it. */
  report(task: Task): void {
    const { first, misplaced } = this;
    if (this.isDone || !first || misplaced === undefined || this.hasRightExtremes()) return;
    this.isDone = true;
    const kind = DAY_AND_TIME.test(first.text.trim()) ? 'dates' : 'numbers';
    const shown = [...new Set([first.text, misplaced])].map(preview).join(' and ');
    const advice = `Give its type with ${optionName('schema')}; as a string, it keeps this order`;
    task.warn(
      `Column \`${this.name}\` is ordered as text, though it holds what look like ${kind}, such as ${shown}. ${advice}`,
    );
  }

  private hasRightExtremes(): boolean {
    const texts = this.few?.toSorted() ?? [];
    const numbers = texts.map(Number);
    if (texts.length === 0 || numbers.some(Number.isNaN)) return false;
    const { isMinimized, isMaximized } = this.use;
    return (
      (!isMinimized || numbers[0] === Math.min(...numbers)) && (!isMaximized || numbers.at(-1) === Math.max(...numbers))
    );
  }

  private isLikeFirst(bytes: Buffer, start: number, end: number): boolean {
    const { first } = this;
    if (end - start !== first?.bytes.length) return false;
    for (let i = 0; i < end - start; i++) {
      const [byte, expected] = [bytes[start + i], first.bytes[i]];
      if (byte !== expected && !(i < first.varying && isDigit(byte) && isDigit(expected))) return false;
    }
    return true;
  }

  private meet(text: string): void {
    const value = text.trim();
    if (value === '') return;
    this.few?.push(text);
    const bytes = Buffer.from(text);
    if (this.isLikeFirst(bytes, 0, bytes.length)) return;
    const isWord = NULL_WORDS.includes(value);
    if (!isWord && !NUMBER.test(value) && !DAY_AND_TIME.test(value)) this.isDone = true;
    if (isWord || this.first || !ordersAsText(value)) this.misplaced ??= text;
    if (isWord || this.first) return;
    // Times are in order only while their offset from UTC is the same.
    const offset = /:\d\d(?:\.\d+)? ?([-+][\d:]+)$/.exec(text)?.[1] ?? '';
    this.first = { text, bytes, varying: bytes.length - offset.length };
  }
}
