import type { DataType, Field } from './data-type.js';

/** A type as SQL writes it, in lower case: `bigint`, `array<string>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map((field) => `${field.name}:${typeName(field.type)}`).join(',')}>`;
    case 'long':
      return 'bigint';
    case 'null':
      return 'void';
    default:
      return type.kind;
  }
}

/** Spark's `printSchema` tree. */
export function schemaTree(fields: readonly Field[]): string {
  return `root\n${fields.map((field) => fieldLines(field, ' |')).join('')}`;
}

function fieldLines({ name, type, nullable }: Field, indent: string): string {
  return branch(name, type, ` (nullable = ${nullable})`, indent);
}

function branch(name: string, type: DataType, note: string, indent: string): string {
  const label = type.kind === 'int' ? 'integer' : type.kind === 'null' ? 'void' : type.kind;
  const line = `${indent}-- ${name}: ${label}${note}\n`;
  const inner = `${indent}    |`;
  switch (type.kind) {
    case 'array':
      return line + branch('element', type.element, ' (containsNull = true)', inner);
    case 'map':
      return (
        line + branch('key', type.key, '', inner) + branch('value', type.value, ' (valueContainsNull = true)', inner)
      );
    case 'struct':
      return line + type.fields.map((field) => fieldLines(field, inner)).join('');
    default:
      return line;
  }
}
