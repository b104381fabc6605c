// A column that nothing computes on the way from a CSV file can be written out as it was read: `12.50`, `NA`.
// Its text is read as a further column, and carried through the steps that only pass the column on.

import type { TableLayout } from '../../sources/table.js';
import type { ColumnRule } from '../../sources/text/value-parsers.js';
import { isNumeric, isTemporal, STRING } from '../../types/data-type.js';
import { aggregateCall, literal } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import { mapInputs } from '../logical/logical.js';
import type { AggregateNode, Bound, ColumnRef, Logical, Query, ScanNode, UnionNode } from '../logical/nodes.js';

/** Text that has no word for null is as it was read anyway. A column that was given a type is written in that type. */
function verbatimPositions({ format, fields, settings }: TableLayout): number[] {
  if (format !== 'csv') return [];
  const declared = new Set(settings.schema?.map(({ name }) => name.toLowerCase()));
  return [...fields.keys()].filter((i) => {
    const { name, type } = fields[i];
    return (type.kind !== 'string' || settings.nullValue) && !declared.has(name.toLowerCase());
  });
}

/** The column that a union or a DISTINCT passes on, but for the cast that brings the sides of a union to one type. */
function sourceOf(value: Bound): Bound {
  const isPassedOn = (value.kind === 'call' && value.name === 'cast') || value.kind === 'aggregate';
  return isPassedOn ? value.args[0] : value;
}

const isPadding = (value: Bound): boolean => value.kind === 'literal' && value.value === null;

/** All that decides how a column's text is read. Text that is spelled in two ways cannot share a column. */
function spellingOf({ table, selected, settings }: TableLayout, position: number): string {
  const { type, style } = table.columns[selected[position]] as ColumnRule;
  const { nullValue, nanValue, positiveInf, negativeInf, dateFormat, timestampFormat } = settings;
  if (isNumeric(type)) return JSON.stringify([nullValue, style, nanValue, positiveInf, negativeInf]);
  return JSON.stringify([nullValue, isTemporal(type) ? [dateFormat, timestampFormat] : type.kind]);
}

interface Text {
  readonly column: ColumnRef;
  readonly spelling: () => string;
}

class TextColumns {
  /** The column that holds the text of each, by id. */
  readonly texts = new Map<number, Text>();

  constructor(private readonly maker: ColumnMaker) {}

  addTo(plan: Logical): Logical {
    const node = mapInputs(plan, (input) => this.addTo(input));
    if (node.kind === 'scan') return this.scan(node);
    if (node.kind === 'union') return this.union(node);
    return node.kind === 'aggregate' && node.picksRows ? this.distinct(node) : node;
  }

  private make(column: ColumnRef, spelling: Text['spelling']): ColumnRef {
    const text = this.maker.make(column.name, { type: STRING, nullable: true });
    this.texts.set(column.id, { column: text, spelling });
    return text;
  }

  private textOf(value: Bound): Text | undefined {
    const source = sourceOf(value);
    return source.kind === 'column' ? this.texts.get(source.id) : undefined;
  }

  private scan(node: ScanNode): ScanNode {
    const positions = verbatimPositions(node.layout);
    return {
      ...node,
      columns: [
        ...node.columns,
        ...positions.map((index) => this.make(node.columns[index], () => spellingOf(node.layout, index))),
      ],
      requests: [...node.requests, ...positions.map((index) => ({ index, asText: true }))],
    };
  }

  private union(node: UnionNode): UnionNode {
    const kept = node.columns.flatMap((column, i) => {
      const texts = node.inputs.flatMap(({ values }) => (isPadding(values[i]) ? [] : [this.textOf(values[i])]));
      const spellings = new Set(texts.map((text) => text?.spelling()));
      return texts[0] && spellings.size === 1 ? { i, column: this.make(column, texts[0].spelling) } : [];
    });
    const inputs = node.inputs.map(({ plan, values }) => ({
      plan,
      values: [...values, ...kept.map(({ i }) => this.textOf(values[i])?.column ?? literal(null, STRING))],
    }));
    return { ...node, inputs, columns: [...node.columns, ...kept.map(({ column }) => column)] };
  }

  /** Of the rows that DISTINCT takes for one, the first gives the text. */
  private distinct(node: AggregateNode): AggregateNode {
    const firsts = [...node.keys, ...node.results].flatMap(({ column, value }) => {
      const text = this.textOf(value);
      return text
        ? { column: this.make(column, text.spelling), value: aggregateCall('first', [text.column], STRING) }
        : [];
    });
    return { ...node, results: [...node.results, ...firsts] };
  }
}

/** The query, with text as it was read in place of each of its columns that has it and that `allows` it. */
export function withVerbatimText(query: Query, maker: ColumnMaker, allows: (column: ColumnRef) => boolean): Query {
  const added = new TextColumns(maker);
  const root = added.addTo(query.root);
  const columns = query.columns.map((column) => (allows(column) && added.texts.get(column.id)?.column) || column);
  return columns.some((column, i) => column !== query.columns[i]) ? { ...query, root, columns } : query;
}
