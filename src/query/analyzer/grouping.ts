import { SpillwayError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { INT, LONG } from '../../types/data-type.js';
import { narrowLong } from '../../types/longs.js';
import type { Expr, GroupItem } from '../ast/syntax.js';
import { castTo, comparable } from '../functions/coercion.js';
import { invalidQuery } from '../functions/define.js';
import { call, describeBound, literal, rewrite } from '../logical/bound.js';
import type { ColumnMaker } from '../logical/logical.js';
import type { AggregateCall, AggregateNode, Bound, Call, ColumnRef, Definition, Logical } from '../logical/nodes.js';
import { Signatures } from '../logical/signatures.js';

/** `grouping_id` has a bit for each. */
const MAX_SET_KEYS = 63;

/** An aggregation under analysis. It gains a result for each new aggregate call that it is asked to lift. */
export class Grouping {
  readonly node: AggregateNode;
  private readonly signatures = new Signatures();
  private readonly keyPositions = new Map<number, number>();
  private readonly results: Definition<AggregateCall>[] = [];
  private readonly resultColumns = new Map<number, ColumnRef>();
  private readonly items = new Map<Bound, ColumnRef>();
  /** Columns from this id up hold a value for each group, and those below it one for each input row. */
  private readonly firstId: number;

  constructor(
    input: Logical,
    private readonly maker: ColumnMaker,
    keys: readonly Bound[],
    sets?: readonly (readonly Bound[])[],
  ) {
    this.firstId = maker.nextId;
    const definitions: Definition[] = [];
    for (const value of keys) {
      if (this.isKey(comparable(value, 'GROUP BY'))) continue;
      this.keyPositions.set(this.signatures.of(value), definitions.length);
      const column = maker.make(describeBound(value), {
        type: value.type,
        nullable: value.nullable || sets !== undefined,
      });
      definitions.push({ column, value });
    }
    if (sets && definitions.length > MAX_SET_KEYS) {
      throw new SpillwayError(
        'LIMIT_EXCEEDED',
        `Grouping sets take at most ${MAX_SET_KEYS} keys, not ${definitions.length}.`,
      );
    }
    const grouping = sets && {
      sets: sets.map((set) => set.map((key) => this.positionOf(key, 'A grouping set'))),
      id: maker.make('grouping_id()', { type: LONG, nullable: false }),
    };
    this.node = { kind: 'aggregate', input, keys: definitions, results: this.results, grouping };
  }

  isKey(value: Bound): boolean {
    return this.keyPositions.has(this.signatures.of(value));
  }

  /** The expression that a key column stands for, so that it can be matched as part of a larger key. */
  lower(value: Bound): Bound {
    const key = value.kind === 'column' ? this.node.keys[value.id - this.firstId]?.value : undefined;
    // A constant is not taken for its key inside an expression, so it would miss the nulls of a grouping set.
    return key && key.kind !== 'literal' ? key : value;
  }

  /** Notes the column that holds a select item, so that a later item that uses its alias does not compute it again. */
  name(value: Bound, column: ColumnRef): void {
    if (value.kind === 'call') this.items.set(value, column);
  }

  /** From an expression over the input to one over the keys and results. */
  lift(value: Bound): Bound {
    return rewrite(value, (node) => {
      if (node.kind === 'literal' && !this.node.grouping) return node;
      if (this.items.has(node)) return this.items.get(node);
      const position = this.keyPositions.get(this.signatures.of(node));
      if (position !== undefined && (node.kind !== 'literal' || node === value)) return this.node.keys[position].column;
      if (node.kind === 'aggregate') return this.resultFor(node);
      if (node.kind === 'call' && node.name.startsWith('grouping')) return this.groupingBits(node);
      if (node.kind !== 'column' || node.id >= this.firstId) return undefined;
      const fix = `Add it to GROUP BY, or use an aggregate such as first(${node.name}).`;
      throw new SpillwayError(
        'UNGROUPED_COLUMN',
        `The column \`${node.name}\` is neither grouped nor aggregated. ${fix}`,
      );
    });
  }

  private resultFor(value: AggregateCall): ColumnRef {
    const signature = this.signatures.of(value);
    const known = this.resultColumns.get(signature);
    if (known) return known;
    const definition = this.maker.define(describeBound(value), value);
    this.results.push(definition);
    this.resultColumns.set(signature, definition.column);
    return definition.column;
  }

  private positionOf(key: Bound, user: string): number {
    const position = this.keyPositions.get(this.signatures.of(key));
    if (position === undefined)
      throw invalidQuery(`${user} has \`${describeBound(key)}\`, which is not a key of the GROUP BY.`);
    return position;
  }

  private groupingBits({ name, args }: Call): Bound {
    const { grouping, keys } = this.node;
    if (!grouping) throw invalidQuery(`${name} needs ROLLUP, CUBE or GROUPING SETS.`);
    const positions = args.map((arg) => this.positionOf(arg, name));
    if (name === 'grouping') {
      const shifted = call(
        'div',
        [grouping.id, literal(narrowLong(1n << BigInt(keys.length - 1 - positions[0])), LONG)],
        LONG,
      );
      return castTo(call('%', [shifted, literal(2, LONG)], LONG), INT);
    }
    if (args.length === 0 || (args.length === keys.length && positions.every((position, i) => position === i)))
      return grouping.id;
    throw invalidQuery('grouping_id takes no arguments, or all the keys of the GROUP BY in order.');
  }
}

export function exprsIn(items: readonly GroupItem[]): Expr[] {
  return items.flatMap((item) => (item.kind === 'list' ? item.exprs : exprsIn(item.items)));
}

/** The sets that a GROUP BY stands for: every way to take one from each item. */
export function groupingSets(items: readonly GroupItem[]): Expr[][] {
  const count = items.reduce((product, item) => product * countSets(item), 1);
  if (count > LIMITS.groupingSets) {
    throw new SpillwayError(
      'LIMIT_EXCEEDED',
      `This makes ${count} grouping sets; the limit is ${LIMITS.groupingSets}.`,
    );
  }
  return items.map(setsOf).reduce(combinations, [[]]);
}

function combinations(left: Expr[][], right: Expr[][]): Expr[][] {
  return left.flatMap((a) => right.map((b) => [...a, ...b]));
}

function countSets(item: GroupItem): number {
  if (item.kind === 'sets') return item.items.reduce((sum, inner) => sum + countSets(inner), 0);
  return item.kind === 'list' ? 1 : item.kind === 'cube' ? 2 ** item.items.length : item.items.length + 1;
}

function setsOf(item: GroupItem): Expr[][] {
  if (item.kind === 'list') return [[...item.exprs]];
  const { items } = item;
  if (item.kind === 'sets') return items.flatMap(setsOf);
  if (item.kind === 'cube') return items.map((inner) => [exprsIn([inner]), []]).reduce(combinations, [[]]);
  return [...items.map((_, dropped) => exprsIn(items.slice(0, items.length - dropped))), []];
}
