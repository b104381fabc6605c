import type { DataType, Field } from './data-type.js';
import { traitsOf } from './table.js';

/** A type as SQL writes it, in lower case: `bigint`, `array<string>`. */
export function typeName(type: DataType): string {
  return traitsOf(type).name;
}

/** Spark's `printSchema` tree. */
export function schemaTree(fields: readonly Field[]): string {
  return `root\n${fields.map((field) => fieldLines(field, ' |')).join('')}`;
}

function fieldLines({ name, type, nullable }: Field, indent: string): string {
  return branch(name, type, ` (nullable = ${nullable})`, indent);
}

function branch(name: string, type: DataType, note: string, indent: string): string {
  return `${indent}-- ${name}: ${traitsOf(type).label}${note}\n${innerLines(type, `${indent}    |`)}`;
}

function innerLines(type: DataType, indent: string): string {
  if (type.kind === 'array') return branch('element', type.element, ' (containsNull = true)', indent);
  if (type.kind === 'map')
    return branch('key', type.key, '', indent) + branch('value', type.value, ' (valueContainsNull = true)', indent);
  return type.kind === 'struct' ? type.fields.map((field) => fieldLines(field, indent)).join('') : '';
}
