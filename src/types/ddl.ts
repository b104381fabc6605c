// Types and schemas as Spark's DDL writes them: `array<int>`, `id bigint, name string`.

import { badArgument, preview, SpillwayError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { DataType, Field } from './data-type.js';
import { intervalType } from './intervals.js';
import { isRecord } from './js-values.js';
import { NAMED_TYPES } from './table.js';

/** DDL text such as 'id long, name string', or an object from names to types. */
export type Schema = string | Readonly<Record<string, string>> | readonly Field[];

class TypeReader {
  private readonly tokens: string[];
  private at = 0;

  constructor(private readonly text: string) {
    if (typeof text !== 'string') throw badArgument(`Expected a type such as 'double', not ${preview(text)}`);
    this.tokens = text.match(/`(?:[^`]|``)*`|\([\d, ]*\)|[^\s<>,:`(]+|\S/g) ?? [];
  }

  whole<T>(result: T): T {
    if (this.at < this.tokens.length) throw this.unexpected('the end');
    return result;
  }

  type(depth: number = 0): DataType {
    if (depth > LIMITS.nesting)
      throw new SpillwayError('LIMIT_EXCEEDED', `A type is nested more than ${LIMITS.nesting} deep.`);
    const name = this.word('a type').toLowerCase();
    if (name === 'interval') return this.intervalFields();
    if (name !== 'array' && name !== 'map' && name !== 'struct') {
      const parameters = this.tokens[this.at]?.startsWith('(') ? this.tokens[this.at++].match(/\d+/g) : null;
      return scalarNamed(name, parameters?.map(Number) ?? []);
    }
    this.expect('<');
    const type = this.contents(name, depth + 1);
    this.expect('>');
    return type;
  }

  fields(depth: number = 0): Field[] {
    const fields = new Map<string, Field>();
    do {
      const name = this.word('a name').replace(/^`(.*)`$/s, (_, inner) => inner.replaceAll('``', '`'));
      if (fields.has(name)) throw badArgument(`${preview(this.text)} names \`${name}\` twice.`);
      this.accept(':');
      const type = this.type(depth);
      const isRequired = this.accept('not');
      if (isRequired) this.expect('null');
      fields.set(name, { name, type, nullable: !isRequired || depth > 0 });
    } while (this.accept(','));
    return [...fields.values()];
  }

  private intervalFields(): DataType {
    const first = this.word('the fields of the interval, such as DAY TO SECOND');
    const type = intervalType(first, this.accept('to') ? this.word('a field') : undefined);
    if (type) return type;
    const forms = 'one field or a run of them, within YEAR TO MONTH or DAY TO SECOND';
    throw new SpillwayError('SYNTAX_ERROR', `Syntax error in ${preview(this.text)}: an INTERVAL has ${forms}.`);
  }

  private contents(kind: 'array' | 'map' | 'struct', depth: number): DataType {
    if (kind === 'struct') return { kind, fields: this.tokens[this.at] === '>' ? [] : this.fields(depth) };
    const first = this.type(depth);
    if (kind === 'array') return { kind, element: first };
    this.expect(',');
    return { kind, key: first, value: this.type(depth) };
  }

  private word(wanted: string): string {
    if (!/^(`.*`|[^<>,:`(])/s.test(this.tokens[this.at] ?? '')) throw this.unexpected(wanted);
    return this.tokens[this.at++];
  }

  private accept(token: string): boolean {
    const isNext = this.tokens[this.at]?.toLowerCase() === token;
    if (isNext) this.at++;
    return isNext;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(token);
  }

  private unexpected(wanted: string): SpillwayError {
    const found = this.at < this.tokens.length ? preview(this.tokens[this.at]) : 'the end';
    return new SpillwayError(
      'SYNTAX_ERROR',
      `Syntax error in ${preview(this.text)}: expected ${wanted}, not ${found}.`,
    );
  }
}

function scalarNamed(name: string, parameters: readonly number[]): DataType {
  const make = NAMED_TYPES.get(name);
  if (make) return make(...parameters);
  const hint =
    'Types are BOOLEAN, INT, BIGINT, DOUBLE, DECIMAL(p,s), STRING, BINARY, DATE, TIMESTAMP, INTERVAL …, ARRAY<…>, MAP<…> and STRUCT<…>.';
  throw new SpillwayError('UNSUPPORTED', `The type ${name.toUpperCase()} is not supported. ${hint}`);
}

export function parseType(text: string): DataType {
  const reader = new TypeReader(text);
  return reader.whole(reader.type());
}

export function parseSchema(schema: Schema): readonly Field[] {
  if (typeof schema === 'string') {
    const reader = new TypeReader(schema);
    return reader.whole(reader.fields());
  }
  if (isRecord(schema))
    return Object.entries(schema).map(([name, type]) => ({ name, type: parseType(type), nullable: true }));
  if (Array.isArray(schema) && schema.every((field) => typeof field?.name === 'string' && field.type?.kind))
    return schema;
  throw badArgument(`Expected a schema such as 'id long, name string' or { id: 'long' }, not ${preview(schema)}`);
}
