// From forms to calls: a form, a type for each of its arguments, and rows of values. The SQL is the same for Spark.
import { createHash } from 'node:crypto';
import { seeded } from '../../support/random.js';
import { AGGREGATE_FORMS, SCALAR_FORMS } from './forms.js';
import { FAMILIES, TYPES } from './values.js';

const PLACEHOLDER = /\$([a-z]\w*)/gi;
/** How many choices of types a form gets, besides those in which arguments of one family agree. */
const MIXED_SIGNATURES = 6;
const ROWS = 14;
const GROUPS = 6;

export const digest = (text) => createHash('sha256').update(text).digest('base64url').slice(0, 8);

/** Seeded by the text alone, so that adding a form leaves the others as they were recorded. */
export const randomFor = (text) => seeded(createHash('sha256').update(text).digest().readInt32LE());

const valuesOf = (name) => [...TYPES[name].values, `CAST(NULL AS ${TYPES[name].type})`];

function signaturesOf(form) {
  const choices = [...form.matchAll(PLACEHOLDER)].map(([, name]) => FAMILIES[name] ?? [name]);
  const random = randomFor(form);
  const widest = Math.max(...choices.map(({ length }) => length));
  const agreeing = Array.from({ length: widest }, (_, i) => choices.map((types) => types[i % types.length]));
  const mixed = Array.from({ length: MIXED_SIGNATURES }, () => choices.map(random.pick));
  return [...new Map([...agreeing, ...mixed].map((types) => [types.join(), types])).values()];
}

/** Each value of the first argument, and then more at random. */
function rowsOf(types, random) {
  const [first, ...others] = types.map(valuesOf);
  const length = others.length > 0 ? Math.max(ROWS, first.length) : first.length;
  return Array.from({ length }, (_, i) => [first[i] ?? random.pick(first), ...others.map(random.pick)]);
}

class GeneratedCall {
  constructor(form, types, isAggregate) {
    this.form = form;
    this.types = types;
    this.isAggregate = isAggregate;
    this.name = this.with(types.map((type) => `$${type}`));
    const random = randomFor(this.name);
    const group = (_, i) => Array.from({ length: i + 1 }, () => types.map((type) => random.pick(valuesOf(type))));
    /** Each gives one result, from its rows of arguments. */
    this.inputs = isAggregate ? Array.from({ length: GROUPS }, group) : rowsOf(types, random).map((row) => [row]);
  }

  with(args) {
    let next = 0;
    return this.form.replace(PLACEHOLDER, () => args[next++]);
  }

  /** For some of the inputs: each one's position, its result as text, and the result's type. */
  sql(positions = [...this.inputs.keys()]) {
    const names = this.types.map((_, i) => `a${i}`);
    const rows = positions.flatMap((i) => this.inputs[i].map((row) => `(${i}, ${row.join(', ')})`));
    const results = `SELECT i, ${this.with(names)} AS r FROM VALUES ${rows.join(', ')} t(i, ${names.join(', ')})`;
    return `SELECT i, CAST(r AS STRING), typeof(r) FROM (${results}${this.isAggregate ? ' GROUP BY i' : ''})`;
  }

  /** One row of the same results, from constant arguments. */
  constantSql(positions) {
    return `SELECT ${positions.map((i) => `CAST(${this.with(this.inputs[i][0])} AS STRING)`).join(', ')}`;
  }

  /** An input as one would write it. */
  shown(position) {
    return this.with(this.types.map((_, arg) => this.inputs[position].map((row) => row[arg]).join(' ; ')));
  }
}

export function generatedCalls() {
  const callsOf = (forms, isAggregate) =>
    forms.flatMap((form) => signaturesOf(form).map((types) => new GeneratedCall(form, types, isAggregate)));
  const all = [...callsOf(SCALAR_FORMS, false), ...callsOf(AGGREGATE_FORMS, true)];
  return [...new Map(all.map((call) => [call.name, call])).values()];
}
